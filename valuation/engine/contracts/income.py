"""Coupons, redemptions and dividends: claims that arise by themselves and that receipts clear."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from funds.ledger.income_dues import IncomeDue, IncomeLedger, withheld_from
from funds.ledger.operations import EFFECTS, Operation, OperationKind
from funds.ledger.positions import Instalment
from funds.ledger.securities import BondEventKind, Dividend, Security, SecurityKind
from funds.rules.base import Days
from funds.rules.contracts.claims import IncomeRule
from navsite.dates import DAY
from navsite.money import HUNDRED, ZERO, r2, total
from navsite.reasons import Phrase, Reason
from valuation.engine.bonds import events_of, schedule
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.contracts.claims import Claim, exceeds, flows
from valuation.engine.contracts.grace import RUN_OUT, WITHIN
from valuation.engine.contracts.ledger import as_payment, customs
from valuation.engine.debts import Debt, DebtKind, Delay
from valuation.engine.decisions import rights_lost
from valuation.engine.results import Section

DUE = Phrase(
    "income.due", "{kind:DebtKind} of {day:date}: {quantity:n} held × {each:n} = {amount:money} {currency:currency}."
)
NET = Phrase(
    "income.net_of_tax",
    "Dividend of {day:date}, net of tax: {quantity:n} held × {each:n} × (1 − {tax:n}%) = "
    "{amount:money} {currency:currency}.",
)
NET_OF_FEES = Phrase(
    "income.net_of_fees",
    "Dividend of {day:date}, net of tax and fees: {quantity:n} held × ({each:n} × (1 − {tax:n}%) − {fee:n}) = "
    "{amount:money} {currency:currency}.",
)
RECEIVED = Phrase("income.received", "Received so far: {received:money}. Still owed: {owed:money}.")

#: What each kind of operation clears.
CLEARS = {
    OperationKind.COUPON: (DebtKind.COUPON,),
    OperationKind.REDEMPTION: (DebtKind.REDEMPTION,),
    OperationKind.DIVIDEND: (DebtKind.DIVIDEND,),
    OperationKind.CLAIM_OFFSET: (DebtKind.COUPON, DebtKind.REDEMPTION, DebtKind.DIVIDEND),
    OperationKind.WRITE_OFF: (DebtKind.COUPON, DebtKind.REDEMPTION, DebtKind.DIVIDEND),
}


@dataclass
class Entitlement:
    kind: DebtKind
    security: Security
    #: The due or record date, which keys its line.
    date: dt.date
    #: When it becomes a receivable, and its limit starts to run.
    arises_on: dt.date
    quantity: Decimal
    each: Decimal
    currency: str
    tax: Decimal = ZERO
    #: Kept of each piece's amount.
    fee: Decimal = ZERO
    received: Decimal = ZERO
    #: What was left over of the last receipt that paid it.
    surplus: Decimal = ZERO
    last_receipt: dt.date | None = None
    #: The ids of the operations that paid it.
    paid_by: tuple[str, ...] = ()
    #: How much less may come, as tax or a fee, and leave it settled.
    withheld: tuple[Decimal, ...] = ()

    @property
    def key(self) -> str:
        return f"{self.kind.value}:{self.security.code}:{self.date}"

    @property
    def amount(self) -> Decimal:
        return r2(self.quantity * (self.each * (HUNDRED - self.tax) / HUNDRED - self.fee))

    @property
    def owed(self) -> Decimal:
        return self.amount - self.received


def income_rule(book: Book, kind: DebtKind) -> IncomeRule:
    rules = book.rules.contracts.income
    return {DebtKind.COUPON: rules.coupon, DebtKind.REDEMPTION: rules.redemption}.get(kind, rules.dividend)


def _foreign(book: Book, security: Security) -> bool:
    return book.counterparties[security.issuer].country != "RU"


@remembered
def _dividends(book: Book) -> dict[str, list[Dividend]]:
    return grouped(book.inputs.dividends, lambda row: row.security)


def dividends_of(book: Book, code: str) -> list[Dividend]:
    return _dividends(book).get(code, [])


@remembered
def _operations(book: Book) -> dict[str | None, list[Operation]]:
    made = (row for row in book.inputs.operations if row.security and row.date <= book.date)
    return grouped(sorted(made, key=lambda row: row.date), lambda row: row.security)


def operations_in(book: Book, code: str) -> list[Operation]:
    return _operations(book).get(code, [])


def _held(book: Book, code: str, day: dt.date) -> Decimal:
    """Held on `day`; for a day still to come, what is held now."""
    return book.holdings.entitled(code, day) if day <= book.date else book.holdings.quantity(code, book.date)


def _held_on_eve(book: Book, code: str, day: dt.date) -> Decimal:
    return book.holdings.on_eve(code, day) if day <= book.date else book.holdings.quantity(code, book.date)


def _bought_before(book: Book, code: str, ex_date: dt.date) -> Decimal:
    """The shares that carry a dividend: those held on the eve of the ex-date, with the trades then unsettled."""
    unsettled = (row for row in operations_in(book, code) if row.date < ex_date <= row.settles_on)
    pending = total(EFFECTS[row.kind].holding * (row.quantity or ZERO) for row in unsettled)
    return _held(book, code, ex_date - DAY) + (pending if ex_date <= book.date else ZERO)


def _from_bond(book: Book, security: Security, through: dt.date) -> Iterator[Entitlement]:
    code = security.code
    first = book.holdings.first_day(code)
    events = [row for row in events_of(book).get(code, ()) if first <= row.date <= through]
    days = {row.date for row in events if row.kind is not BondEventKind.OFFER}
    held = {day: quantity for day in days if (quantity := _held_on_eve(book, code, day)) > 0}
    if not held:
        return
    terms = schedule(book, code)
    for kind, dates, each in (
        (DebtKind.COUPON, terms.coupon_dates, terms.coupon),
        (DebtKind.REDEMPTION, terms.redemption_dates, terms.redemption),
    ):
        for day in dict.fromkeys(dates):
            if day in held:
                yield Entitlement(kind, security, day, day, held[day], each(day), security.currency)


def passes_from_ex_date(book: Book, security: Security, dividend: Dividend) -> bool:
    """Whether it goes with the shares that were traded before its ex-date, whenever they settle."""
    foreign = _foreign(book, security) and security.kind is not SecurityKind.FUND_UNIT
    return bool(book.rules.contracts.income.dividend.foreign_from_ex_date and foreign and dividend.ex_date)


def _from_dividends(book: Book, security: Security, through: dt.date) -> Iterator[Entitlement]:
    for row in dividends_of(book, security.code):
        # Income on units is owed as its manager announces it: no ex-date applies, and no tax is assumed.
        foreign = _foreign(book, security) and security.kind is not SecurityKind.FUND_UNIT
        rule = book.rules.contracts.income.dividend
        arises_on, quantity = row.record_date, _held(book, security.code, row.record_date)
        if row.ex_date and passes_from_ex_date(book, security, row):
            brought_in = book.holdings.claimed(security.code, row.record_date)
            arises_on, quantity = row.ex_date, brought_in or _bought_before(book, security.code, row.ex_date)
        if rule.waits_for_declaration and row.declared_on:
            arises_on = max(arises_on, row.declared_on)
        tax = (rule.unknown_foreign_tax if foreign else ZERO) if row.tax is None else row.tax
        if quantity > 0 and min(arises_on, row.record_date) <= through:
            withheld = tax if rule.net_of_tax else ZERO, row.fee if rule.net_of_fees and row.fee else ZERO
            found = Entitlement(
                DebtKind.DIVIDEND, security, row.record_date, arises_on, quantity, row.amount, row.currency, *withheld
            )
            found.withheld = withheld_from(row, quantity, found.amount)
            yield found


def _settle(book: Book, code: str, through: dt.date) -> tuple[list[Entitlement], IncomeLedger]:
    security, early = book.securities[code], dt.timedelta(book.rules.contracts.income.early_receipt_days)
    receipts = [row for row in operations_in(book, code) if row.kind in CLEARS]
    through = max([through, *(max(row.date + early, row.for_date or row.date) for row in receipts)])
    found = sorted(
        [*_from_bond(book, security, through), *_from_dividends(book, security, through)], key=lambda row: row.date
    )
    if lost := rights_lost(book, code):
        found = [row for row in found if row.date < lost.starts_on]
    dues = [
        IncomeDue(
            row.date,
            row.amount,
            withheld=row.withheld,
            kind=OperationKind(row.kind.value),
            currency=row.currency,
            opens=row.arises_on,
        )
        for row in (found if receipts else ())
    ]
    ledger = IncomeLedger(dues, partial(customs, book), partial(as_payment, book))
    ledger.settle(receipts)
    left_over = {part.payment.id: part.amount for part in ledger.surplus}
    for row, due in reversed(list(zip(found, dues, strict=False))):
        row.received, row.paid_by = due.cleared, tuple(part.payment.id for part in due.parts)
        row.last_receipt = due.settled_on or (due.parts[-1].payment.date if due.parts else None)
        row.surplus = left_over.pop(row.paid_by[-1], ZERO) if due.parts else ZERO
    return found, ledger


def entitlements(book: Book, code: str, through: dt.date) -> list[Entitlement]:
    """What a security owes through a date, oldest first, with what has been received by the NAV date."""
    return _settle(book, code, through)[0]


@remembered
def income_ledger(book: Book, code: str) -> tuple[list[Entitlement], IncomeLedger]:
    return _settle(book, code, book.date)


def entitled(book: Book, code: str) -> list[Entitlement]:
    return income_ledger(book, code)[0]


@remembered
def paying_securities(book: Book) -> list[str]:
    """Those ever held, or bought, that have a coupon, a redemption or a dividend."""
    known = {*book.holdings.ever_held, *_operations(book)}
    return sorted(code for code in {*events_of(book), *_dividends(book)} if code in known)


def describe(row: Entitlement, clause: str) -> list[Reason]:
    figures: dict[str, Any] = {"day": row.date, "quantity": row.quantity, "each": row.each, "amount": row.amount}
    figures |= {"currency": row.currency, "clause": clause}
    if row.fee:
        due = NET_OF_FEES(tax=row.tax, fee=row.fee, **figures)
    else:
        due = NET(tax=row.tax, **figures) if row.tax else DUE(kind=row.kind, **figures)
    return [due, RECEIVED(received=row.received, owed=row.owed)] if row.received else [due]


def income_claims(book: Book, code: str) -> list[Claim]:
    rows = entitled(book, code)
    unpaid = [row for row in rows if row.arises_on <= book.date and row.owed > 0]
    ever_paid = bool(unpaid) and (any(row.received for row in rows) or code in book.brought_forward.paying)
    return [_claim(book, row, ever_paid) for row in unpaid]


def _limit(book: Book, row: Entitlement) -> Days | None:
    rule = income_rule(book, row.kind)
    return rule.foreign if _foreign(book, row.security) else rule.russian


def _limit_from(book: Book, row: Entitlement) -> dt.date:
    """The rulebooks count a dividend's limit from a day on which nothing is yet to be paid, so a day off leaves it."""
    if row.kind is not DebtKind.DIVIDEND:
        return book.calendar.payable_on(row.date)
    return row.date if book.rules.contracts.income.dividend.limit_from_record_date else row.arises_on


