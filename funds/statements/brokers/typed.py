"""The operations that people entered, among which a broker's trade may already be."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.db.models import Sum

from funds.models import Operation
from funds.statements.brokers.entries import CHARGES, DEALS, same_charge, size, subject
from funds.statements.matching.entered import DAYS
from funds.statements.models import Booking, BrokerTrade, Match


def _lot(trade: BrokerTrade) -> tuple[Any, ...]:
    """What the fills of a day share."""
    return trade.date, trade.side, trade.described.code


class Typed:
    """Those dated within `reach` days of the trades, less what other trades already stand for."""

    def __init__(self, trades: Sequence[BrokerTrade], reach: int = DAYS) -> None:
        fund_id, margin = trades[0].fund_id, dt.timedelta(reach)
        period = min(trade.date for trade in trades) - margin, max(trade.settle_date for trade in trades) + margin
        near = Operation.current().filter(fund=fund_id, date__range=period).order_by("date", "pk")
        bookings = Booking.standing().filter(trade__fund=fund_id, operation__date__range=period).order_by()
        self._taken = defaultdict(Decimal, bookings.values_list("operation").annotate(Sum("share")))
        self._deals: dict[tuple[Any, ...], list[Operation]] = defaultdict(list)
        for row in near.filter(kind__in=DEALS):
            if self.left(row) > 0:
                self._deals[subject(row)].append(row)
        self._day_totals: dict[tuple[Any, ...], Decimal] = defaultdict(Decimal)
        for trade in trades:
            self._day_totals[_lot(trade)] += trade.quantity
        booked = Booking.objects.filter(trade__fund=fund_id, undone_at=None, commission__isnull=False)
        paid = Match.standing().filter(payment__fund=fund_id, operation__isnull=False).exclude(payment__nature="")
        charges = near.filter(kind__in=CHARGES).exclude(pk__in=booked.values("commission"))
        self._charges = list(charges.exclude(pk__in=paid.values("operation")))

    def left(self, operation: Operation) -> Decimal:
        return size(operation) - self._taken[operation.pk]

    def take(self, operation: Operation, share: Decimal) -> None:
        self._taken[operation.pk] += share

    def like(self, deal: Operation, days: int = DAYS) -> list[Operation]:
        """Of the same kind and subject, and of a near date."""
        rows = self._deals[subject(deal)]
        return [row for row in rows if abs(row.date - deal.date).days <= days and self.left(row) > 0]

    def doubted(self, trade: BrokerTrade, deal: Operation) -> Operation | None:
        """One that may be the trade: mistyped, split, or added up with others. People also date it by settlement."""
        alike = self.like(deal, max(DAYS, (trade.settle_date - trade.date).days))
        days, sizes = (trade.date, trade.settle_date), {size(deal), self._day_totals[_lot(trade)]}
        totals: dict[dt.date, Decimal] = defaultdict(Decimal)
        for row in alike:
            totals[row.date] += self.left(row)

        def agrees(row: Operation) -> bool:
            same_sum = bool(deal.amount) and row.amount == deal.amount
            return row.date in days or same_sum or bool({self.left(row), totals[row.date]} & sizes)

        return next(filter(agrees, alike), None)

    def charges(self, trade: BrokerTrade, commission: Operation) -> list[Operation]:
        """Those that may be the trade's commission, or hold it."""
        own = (row for row in self._charges if row.account_id == commission.account_id)
        near = (row for row in own if trade.date <= row.date <= trade.settle_date)
        return [row for row in near if row.security_id in (None, commission.security_id)]

    def same_charge(self, trade: BrokerTrade, commission: Operation) -> Operation | None:
        return next((row for row in self.charges(trade, commission) if same_charge(row, commission)), None)

    def take_charge(self, operation: Operation) -> None:
        self._charges.remove(operation)
