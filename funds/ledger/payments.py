"""Operations as the ledger of dues takes them: payments in the currency of the debt."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from funds.ledger.contracts import SHAPES, Contract
from funds.ledger.operations import WITHOUT_CASH, Operation, OperationKind
from navsite.money import ZERO, r2, total

_K = OperationKind
_BROUGHT_IN = {_K.OPENING_CONTRACT, _K.PROPERTY_PAID_IN}
#: By whether the fund is the debtor.
_PAYING = {True: frozenset({_K.PAY, *WITHOUT_CASH}), False: frozenset({_K.RECEIVE, *WITHOUT_CASH})}
_FUNDING = {True: frozenset({_K.RECEIVE, *_BROUGHT_IN}), False: frozenset({_K.PAY, *_BROUGHT_IN})}


class Money(NamedTuple):
    currency: str
    amount: Decimal


class Payment(NamedTuple):
    date: dt.date
    amount: Decimal
    #: The operation's.
    id: str = ""
    kind: OperationKind = _K.RECEIVE
    for_date: dt.date | None = None
    closes: bool = False
    #: It stands for earlier payments made when they were due, as on moving a fund in.
    in_order: bool = False
    #: What changed hands, where that was another currency.
    money: Money | None = None
    #: What that money comes to at a day's official rates, or None if they are not known. Unset where the user said.
    worth_on: Callable[[dt.date], Decimal | None] | None = None

    @property
    def written_off(self) -> bool:
        return self.kind is _K.WRITE_OFF

    @property
    def cash(self) -> bool:
        return self.kind not in WITHOUT_CASH and self.kind is not _K.CLAIM_OFFSET

    @property
    def can_return(self) -> bool:
        """Money did change hands, in these books or before them."""
        return self.cash or self.in_order


def paying_kinds(contract: Contract) -> frozenset[OperationKind]:
    """By which the debtor pays, or the debt is settled without cash."""
    return _PAYING[SHAPES[contract.kind].owes]


def funding_kinds(contract: Contract) -> frozenset[OperationKind]:
    """By which money goes from the creditor to the debtor."""
    return _FUNDING[SHAPES[contract.kind].owes]


def lent_on(operation: Operation, contract: Contract) -> dt.date:
    """A contract that is brought in has been running since its start."""
    return min(operation.date, contract.start) if operation.kind in _BROUGHT_IN else operation.date


def payment_of(operation: Operation, kept_from: dt.date = dt.date.min) -> Payment:
    """At the sum that was entered for the debt's currency, or else at its own. `kept_from` is the first NAV date."""
    amount = operation.to_amount or operation.amount or ZERO
    in_order = operation.kind is _K.OFFSET and max(operation.date, operation.for_date or operation.date) <= kept_from
    return Payment(operation.date, amount, operation.id, operation.kind, operation.for_date, operation.closes, in_order)


def by_day(payments: Iterable[Payment]) -> list[Payment]:
    """With a day's plain payments as one, since principal and interest often come apart."""
    found: list[Payment] = []
    for _, rows in groupby(sorted(payments, key=lambda row: (row.date, row.id)), lambda row: row.date):
        day = list(rows)
        plain = [row for row in day if row.cash and not row.for_date and not row.money]
        if len(plain) > 1:
            amount, ids = total(row.amount for row in plain), ", ".join(row.id for row in plain)
            whole = plain[0]._replace(amount=amount, id=ids, closes=any(row.closes for row in plain))
            day = [whole, *(row for row in day if row not in plain)]
        found += day
    return found


def less_refunds(payments: Sequence[Payment], refunds: Iterable[tuple[dt.date, Decimal]]) -> list[Payment]:
    """Money that went back undoes an earlier payment of the same sum, or else the latest, and then the next."""
    found = sorted(payments, key=lambda row: (row.date, not row.for_date, -row.amount, row.id))
    for day, amount in sorted(refunds):
        before = sum(row.date <= day for row in found)
        earlier = sorted(range(before), key=lambda place: (found[place].amount != amount, -place))
        for place in (*earlier, *range(before, len(found))):
            row = found[place]
            if taken := min(amount, row.amount):
                left, amount = row.amount - taken, amount - taken
                money = row.money and row.money._replace(amount=r2(row.money.amount * left / row.amount))
                found[place] = row._replace(amount=left, money=money, worth_on=None)
    return found
