"""One calculation's view of its inputs, and the sheet that it writes lines on."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial, wraps
from inspect import signature
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from funds.ledger.balances import Balances, balances
from funds.ledger.holdings import Holdings
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.securities import maturities
from funds.rules.base import Days
from funds.rules.schema import from_json
from navsite.dates import Calendar
from navsite.reasons import Missing, Reason
from valuation.engine.facts.brought_forward import BroughtForward
from valuation.engine.faults import why_blocked
from valuation.engine.inputs import Inputs
from valuation.engine.results import Line, Problem

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
P = ParamSpec("P")

_UNKNOWN = object()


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
        self.brought_forward = inputs.brought_forward or BroughtForward(dt.date.min)
        self.memory: dict[Hashable, Any] = defaultdict(dict)

    @cached_property
    def journal(self) -> tuple[Operation, ...]:
        """The operations, after opening ones for the cash, units and holdings that are brought forward."""
        old, kinds = self.brought_forward, OperationKind
        opening = partial(Operation, "", old.date)
        return (
            opening(kinds.OPENING_UNITS, quantity=old.units),
            *(opening(kinds.OPENING_CASH, code, amount=cash) for code, cash in old.cash.items()),
            *(opening(kinds.OPENING_HOLDING, security=code, quantity=held) for code, held in old.holdings.items()),
            *self.inputs.operations,
        )

    @cached_property
    def balances(self) -> Balances:
        return balances(self.journal, self.date)

    @cached_property
    def holdings(self) -> Holdings:
        """Good up to the NAV date, so later redemptions are not looked at."""
        inputs, today = self.inputs, self.date
        due = [row for row in inputs.bond_events if row.date <= today]
        return Holdings(self.journal, inputs.corporate_actions, maturities(inputs.securities, due))

    def past(self, limit: Days, start: dt.date) -> bool:
        """Whether `limit`, counted from `start`, has run out by the NAV date."""
        return _past(self, start, limit.days, limit.working)


def remembered(function: Callable[Concatenate[Book, P], T]) -> Callable[Concatenate[Book, P], T]:
    """Work a thing out once per calculation for each set of positional arguments."""

    work_out = cast(Callable[..., T], function)

    def recall(book: Book, *args: Any) -> T:
        if (known := book.memory[work_out].get(args, _UNKNOWN)) is _UNKNOWN:
            known = book.memory[work_out][args] = work_out(book, *args)
        return known

    def recall_the_only(book: Book) -> T:
        """The same, but much quicker to call."""
        if work_out not in book.memory:
            book.memory[work_out] = work_out(book)
        return book.memory[work_out]

    alone = len(signature(function).parameters) == 1
    return cast(Callable[Concatenate[Book, P], T], wraps(function)(recall_the_only if alone else recall))


@remembered
def _past(book: Book, start: dt.date, days: int, working: bool) -> bool:
    return book.calendar.exceeds(start, book.date, days, working=working)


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
        """Turn a missing input, or any other failure, into this line's problem, and carry on with the next line."""
        try:
            yield
        except Exception as error:
            self.block(key, why_blocked(error, key), name)

    @contextmanager
    def looking_over(self, key: str, name: str = "") -> Iterator[None]:
        """For a second look at what is valued elsewhere, where a missing input is reported. A fault still blocks."""
        try:
            yield
        except Missing:
            pass
        except Exception as error:
            reason = why_blocked(error, key)
            if all(problem.key != key for problem in self.problems):
                self.block(key, reason, name)
