"""Pure: the change in NAV between two dates, by cause.

Every line's change is put under some cause, and every later step only moves an amount from one cause to
another, so the causes add up to the change exactly.
"""

import datetime as dt
from collections import defaultdict
from contextlib import suppress
from decimal import Decimal, localcontext
from typing import NamedTuple

from funds.ledger.contracts import ContractKind
from funds.ledger.operations import EFFECTS, HANDINGS, ON_RESERVES, ON_UNITS, Operation, OperationKind
from funds.ledger.securities import SecurityKind
from navsite.money import EXACT, ONE, ZERO, r2, total
from navsite.reasons import Missing
from navsite.text import N_, Labelled
from valuation.engine import bonds
from valuation.engine.book import Book
from valuation.engine.inputs import Inputs
from valuation.engine.market import fx
from valuation.engine.recognition import on_trade_date
from valuation.engine.results import Line, Result, Section, Side, itemised
from valuation.engine.transfers import BETWEEN


class Factor(Labelled):
    PRICES = "prices", N_("Prices and appraisals")
    CURRENCY = "currency", N_("Exchange rates' effect")
    INTEREST = "interest", N_("Interest, coupons and dividends")
    IMPAIRMENT = "impairment", N_("Change in impairment")
    FEES = "fees", N_("Fees accrued")
    FLOWS = "flows", N_("Money and assets brought in or paid out")
    OTHER = "other", N_("Other income and expenses")


#: A cause, and the name of the security, contract or currency under it; blank for the rest.
Place = tuple[Factor, str]

_K, _C = OperationKind, ContractKind
_OF_CONTRACTS = {
    **dict.fromkeys((_C.DEPOSIT, _C.LOAN, _C.REPO, _C.REVERSE_REPO, _C.MINIMUM_BALANCE), Factor.INTEREST),
    **dict.fromkeys((_C.PROPERTY, _C.SECURITIES_LENT, _C.SECURITIES_BORROWED), Factor.PRICES),
}
_FLOWS = {*ON_UNITS, *ON_RESERVES, _K.OPENING_CASH, _K.OPENING_HOLDING, _K.OPENING_CONTRACT}
_IN_KIND = (_K.SECURITIES_PAID_IN, _K.PROPERTY_PAID_IN, _K.OPENING_HOLDING, _K.OPENING_CONTRACT)


class Span(NamedTuple):
    """One fund's or portfolio's own lines at two dates."""

    inputs_before: Inputs
    before: Result
    inputs: Inputs
    after: Result
    #: Entered between the two calculations, but settled before `detailed_from`.
    back_dated: tuple[Operation, ...] = ()

    @property
    def detailed_from(self) -> dt.date:
        """From this day both inputs hold every operation."""
        brought = (self.inputs_before.brought_forward, self.inputs.brought_forward)
        return max((old.date for old in brought if old), default=dt.date.min)


class Step(NamedTuple):
    cause: Factor
    amount: Decimal
    #: Largest first.
    parts: list[tuple[str, Decimal]]


def bridge(span: Span, portfolios: dict[str, Span] | None = None) -> list[Step]:
    """A step for every cause. A pension total's portfolios are explained by their own spans, by code."""
    with localcontext(EXACT):
        amounts = _Bridge(span).amounts
        for code, own in (portfolios or {}).items():
            for place, amount in _Bridge(own).amounts.items():
                amounts[place] += amount
                amounts[Factor.FLOWS, code] -= amount
    steps = []
    for cause in Factor:
        parts = [(name, amount) for (of, name), amount in amounts.items() if of is cause and amount]
        parts.sort(key=lambda part: -abs(part[1]))
        steps.append(Step(cause, r2(total(amount for _name, amount in parts)), parts))
    return steps


