"""Who is paid what: the fund's fee terms as they stand on the NAV date."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from funds.ledger.events import FundEventKind
from funds.ledger.kinds import Recipient
from funds.rules.fees import AccrualDay, FeeFormula
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.history import FeeRate, FixedFee

MANAGER, OTHERS = Recipient.MANAGER, Recipient.OTHERS
#: The two reserves, and the two payables.
GROUPS = (MANAGER, OTHERS)
#: The last of a group takes what rounding leaves over, so those who may be owed at once come first.
ORDER = (*(recipient for recipient in Recipient if recipient is not OTHERS), OTHERS)

Term = TypeVar("Term", FeeRate, FixedFee)


def group_of(recipient: Recipient) -> Recipient:
    return MANAGER if recipient is MANAGER else OTHERS


def _by_recipient(book: Book, rows: Iterable[Term]) -> dict[Recipient, list[Term]]:
    if book.rules.fees.formula is FeeFormula.NONE:
        return {}
    known = [row for row in rows if row.date <= book.date]
    known.sort(key=lambda row: (ORDER.index(row.recipient), row.date))
    return grouped(known, lambda row: row.recipient)


@remembered
def rates(book: Book) -> dict[Recipient, list[FeeRate]]:
    return _by_recipient(book, book.inputs.fee_rates)


@remembered
def fixed_sums(book: Book) -> dict[Recipient, list[FixedFee]]:
    return _by_recipient(book, book.inputs.fixed_fees)


@remembered
def starts(book: Book) -> dict[Recipient, dt.date]:
    """Each recipient whose fee accrues, and the first day of its terms."""
    firsts = [rows[0] for rows in rates(book).values()], [rows[0] for rows in fixed_sums(book).values()]
    dated = sorted(((row.date, row.recipient) for rows in firsts for row in rows), reverse=True)
    return {recipient: day for day, recipient in dated}


def has_rate(book: Book, recipient: Recipient) -> bool:
    """Rates that have been nil all year need no earlier NAVs."""
    rows = rates(book).get(recipient, [])
    opening = [row for row in rows if row.date.year < book.date.year][-1:]
    return any(row.rate for row in rows if row.date.year == book.date.year or row in opening)


def at_once(book: Book, recipient: Recipient) -> bool:
    """Whether the recipient's accrual is a payable without waiting for an invoice."""
    return book.rules.fees.formula is FeeFormula.PAYABLE or recipient in book.rules.fees.payable_at_once


def keeps_reserve(book: Book, group: Recipient) -> bool:
    return any(group_of(recipient) is group and not at_once(book, recipient) for recipient in starts(book))


def owed_already(book: Book, invoicing: Recipient) -> bool:
    """Whether this recipient's invoice only confirms a payable that has accrued by itself."""
    accruing = starts(book)
    if invoicing in accruing:
        return at_once(book, invoicing)
    group = [recipient for recipient in accruing if group_of(recipient) is group_of(invoicing)]
    covering = [recipient for recipient in group if OTHERS in (recipient, invoicing)]
    return bool(covering) and all(at_once(book, recipient) for recipient in covering)


@remembered
def last_day(book: Book, group: Recipient) -> dt.date | None:
    """The day through which the group's fee accrues, once the fund is being wound up."""
    kind = FundEventKind.TERMINATION if group is MANAGER else FundEventKind.CREDITORS_SETTLED
    return min(
        (row.date for row in book.inputs.fund_events if row.kind is kind and row.date <= book.date), default=None
    )


def ended(book: Book, recipient: Recipient) -> bool:
    return (last_day(book, group_of(recipient)) or book.date) < book.date


def accrues_today(book: Book) -> bool:
    if book.date < book.inputs.fund.formed_on:
        return False
    when = book.rules.fees.accrues_on
    if when is AccrualDay.NAV_DATES or book.date in (last_day(book, group) for group in GROUPS):
        return True
    if when is AccrualDay.WORKING_DAYS:
        return book.calendar.is_working(book.date)
    return book.date == book.calendar.last_working_day_of_month(book.date)


def spells(rows: list[FeeRate], days: list[dt.date]) -> list[tuple[Recipient, dt.date, Decimal, int]]:
    """Each rate that was in force on any of these working days, and on how many."""
    edges = [*(bisect_left(days, row.date) for row in rows), len(days)]
    counts = [last - first for first, last in pairwise(edges)]
    return [(row.recipient, row.date, row.rate, count) for row, count in zip(rows, counts, strict=True) if count]
