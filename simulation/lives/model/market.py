"""The dollar, the key rate, banks' published rates and the zero curve."""

import datetime as dt
import math
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from random import Random
from typing import Any

from simulation.lives.model.arithmetic import ONE, rounded, total
from simulation.lives.model.days import DAY, every_day, is_working, last_working, month_end, months_after

Row = dict[str, Any]
#: The first days of the terms for which rates are published.
BUCKETS = (1, 31, 91, 181, 366, 1096)
RATINGS = {"ruAA": Decimal("0.35"), "ruA": Decimal("1.2"), "ruBBB": Decimal("3.4")}


def _published_on(month: dt.date) -> dt.date:
    return months_after(month, 2).replace(day=10)


class Market:
    def __init__(self, seed: int, first: dt.date, last: dt.date) -> None:
        draw = Random(seed)
        self._dollar: dict[dt.date, Decimal] = {}
        self._key: dict[dt.date, Decimal] = {}
        self._curve: dict[dt.date, tuple[int, int, int]] = {}
        dollar, key = draw.randint(600_000, 990_000), draw.randint(16, 36)
        for day in every_day(first, last):
            if is_working(day - DAY):
                dollar += draw.randint(-4000, 4000)
            if day.weekday() == 0 and draw.random() < 0.08:
                key = max(key + draw.choice([-2, -1, 1, 2]), 12)
            self._dollar[day], self._key[day] = Decimal(dollar).scaleb(-4), Decimal(key) / 2
            if is_working(day):
                self._curve[day] = (key * 45 + draw.randint(0, 40), draw.randint(-150, 50), draw.randint(-99, 99))
        months = [day for day in self._key if day.day == 1 and month_end(day) <= last]
        self._mean_key = {
            month: total(self._key[day] for day in every_day(month, month_end(month))) / month_end(month).day
            for month in months
        }
        self._published = {
            (month, kind, bucket): rounded(self._mean_key[month] + Decimal(margin + draw.randint(-60, 60)) / 100)
            for month in months
            for kind, margin in (("deposit", -80), ("loan", 250))
            for bucket in BUCKETS
        }

    def fx(self, currency: str, day: dt.date) -> Decimal:
        return ONE if currency == "RUB" else self._dollar[day]

    def roubles(self, amount: Decimal, currency: str, day: dt.date) -> Decimal:
        return rounded(rounded(amount) * self.fx(currency, day))

    def key_rate(self, day: dt.date) -> Decimal:
        return self._key[day]

    def published(self, kind: str, term: int, day: dt.date, months_back: int = 0) -> tuple[Decimal, Decimal]:
        """The latest rate known on the day for a term in days, and its month's mean key rate."""
        month = months_after(day.replace(day=1), -2 - (day.day < 10) - months_back)
        return self._published[month, kind, max(start for start in BUCKETS if start <= term)], self._mean_key[month]

    def adjusted(self, kind: str, term: int, day: dt.date) -> Decimal:
        rate, key_then = self.published(kind, term, day)
        return rate + self.key_rate(day) - key_then

    def volatility(self, kind: str, term: int, day: dt.date) -> Decimal:
        rates = [self.published(kind, term, day, back)[0] for back in range(6)]
        return (max(rates) - min(rates)) / min(rates)

    def zero_rate(self, term: int, day: dt.date) -> Decimal:
        b1, b2, b3 = self._curve[last_working(day)]
        years = term / 365
        decay = math.exp(-years / 2)
        points = b1 + (b2 + b3) * (2 / years) * (1 - decay) - b3 * decay + 5 * math.exp(-(years**2) / 0.36)
        return rounded(Decimal(100 * math.expm1(points / 10_000)))

    def rows(self, curves_from: dt.date) -> Iterator[tuple[str, Row]]:
        for day, rate in self._key.items():
            if rate != self._key.get(day - DAY):
                yield "key_rate", {"date": day, "rate": rate}
            if is_working(day - DAY):
                yield "fx_rates", {"date": day, "currency": "USD", "rate": self._dollar[day]}
        for day, (b1, b2, b3) in self._curve.items():
            if day >= curves_from:
                yield "gcurve", {"date": day, "b1": Decimal(b1), "b2": Decimal(b2), "b3": Decimal(b3), **_shape()}
        ends = dict(zip(BUCKETS, (start - 1 for start in BUCKETS[1:]), strict=False))
        for (month, kind, bucket), rate in self._published.items():
            term = {"days_from": bucket, "days_to": ends.get(bucket)}
            dates = {"month": month, "published_on": _published_on(month)}
            yield "bank_rates", {**dates, "kind": kind, "currency": "RUB", **term, "rate": rate}
        for rating, pd in RATINGS.items():
            yield "default_rates", {"agency": "EXPERT_RA", "date": min(self._key), "rating": rating, "pd": pd}


@cache
def _shape() -> Row:
    """The curve's parameters that never move."""
    return {"t1": Decimal(2), "g1": Decimal(5), **{f"g{number}": Decimal(0) for number in range(2, 10)}}
