"""A contract's effective rate. New terms, a top-up or a withdrawal start it again from the carrying amount."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.positions import Instalment, Position
from funds.rules.contracts.deposits import AmortisedCost
from navsite.dates import DAY
from navsite.money import HUNDRED, ZERO, total
from valuation.engine.book import Book
from valuation.engine.contracts import ledger
from valuation.engine.discounting import effective_rate, present_value


class Measure(NamedTuple):
    """The rate at which the payments after `start` were worth `amount` on that day."""

    start: dt.date
    amount: Decimal
    rate: Decimal
    #: Its term has always been short enough for the straight line.
    short: bool


def is_close(straight: Decimal, effective: Decimal, rule: AmortisedCost) -> bool:
    return abs(straight - effective) * HUNDRED <= rule.tolerance * effective


def _to_come(instalments: Sequence[Instalment], day: dt.date) -> list[tuple[int, Decimal]]:
    """What is already due, or on demand, has no days."""
    return [(max(((row.date or day) - day).days, 0), row.amount) for row in instalments]


def _is_short(position: Position, rule: AmortisedCost) -> bool:
    since = position.terms.term_from
    return rule.straight_line_term.holds(since, position.terms.contract.end or since)


def _measure(position: Position, day: dt.date, amount: Decimal, short: bool) -> Measure:
    flows = _to_come(position.instalments, day)
    due = total(sum_ for days, sum_ in flows if not days)
    if amount <= due:  # nearly all was withdrawn, and the carrying amount went with it
        amount = position.owed
    earns = amount > due and any(days for days, _ in flows)
    return Measure(day, amount, effective_rate(flows, amount) if earns else ZERO, short)


def _carrying(book: Book, code: str, day: dt.date, measure: Measure, rule: AmortisedCost) -> Decimal | None:
    """At the end of a day, by the old terms and the old rate. None where that is simply what is owed."""
    contract, eve = book.contracts[code], day - DAY
    before = ledger.position_on(book, code, eve, eve)
    flows = _to_come(before.instalments, day) if before else []
    if not before or not any(days for days, _ in flows):
        return None
    effective = present_value([(days, amount, measure.rate) for days, amount in flows], 2)
    if measure.short and is_close(before.owed, effective, rule):
        return None
    lent = total(row.amount for row in ledger.funding(book, contract) if row.date == day)
    return effective + lent - total(row.amount for row in ledger.payments(book, contract) if row.date == day)


def measured(book: Book, position: Position, rule: AmortisedCost) -> Measure:
    """As of its last restart. No later event changes the rate of an earlier day."""
    contract, first, at_first, turns = position.terms.contract, position.terms.contract.start, position, set()
    if contract.code in book.contracts and ledger.position_of(book, contract.code) is position:  # and not a bill's lot
        lent = [row.date for row in ledger.funding(book, contract)]
        first, turns = max(first, lent[0]), {*ledger.amended_on(book, contract.code), *position.restarts, *lent}
        at_first = ledger.position_on(book, contract.code, first, first) or position
    if at_first.terms.schedule and not at_first.restarts:
        foreseen = tuple(Instalment(due.date, due.amount, due.amount) for due in at_first.dues)
    else:
        foreseen = tuple(Instalment(when, amount, amount) for when, amount in at_first.life if amount > 0)
    paid_out = -total(amount for _, amount in at_first.life if amount < 0)
    measure = _measure(at_first._replace(instalments=foreseen), first, paid_out, _is_short(at_first, rule))
    for day in sorted(turn for turn in turns if turn > first):
        if now := ledger.position_on(book, contract.code, day, day):
            carrying = _carrying(book, contract.code, day, measure, rule)
            short = _is_short(now, rule) and (measure.short or carrying is None)
            measure = _measure(now, day, now.owed if carrying is None else carrying, short)
    return measure
