"""The journal, contract by contract."""

import datetime as dt
from collections.abc import Collection
from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractChange, ContractFlow, ContractKind, Purpose
from funds.ledger.operations import WITHOUT_CASH, Operation, OperationKind
from funds.ledger.positions import Movement, Position, position
from funds.ledger.terms import Terms, terms_on
from navsite.money import ZERO, r2, total
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import Judgement, JudgementKind
from valuation.engine.market.fx import rate_on

_K = OperationKind
_BROUGHT_IN = {_K.OPENING_CONTRACT, _K.PROPERTY_PAID_IN}
#: By whether the fund is the debtor.
_PAYMENTS = {True: {_K.PAY, *WITHOUT_CASH}, False: {_K.RECEIVE, *WITHOUT_CASH}}
_FUNDING = {True: {_K.RECEIVE, *_BROUGHT_IN}, False: {_K.PAY, *_BROUGHT_IN}}


def key_of(contract: Contract) -> str:
    return f"contract:{contract.code}"


def amount_in(book: Book, operation: Operation, currency: str) -> Decimal:
    """What a payment clears of a debt in `currency`: as stated, or else at its day's official rates."""
    amount = operation.amount or ZERO
    paid_in = book.accounts[operation.account].currency if operation.account else currency
    if paid_in == currency:
        return amount
    if operation.to_amount is not None:
        return operation.to_amount
    return r2(amount * rate_on(book, paid_in, operation.date).value / rate_on(book, currency, operation.date).value)


@remembered
def _operations(book: Book) -> dict[str | None, list[Operation]]:
    made = (row for row in book.inputs.operations if row.contract and row.date <= book.date)
    return grouped(sorted(made, key=lambda row: row.date), lambda row: row.contract)


def _movements(book: Book, contract: Contract, kinds: Collection[OperationKind]) -> list[Movement]:
    return [
        Movement(row.date, amount_in(book, row, contract.currency))
        for row in _operations(book).get(contract.code, ())
        if row.kind in kinds
    ]


def funding(book: Book, contract: Contract) -> list[Movement]:
    """Money that went from the creditor to the debtor."""
    return _movements(book, contract, _FUNDING[SHAPES[contract.kind].owes])


def payments(book: Book, contract: Contract) -> list[Movement]:
    """What the debtor has paid, or settled without cash."""
    return _movements(book, contract, _PAYMENTS[SHAPES[contract.kind].owes])


def refunded(book: Book, contract: Contract) -> Decimal:
    """Money that went to the debtor before any payment made the debt. Only later money is a refund."""
    paid = payments(book, contract)
    return total(row.amount for row in funding(book, contract) if paid and row.date >= paid[0].date)


def security_deposit(book: Book, contract: Contract) -> Decimal:
    """The counterparty's money that the fund holds under a contract."""
    received = _movements(book, contract, (_K.SECURITY_DEPOSIT_RECEIVED, _K.OPENING_SECURITY_DEPOSIT))
    gone = _movements(book, contract, (_K.SECURITY_DEPOSIT_RETURNED, _K.SECURITY_DEPOSIT_APPLIED))
    return total(row.amount for row in received) - total(row.amount for row in gone)


@remembered
def _amendments(book: Book) -> tuple[dict[str, list[ContractChange]], dict[str, list[ContractFlow]]]:
    return (
        grouped(book.inputs.contract_changes, lambda row: row.contract),
        grouped(book.inputs.contract_flows, lambda row: row.contract),
    )


@remembered
def _agreed(book: Book, code: str) -> Terms:
    changes, flows = _amendments(book)
    found = terms_on(book.contracts[code], changes.get(code, ()), flows.get(code, ()), book.date)
    if not found.contract.rent_unset_from:
        return found
    known = (row for row in book.inputs.rent_forecasts if row.contract == code and row.date <= book.date)
    return found._replace(forecasts=sorted(known, key=lambda row: row.date))


def expected_term(book: Book, code: str) -> Judgement | None:
    """The judgement that dates a claim or a lease whose contract names no end."""
    agreed = _agreed(book, code)
    if agreed.contract.end or agreed.wholly_scheduled or agreed.contract.kind is ContractKind.DEPOSIT:
        return None
    found = judgement(book, JudgementKind.EXPECTED_TERM, contract=code)
    return found if found and found.day else None


@remembered
def terms(book: Book, code: str) -> Terms:
    """In force on the NAV date, with the end that a schedule, a judgement or the rule on court awards supplies."""
    found = _agreed(book, code)
    contract, end = found.contract, found.contract.end
    if found.wholly_scheduled:
        last = found.schedule[-1].date
        ended_sooner = contract.kind in LEASES and end and end < last
        end = end if ended_sooner else last
    elif expected := expected_term(book, code):
        end = expected.day
    elif not end and contract.purpose is Purpose.COURT:
        end = contract.start + dt.timedelta(days=book.rules.contracts.receivables.court_award_days)
    return found if end == contract.end else found._replace(contract=replace(contract, end=end))


def position_on(book: Book, code: str, day: dt.date) -> Position | None:
    """None while the contract is not yet recognised."""
    in_force = terms(book, code)
    contract = in_force.contract
    lent = [row for row in funding(book, contract) if row.date <= day]
    paid = [row for row in payments(book, contract) if row.date <= day]
    if SHAPES[contract.kind].funded:
        return position(in_force, lent, paid, day) if lent else None
    if contract.start > day and not lent:
        ahead = total(row.amount for row in paid)
        return Position(in_force, (), ZERO, ZERO, paid=ahead, surplus=ahead) if ahead else None
    return position(in_force, lent, paid, day)


@remembered
def position_of(book: Book, code: str) -> Position | None:
    return position_on(book, code, book.date)


def party_to(book: Book, contract: Contract) -> str:
    """The counterparty's code, blank if the contract names none."""
    return contract.counterparty or (book.accounts[contract.account].counterparty if contract.account else "")
