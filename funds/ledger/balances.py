"""Cash and units on a date, from the journal."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from funds.ledger.operations import EFFECTS, Operation, OperationKind
from navsite.money import ZERO


@dataclass
class Balances:
    cash: dict[str, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    #: Transfers that have left one of the fund's accounts and not reached the other.
    in_transit: list[Operation] = field(default_factory=list)
    units: Decimal = ZERO


def balances(operations: Iterable[Operation], day: dt.date) -> Balances:
    """Balances at the end of `day`. A transfer leaves on its date; all else moves when it settles."""
    found = Balances()
    for operation in operations:
        settled = operation.settles_on <= day
        if operation.date > day or not (settled or operation.kind is OperationKind.TRANSFER):
            continue
        effect, amount = EFFECTS[operation.kind], operation.amount or ZERO
        if effect.cash and operation.account:
            found.cash[operation.account] += effect.cash * amount
        if operation.to_account and settled:
            found.cash[operation.to_account] += operation.to_amount or amount
        elif operation.to_account:
            found.in_transit.append(operation)
        if effect.units:
            found.units += effect.units * (operation.quantity or ZERO)
    return found
