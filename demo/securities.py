"""Securities with their schedules and prices. Each ISIN spells DEMO."""

import datetime as dt
from functools import cached_property
from random import Random

from stdnum import isin

from demo.market import Market
from demo.tables import Row, Tables, listed
from navsite.dates import DAY

FACE, PERIOD = 1000, 182
BILL_FACE = 1_000_000
#: The columns of `data/securities.csv` that steer the generator and are not imported.
STEERING = ("priced", "price", "coupon", "spread", "days_left", "venue")
SOURCES = ("NSD", "BGN", "BVAL", "UNIT_VALUE")


class Paper:
    """`priced` names its price sources, or says how it trades: traded, thin, halted, defaulted, new or just listed."""

    def __init__(self, serial: int, row: Row, market: Market) -> None:
        self.serial, self.row, self.market, self.when = serial, row, market, market.when
        self.code, self.kind, self.priced = row["code"], row["kind"], row.get("priced", "").split()
        self.rate = float(row.get("coupon", 0))
        self.coupon = round(FACE * self.rate / 100 * PERIOD / 365, 2)

    @cached_property
    def dates(self) -> list[dt.date]:
        """A bond's issue date, and then its coupon dates."""
        when, left = self.when, int(self.row["days_left"])
        if "new" in self.priced:
            return [when.back(2) + day * DAY for day in range(0, left + 1, PERIOD)]
        maturity = (when.first - 20 * DAY if "defaulted" in self.priced else when.last) + left * DAY
        maturity += (-left % PERIOD if "defaulted" in self.priced else 0) * DAY
        return [maturity - period * PERIOD * DAY for period in range(left // PERIOD + 3, -1, -1)]

    @cached_property
    def _own_moves(self) -> dict[dt.date, float]:
        steady = self.kind == "bond" or "UNIT_VALUE" in self.priced
        return self.market.walk(self.code, 0.0004 if steady else 0, 0.0004 if steady else 0.006)

    def price(self, day: dt.date) -> float:
        """As it is quoted: a bond's is clean, in per cent."""
        if self.kind == "bond":
            rate = (self.market.yields[day] + float(self.row["spread"])) / 100
            flows = [(self.coupon, due) for due in self.dates if due > day] + [(FACE, self.dates[-1])]
            dirty = sum(amount / (1 + rate) ** ((due - day).days / 365) for amount, due in flows)
            return round(float(dirty - self.accrued(day)) * 100 / FACE, 2)
        with_market = 1 if "UNIT_VALUE" in self.priced else self.market.shares[day]
        return round(float(self.row["price"]) * with_market * self._own_moves[day], 2)

    def accrued(self, day: dt.date) -> float:
        return round(self.coupon * ((day - self.dates[0]).days % PERIOD) / PERIOD, 2)

    def worth(self, day: dt.date) -> float:
        """Of one piece, in its currency."""
        return self.price(day) * FACE / 100 + self.accrued(day) if self.kind == "bond" else self.price(day)

    def add_terms(self, tables: Tables) -> None:
        cells = {column: cell for column, cell in self.row.items() if column not in STEERING}
        if self.kind not in ("bill", "future"):
            number = f"{'RU' if self.row['currency'] == 'RUB' else 'XS'}000DEMO{self.serial:02}"
            cells |= {"isin": number + isin.calc_check_digit(number), "registration_number": f"ДЕМО-{self.serial:03}"}
            cells["issue_size"] = 5_000_000 if self.kind == "bond" else 400_000_000
        if self.kind == "bond":
            cells |= {"face_value": FACE, "issue_date": self.dates[0]}
            for day in self.dates[1:]:
                tables.add(
                    "bond_events", security=self.code, date=day, kind="coupon", amount=self.coupon, rate=self.rate
                )
        elif self.kind == "future":
            cells["expires_on"] = self.when.ahead(60)
        elif self.kind == "bill":
            cells |= {"face_value": BILL_FACE, "issue_date": self.when.ago(150)}
        if "face_value" in cells:
            tables.add(
                "bond_events", security=self.code, date=self.dates[-1], kind="redemption", amount=cells["face_value"]
            )
        tables.add("securities", **cells)

    def add_prices(self, tables: Tables) -> None:
        for source in (source for source in self.priced if source in SOURCES):
            for day in self.when.market_days:
                score = 9 if source == "BVAL" else None
                tables.add("prices", date=day, security=self.code, source=source, price=self.price(day), score=score)
        chance = Random(self.code)
        for day in self._trading_days():
            tables.add(
                "quotes", date=day, security=self.code, venue=self.row.get("venue", "MOEX"), **self._quote(day, chance)
            )

    def _trading_days(self) -> list[dt.date]:
        days = self.market.days if "venue" in self.row else self.when.market_days
        if "thin" in self.priced:
            return days[-2::-7]
        if "halted" in self.priced:
            return days[:-3]
        if {"traded", "defaulted"} & {*self.priced}:
            return [day for day in days if self.kind != "bond" or day < self.dates[-1]]
        return []

    def _quote(self, day: dt.date, chance: Random) -> Row:
        price, thin = self.price(day), "thin" in self.priced
        step = max(price * (0.0004 if self.kind == "bond" else 0.001), 0.01)
        turnover = chance.uniform(2e4, 9e4) if thin else chance.uniform(8e6, 9e7)
        volume = round(turnover / self.worth(day))
        around = {"low": -5, "bid": -1, "waprice": 0, "market_price2": 0, "close": chance.uniform(-1, 1)}
        prices = {name: round(price + steps * step, 2) for name, steps in (around | {"offer": 1, "high": 5}).items()}
        prices |= {"clearing_price": price} if self.kind == "future" else {}
        value = round(volume * price * (FACE / 100 if self.kind == "bond" else 1), 2)
        return prices | {"trades": 1 if thin else chance.randint(60, 900), "volume": volume, "value": value}


def papers_of(market: Market) -> dict[str, Paper]:
    return {row["code"]: Paper(serial, row, market) for serial, row in enumerate(listed("securities"), 1)}
