"""A fund's books as the matching sees them, and what it proposes."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from funds.ledger import payments
from funds.ledger.contracts import Contract, ContractChange, ContractFlow
from funds.ledger.dues import USUAL, Customs, Due, Ledger
from funds.ledger.holdings import Holdings
from funds.ledger.income_dues import IncomeDue, withheld_from
from funds.ledger.kinds import Recipient
from funds.ledger.operations import EFFECTS, Operation, OperationKind
from funds.ledger.securities import BondEvent, BondEventKind, Dividend, Security
from navsite.money import ZERO, r2
from navsite.text import N_, Labelled


class Clue(Labelled):
    ACCOUNT = "account", N_("own account number")
    INN = "inn", N_("INN")
    AMOUNT = "amount", N_("the amount")
    DATE = "date", N_("the date")
    NAME = "name", N_("named in the purpose")
    WORDING = "wording", N_("wording of the purpose")


class Payment(NamedTuple):
    account: str
    date: dt.date
    incoming: bool
    #: What is still to be accounted for.
    amount: Decimal
    inn: str = ""
    party_account: str = ""
    purpose: str = ""

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.purpose, re.IGNORECASE))

    def names(self, *names: str) -> bool:
        """As a whole word. One that is short, or only digits, must follow a number sign."""
        text = self.purpose.casefold()
        for name in (name.casefold() for name in names if name and name.casefold() in text):
            before = r"(?:№|\bn|#)\s*" if len(name) < 3 or name.isdigit() else r"(?<![\w/-])"
            if re.search(rf"{before}{re.escape(name)}(?!\w|[/.,-]\w)", text):
                return True
        return False


@dataclass(frozen=True)
class Proposal:
    """A new operation for the payment or, with `operation`, one that is already in the journal."""

    kind: OperationKind
    clues: frozenset[Clue]
    sure: bool = False
    contract: str | None = None
    security: str | None = None
    recipient: Recipient | None = None
    #: The other end of a transfer.
    other_account: str | None = None
    operation: str | None = None
    #: The due that its amount matches, where that is not the oldest.
    for_date: dt.date | None = None

    @property
    def weight(self) -> int:
        return sum({Clue.WORDING: 1, Clue.ACCOUNT: 10}.get(clue, 2) for clue in self.clues)

    @property
    def key(self) -> str:
        parts = (self.kind, self.contract, self.security, self.recipient, self.other_account, self.operation)
        return "|".join(part or "" for part in parts)


def agreeing(**tests: object) -> frozenset[Clue]:
    return frozenset(Clue(name) for name, passed in tests.items() if passed)


def settles(ledger: Ledger, payment: Payment, dues: Sequence[Due]) -> tuple[bool, dt.date | None]:
    """Whether the ledger of dues would take it as payment in full, and the due that it must name for that."""
    made = payments.Payment(payment.date, payment.amount)
    if ledger.fit(made, made.amount, dues):
        return True, None
    later = next((due for due in dues if ledger.fit(made, made.amount, [due])), None)
    return (True, later.name or later.date) if later else (False, None)


class OwnAccount(NamedTuple):
    currency: str
    number: str
    #: Of the bank or broker.
    inn: str
    at_broker: bool


class Move(NamedTuple):
    """What an operation does to one account."""

    operation: Operation
    account: str
    date: dt.date
    incoming: bool
    amount: Decimal


def moves(operation: Operation) -> Iterator[Move]:
    sign, amount = EFFECTS[operation.kind].cash, operation.amount or ZERO
    if sign and operation.account and operation.kind is not OperationKind.OPENING_CASH:
        day = operation.date if operation.kind is OperationKind.TRANSFER else operation.settles_on
        yield Move(operation, operation.account, day, sign > 0, amount)
    if operation.to_account:
        yield Move(operation, operation.to_account, operation.settles_on, True, operation.to_amount or amount)


@dataclass
class Books:
    accounts: Mapping[str, OwnAccount]
    #: By counterparty.
    inns: Mapping[str, str]
    depositary_inn: str
    contracts: Sequence[Contract]
    changes: Sequence[ContractChange]
    flows: Sequence[ContractFlow]
    securities: Sequence[Security]
    events: Sequence[BondEvent]
    dividends: Sequence[Dividend]
    holdings: Holdings
    #: By operation and account, how much of it payments already stand for.
    matched: dict[tuple[str, str], Decimal]
    openings: dict[str, Operation] = field(default_factory=dict)
    _moves: dict[tuple[str, dt.date], list[Move]] = field(default_factory=lambda: defaultdict(list))
    _filed: dict[tuple[OperationKind, str], list[Operation]] = field(default_factory=lambda: defaultdict(list))
    #: Of debts in roubles; and the fund's first NAV date.
    customs: Customs = USUAL
    kept_from: dt.date = dt.date.min

    def enter(self, operations: Iterable[Operation]) -> None:
        for operation in operations:
            subject = operation.contract or operation.security or operation.recipient or ""
            self._filed[operation.kind, subject].append(operation)
            if operation.kind is OperationKind.OPENING_CASH and operation.account:
                self.openings.setdefault(operation.account, operation)
            for move in moves(operation):
                self._moves[move.account, move.date].append(move)

    def filed(self, subject: str, *kinds: OperationKind) -> list[Operation]:
        """The operations of these kinds on a contract, security or fee recipient, oldest first."""
        return sorted((row for kind in kinds for row in self._filed.get((kind, subject), ())), key=lambda row: row.date)

    def customs_of(self, currency: str) -> Customs:
        """No rates are at hand, so another currency's rounding difference is its smallest coin."""
        return self.customs if currency == "RUB" else self.customs._replace(least=lambda _: Decimal("0.01"))

    def opened_on(self, account: str) -> dt.date:
        return self.openings[account].date if account in self.openings else dt.date.min

    def free(self, move: Move) -> Decimal:
        return move.amount - self.matched.get((move.operation.id, move.account), ZERO)

    def unmatched_near(self, payment: Payment, days: int) -> list[Move]:
        """Moves the same way on the payment's account that no payment stands for yet, the nearest first."""
        near = (payment.date + dt.timedelta(days=shift) for shift in sorted(range(-days, days + 1), key=abs))
        found = (move for day in near for move in self._moves.get((payment.account, day), ()))
        return [move for move in found if move.incoming == payment.incoming and self.free(move) > 0]

    @cached_property
    def contract_named(self) -> dict[str, Contract]:
        return {contract.code: contract for contract in self.contracts}

    @cached_property
    def amendments(self) -> dict[str, tuple[list[ContractChange], list[ContractFlow]]]:
        found: dict[str, tuple[list[ContractChange], list[ContractFlow]]] = defaultdict(lambda: ([], []))
        for change in self.changes:
            found[change.contract][0].append(change)
        for flow in self.flows:
            found[flow.contract][1].append(flow)
        return found

    @cached_property
    def income_dues(self) -> dict[str, list[IncomeDue]]:
        """What each security was to pay the fund, before any receipt. A coupon not yet fixed has no amount."""
        found, currencies = defaultdict(list), {row.code: row.currency for row in self.securities}
        for event in self.events:
            if event.kind is not BondEventKind.OFFER and (held := self.holdings.on_eve(event.security, event.date)):
                amount, kind = r2(held * (event.amount or ZERO)), OperationKind(event.kind)
                found[event.security].append(
                    IncomeDue(event.date, amount, kind=kind, currency=currencies[event.security])
                )
        for row in self.dividends:
            if held := self.holdings.entitled(row.security, row.record_date):
                gross, kind = r2(held * row.amount), OperationKind.DIVIDEND
                kept = withheld_from(row, held, gross)
                found[row.security].append(
                    IncomeDue(row.record_date, gross, withheld=kept, kind=kind, currency=row.currency)
                )
        return {code: sorted(dues, key=lambda due: due.date) for code, dues in found.items()}

    @cached_property
    def income(self) -> dict[tuple[str, OperationKind], list[tuple[dt.date, Decimal]]]:
        """The same by kind, with dividends net of the tax on their record."""
        found = defaultdict(list)
        for code, dues in self.income_dues.items():
            for due in dues:
                found[code, due.kind].append((due.date, due.amount - (due.withheld[0] if due.withheld else ZERO)))
        return dict(found)
