"""A fund's books as the matching sees them, and what it proposes."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from funds.ledger.contracts import Contract, ContractChange, ContractFlow
from funds.ledger.holdings import Holdings
from funds.ledger.kinds import Recipient
from funds.ledger.operations import EFFECTS, Operation, OperationKind
from funds.ledger.securities import BondEvent, BondEventKind, Dividend, Security
from navsite.money import HUNDRED, ZERO, r2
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

    @property
    def weight(self) -> int:
        return sum({Clue.WORDING: 1, Clue.ACCOUNT: 10}.get(clue, 2) for clue in self.clues)

    @property
    def key(self) -> str:
        parts = (self.kind, self.contract, self.security, self.recipient, self.other_account, self.operation)
        return "|".join(part or "" for part in parts)


def agreeing(**tests: object) -> frozenset[Clue]:
    return frozenset(Clue(name) for name, passed in tests.items() if passed)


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
    def income(self) -> dict[tuple[str, OperationKind], list[tuple[dt.date, Decimal]]]:
        """What each security was to pay the fund, oldest first. Dividends are net of the tax on their record."""
        found = defaultdict(list)
        for event in sorted(self.events, key=lambda row: row.date):
            if event.kind is not BondEventKind.OFFER and (held := self.holdings.entitled(event.security, event.date)):
                found[event.security, OperationKind(event.kind)].append((event.date, r2(held * (event.amount or ZERO))))
        for dividend in sorted(self.dividends, key=lambda row: row.record_date):
            if held := self.holdings.entitled(dividend.security, dividend.record_date):
                net = r2(held * dividend.amount * (1 - (dividend.tax or ZERO) / HUNDRED))
                found[dividend.security, OperationKind.DIVIDEND].append((dividend.record_date, net))
        return dict(found)
