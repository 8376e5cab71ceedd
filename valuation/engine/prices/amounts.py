"""From a price to the value of a quantity."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from navsite.money import ZERO, r2, r8, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.decisions import credit_event
from valuation.engine.facts.risk import CreditEventKind
from valuation.engine.market import fx
from valuation.engine.prices.priced import Priced, is_debt

PIECES = Phrase("amount.pieces", "{quantity:n} × {price:n8} = {amount:money} {currency:currency}.")
OF_FACE = Phrase("amount.of_face", "{quoted:n}% of the outstanding face, {face:n}, is {price:n}.")
WITH_ACCRUED = Phrase(
    "amount.with_accrued",
    "{quantity:n} × {price:n8} + {quantity:n} × {accrued:money} = {clean:money} + {coupon:money} = {amount:money} "
    "{currency:currency}.",
)
BY_LOT = Phrase(
    "amount.by_lot",
    "Each lot is rounded by itself at {each:n8} a piece, which comes to {amount:money}.",
    columns=[(N_("Pieces"), "n"), (N_("Amount"), "money")],
)
LOTS_WITH_ACCRUED = Phrase(
    "amount.lots_with_accrued",
    "By lots, with accrued coupon: {clean:money} + {coupon:money} = {amount:money} {currency:currency}.",
)
NOT_ACCRUED = Phrase(
    "amount.not_accrued",
    "The issuer's default was published on {day:date}, so the accrued coupon of {accrued:money} counts as zero.",
)
ACCRUED_PER_BOND = Phrase(
    "amount.accrued_per_bond",
    "In roubles: {clean:money} × {rate:n10} + {quantity:n} × {each:n} (accrued coupon × the rate) = {value:money} RUB.",
)


class Amount(NamedTuple):
    #: In the price's currency, and in roubles.
    amount: Decimal
    value: Decimal
    fx_rate: Decimal
    #: Per bond, and of `value`. None for what has no coupon.
    accrued: Decimal | None
    interest: Decimal | None
    reasons: tuple[Reason, ...]


def _times(quantity: Decimal, lots: Sequence[Decimal], each: Decimal) -> tuple[Decimal, tuple[Reason, ...]]:
    """Rounded once, or else lot by lot. The lots are shown only where they change the sum."""
    once = r2(quantity * each)
    if not lots:
        return once, ()
    rows = [(size, r2(size * each)) for size in lots]
    summed = total(amount for _, amount in rows)
    return summed, () if summed == once else (BY_LOT(each=r8(each), amount=summed, rows=rows),)


def amount_of(
    book: Book, security: Security, priced: Priced, quantity: Decimal, accrued_on: dt.date, lots: Sequence[Decimal] = ()
) -> Amount:
    """`lots` are the parts of the quantity that are each rounded by themselves."""
    rate, currency = fx.rate(book, priced.currency), priced.currency
    clean, by_lot = _times(quantity, lots, priced.clean)
    if not (priced.accrues and is_debt(book, security)):
        value, converted = rate.convert(clean)
        working = PIECES(quantity=quantity, price=r8(priced.clean), amount=clean, currency=currency)
        return Amount(clean, value, rate.value, None, None, (*(by_lot or [working]), *converted))
    bond = schedule(book, security.code)
    (accrued, reasons), face = bond.accrual(accrued_on), bond.face(book.date)
    rules, defaulted = book.rules.securities.issuer_failure, CreditEventKind.DEFAULT_PUBLISHED
    if accrued and rules.default_zeroes_accrued and (event := credit_event(book, security.issuer, defaulted)):
        accrued, reasons = ZERO, (NOT_ACCRUED(day=event.date, accrued=accrued, clause=rules.clause, details=reasons),)
    if not priced.discounted:
        reasons = (OF_FACE(quoted=priced.quoted, face=face, price=priced.clean), *reasons)
    coupon, coupon_by_lot = _times(quantity, lots, accrued)
    amount = clean + coupon
    working = WITH_ACCRUED(
        quantity=quantity,
        price=priced.clean,
        accrued=accrued,
        clean=clean,
        coupon=coupon,
        amount=amount,
        currency=currency,
    )
    if details := (*by_lot, *coupon_by_lot):
        working = LOTS_WITH_ACCRUED(clean=clean, coupon=coupon, amount=amount, currency=currency, details=details)
    if currency != fx.RUB and book.rules.currencies.accrued_coupon_per_bond and accrued:
        each = r8(accrued * rate.value)
        interest = r2(quantity * each)
        value = r2(clean * rate.value) + interest
        figures = {"clean": clean, "rate": rate.value, "quantity": quantity, "each": each, "value": value}
        converted = (Reason(ACCRUED_PER_BOND.code, figures, book.rules.currencies.clause, rate.reasons),)
    else:
        (value, converted), interest = rate.convert(amount), r2(coupon * rate.value)
    return Amount(amount, value, rate.value, accrued, interest, (*reasons, working, *converted))
