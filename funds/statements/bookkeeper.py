"""Matching and booking one fund's payments against its books, which are read once."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property, reduce
from itertools import count
from typing import Any

from django.db.models import Q, Sum
from django.utils import timezone

from funds import journal, models
from funds.ledger import contracts, securities
from funds.ledger import operations as ledger
from funds.ledger.dues import Customs
from funds.ledger.kinds import AccountKind
from funds.ledger.operations import EFFECTS, OperationKind
from funds.models.rulesets import in_force, versions_of
from funds.statements import by_nature
from funds.statements.client_bank import PaymentDirection, account_number
from funds.statements.matching import Books, Clue, Payment, Proposal, proposals
from funds.statements.matching.books import OwnAccount
from funds.statements.models import BankPayment, Booking, Match, MatchKind
from navsite.facts.records import lookups, records
from navsite.people.models import User
from navsite.text import Message, Refusal

#: How far from a payment an operation may be dated for a person to link the two.
LINK_DAYS = 31
_PREFIX = "BANK-"


def _books(fund: models.Fund, accounts: Iterable[models.Account]) -> Books:
    holdings = journal.holdings(fund.pk)
    held = models.Security.objects.filter(code__in=holdings.ever_held)
    agreed = models.Contract.objects.filter(fund=fund)
    parties = Q(pk__in=held.values("issuer")) | Q(pk__in=agreed.values("counterparty"))
    matched = Match.standing().filter(payment__fund=fund, operation__isnull=False).order_by()
    sums = matched.values_list("operation__reference", "payment__account__code").annotate(Sum("amount"))
    books = Books(
        {
            row.code: OwnAccount(
                row.currency, account_number(row.number), row.counterparty.inn, row.kind == AccountKind.BROKER
            )
            for row in accounts
        },
        dict(models.Counterparty.objects.filter(parties).values_list("code", "inn")),
        fund.depositary.inn if fund.depositary else "",
        records(agreed, contracts.Contract),
        records(models.ContractChange.objects.filter(fund=fund), contracts.ContractChange),
        records(models.ContractFlow.objects.filter(fund=fund), contracts.ContractFlow),
        records(held, securities.Security),
        records(models.BondEvent.objects.filter(security__in=held), securities.BondEvent),
        records(models.Dividend.objects.filter(security__in=held), securities.Dividend),
        holdings,
        defaultdict(Decimal, {(reference, account): amount for reference, account, amount in sums}),
    )
    books.kept_from = fund.kept_from
    if versions := versions_of(fund.pk):
        rules = in_force(versions, timezone.localdate()).rules.contracts
        early = dt.timedelta(rules.income.early_receipt_days)
        books.customs = Customs(rules.settlement.per_cent, lambda _: rules.settlement.roubles, early)
    books.enter(journal.entries(fund.pk))
    return books


class Bookkeeper:
    """Payments come with their `remainder`. Nothing is stored until `write`, whose caller holds the fund's lock."""

    def __init__(self, fund: models.Fund) -> None:
        self.fund = fund
        accounts = models.Account.objects.filter(fund=fund).select_related("counterparty")
        self.accounts = {account.code: account for account in accounts}
        self._codes = {account.pk: code for code, account in self.accounts.items()}
        self.books = _books(fund, self.accounts.values())
        self._operations: dict[str, models.Operation] = {}
        self._matches: list[Match] = []

    @cached_property
    def _contracts(self) -> dict[str | None, models.Contract]:
        return {row.code: row for row in models.Contract.objects.filter(fund=self.fund).select_related("counterparty")}

    @cached_property
    def _securities(self) -> dict[str | None, models.Security]:
        return {row.code: row for row in models.Security.objects.filter(code__in=self.books.holdings.ever_held)}

    @cached_property
    def _references(self) -> set[str]:
        ours = models.Operation.objects.filter(fund=self.fund, reference__startswith=_PREFIX)
        return set(ours.values_list("reference", flat=True))

    @cached_property
    def _of_trades(self) -> set[str]:
        bookings = Booking.objects.filter(trade__fund=self.fund, undone_at=None)
        return {name for pair in bookings.values_list("operation__reference", "commission__reference") for name in pair}

    def view(self, payment: Any) -> Payment:
        about = (payment.party_inn, account_number(payment.party_account), payment.purpose)
        incoming = payment.direction is PaymentDirection.IN
        return Payment(self._codes[payment.account_id], payment.date, incoming, payment.remainder, *about)

    def proposals(self, payment: BankPayment) -> list[Proposal]:
        if payment.nature:
            return by_nature.proposals(self.books, self.view(payment), payment.nature, self._of_trades)
        return proposals(self.books, self.view(payment))

    def entered_like(self, payment: BankPayment) -> str | None:
        """The number of an unmatched operation of the same amount and a near date."""
        alike = (found.operation for found in self.proposals(payment) if Clue.AMOUNT in found.clues)
        return next(filter(None, alike), None)

    def subject_of(self, proposal: Proposal) -> str:
        """What the payment would be for, as people call it; blank if its kind says it all."""
        if contract := self._contracts.get(proposal.contract):
            return f"{contract.counterparty}, {contract}" if contract.counterparty else str(contract)
        if account := self.accounts.get(proposal.other_account or ""):
            return f"{account.counterparty}, {account}"
        if proposal.security:
            return str(self._securities.get(proposal.security, proposal.security))
        return proposal.recipient.label if proposal.recipient else ""

    def operation(self, reference: str) -> models.Operation:
        return self._operations.get(reference) or models.Operation.objects.get(fund=self.fund, reference=reference)

    def accept(self, payment: Any, proposal: Proposal, user: User | None = None) -> Match:
        how: dict[str, Any] = {"user": user, "clues": " ".join(clue for clue in Clue if clue in proposal.clues)}
        if proposal.operation:
            return self.link(payment, self.operation(proposal.operation), **how)
        operation = self.book(
            payment,
            payment.remainder,
            self.accounts.get(proposal.other_account or ""),
            kind=proposal.kind,
            contract=self._contracts.get(proposal.contract),
            security=self._securities.get(proposal.security),
            recipient=proposal.recipient or "",
            for_date=proposal.for_date,
        )
        return self.record(payment, MatchKind.BOOKED, payment.remainder, operation, **how)

    def link(self, payment: Any, operation: models.Operation, **how: Any) -> Match:
        """As much of the payment as the operation still has room for."""
        near = self.books.unmatched_near(self.view(payment), LINK_DAYS)
        if (move := next((move for move in near if move.operation.id == operation.reference), None)) is None:
            raise Refusal("This operation does not move this account this way, or other payments already stand for it.")
        return self.record(payment, MatchKind.FOUND, min(payment.remainder, self.books.free(move)), operation, **how)

    def book(
        self, payment: Any, amount: Decimal, other_account: models.Account | None, **fields: Any
    ) -> models.Operation:
        """An operation that moves `amount` on the payment's account and date, checked as a typed one is."""
        fields |= self._cash_fields(payment, amount, other_account, fields)
        numbers = (f"{_PREFIX}{payment.pk}-{turn}" for turn in count(1))
        reference = next(number for number in numbers if number not in self._references)
        operation = models.Operation(fund=self.fund, reference=reference, date=payment.date, **fields)
        operation.reason = str(Message("From the bank statement: {purpose}", purpose=payment.purpose))
        operation.clean_fields(
            [field.name for field in operation._meta.fields if field.is_relation or not field.editable]
        )
        operation.clean()
        self._references.add(reference)
        self._operations[reference] = operation
        self.books.enter([as_entry(operation)])
        return operation

    def _cash_fields(
        self, payment: Any, amount: Decimal, other: models.Account | None, given: dict[str, Any]
    ) -> dict[str, Any]:
        own, incoming = self.accounts[self._codes[payment.account_id]], payment.direction is PaymentDirection.IN
        effect = EFFECTS[OperationKind(given["kind"])]
        if "to_account" not in effect.fields:
            if effect.cash != (1 if incoming else -1):
                raise Refusal("An operation of this kind does not move money in the payment's direction.")
            return {"account": own, "amount": amount}
        if not incoming:
            return {"account": own, "amount": amount, "to_account": other}
        if "to_amount" in effect.fields:
            return {"account": other, "amount": given.get("to_amount"), "to_account": own, "to_amount": amount}
        return {"account": other, "amount": amount, "to_account": own}

    def record(
        self, payment: Any, kind: MatchKind, amount: Decimal, operation: models.Operation | None, **how: Any
    ) -> Match:
        if operation:
            self.books.matched[operation.reference, self._codes[payment.account_id]] += amount
        payment.remainder -= amount
        self._matches.append(Match(payment=payment, operation=operation, kind=kind, amount=amount, **how))
        return self._matches[-1]

    def write(self, user: User | None) -> None:
        operations = list(self._operations.values())
        for operation in operations:
            operation.added_at, operation.added_by = timezone.now(), user
        models.Operation.objects.bulk_create(operations, 1000)
        Match.objects.bulk_create(self._matches, 1000)
        models.Operation.check_together(operations)


def as_entry(operation: models.Operation) -> ledger.Operation:
    """As the journal would give it once stored."""
    stored = lookups(models.Operation, ledger.Operation)
    values: Any = {name: reduce(_follow, path.split("__"), operation) or None for name, path in stored.items()}
    return ledger.Operation(**values)


def _follow(row: Any, name: str) -> Any:
    return getattr(row, name, None)
