"""Fees that are a sum for a month, a quarter or a year."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from funds.ledger.kinds import FeePeriod, Recipient
from funds.ledger.schedules import period_start
from funds.rules.fees import FixedAccrual
from navsite.dates import DAY, month_end
from navsite.money import r2, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.facts.history import FixedFee
from valuation.engine.fees import terms

FIXED = Phrase(
    "fees.fixed",
    "{recipient:Recipient}: the fixed fee since the year's start is {amount:money}.",
    columns=[
        (N_("First day"), "date"),
        (N_("Last day"), "date"),
        (N_("Fee for the period"), "money"),
        (N_("Days accrued"), ""),
        (N_("Days in the period"), ""),
        (N_("Fee accrued"), "money"),
    ],
)
_MONTHS = {FeePeriod.MONTH: 1, FeePeriod.QUARTER: 3, FeePeriod.YEAR: 12}

Piece = tuple[dt.date, dt.date, Decimal, int, int, Decimal]


def fixed_fee(book: Book, recipient: Recipient, day: dt.date) -> tuple[Decimal, Reason]:
    """What has accrued from the start of `day`'s year, or from formation, by `day`."""
    rows = [row for row in terms.fixed_sums(book).get(recipient, ()) if row.date <= day]
    start = max(dt.date(day.year, 1, 1), book.inputs.fund.formed_on)
    horizon = terms.last_day(book, terms.group_of(recipient)) or dt.date.max
    pieces: list[Piece] = []
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        last = following.date - DAY if following else _accrued_through(book, row.period, day)
        if row.amount:
            pieces += _pieces(row, max(row.date, start), min(last, horizon))
    amount = total(piece[-1] for piece in pieces)
    return amount, FIXED(recipient=recipient, amount=amount, rows=pieces, clause=book.rules.fees.fixed_clause)


def _bounds(period: FeePeriod, day: dt.date) -> tuple[dt.date, dt.date]:
    months = _MONTHS[period]
    first = period_start(day, months)
    return first, month_end(first.replace(month=first.month + months - 1))


def _accrued_through(book: Book, period: FeePeriod, day: dt.date) -> dt.date:
    last = _bounds(period, day)[1]
    in_full = book.rules.fees.fixed_fees is FixedAccrual.IN_FULL or day >= book.calendar.on_or_before(last)
    return last if in_full else day


def _pieces(row: FixedFee, first: dt.date, last: dt.date) -> Iterator[Piece]:
    while first <= last:
        opens, closes = _bounds(row.period, first)
        through = min(closes, last)
        days, length = (through - first).days + 1, (closes - opens).days + 1
        yield first, through, row.amount, days, length, r2(row.amount * days / length)
        first = through + DAY
