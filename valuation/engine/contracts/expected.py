"""The calendar of payments that the fund expects to receive and to make, with what is late."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from typing import NamedTuple

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind
from funds.ledger.dues import Due
from funds.ledger.operations import EFFECTS, OperationKind
from navsite.money import EXACT, ZERO
from navsite.text import Labelled
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import Claim, liquidated, overdue_from
from valuation.engine.contracts.grace import WAIVED, WITHIN
from valuation.engine.contracts.income import entitlements, paying_securities
from valuation.engine.contracts.lending import overpaid
from valuation.engine.contracts.outstanding import outstanding
from valuation.engine.contracts.rent import dues_of_rent, rent_of
from valuation.engine.inputs import Inputs
from valuation.engine.late_deals import overdue_since
from valuation.engine.results import Problem


class Payment(NamedTuple):
    #: None: on demand.
    date: dt.date | None
    key: str
    kind: Labelled
    incoming: bool
    currency: str
    amount: Decimal
    counterparty: str = ""
    contract: str = ""
    security: str = ""
    #: Calendar days since it fell due, or since the next working day.
    days_late: int = 0
    #: Late beyond any grace that the ruleset gives it.
    overdue: bool = False
    #: The day by which an operation names it.
    for_date: dt.date | None = None


class Calendar(NamedTuple):
    #: By date, with what is on demand last.
    payments: list[Payment]
    #: What could not be listed, and why.
    problems: list[Problem]


def _dues(book: Book, contract: Contract, through: dt.date) -> Sequence[Due]:
    if contract.kind in LEASES:
        return dues_of_rent(book, contract.code, through)[0]
    position = ledger.position_of(book, contract.code)
    return position.dues if position and position.owed else ()


def _under_contract(book: Book, contract: Contract, through: dt.date, claim: Claim | None) -> Iterator[Payment]:
    party, key = ledger.party_to(book, contract), ledger.key_of(contract)
    if contract.kind is ContractKind.PROPERTY or contract.in_kind or liquidated(book, party):
        return
    # A failed bank owes everything at once, whatever the contract said.
    failed = claim and claim.at_bank and not claim.position
    dues = (
        [Due(row.date, row.amount) for row in claim.instalments] if claim and failed else _dues(book, contract, through)
    )
    incoming = not SHAPES[contract.kind].owes
    for due in (due for due in dues if due.left):
        payment = Payment(due.date, key, contract.kind, incoming, contract.currency, due.left, party, contract.code)
        yield payment if failed else payment._replace(for_date=due.name or due.date)


def _on_security(book: Book, code: str, through: dt.date) -> Iterator[Payment]:
    issuer = book.securities[code].issuer
    for row in () if liquidated(book, issuer) else entitlements(book, code, through):
        if row.owed > 0:
            yield Payment(
                row.arises_on, row.key, row.kind, True, row.currency, row.owed, issuer, security=code, for_date=row.date
            )


def _unsettled(book: Book) -> Iterator[Payment]:
    for row in book.inputs.operations:
        if not row.account or not row.date <= book.date < row.settles_on:
            continue
        day, amount, cash = row.settles_on, row.amount or ZERO, EFFECTS[row.kind].cash
        key = f"transit:{row.id}" if row.kind is OperationKind.TRANSFER else f"trade:{row.number}"
        if row.kind is not OperationKind.TRANSFER:
            currency = book.accounts[row.account].currency
            payment = Payment(day, key, row.kind, cash > 0, currency, amount, row.counterparty or "")
            late = (book.date - (overdue_from(book, row.due_on) or book.date)).days
            overdue = bool(late and overdue_since(book, row))
            yield payment._replace(security=row.security or "", days_late=late, overdue=overdue)
        if row.to_account:
            target = book.accounts[row.to_account]
            yield Payment(day, key, row.kind, True, target.currency, row.to_amount or amount, target.counterparty)


def expected_payments(inputs: Inputs, through: dt.date) -> Calendar:
    """What is unpaid on the inputs' date or falls due by `through`. Securities count as they are held now."""
    with localcontext(EXACT):
        book, sheet = Book(inputs), Sheet()
        claims = {claim.debt.key: claim for claim in outstanding(book).claims}
        found = list(_unsettled(book))
        for contract in book.contracts.values():
            with sheet.valuing(key := ledger.key_of(contract)):
                found.extend(_under_contract(book, contract, through, claims.get(key)))
        for code in paying_securities(book):
            with sheet.valuing(f"security:{code}"):
                found.extend(_on_security(book, code, through))
        due = (_with_lateness(book, row, claims.get(row.key)) for row in found if (row.date or through) <= through)
        return Calendar(sorted(due, key=lambda row: (row.date or dt.date.max, row.key)), sheet.problems)


def _with_lateness(book: Book, payment: Payment, claim: Claim | None) -> Payment:
    if not (since := overdue_from(book, payment.date)):
        return payment
    overdue = not claim or not any(reason.code in (WITHIN.code, WAIVED.code) for reason in claim.reasons)
    return payment._replace(days_late=(book.date - since).days, overdue=overdue)


class Settlements(NamedTuple):
    """Where one contract stands, in its currency."""

    #: Negative when more has been paid than is owed so far.
    owed: Decimal
    interest: Decimal
    paid: Decimal
    security_deposit: Decimal
    #: A deposit, loan or repo whose funding payment is not booked.
    unfunded: bool

    @property
    def ahead(self) -> Decimal:
        return max(ZERO, -self.owed)


def settlements(inputs: Inputs, code: str) -> Settlements:
    with localcontext(EXACT):
        book = Book(inputs)
        contract = book.contracts[code]
        held = ledger.security_deposit(book, contract)
        if contract.kind in LEASES:
            return Settlements(rent_of(book, code).balance, ZERO, rent_of(book, code).paid, held, False)
        if contract.kind is ContractKind.PROPERTY or not (position := ledger.position_of(book, code)):
            return Settlements(ZERO, ZERO, ZERO, held, SHAPES[contract.kind].funded or ledger.as_paid(book, contract))
        owed = position.owed or -overpaid(book, contract)
        return Settlements(owed, position.interest, position.paid, held, False)
