"""Why a price that follows the rules may still be out of step with the holding."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Iterator
from decimal import Decimal

from funds.ledger.securities import BondEventKind, Dividend, Security
from navsite.dates import DAY, add_months
from navsite.money import ONE, r2
from navsite.reasons import Phrase, Reason
from valuation.engine.appraisals import APPRAISAL
from valuation.engine.bonds import events_of, schedule
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.prices.chain import UNDERLYING
from valuation.engine.prices.new_issues import CONVERSION, NOT_MOVED
from valuation.engine.prices.priced import Priced, actions_on, is_debt

WITH_DIVIDEND = Phrase(
    "security.with_dividend",
    "Its price comes from {quoted:date}, before the dividend of {day:date}, and the rules do not lower it. "
    "The NAV may count that dividend twice: {amount:n} {currency:currency} a piece.",
    fix="prices",
)
REPORT_WITH_INCOME = Phrase(
    "security.report_with_income",
    "The report as of {valued_on:date} was made before the income of {day:date} fell due, and the rules do not lower "
    "its value. The NAV may count that income twice.",
    fix="appraisals",
)
RATIO = Phrase(
    "security.receipt_ratio",
    "{other} has had a corporate action ({kind:ActionKind}, {day:date}). "
    "Check that a receipt now stands for {count:n} of it.",
    fix="securities",
)
AT_ODDS = Phrase(
    "security.coupon_at_odds",
    "The coupon due on {day:date} is entered as {amount:n}, but its rate of {rate:n}% gives {by_rate:money}.",
    fix="bond_events",
)

#: No way of counting days moves a coupon by more than this share of it, and its rounding.
DAY_COUNTS_GAP, KOPECK = Decimal("0.1"), Decimal("0.01")


@remembered
def _dividends(book: Book) -> dict[str, list[Dividend]]:
    return grouped((row for row in book.inputs.dividends if row.record_date <= book.date), lambda row: row.security)


def _coupon_at_odds(book: Book, security: Security) -> Iterator[Reason]:
    """The running coupon accrues by its rate and is paid by its amount, so the NAV would jump when it is due."""
    bond = schedule(book, security.code)
    position = bisect_right(bond.coupon_dates, book.date)
    start = bond.coupon_dates[position - 1] if position else security.issue_date
    if bond.indexed or not start or position == len(bond.coupon_dates):
        return
    day = bond.coupon_dates[position]
    row = next(row for row in events_of(book)[security.code] if row.date == day and row.kind is BondEventKind.COUPON)
    if row.amount is not None and row.rate is not None:
        by_rate = r2((bond.face(day - DAY) or bond.face(book.date)) * row.rate * (day - start).days / 36500)
        if abs(row.amount - by_rate) > by_rate * DAY_COUNTS_GAP + KOPECK:
            yield AT_ODDS(day=day, amount=row.amount, rate=row.rate, by_rate=by_rate)


def new_from(book: Book) -> dt.date:
    """The first day that no earlier NAV has seen. With none, a month back."""
    return book.inputs.carried.date + DAY if book.inputs.carried else add_months(book.date, -1)


def _paid_since_report(book: Book, security: Security, priced: Priced) -> Iterator[Reason]:
    coupons = (row.date for row in events_of(book).get(security.code, ()) if row.kind is BondEventKind.COUPON)
    for day in sorted({*coupons, *(row.record_date for row in _dividends(book).get(security.code, ()))}):
        if priced.date < day and new_from(book) <= day <= book.date:
            yield REPORT_WITH_INCOME(valued_on=priced.date, day=day)


def _ratio_changed(book: Book, receipt: Security) -> Iterator[Reason]:
    own = {row.date for row in actions_on(book).get(receipt.code, ())}
    for row in actions_on(book).get(receipt.underlying or "", ()):
        if row.date >= new_from(book) and row.date not in own:
            yield RATIO(other=row.security, kind=row.kind, day=row.date, count=receipt.multiplier or ONE)


def price_doubts(book: Book, security: Security, priced: Priced) -> Iterator[Reason]:
    if priced.method == CONVERSION.code:
        yield from (reason for reason in priced.reasons if reason.code == NOT_MOVED.code)
    if priced.method == APPRAISAL.code:
        yield from _paid_since_report(book, security, priced)
    if priced.method == UNDERLYING.code:
        yield from _ratio_changed(book, security)
    if priced.accrues and is_debt(book, security):
        yield from _coupon_at_odds(book, security)
    quoted = priced.quoted_on or priced.date
    for row in _dividends(book).get(security.code, ()) if priced.level == 2 else ():
        if quoted < (row.ex_date or row.record_date) <= book.date:
            yield WITH_DIVIDEND(quoted=quoted, day=row.record_date, amount=row.amount, currency=row.currency)
