"""What an unsettled trade will deliver: the security without the payments that fall to its seller before then."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.operations import Operation
from funds.ledger.securities import Dividend, Security
from navsite.money import ZERO, r8, total
from navsite.reasons import Phrase, Reason
from valuation.engine.bonds import events_of, schedule
from valuation.engine.book import Book
from valuation.engine.contracts.income import dividends_of, passes_from_ex_date
from valuation.engine.market.fx import rate
from valuation.engine.prices.priced import Priced, is_debt

WITHOUT_COUPON = Phrase(
    "trade.without_coupon", "The coupon of {day:date} goes to the seller, so what it has accrued is left out."
)
WITHOUT_REDEMPTION = Phrase(
    "trade.without_redemption", "Face of {repaid:n} is repaid to the seller before settlement, so it is left out."
)
WITHOUT_DIVIDEND = Phrase(
    "trade.without_dividend", "The dividend of {day:date} goes to the seller, so {each:n8} comes off the price."
)


class Delivered(NamedTuple):
    priced: Priced
    #: The day whose accrued coupon passes with it.
    accrued_on: dt.date
    reasons: tuple[Reason, ...] = ()


def pays_seller(book: Book, trade: Operation) -> bool:
    """Whether anything may be paid on the security before the trade settles."""
    code = trade.security or ""
    days = [
        *(row.date for row in events_of(book).get(code, ())),
        *(row.record_date for row in dividends_of(book, code)),
    ]
    return any(book.date < day <= trade.settles_on for day in days)


def delivered(book: Book, trade: Operation, priced: Priced, accrued_on: dt.date) -> Delivered:
    security = book.securities[trade.security or ""]
    if is_debt(book, security) and security.code in events_of(book):
        return _bond(book, security, trade.settles_on, Delivered(priced, accrued_on))
    reasons, kept = [], []
    for row in dividends_of(book, security.code):
        missed = book.date < row.record_date < trade.settles_on and not passes_from_ex_date(book, security, row)
        if missed and (row.declared_on or book.date) <= book.date < (row.ex_date or _likely_ex_date(book, row)):
            kept.append(r8(row.amount * rate(book, row.currency).value / rate(book, priced.currency).value))
            reasons.append(WITHOUT_DIVIDEND(day=row.record_date, each=kept[-1]))
    return Delivered(_less(priced, total(kept)), accrued_on, tuple(reasons))


def _likely_ex_date(book: Book, dividend: Dividend) -> dt.date:
    """The earliest that it can be: exchanges settle in one or two working days."""
    return book.calendar.shift(book.calendar.on_or_before(dividend.record_date), -1)


def _less(priced: Priced, each: Decimal) -> Priced:
    return priced._replace(clean=max(ZERO, priced.clean - each)) if each else priced


def _bond(book: Book, security: Security, settles_on: dt.date, found: Delivered) -> Delivered:
    bond, (priced, accrued_on, reasons) = schedule(book, security.code), found
    if coupon := max((day for day in bond.coupon_dates if accrued_on < day <= settles_on), default=None):
        accrued_on, reasons = coupon, (WITHOUT_COUPON(day=coupon),)
    if not priced.accrues and any(book.date < day <= settles_on for day in bond.coupon_dates):
        priced = _less(priced, bond.accrued(book.date))  # the price holds it
    if any(book.date < day <= settles_on for day in bond.redemption_dates) and (face := bond.face(book.date)):
        repaid = face - bond.face(settles_on)
        priced, reasons = _less(priced, r8(priced.clean * repaid / face)), (*reasons, WITHOUT_REDEMPTION(repaid=repaid))
    return Delivered(priced, accrued_on, reasons)
