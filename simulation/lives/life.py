"""A fund's tables, with its true NAVs beside them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from simulation.lives.model.arithmetic import ZERO, Flow
from simulation.lives.model.market import Market, Row
from simulation.lives.model.rulebooks import Rulebook

FUND = "F"
#: The pension fund that a pension life is a portfolio of.
PARENT = "PENSION"
#: With the kind, the keeper and the currency of each.
ACCOUNTS = {
    "RUB": ("bank", "BANK", "RUB"),
    "USD": ("bank", "BANK", "USD"),
    "BROKER": ("broker", "BROKERAGE", "RUB"),
}
Tables = dict[str, list[Row]]


class Holding(NamedTuple):
    """A line of the NAV, on any day."""

    #: In roubles, and negative for a liability.
    worth: Callable[[dt.date], Decimal]
    #: How far off a right value may be, where the methods leave open at which step to round.
    slack: Decimal
    #: The code of the story that it comes from.
    story: str


class TrueNav(NamedTuple):
    #: Without those worth nothing.
    lines: dict[str, Decimal]
    nav: Decimal
    units: Decimal | None
    unit_price: Decimal | None
    average_nav: Decimal


@dataclass
class Life:
    seed: int
    book: Rulebook
    formed_on: dt.date
    #: The day of the opening balances. What lies between it and the first NAV is history.
    opened: dt.date
    first: dt.date
    last: dt.date
    market: Market
    tables: Tables = field(default_factory=lambda: defaultdict(list))
    holdings: dict[str, Holding] = field(default_factory=dict)
    cash: dict[str, list[Flow]] = field(default_factory=lambda: defaultdict(list))
    #: Each story's code, with what was out of the ordinary in it.
    habits: dict[str, set[str]] = field(default_factory=dict)
    #: The rows that each story wrote. Those of the market are under `OPENING`.
    told: dict[str, Tables] = field(default_factory=dict)
    #: Oldest first.
    navs: dict[dt.date, TrueNav] = field(default_factory=dict)

    @property
    def moved_in(self) -> bool:
        return self.formed_on < self.opened

    def add(self, table: str, **cells: Any) -> Row:
        """A row of the story that was begun last."""
        row = {name: cell for name, cell in cells.items() if cell is not None}
        self.tables[table].append(row)
        self.told[next(reversed(self.told))].setdefault(table, []).append(row)
        return row

    def slack(self, key: str) -> Decimal:
        return self.holdings[key].slack if key in self.holdings else ZERO