def _late_from(book: Book, row: Entitlement) -> dt.date:
    return max(row.arises_on, _limit_from(book, row))


def income_delays(book: Book, code: str) -> Iterator[Delay]:
    for row in entitled(book, code):
        limit = _limit(book, row) if row.owed <= 0 else None
        if row.last_receipt and limit and exceeds(book, limit, _limit_from(book, row), row.last_receipt):
            yield Delay(row.key, row.kind, row.security.issuer, _late_from(book, row), row.last_receipt)


def _claim(book: Book, row: Entitlement, ever_paid: bool) -> Claim:
    rule, security = income_rule(book, row.kind), row.security
    reasons, lapsed = describe(row, rule.clause), False
    if limit := _limit(book, row):
        lapsed = exceeds(book, limit, since := _limit_from(book, row), book.date)
        phrase = RUN_OUT if lapsed else WITHIN
        reasons.append(phrase(days=limit.days, kind=limit.kind, since=since, clause=rule.clause))
    due = (Instalment(row.arises_on, row.owed, row.amount),)
    debt = Debt(
        row.key,
        row.kind,
        security.issuer,
        row.currency,
        flows(due),
        row.owed,
        row.arises_on,
        _late_from(book, row) if lapsed else None,
        ever_paid,
        security=security.code,
    )
    return Claim(debt, Section.INCOME, due, tuple(reasons), not lapsed, quantity=row.quantity)
