"""Payments under contracts."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from funds.ledger import payments
from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind, RentForecast
from funds.ledger.dues import Ledger
from funds.ledger.operations import OperationKind
from funds.ledger.positions import Movement, position, recognised_as_paid
from funds.ledger.rent_dues import rent_dues
from funds.ledger.terms import terms_on
from funds.statements.matching.books import Books, Clue, Payment, Proposal, agreeing, settles
from navsite.money import ZERO, total
from navsite.reasons import Missing

_K = OperationKind
#: Rent for a period may be paid this long before it starts.
_AHEAD = dt.timedelta(days=35)
_SECURITY_DEPOSIT = r"обеспечительн|гарантийн\w+ (взнос|плат|депозит)"
#: Money that passes between the same parties, and clears nothing.
_EXTRA = r"\bпен[ияей]{1,2}\b|штраф|неустойк|комисси|ошибочн"


def proposals(books: Books, payment: Payment) -> Iterator[Proposal]:
    currency = books.accounts[payment.account].currency
    for contract in books.contracts:
        if contract.currency != currency or contract.kind is ContractKind.PROPERTY:
            continue
        inn = books.inns.get(contract.counterparty or "", "")
        clues = agreeing(inn=inn and inn == payment.inn, name=payment.names(contract.code))
        if clues and contract.kind in LEASES and payment.says(_SECURITY_DEPOSIT) and not SHAPES[contract.kind].owes:
            kind = _K.SECURITY_DEPOSIT_RECEIVED if payment.incoming else _K.SECURITY_DEPOSIT_RETURNED
            yield Proposal(kind, clues | {Clue.WORDING}, contract=contract.code)
        elif (clues or _has_amount(books, contract, payment.amount)) and (due := _expected(books, contract, payment)):
            clues |= agreeing(amount=due.fits)
            doubtful = payment.says(f"{_EXTRA}|{_SECURITY_DEPOSIT}") or (inn and payment.inn and inn != payment.inn)
            sure = Clue.AMOUNT in clues and len(clues) > 1 and not doubtful
            if clues:
                kind = _K.RECEIVE if payment.incoming else _K.PAY
                yield Proposal(kind, clues, sure, contract=contract.code, for_date=due.for_date)


def _has_amount(books: Books, contract: Contract, amount: Decimal) -> bool:
    flows = books.amendments[contract.code][1]
    return amount == contract.amount or any(amount == flow.principal + flow.interest for flow in flows)


class _Expected(NamedTuple):
    fits: bool
    for_date: dt.date | None = None


def _expected(books: Books, contract: Contract, payment: Payment) -> _Expected | None:
    """None if the contract expects nothing in the payment's direction."""
    shape, lending, paying = SHAPES[contract.kind], payments.funding_kinds(contract), payments.paying_kinds(contract)
    rows = books.filed(contract.code, *lending, *paying)
    made = [payments.payment_of(row, books.kept_from) for row in rows]
    lent = [
        Movement(payments.lent_on(row, contract), row.to_amount or row.amount or ZERO)
        for row in rows
        if row.kind in lending
    ]
    as_paid = shape.funded or recognised_as_paid(contract, rows, books.kept_from)
    if payment.incoming == shape.owes:
        fundable = contract.kind not in LEASES and not shape.notional
        left = contract.amount - total(row.amount for row in lent)
        in_time = as_paid or abs(payment.date - contract.start) < _AHEAD
        return _Expected(payment.amount == left) if fundable and left > 0 and in_time else None
    if (as_paid and not lent) or payment.date + _AHEAD < contract.start:
        return None
    with suppress(Missing):  # its dues cannot be worked out, which the NAV says
        return _repayment(books, contract, payment, lent, [row for row in made if row.kind in paying], as_paid)
    return _Expected(fits=False)


def _repayment(
    books: Books,
    contract: Contract,
    payment: Payment,
    lent: list[Movement],
    paid: list[payments.Payment],
    as_paid: bool,
) -> _Expected | None:
    terms, customs = (
        terms_on(contract, *books.amendments[contract.code], payment.date),
        books.customs_of(contract.currency),
    )
    if contract.kind in LEASES:
        # Nobody pays a forecast, so rent that is not yet agreed counts as nil.
        terms = terms._replace(forecasts=[RentForecast(contract.code, contract.start, annual_rent=ZERO)])
        rents, ledger = rent_dues(terms, payments.less_refunds(paid, lent), payment.date + _AHEAD, customs)
        return _Expected(*settles(ledger, payment, rents)) if any(due.left for due in rents) else None
    found = position(terms, lent, paid, payment.date, customs, as_paid=as_paid)
    if not found.owed:
        return None
    # Principal and interest often come apart, and a deposit may be closed early.
    dates = {row.date for row in found.instalments}
    parts = [part for flow in terms.schedule if flow.date in dates for part in (flow.principal, flow.interest)]
    sums = (found.owed, found.interest, found.owed - found.interest, found.early, *parts)
    fits, for_date = settles(Ledger(customs), payment, found.dues)
    near = any(customs.is_rounding(payment.amount - sum_, sum_, payment.date) for sum_ in sums if sum_)
    return _Expected(fits or near, for_date)
