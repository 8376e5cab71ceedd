"""Futures and options. Variation margin is already in the broker's balance; the line holds the rest."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from funds.ledger.operations import OperationKind
from funds.ledger.parties import Account
from funds.ledger.securities import Security, SecurityKind
from navsite.money import ONE, ZERO, r2, r8, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet, remembered
from valuation.engine.contracts.cash import claim_on_keeper
from valuation.engine.contracts.claims import liquidated
from valuation.engine.contracts.values.assets import asset_line
from valuation.engine.contracts.values.basics import Valued, line
from valuation.engine.market import fx
from valuation.engine.pledged import take_pledged
from valuation.engine.prices import Priced, price_of
from valuation.engine.prices.clearing import first_searched, latest_first
from valuation.engine.prices.priced import split_ratio
from valuation.engine.prices.quotes import listed_anywhere
from valuation.engine.results import Line, Section, Side

DERIVATIVE = Phrase("method.derivative", "Collateral and unsettled margin")
OPTION = Phrase("method.option", "Fair value of the option, and collateral")

POSITION = Phrase(
    "derivative.position", "Open position: {quantity:n}. Variation margin is part of the broker account's balance."
)
UNMARGINED = Phrase("derivative.unmargined", "Open position: {quantity:n}.")
COLLATERAL = Phrase("derivative.collateral", "Collateral posted: {amount:money} {currency:currency}.")
BEYOND = Phrase(
    "derivative.beyond_clearing",
    "{quantity:n} × ({fair:n} − the clearing price of {day:date}, {clearing:n}) × {multiplier:n} = {amount:money} "
    "{currency:currency}.",
)
PREMIUM = Phrase(
    "derivative.premium",
    "The option has no variation margin, so it is worth {quantity:n} × {fair:n} × {multiplier:n} = {amount:money} "
    "{currency:currency}.",
)
NO_CLEARING = Phrase(
    "derivative.no_clearing", "No clearing price of {security} from {first:date} on is loaded.", fix="quotes"
)
EXPIRED = Phrase(
    "derivative.expired",
    "The contract expired on {day:date}, and the journal still has a position of {quantity:n}. "
    "Close it with the opposite operation, and book the last margin and any delivery.",
    fix="operations",
)
NO_EXPIRY = Phrase(
    "derivative.no_expiry",
    "Its date of expiry is not entered, so the end of the contract would go unnoticed.",
    fix="securities",
)
STILL_POSTED = Phrase(
    "derivative.still_posted",
    "The contract expired on {day:date}, and its collateral is not released.",
    fix="operations",
)
OVER_RELEASED = Phrase(
    "derivative.over_released",
    "{amount:money} {currency:currency} more collateral is released than was posted. Book the difference as margin.",
    fix="operations",
)

_K = OperationKind
_SIGNS = {
    **dict.fromkeys((_K.DERIVATIVE_BUY, _K.COLLATERAL_POSTED, _K.SECURITIES_PLEDGED), 1),
    **dict.fromkeys((_K.DERIVATIVE_SELL, _K.COLLATERAL_RELEASED, _K.SECURITIES_RELEASED), -1),
}


@dataclass
class Position:
    quantity: Decimal = ZERO
    #: Cash collateral. One account stands for all that its keeper has in that currency.
    posted: dict[Account, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    #: Today's pieces, by security.
    pledged: dict[str, Decimal] = field(default_factory=lambda: defaultdict(Decimal))

    @property
    def is_open(self) -> bool:
        return any((self.quantity, *self.posted.values(), *self.pledged.values()))


@remembered
def positions(book: Book) -> dict[str, Position]:
    """The derivatives with an open position or collateral, by code."""
    found: dict[str, Position] = defaultdict(Position)
    kept: dict[tuple[str, str, str], Account] = {}
    for row in book.inputs.operations:
        if row.kind in _SIGNS and row.security and row.date <= book.date:
            sign, quantity = _SIGNS[row.kind], row.quantity or ZERO
            if row.derivative:
                ratio = split_ratio(book, row.security, row.date)
                found[row.derivative].pledged[row.security] += sign * (
                    quantity if ratio == ONE else r8(quantity * ratio)
                )
            elif account := book.accounts.get(row.account or ""):
                account = kept.setdefault((row.security, account.counterparty, account.currency), account)
                found[row.security].posted[account] += sign * (row.amount or ZERO)
            else:
                found[row.security].quantity += sign * quantity
    return {code: row for code, row in sorted(found.items()) if row.is_open}


def _part(book: Book, currency: str, amount: Decimal, *reasons: Reason, **fields: Any) -> Line:
    side, valued = Side.LIABILITY if amount < 0 else Side.ASSET, Valued(abs(amount), DERIVATIVE.code, reasons)
    return line(book, "", side, Section.TRADES, currency, valued, **fields)


def _collateral(book: Book, account: Account, amount: Decimal) -> Line:
    """It is worth what as much on the account would be."""
    if amount > 0 and book.rules.securities.derivatives.credit_risk:
        return asset_line(book, claim_on_keeper(book, account, amount, COLLATERAL))
    posted = COLLATERAL(amount=amount, currency=account.currency)
    return _part(book, account.currency, amount, posted, counterparty=account.counterparty)


def _beyond_clearing(book: Book, security: Security, quantity: Decimal, fair: Priced) -> tuple[Decimal, Reason]:
    """A contract that is settled daily needs the clearing price of its fair price's day."""
    rules, multiplier = book.rules.securities.derivatives, security.multiplier or ONE
    first = first_searched(book) if security.unmargined else fair.date
    for row in latest_first(book, security, listed_anywhere(book, security)):
        if row.date >= first and row.clearing_price is not None:
            amount = r2(quantity * (fair.clean - row.clearing_price) * multiplier)
            return amount, BEYOND(
                day=row.date,
                quantity=quantity,
                fair=fair.clean,
                clearing=row.clearing_price,
                multiplier=multiplier,
                amount=amount,
                currency=security.currency,
                clause=rules.clause,
            )
    raise Missing(NO_CLEARING(security=security.code, first=first, clause=rules.clause))


