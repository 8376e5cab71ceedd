"""What the journal and the manager's documents say about fees, as totals since the fund began."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from funds.ledger.contracts import Purpose
from funds.ledger.kinds import Recipient
from funds.ledger.operations import ON_FEES, Operation, OperationKind
from navsite.dates import month_end
from navsite.money import ZERO
from valuation.engine.book import Book, remembered
from valuation.engine.fees.terms import group_of
from valuation.engine.units import require_roubles

PERFORMANCE, DISALLOWED, REFUNDED = "performance", "disallowed", "refunded"


def invoiced(recipient: Recipient) -> str:
    return f"invoiced:{recipient}"


def paid(group: Recipient) -> str:
    return f"paid:{group}"


def borne(year: int) -> str:
    """The part of `REFUNDED` that is this year's expenses paid by the manager itself."""
    return f"borne:{year}"


def year_borne(book: Book, entry: Operation) -> int | None:
    """The year of the expense, if the entry is the manager's own payment of one."""
    payable = book.contracts[entry.contract or ""] if entry.kind is OperationKind.PAID_BY_MANAGER else None
    return payable.start.year if payable and payable.purpose is Purpose.EXPENSE else None


@remembered
def entries(book: Book) -> list[Operation]:
    found = [row for row in book.inputs.operations if row.kind in ON_FEES and row.date <= book.date]
    require_roubles(book, found)
    return found


def _heading(entry: Operation) -> str:
    if entry.recipient is None:
        return DISALLOWED if entry.kind is OperationKind.DISALLOWED_EXPENSE else REFUNDED
    return invoiced(entry.recipient) if entry.kind is OperationKind.FEE_INVOICE else paid(group_of(entry.recipient))


def totals(book: Book, day: dt.date) -> dict[str, Decimal]:
    """Through the end of `day`."""
    found: dict[str, Decimal] = defaultdict(Decimal)
    for entry in entries(book):
        if entry.date <= day:
            found[_heading(entry)] += entry.amount or ZERO
            if year := year_borne(book, entry):
                found[borne(year)] += entry.amount or ZERO
    wait = book.rules.fees.performance_fee_day - 1
    for fee in book.inputs.performance_fees:
        if book.calendar.exceeds(month_end(fee.period_end), day, wait, working=True):
            found[PERFORMANCE] += fee.amount
    return dict(sorted(found.items()))
