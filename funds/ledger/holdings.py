"""How many of each security the fund holds, on any date.

Within a day, corporate actions come first, then the operations that settle, then full redemptions.
"""

import datetime as dt
from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.operations import EFFECTS, Operation, OperationKind
from funds.ledger.securities import CorporateAction
from navsite.dates import DAY
from navsite.money import EXACT, ZERO, r8


class Holdings:
    def __init__(
        self,
        operations: Iterable[Operation],
        actions: Iterable[CorporateAction] = (),
        maturities: Mapping[str, dt.date] | None = None,
    ) -> None:
        self._days: dict[str, list[dt.date]] = defaultdict(list)
        self._quantities: dict[str, list[Decimal]] = defaultdict(list)
        self._redeemed: dict[tuple[str, dt.date], Decimal] = {}
        #: What was held in other books on the day of a payment that is still to come in.
        self._claimed: dict[str, dict[dt.date, Decimal]] = {}
        #: What was brought in on each day, having been held before it.
        self._opened: dict[tuple[str, dt.date], Decimal] = defaultdict(Decimal)
        settling, acting, maturing = defaultdict(list), defaultdict(list), defaultdict(list)
        for operation in operations:
            if (sign := EFFECTS[operation.kind].holding) and operation.security and operation.quantity:
                settling[operation.settles_on].append((operation.security, sign * operation.quantity))
                if operation.kind is OperationKind.OPENING_HOLDING and operation.acquired_on != operation.date:
                    self._opened[operation.security, operation.date] += operation.quantity
            elif operation.kind is OperationKind.OPENING_CLAIM and operation.security and operation.quantity:
                claimed = self._claimed.setdefault(operation.security, {})
                claimed[operation.date] = claimed.get(operation.date, ZERO) + operation.quantity
        for action in actions:
            acting[action.date].append(action)
        for security, day in (maturities or {}).items():
            maturing[day].append(security)
        for day in sorted({*settling, *acting, *maturing}):
            for security, change in (*self._changes(acting.get(day, []), day), *settling.get(day, ())):
                self._move(security, day, change)
            for security in maturing.get(day, ()):
                if (held := self.quantity(security, day)) > 0:
                    self._redeemed[security, day] = held
                    self._move(security, day, -held)

    def _changes(self, actions: list[CorporateAction], day: dt.date) -> list[tuple[str, Decimal]]:
        """All of a day's actions work on what was held the day before, so one company can divide into several."""
        held = {action.security: self.quantity(action.security, day) for action in actions}
        actions = [action for action in actions if held[action.security]]
        given_up = sorted({action.security for action in actions if not action.kind.keeps_old})
        return [(security, -held[security]) for security in given_up] + [
            (action.gives, _received(held[action.security], action)) for action in actions
        ]

    def _move(self, security: str, day: dt.date, change: Decimal) -> None:
        days, quantities = self._days[security], self._quantities[security]
        if days and days[-1] == day:
            quantities[-1] += change
        else:
            days.append(day)
            quantities.append(quantities[-1] + change if quantities else change)

    @property
    def ever_held(self) -> list[str]:
        return sorted({*self._days, *self._claimed})

    def first_day(self, security: str) -> dt.date:
        """Before this nothing was held."""
        return min([*self._days.get(security, ())[:1], *self._claimed.get(security, ())], default=dt.date.max)

    def quantity(self, security: str, day: dt.date) -> Decimal:
        """Held at the end of `day`."""
        position = bisect_right(self._days.get(security, ()), day)
        return self._quantities[security][position - 1] if position else ZERO

    def entitled(self, security: str, day: dt.date) -> Decimal:
        """What a dividend with this record date is paid on."""
        return self.claimed(security, day) or self._redeemed.get((security, day)) or self.quantity(security, day)

    def on_eve(self, security: str, day: dt.date) -> Decimal:
        """What a coupon or a redemption of `day` is paid on: the holding at the end of the day before."""
        held = self.quantity(security, day - DAY) + self._opened.get((security, day), ZERO)
        return self.claimed(security, day) or held

    def claimed(self, security: str, day: dt.date) -> Decimal:
        """The pieces on which a payment of `day` was brought in unpaid."""
        return self._claimed[security].get(day, ZERO) if security in self._claimed else ZERO

    def on(self, day: dt.date) -> dict[str, Decimal]:
        return {security: held for security in self.ever_held if (held := self.quantity(security, day))}

    def shortfalls(
        self, borrowed: Callable[[str, dt.date], Decimal] = lambda *_: ZERO
    ) -> Iterator[tuple[str, dt.date, Decimal]]:
        """For each security, the first day that ends with more sold than held or borrowed, and by how many."""
        for security, quantities in self._quantities.items():
            for day, held in zip(self._days[security], quantities, strict=True):
                if held < 0 and (short := -held - borrowed(security, day)) > 0:
                    yield security, day, short
                    break


def _received(held: Decimal, action: CorporateAction) -> Decimal:
    """Fractions of a piece are kept, to 8 places."""
    exact = EXACT.divide(EXACT.multiply(held, action.new_quantity), action.old_quantity)
    return exact if exact == r8(exact) else r8(exact)


def became(
    security: str, quantity: Decimal, since: dt.date, day: dt.date, actions: Iterable[CorporateAction]
) -> dict[str, Decimal]:
    """What the pieces that a contract named on one day have turned into by another."""
    if not (later := [action for action in actions if since < action.date <= day]):
        return {security: quantity}
    named = Operation("", since, OperationKind.OPENING_HOLDING, security=security, quantity=quantity)
    return Holdings([named], later).on(day)


class Lot(NamedTuple):
    """What is left of one acquisition."""

    operation: Operation
    quantity: Decimal

    @property
    def acquired_on(self) -> dt.date:
        return _acquired_on(self.operation)


def _acquired_on(operation: Operation) -> dt.date:
    return operation.acquired_on or operation.settles_on


def _turn(operation: Operation) -> tuple[object, ...]:
    """What comes in precedes what goes out, and one day's purchases run from the cheapest, however they were entered.

    Lots brought forward have no id, and are in turn already.
    """
    when = (operation.settles_on, -EFFECTS[operation.kind].holding, _acquired_on(operation), operation.date)
    if not (operation.id and operation.quantity):
        return when
    return (
        *when,
        (operation.amount or ZERO) / operation.quantity,
        operation.quantity,
        operation.account or "",
        operation.id,
    )


def lots(operations: Iterable[Operation], day: dt.date) -> list[Lot]:
    """The lots held at the end of `day`, from one security's operations. A sale takes the oldest first."""
    found: deque[Lot] = deque()
    short = ZERO  # borrowed pieces that were sold, which a purchase first makes good
    for operation in sorted(operations, key=_turn):
        sign, quantity = EFFECTS[operation.kind].holding, operation.quantity or ZERO
        if operation.settles_on > day:
            break
        if sign > 0 and quantity > short:
            found.append(Lot(operation, quantity - short))
        while sign < 0 and quantity and found:
            oldest = found.popleft()
            if oldest.quantity > quantity:
                found.appendleft(oldest._replace(quantity=oldest.quantity - quantity))
            quantity -= min(quantity, oldest.quantity)
        short = max(short - sign * quantity, ZERO)
    return list(found)
