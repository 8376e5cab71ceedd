"""How many of each security the fund holds, on any date."""

import datetime as dt
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from funds.ledger.operations import EFFECTS, Operation
from navsite.money import ZERO


class Holdings:
    def __init__(self, operations: Iterable[Operation]) -> None:
        self._days: dict[str, list[dt.date]] = defaultdict(list)
        self._quantities: dict[str, list[Decimal]] = defaultdict(list)
        for operation in sorted(operations, key=lambda operation: operation.settles_on):
            sign = EFFECTS[operation.kind].holding
            if sign and operation.security and operation.quantity:
                self._move(operation.security, operation.settles_on, sign * operation.quantity)

    def _move(self, security: str, day: dt.date, change: Decimal) -> None:
        days, quantities = self._days[security], self._quantities[security]
        if days and days[-1] == day:
            quantities[-1] += change
        else:
            days.append(day)
            quantities.append(quantities[-1] + change if quantities else change)

    @property
    def ever_held(self) -> list[str]:
        return sorted(self._days)

    def quantity(self, security: str, day: dt.date) -> Decimal:
        """Held at the end of `day`."""
        position = bisect_right(self._days.get(security, ()), day)
        return self._quantities[security][position - 1] if position else ZERO

    def on(self, day: dt.date) -> dict[str, Decimal]:
        return {security: held for security in self.ever_held if (held := self.quantity(security, day))}

    def shortfalls(self) -> Iterator[tuple[str, dt.date, Decimal]]:
        """For each security, the first day that ends with more sold than held, and by how many."""
        for security, quantities in self._quantities.items():
            short = (pair for pair in zip(self._days[security], quantities, strict=True) if pair[1] < 0)
            if first := next(short, None):
                yield security, first[0], -first[1]
