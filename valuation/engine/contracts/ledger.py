"""Each contract in the ledger of dues: its terms, its payments, and where they leave it."""

import datetime as dt
from collections.abc import Collection
from contextlib import suppress
from decimal import Decimal
from functools import partial

from msgspec.structs import replace

from funds.ledger.contracts import SHAPES, Contract, ContractChange, ContractFlow, ContractKind, Purpose
from funds.ledger.dues import Customs, Part
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.payments import Money, Payment, funding_kinds, lent_on, paying_kinds, payment_of
from funds.ledger.positions import Movement, Position, position, recognised_as_paid, without_returns
from funds.ledger.terms import Terms, terms_on
from navsite.money import ZERO, r2, total
from navsite.reasons import Missing
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import Judgement, JudgementKind
from valuation.engine.market.fx import rate_on

_K = OperationKind
_CENT = Decimal("0.01")
_NOT_DATED = (ContractKind.DEPOSIT, ContractKind.PROPERTY)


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
    return _converted(book, Money(paid_in, amount), currency, operation.date)


def _converted(book: Book, money: Money, currency: str, day: dt.date) -> Decimal:
    return r2(money.amount * rate_on(book, money.currency, day).value / rate_on(book, currency, day).value)


def _worth_on(book: Book, money: Money, currency: str, day: dt.date) -> Decimal | None:
    with suppress(Missing):  # the payment then fails to match on that day, and the NAV warns of what is left
        return _converted(book, money, currency, day)
    return None


def as_payment(book: Book, operation: Operation, currency: str) -> Payment:
    """Of a debt in `currency`."""
    payment = payment_of(operation, book.inputs.fund.kept_from)._replace(amount=amount_in(book, operation, currency))
    if not operation.account or (paid_in := book.accounts[operation.account].currency) == currency:
        return payment
    money = Money(paid_in, operation.amount or ZERO)
    stated = operation.to_amount is not None
    return payment._replace(money=money, worth_on=None if stated else partial(_worth_on, book, money, currency))


@remembered
def customs(book: Book, currency: str) -> Customs:
    rules = book.rules.contracts

    def least(day: dt.date) -> Decimal:
        """The ruleset's roubles, and at least the currency's smallest coin."""
        roubles = rules.settlement.roubles
        with suppress(Missing):
            return max(min(roubles, _CENT), roubles / rate_on(book, currency, day).value)
        return min(roubles, _CENT)

    early = dt.timedelta(rules.income.early_receipt_days)
    return Customs(rules.settlement.per_cent, least, early, book.calendar.payable_on)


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
    rows = (row for row in _operations(book).get(contract.code, ()) if row.kind in funding_kinds(contract))
    return sorted(Movement(lent_on(row, contract), _going_back(book, contract, row)) for row in rows)


def _going_back(book: Book, contract: Contract, operation: Operation) -> Decimal:
    """Money in another currency that undoes a payment is worth what that payment was."""
    if operation.account and operation.amount and operation.to_amount is None:
        money = Money(book.accounts[operation.account].currency, operation.amount)
        if money.currency != contract.currency:
            made = [row for row in paid_under(book, contract.code) if row.date <= operation.date]
            made = [row for row in made if row.money and row.money.currency == money.currency]
            for row in sorted(made, key=lambda row: (row.money == money, row.date, row.amount), reverse=True)[:1]:
                if row.money and row.money.amount and (row.money == money or not SHAPES[contract.kind].funded):
                    return r2(row.amount * money.amount / row.money.amount)
    return amount_in(book, operation, contract.currency)


def payments(book: Book, contract: Contract) -> list[Movement]:
    """What the debtor has paid, or settled without cash."""
    return _movements(book, contract, paying_kinds(contract))


@remembered
def paid_under(book: Book, code: str) -> list[Payment]:
    """The same, as the ledger of dues takes it."""
    contract = book.contracts[code]
    rows = (row for row in _operations(book).get(code, ()) if row.kind in paying_kinds(contract))
    return [as_payment(book, row, contract.currency) for row in rows]


def as_paid(book: Book, contract: Contract) -> bool:
    """Whether the debt is what has been paid out, and not the contract's amount."""
    return recognised_as_paid(contract, _operations(book).get(contract.code, ()), book.inputs.fund.kept_from)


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
def _agreed(book: Book, code: str, day: dt.date) -> Terms:
    changes, flows = _amendments(book)
    found = terms_on(book.contracts[code], changes.get(code, ()), flows.get(code, ()), day)
    if not found.contract.rent_unset_from:
        return found
    known = (row for row in book.inputs.rent_forecasts if row.contract == code and row.date <= book.date)
    return found._replace(forecasts=sorted(known, key=lambda row: row.date))


def amended_on(book: Book, code: str) -> list[dt.date]:
    """The days so far on which new terms or a new schedule were agreed."""
    changes, flows = _amendments(book)
    days = {*(row.known_from for row in changes.get(code, ())), *(row.agreed_on for row in flows.get(code, ()))}
    return sorted(day for day in days if day and day <= book.date)


def expected_term(book: Book, code: str) -> Judgement | None:
    """The judgement that dates a claim or a lease whose contract names no end."""
    agreed = _agreed(book, code, book.date)
    if agreed.contract.end or agreed.wholly_scheduled or agreed.contract.kind in _NOT_DATED:
        return None
    found = judgement(book, JudgementKind.EXPECTED_TERM, contract=code)
    return found if found and found.day else None


@remembered
def terms_known_on(book: Book, code: str, day: dt.date) -> Terms:
    """With the end that a judgement or the rule on court awards supplies."""
    found = _agreed(book, code, day)
    contract, end = found.contract, found.contract.end
    if not end and (expected := expected_term(book, code)):
        end = expected.day
    elif not end and contract.purpose is Purpose.COURT:
        end = contract.start + dt.timedelta(days=book.rules.contracts.receivables.court_award_days)
    if not end or end == contract.end:
        return found
    return found._replace(contract=replace(contract, end=end), first_term=(contract.start, end))


def terms(book: Book, code: str) -> Terms:
    """In force on the NAV date."""
    return terms_known_on(book, code, book.date)


def position_on(book: Book, code: str, day: dt.date, known_on: dt.date | None = None) -> Position | None:
    """None while the contract is not yet recognised. Its terms are the NAV date's, unless `known_on` is given."""
    in_force = terms_known_on(book, code, known_on or book.date)
    contract = in_force.contract
    lent = [row for row in funding(book, contract) if row.date <= day]
    paid = [row for row in paid_under(book, code) if row.date <= day]
    by_payment = as_paid(book, contract)
    if (by_payment or SHAPES[contract.kind].funded) and not lent:
        return None
    if contract.start > day and not (net := without_returns(in_force, lent, paid, as_paid=by_payment))[0]:
        parts, ahead = tuple(Part(row, row.amount) for row in net[1]), total(row.amount for row in net[1])
        return Position(in_force, (), ZERO, ZERO, paid=ahead, surplus=ahead, ahead=parts) if ahead else None
    return position(in_force, lent, paid, day, customs(book, contract.currency), as_paid=by_payment)


@remembered
def position_of(book: Book, code: str) -> Position | None:
    return position_on(book, code, book.date)


def party_to(book: Book, contract: Contract) -> str:
    """The counterparty's code, blank if the contract names none."""
    return contract.counterparty or (book.accounts[contract.account].counterparty if contract.account else "")