class _Bridge:
    def __init__(self, span: Span) -> None:
        self.book, earlier = Book(span.inputs), span.inputs_before
        self.securities = {row.code: row for row in (*earlier.securities, *span.inputs.securities)}
        self.contracts = {row.code: row for row in (*earlier.contracts, *span.inputs.contracts)}
        lines = (*span.before.lines, *span.after.lines)
        self.names = {line.contract: line.name for line in lines if line.contract and line.contract in line.name}
        self.rates = {line.currency: line.fx_rate for line in span.after.lines}
        #: Valued on either date with no accrued coupon of its own, so all of its change is one of price.
        self.undivided = {line.security for line in lines if line.key.startswith("security:") and line.interest is None}
        #: A piece of each holding, at its opening value where it has one.
        self.pieces = {
            line.security: line.value / line.quantity
            for line in reversed(lines)
            if line.key.startswith("security:") and line.quantity
        }
        self.amounts: dict[Place, Decimal] = defaultdict(Decimal)
        for line in itemised(span.before.lines):
            self._line(line, -1)
        for line in itemised(span.after.lines):
            self._line(line, 1)
        for sign, inputs in ((-1, earlier), (1, span.inputs)):
            for trades in on_trade_date(Book(inputs)).values():
                for trade in trades:
                    self._accrued_in(trade, sign)
        known = {row.number for row in earlier.operations if row.settles_on <= earlier.date}
        first, last = span.detailed_from, span.inputs.date
        for operation in (*span.back_dated, *(row for row in span.inputs.operations if row.settles_on >= first)):
            if operation.settles_on <= last and operation.number not in known:
                self._operation(operation)

    def _move(self, amount: Decimal, source: Place, target: Place) -> None:
        self.amounts[source] -= amount
        self.amounts[target] += amount

    def _rate(self, currency: str) -> Decimal:
        """The closing one; zero where there is none, so that nothing is moved."""
        if currency not in self.rates:
            self.rates[currency] = ZERO
            with suppress(Missing):
                self.rates[currency] = fx.rate(self.book, currency).value
        return self.rates[currency]

    def _line(self, line: Line, sign: int) -> None:
        """An opening line is first restated at the closing rate; the difference is the currency's."""
        place = self._place_of(line)
        self.amounts[place] += sign * line.signed
        if line.key.startswith("portfolio:"):
            return
        rate = self._rate(line.currency)
        ratio = rate / line.fx_rate if sign < 0 and rate and line.fx_rate else ONE
        self._move(r2(line.signed * ratio) - line.signed, place, (Factor.CURRENCY, line.currency))
        sign = sign if line.side is Side.ASSET else -sign
        if line.impairment:
            self._move(-sign * r2(line.impairment * ratio), place, (Factor.IMPAIRMENT, place[1] or line.name))
        if line.interest and line.security and line.security not in self.undivided and place[0] is Factor.PRICES:
            self._move(sign * r2(line.interest * ratio), place, (Factor.INTEREST, place[1]))

    def _place_of(self, line: Line) -> Place:
        kind, _colon, rest = line.key.partition(":")
        if kind == "portfolio":
            return Factor.FLOWS, next(
                (part.code for part in self.book.inputs.portfolios if rest.startswith(f"{part.code}:")), ""
            )
        if line.method == BETWEEN.code:
            return Factor.FLOWS, ""
        if kind in ("account", "transit"):
            return _cash(line.currency)
        if line.key in ("fee:manager", "fee:others"):  # one paid in advance is among the receivables
            return Factor.FEES, ""
        if line.section in (Section.FEES, Section.UNITS):
            return Factor.FEES if line.section is Section.FEES else Factor.FLOWS, ""
        if line.contract in self.contracts:
            return self._of_contract(line.contract)
        if line.security in self.securities:
            return self._of_security(line.security, income=kind in ("coupon", "dividend"))
        return Factor.CURRENCY if kind == "trade" else Factor.OTHER, ""

    def _of_security(self, code: str, *, income: bool) -> Place:
        return Factor.INTEREST if income else Factor.PRICES, self.securities[code].name

    def _of_contract(self, code: str) -> Place:
        return _OF_CONTRACTS.get(self.contracts[code].kind, Factor.OTHER), self.names.get(code, code)

    def _operation(self, operation: Operation) -> None:
        """Cash that only changed form is no gain or loss: it is moved to what it was paid for."""
        kind, amount = operation.kind, operation.amount or ZERO
        if kind in HANDINGS:
            worth = EFFECTS[kind].holding * (operation.quantity or ZERO) * self.pieces.get(operation.security, ZERO)
            self._move(r2(worth), self._subject(operation), (Factor.FLOWS, ""))
        elif kind in _IN_KIND:
            subject = self.contracts.get(operation.contract or "") or self.securities.get(operation.security or "")
            currency = subject.currency if subject and kind not in ON_UNITS else fx.RUB
            self._move(r2(amount * self._rate(currency)), self._subject(operation), (Factor.FLOWS, ""))
        elif kind is _K.EXCHANGE:
            self._pay(operation.account, -amount, (Factor.CURRENCY, ""))
            self._pay(operation.to_account, operation.to_amount or ZERO, (Factor.CURRENCY, ""))
        elif kind is not _K.TRANSFER and EFFECTS[kind].cash:
            self._pay(operation.account, EFFECTS[kind].cash * amount, self._purpose(operation))
        if EFFECTS[kind].holding:
            self._accrued_in(operation)

    def _pay(self, account: str | None, amount: Decimal, target: Place) -> None:
        currency = self.book.accounts[account or ""].currency
        self._move(r2(amount * self._rate(currency)), _cash(currency), target)

    def _purpose(self, operation: Operation) -> Place:
        if operation.kind in _FLOWS:
            return Factor.FLOWS, ""
        return (Factor.FEES, "") if operation.kind is _K.FEE_PAYMENT else self._subject(operation)

    def _subject(self, operation: Operation) -> Place:
        if operation.contract in self.contracts:
            return self._of_contract(operation.contract)
        if operation.security in self.securities:
            return self._of_security(operation.security, income=operation.kind in (_K.COUPON, _K.DIVIDEND))
        return Factor.OTHER, ""

    def _accrued_in(self, operation: Operation, sign: int = 1) -> None:
        """Coupon bought with a bond was not earned, and coupon sold with one was."""
        security = self.book.securities.get(operation.security or "")
        if security and security.kind is SecurityKind.BOND and security.code not in self.undivided:
            with suppress(Missing):
                accrued = bonds.schedule(self.book, security.code).accrued(operation.settles_on)
                bought = sign * EFFECTS[operation.kind].holding * (operation.quantity or ZERO)
                amount = r2(r2(bought * accrued) * self._rate(security.currency))
                self._move(amount, (Factor.INTEREST, security.name), (Factor.PRICES, security.name))


def _cash(currency: str) -> Place:
    return (Factor.OTHER, "") if currency == fx.RUB else (Factor.CURRENCY, currency)
