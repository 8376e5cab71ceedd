"""Pure: what is owed for units that were issued or redeemed at a wrong price."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from funds.ledger.operations import EFFECTS, Operation, OperationKind
from navsite.money import EXACT, ZERO, r2, round_to
from navsite.records import Record

DEALINGS = [kind for kind, effect in EFFECTS.items() if effect.units and "amount" in effect.required]

#: How many NAV dates before an operation its price may be from.
PRICES_TRIED = 5
UNIT_PLACES = 5
_KOPECK, _LEAST_UNIT = Decimal("0.01"), Decimal(1).scaleb(-UNIT_PLACES)


class Compensation(Record):
    operation: str
    date: dt.date
    kind: OperationKind
    quantity: Decimal
    amount: Decimal
    #: The NAV date whose price the operation used; `assumed` if its own figures match no approved price.
    priced_on: dt.date
    assumed: bool
    approved_price: Decimal
    correct_price: Decimal

    @property
    def _holders_loss(self) -> Decimal:
        overpriced = EXACT.multiply(self.quantity, self.approved_price - self.correct_price)
        return r2(overpriced * EFFECTS[self.kind].units)

    @property
    def to_holder(self) -> Decimal:
        return max(self._holders_loss, r2(ZERO))

    @property
    def to_fund(self) -> Decimal:
        return max(r2(-self._holders_loss), r2(ZERO))

    @property
    def correct_quantity(self) -> Decimal | None:
        """The units that an issue's money buys at the correct price."""
        if EFFECTS[self.kind].units < 0 or self.correct_price <= 0:
            return None
        return round_to(EXACT.divide(self.amount, self.correct_price), UNIT_PLACES)


def compensations(
    dealings: Iterable[Operation], prices: Mapping[dt.date, Sequence[Decimal]], correct: Mapping[dt.date, Decimal]
) -> Iterator[Compensation]:
    """`prices` holds each date's approved unit prices, one for each revision, the standing one last."""
    dates = sorted(prices)
    for operation in dealings:
        quantity, amount = operation.quantity or ZERO, operation.amount or ZERO
        position = bisect_left(dates, operation.date)
        earlier = dates[max(0, position - PRICES_TRIED) : position][::-1]
        tried = [*earlier, *([operation.date] if operation.date in prices else [])]
        matched = [day for day in tried if any(_dealt_at(price, quantity, amount) for price in prices[day])]
        for day in (matched or earlier)[:1]:
            if day in correct and correct[day] != prices[day][-1]:
                dealt = (operation.id, operation.date, operation.kind, quantity, amount)
                yield Compensation(*dealt, day, not matched, prices[day][-1], correct[day])


def _dealt_at(price: Decimal, quantity: Decimal, amount: Decimal) -> bool:
    """Allowing for the rounding of the amount, or of the number of units."""
    return abs(amount - quantity * price) <= _KOPECK + abs(price) * _LEAST_UNIT
