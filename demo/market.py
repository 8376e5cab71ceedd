"""An invented market: rates, curves and indices, drawn from a seed."""

import datetime as dt
from random import Random

from demo.tables import Tables
from demo.timeline import Timeline
from navsite.dates import DAY, days

#: What state bonds yield, in per cent.
STATE_YIELD = 13.6
#: Each bond index's spread over that.
SPREADS = {
    **{"RUGBICP3Y": 0, "RUCBICPBBB3Y": 1.2, "RUCBICPBB3Y": 2.4, "RUCBICPB3Y": 4.5, "RUCBICPL2": 3, "RUCBICPL3": 6},
    **{"RUGBITR3Y": 0, "RUCBITRBBB3Y": 1.2, "RUCBITRBB3Y": 2.4, "RUCBITRB3Y": 4.5},
    **{"RUMBITRBBB3Y": 0.7, "RUMBITRBB3Y": 1.3},
    **{"RUCBTRAAANS": 0.9, "RUCBTRAANS": 1.6, "RUCBTRANS": 3, "RUCBTRBBBNS": 6, "RUCBTRNS": 2},
}
TERMS = ((1, 30), (31, 90), (91, 180), (181, 365), (366, 1095), (1096, None))


class Market:
    def __init__(self, when: Timeline) -> None:
        self.when = when
        #: Weekdays too, on which foreign venues trade whatever the Russian calendar says.
        working = set(when.market_days)
        self.days = [day for day in days(min(working), when.last) if day.weekday() < 5 or day in working]
        self.shares = self.walk("акции", drift=0.0007, swing=0.007)
        self.yields = {day: STATE_YIELD * level for day, level in self.walk("ставки", -0.0002, 0.0012).items()}
        self.dollar = {day: 88.5 * level for day, level in self.walk("доллар", 0.0001, 0.003).items()}

    def walk(self, seed: str, drift: float, swing: float) -> dict[dt.date, float]:
        """A level that ends at 1. It is drawn backwards, so the latest days look the same whatever today is."""
        chance, level, levels = Random(seed), 1.0, {}
        for day in reversed(self.days):
            levels[day] = level
            level /= 1 + chance.gauss(drift, swing)
        return levels

    def add_to(self, tables: Tables) -> None:
        chance = Random("спреды")
        for day in self.when.market_days:
            level = self.yields[day]
            humps = {f"g{number}": 0 for number in range(1, 10)}
            tables.add("gcurve", date=day, b1=round(1262 + 88 * (level - STATE_YIELD), 4), b2=45, b3=-30, t1=2, **humps)
            tables.add("indices", date=day, code="IMOEX", close=round(3000 * self.shares[day], 2))
            for code, spread in SPREADS.items():
                rate = level + spread * chance.uniform(0.98, 1.02)
                tables.add("indices", date=day, code=code, **{"yield": round(rate, 2)})
        dollar = 0.0
        for day in days(self.days[0], self.when.last):  # a month end that is a day off needs a rate too
            dollar = self.dollar.get(day, dollar)
            tables.add("fx_rates", date=day, currency="USD", rate=round(dollar, 4))
        self._add_bank_rates(tables)

    def _add_bank_rates(self, tables: Tables) -> None:
        when = self.when
        for days_ago, rate in ((900, 15), (260, 14.5), (130, 14), (45, 13.5)):
            tables.add("key_rate", date=when.ago(days_ago), rate=rate)
        for months in range(-24, -1):
            published = when.month(months + 2) + 9 * DAY
            for number, (shortest, longest) in enumerate(TERMS if published <= when.last else ()):
                row = {"month": when.month(months), "published_on": published, "currency": "RUB"}
                row |= {"days_from": shortest, "days_to": longest}
                deposit = 13.3 - 0.15 * number - 0.04 * months + 0.35 * (months % 3)
                tables.add("bank_rates", kind="deposit", rate=round(deposit, 2), **row)
                tables.add("bank_rates", kind="loan", rate=round(deposit + 3.2, 2), **row)
