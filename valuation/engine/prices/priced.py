"""What a pricing step returns: a price with its reasons, or the reason why it gives none."""

import datetime as dt
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from funds.ledger.securities import BILLS, ActionKind, CorporateAction, Security, SecurityKind
from navsite.money import HUNDRED, ONE, ZERO, r8, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.bonds import events_of, schedule
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.discounting import Basis, Payments
from valuation.engine.market.fx import RUB
from valuation.engine.results import CreditFigures

SPLIT = Phrase("price.split", "The pieces have been split or consolidated since: {before:n} / {ratio:n10} = {after:n}.")
SPUN_OFF = Phrase(
    "price.spun_off", "Part of the company's assets has been spun off since: {before:n} × {left:n}% = {after:n}."
)
CLEAN = Phrase("price.clean", "Clean price: {dirty:n} − accrued coupon {accrued:money} = {clean:n}.")
REDEEMED = Phrase(
    "price.redeemed",
    "{security} has been redeemed in full, so it cannot be priced. Enter what is still owed on it as a receivable.",
    fix="contracts",
)

_BOND = SecurityKind.BOND


class Priced(NamedTuple):
    #: For one piece, in `currency`.
    clean: Decimal
    #: As the security is quoted: a bond in per cent of its outstanding face.
    quoted: Decimal
    currency: str
    level: int | None
    #: The code of the phrase that names the method.
    method: str
    reasons: tuple[Reason, ...]
    date: dt.date
    #: False where `clean` is the whole value, and no accrued coupon is added to it.
    accrues: bool = True
    venue: str = ""
    judgements: tuple[int, ...] = ()
    #: It comes from discounting the bond's payments.
    discounted: bool = False
    #: For one piece, where credit risk has been taken off.
    credit: CreditFigures | None = None
    #: For a price that was moved on to `date`, the day of the quote behind it.
    quoted_on: dt.date | None = None

    def after(self, reasons: Sequence[Reason]) -> "Priced":
        """With earlier reasons put in front."""
        return self._replace(reasons=(*reasons, *self.reasons)) if reasons else self


class Pending(NamedTuple):
    """A price that only waits for its payments to be discounted, so that a portfolio's can be done at once."""

    basis: Basis
    payments: Payments
    spread: Decimal
    finish: Callable[[Decimal], Priced]

    def after(self, reasons: Sequence[Reason]) -> "Pending":
        return Pending(self.basis, self.payments, self.spread, lambda value: self.finish(value).after(reasons))

    def alone(self) -> Priced:
        return self.finish(self.basis.present_value(self.payments, self.spread))


#: None: the step has nothing to do with this security, and is not worth a mention.
Outcome = Priced | Pending | Reason | None


def is_debt(book: Book, security: Security) -> bool:
    """Whether it is quoted in per cent of a face and has a schedule of payments."""
    return security.kind is _BOND or (security.kind in BILLS and has_schedule(book, security))


def has_schedule(book: Book, security: Security) -> bool:
    return security.code in events_of(book)


def has_russian_issuer(book: Book, security: Security) -> bool:
    return book.counterparties[security.issuer].country == "RU"


def is_foreign(book: Book, security: Security) -> bool:
    return security.currency != RUB or not has_russian_issuer(book, security)


def risk_country(book: Book, security: Security) -> str:
    return security.risk_country or book.counterparties[security.issuer].country


def point(book: Book, security: Security) -> Decimal:
    """The money in one point of its quoted price."""
    if not is_debt(book, security):
        return ONE
    if not (face := schedule(book, security.code).face(book.date)):
        raise Missing(REDEEMED(security=security.code))
    return face / HUNDRED


def accrued_on(book: Book, security: Security, day: dt.date) -> Decimal:
    return schedule(book, security.code).accrued(day) if is_debt(book, security) else ZERO


@remembered
def actions_giving(book: Book) -> dict[str, list[CorporateAction]]:
    """The corporate actions up to the NAV date, oldest first, by the security that they give."""
    past = (row for row in book.inputs.corporate_actions if row.date <= book.date)
    return grouped(sorted(past, key=lambda row: (row.date, row.security)), lambda row: row.gives)


def split_ratio(book: Book, code: str, since: dt.date, until: dt.date = dt.date.max) -> Decimal:
    """How many of today's pieces one piece of `since` has become."""
    ratio = ONE
    for action in actions_giving(book).get(code, ()):
        if action.security == code and since < action.date <= until:
            ratio *= action.ratio + action.kind.keeps_old
    return ratio


@remembered
def actions_on(book: Book) -> dict[str, list[CorporateAction]]:
    """The same actions, by the security whose holders they concern."""
    return grouped(chain.from_iterable(actions_giving(book).values()), lambda row: row.security)


def assets_left(book: Book, code: str, since: dt.date, until: dt.date = dt.date.max) -> Decimal:
    """The part of the company's assets of `since` that spin-offs have left it."""
    between = (row for row in actions_on(book).get(code, ()) if since < row.date <= until)
    spun_off, left = (row for row in between if row.kind is ActionKind.SPIN_OFF), ONE
    for actions in grouped(spun_off, lambda row: row.date).values():
        left *= ONE - total(row.share or ZERO for row in actions) / HUNDRED
    return left


def in_todays_pieces(
    book: Book, code: str, price: Decimal, day: dt.date, until: dt.date = dt.date.max
) -> tuple[Decimal, tuple[Reason, ...]]:
    """The price of a piece on `day`, for a piece as it is now, or as it was on `until`."""
    reasons: tuple[Reason, ...] = ()
    if code not in actions_on(book):
        return price, reasons
    if (ratio := split_ratio(book, code, day, until)) != ONE:
        before, price = price, r8(price / ratio)
        reasons += (SPLIT(before=before, ratio=ratio, after=price),)
    if (left := assets_left(book, code, day, until)) != ONE:
        before, price = price, r8(price * left)
        reasons += (SPUN_OFF(before=before, left=left * HUNDRED, after=price),)
    return price, reasons


def from_quote(
    book: Book, security: Security, quoted: Decimal, day: dt.date, level: int, method: Phrase, *reasons: Reason
) -> Priced:
    """A clean price as it was quoted on `day`."""
    if day < book.date and not is_debt(book, security):
        quoted, split = in_todays_pieces(book, security.code, quoted, day)
        reasons += split
    return Priced(quoted * point(book, security), quoted, security.currency, level, method.code, reasons, day)


def from_model(book: Book, security: Security, dirty: Decimal, level: int, method: str, *reasons: Reason) -> Priced:
    """Today's price of a piece with its accrued coupon."""
    accrued = accrued_on(book, security, book.date)
    clean = dirty - accrued
    if accrued:
        reasons += (CLEAN(dirty=dirty, accrued=accrued, clean=clean),)
    return Priced(clean, r8(clean / point(book, security)), security.currency, level, method, reasons, book.date)


def whole(book: Book, security: Security, value: Decimal, day: dt.date, method: str, *reasons: Reason) -> Priced:
    """A level-3 value of a piece, to which nothing is added."""
    quoted = r8(value / point(book, security)) if value else value
    return Priced(value, quoted, security.currency, 3, method, reasons, day, accrues=False)
