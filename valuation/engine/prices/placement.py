"""Which of the fund's purchases were made at a security's placement, and what they paid."""

import datetime as dt
from decimal import Decimal

from funds.ledger.operations import Operation
from funds.ledger.securities import Security
from funds.rules.base import Days
from navsite.money import HUNDRED, ZERO, r8, total
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.prices.lots import acquisitions, unit_cost
from valuation.engine.prices.priced import accrued_on, is_debt

#: A purchase within this share of the placement price was made at it.
SAME_PRICE = Decimal("0.001")


def bought_on(operation: Operation) -> dt.date:
    return operation.acquired_on or operation.date


def _span(limit: Days) -> dt.timedelta:
    """Sure to hold the limit, whatever the holidays."""
    return dt.timedelta(limit.days * 2 + 14 if limit.working else limit.days)


def may_hold(book: Book, security: Security, limit: Days) -> bool:
    """False once no purchase at the placement can be within the limit. It needs no operations."""
    if not security.issue_date:
        return False
    return book.date <= (security.placement_ends_on or security.issue_date + _span(limit)) + _span(limit)


def price_paid(book: Book, security: Security, bought: list[Operation]) -> Decimal:
    """The mean clean price, quoted as the security is."""

    def quoted(row: Operation) -> Decimal:
        day = row.acquired_on or row.settles_on
        clean = unit_cost(book, security, row) - accrued_on(book, security, day)
        face = schedule(book, security.code).face(day) if is_debt(book, security) else None
        return clean * HUNDRED / face if face else clean

    paid = total((row.quantity or ZERO) * quoted(row) for row in bought)
    return r8(paid / total(row.quantity or ZERO for row in bought))


def early_purchases(book: Book, security: Security, limit: Days) -> list[Operation]:
    """Those through the placement's last day or, where that is not entered, through the limit from its first."""
    first, last = security.issue_date, security.placement_ends_on
    if first is None or not may_hold(book, security, limit):
        return []

    def is_early(day: dt.date) -> bool:
        return day <= last if last else not book.calendar.exceeds(first, day, limit.days, working=limit.working)

    priced = (row for row in acquisitions(book, security.code) if row.amount or security.placement_price)
    return [row for row in priced if is_early(bought_on(row))]


def at_placement(book: Book, security: Security, early: list[Operation]) -> list[Operation]:
    """With no last day entered, a purchase after the first day is known by its price."""
    last = security.placement_ends_on or security.issue_date or dt.date.min
    sure = [row for row in early if bought_on(row) <= last]
    later = [row for row in early if bought_on(row) > last and row.amount]
    if not later:
        return sure
    par = HUNDRED if is_debt(book, security) else ZERO
    placed = security.placement_price or (price_paid(book, security, sure) if sure else par)
    return sure + [row for row in later if abs(price_paid(book, security, [row]) - placed) <= placed * SAME_PRICE]
