"""Payments under contracts."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from funds.ledger import rent
from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind, RentForecast
from funds.ledger.operations import WITHOUT_CASH, OperationKind
from funds.ledger.positions import Movement, position, unpaid
from funds.ledger.terms import terms_on
from funds.statements.matching.books import Books, Clue, Payment, Proposal, agreeing
from navsite.money import ZERO, total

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
        elif (clues or _has_amount(books, contract, payment.amount)) and (due := _due(books, contract, payment)):
            clues |= agreeing(amount=payment.amount in due)
            doubtful = payment.says(f"{_EXTRA}|{_SECURITY_DEPOSIT}") or (inn and payment.inn and inn != payment.inn)
            sure = Clue.AMOUNT in clues and len(clues) > 1 and not doubtful
            if clues:
                yield Proposal(_K.RECEIVE if payment.incoming else _K.PAY, clues, sure, contract=contract.code)


def _has_amount(books: Books, contract: Contract, amount: Decimal) -> bool:
    flows = books.amendments[contract.code][1]
    return amount == contract.amount or any(amount == flow.principal + flow.interest for flow in flows)


def _movements(books: Books, contract: Contract, *kinds: OperationKind) -> list[Movement]:
    return [Movement(row.date, row.to_amount or row.amount or ZERO) for row in books.filed(contract.code, *kinds)]


def _due(books: Books, contract: Contract, payment: Payment) -> set[Decimal]:
    """The amounts that could be expected in the payment's direction; none if the contract expects nothing."""
    shape = SHAPES[contract.kind]
    lending, repaying = (_K.RECEIVE, _K.PAY) if shape.owes else (_K.PAY, _K.RECEIVE)
    lent = _movements(books, contract, lending, _K.OPENING_CONTRACT)
    if payment.incoming == shape.owes:
        fundable = shape.funded or (contract.kind not in LEASES and not shape.notional)
        left = contract.amount - total(row.amount for row in lent)
        return (
            {left} if fundable and left > 0 and (shape.funded or abs(payment.date - contract.start) < _AHEAD) else set()
        )
    if (shape.funded and not lent) or payment.date + _AHEAD < contract.start:
        return set()
    paid = _movements(books, contract, repaying, *WITHOUT_CASH)
    terms = terms_on(contract, *books.amendments[contract.code], payment.date)
    if contract.kind in LEASES:
        # Nobody pays a forecast, so rent that is not yet agreed counts as nil.
        terms = terms._replace(forecasts=[RentForecast(contract.code, contract.start, annual_rent=ZERO)])
        left_to_pay = unpaid([(row.due, row.rent) for row in rent.periods(terms, payment.date + _AHEAD)], paid)
        amounts = set()
    else:
        found = position(terms, lent, paid, payment.date)
        left_to_pay = found.instalments
        amounts = {found.owed, found.interest, found.owed - found.interest, found.early or ZERO}
        dates = {row.date for row in left_to_pay}
        amounts |= {part for flow in terms.schedule if flow.date in dates for part in (flow.principal, flow.interest)}
    overdue = total(row.amount for row in left_to_pay if row.date and row.date <= payment.date)
    return {*amounts, overdue, *(row.amount for row in left_to_pay)} - {ZERO}