def _premium(book: Book, security: Security, quantity: Decimal, fair: Priced) -> tuple[Decimal, Reason]:
    multiplier = security.multiplier or ONE
    amount = r2(quantity * fair.clean * multiplier)
    return amount, PREMIUM(
        quantity=quantity, fair=fair.clean, multiplier=multiplier, amount=amount, currency=security.currency
    )


def _has_premium(security: Security) -> bool:
    return security.kind is SecurityKind.OPTION and security.unmargined


def _unsettled(book: Book, security: Security, quantity: Decimal) -> Line | None:
    """What the position is worth beyond the margin already paid on it."""
    in_cash = security.kind is SecurityKind.FUTURE and not security.deliverable
    if not quantity or not (_has_premium(security) or (in_cash and book.rules.securities.derivatives.beyond_clearing)):
        return None
    fair = price_of(book, security.code)
    amount, working = (_beyond_clearing if in_cash else _premium)(book, security, quantity, fair)
    return _part(book, security.currency, amount, *fair.reasons, working, judgements=fair.judgements)


def _check(book: Book, sheet: Sheet, security: Security, position: Position) -> None:
    key, expiry = f"derivative:{security.code}", security.expires_on
    if expiry and expiry < book.date:
        if position.quantity:
            raise Missing(EXPIRED(day=expiry, quantity=position.quantity))
        sheet.warn(key, STILL_POSTED(day=expiry), security.name)
    elif position.quantity and not expiry:
        sheet.warn(key, NO_EXPIRY(), security.name)
    for account, amount in position.posted.items():
        if amount < 0:
            sheet.warn(key, OVER_RELEASED(amount=-amount, currency=account.currency), security.name)


def _parts(book: Book, sheet: Sheet, security: Security, position: Position) -> Iterator[Line]:
    for account, amount in position.posted.items():
        if amount and not (amount > 0 and liquidated(book, account.counterparty)):
            yield replace(_collateral(book, account, amount), security=security.code)
    if unsettled := _unsettled(book, security, position.quantity):
        yield replace(unsettled, security=security.code)
    for code, quantity in sorted(position.pledged.items()):
        if quantity and book.rules.securities.derivatives.holds_pledged:
            taken = take_pledged(book, sheet, security.code, code, quantity)
            yield replace(taken, trace=(COLLATERAL(amount=taken.value, currency=fx.RUB, details=taken.trace),))


def _line(book: Book, sheet: Sheet, security: Security, position: Position) -> Line:
    parts, clause = list(_parts(book, sheet, security, position)), book.rules.securities.derivatives.clause
    opening = (UNMARGINED if security.unmargined else POSITION)(quantity=position.quantity, clause=clause)
    value = r2(total(part.signed for part in parts))
    return Line(
        key=f"derivative:{security.code}",
        side=Side.LIABILITY if value < 0 else Side.ASSET,
        section=Section.TRADES,
        value=abs(value),
        method=(OPTION if _has_premium(security) else DERIVATIVE).code,
        name=security.name,
        quantity=position.quantity,
        impairment=total(part.impairment or ZERO for part in parts) or None,
        security=security.code,
        judgements=tuple(sorted({number for part in parts for number in part.judgements})),
        trace=(opening, *(each for part in parts for each in part.trace)),
        parts=tuple(replace(part, trace=()) for part in parts),
    )


def value_derivatives(book: Book, sheet: Sheet) -> None:
    for code, position in positions(book).items():
        security = book.securities[code]
        with sheet.valuing(f"derivative:{code}", security.name):
            _check(book, sheet, security, position)
            sheet.add(_line(book, sheet, security, position))
