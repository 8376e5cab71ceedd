"""One calculation's view of its inputs, and the sheet that it writes lines on."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from funds.ledger.balances import Balances, balances
from funds.ledger.holdings import Holdings
from funds.ledger.securities import maturities
from funds.rules.base import Days
from funds.rules.schema import from_json
from navsite.dates import Calendar
from navsite.reasons import Missing, Reason
from valuation.engine.inputs import Inputs
from valuation.engine.results import Line, Problem

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
P = ParamSpec("P")


class Book:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.date = inputs.date
        self.rules = from_json(inputs.ruleset)
        self.calendar = Calendar(inputs.calendar)
        self.counterparties = {row.code: row for row in inputs.counterparties}
        self.securities = {row.code: row for row in inputs.securities}
        self.accounts = {row.code: row for row in inputs.accounts}
        self.contracts = {row.code: row for row in inputs.contracts}
        self.memory: dict[Hashable, Any] = {}

    @cached_property
    def balances(self) -> Balances:
        return balances(self.inputs.operations, self.date)

    @cached_property
    def holdings(self) -> Holdings:
        inputs = self.inputs
        return Holdings(inputs.operations, inputs.corporate_actions, maturities(inputs.securities, inputs.bond_events))

    def past(self, limit: Days, start: dt.date) -> bool:
        """Whether `limit`, counted from `start`, has run out by the NAV date."""
        return self.calendar.exceeds(start, self.date, limit.days, working=limit.working)


def remembered(function: Callable[Concatenate[Book, P], T]) -> Callable[Concatenate[Book, P], T]:
    """Work a thing out once per calculation for each set of positional arguments."""

    @wraps(function)
    def recall(book: Book, *args: Any) -> T:
        key = (function, *args)
        if key not in book.memory:
            book.memory[key] = cast(Callable[..., T], function)(book, *args)
        return book.memory[key]

    return cast(Callable[Concatenate[Book, P], T], recall)


def grouped(rows: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


class Sheet:
    """The lines valued so far, and what stood in the way."""

    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []

    def add(self, line: Line) -> None:
        self.lines.append(line)

    def block(self, key: str, reason: Reason, name: str = "") -> None:
        self.problems.append(Problem(key, reason, name))

    def warn(self, key: str, reason: Reason, name: str = "") -> None:
        self.warnings.append(Problem(key, reason, name))

    @contextmanager
    def valuing(self, key: str, name: str = "") -> Iterator[None]:
        """Turn a missing input into this line's problem, and carry on with the next line."""
        try:
            yield
        except Missing as missing:
            self.block(key, missing.reason, name)
