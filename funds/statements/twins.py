"""Operations that people enter after a statement has already booked the same payment or trade."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.db import transaction

from funds.ledger import operations as ledger
from funds.models import Operation
from funds.statements.bookkeeper import as_entry
from funds.statements.brokers.booking import PREFIX
from funds.statements.brokers.entries import CHARGES, DEALS
from funds.statements.client_bank import PaymentDirection
from funds.statements.matching.books import moves
from funds.statements.matching.entered import DAYS
from funds.statements.models import Booking, Match, MatchKind
from funds.statements.services import lock_books
from navsite.facts.services import save
from navsite.people.models import User
from navsite.text import Refusal

_NEAR = dt.timedelta(DAYS)


class AlreadyBooked(Refusal):
    """The user may answer that it is a separate payment."""


def twins(fund_id: int, entries: Iterable[ledger.Operation]) -> Iterator[tuple[ledger.Operation, Match]]:
    """Each entry with a booked payment of the same account, direction and amount, and a near date."""
    booked = Match.standing().filter(kind=MatchKind.BOOKED, payment__fund=fund_id)
    if not (moved := [move for entry in entries for move in moves(entry)]):
        return
    period = min(move.date for move in moved) - _NEAR, max(move.date for move in moved) + _NEAR
    alike = defaultdict(list)
    for match in booked.filter(payment__date__range=period).select_related("payment__account", "operation"):
        alike[match.payment.account.code, match.payment.direction is PaymentDirection.IN, match.amount].append(match)
    found = set()
    for move in moved:
        candidates = alike[move.account, move.incoming, move.amount]
        nearest = min(candidates, key=lambda match: abs(match.payment.date - move.date), default=None)
        if nearest and abs(nearest.payment.date - move.date) <= _NEAR and move.operation.id not in found:
            candidates.remove(nearest)
            found.add(move.operation.id)  # a transfer has two moves
            yield move.operation, nearest


def trade_twins(fund_id: int, entries: Iterable[ledger.Operation]) -> Iterator[tuple[ledger.Operation, Operation]]:
    """Each deal or commission, with a like one booked from a broker's report."""
    given = list(entries)
    yield from _deal_twins(fund_id, [entry for entry in given if entry.kind in DEALS])
    yield from _commission_twins(fund_id, [entry for entry in given if entry.kind in CHARGES])


def _commission_twins(fund_id: int, charges: list[ledger.Operation]) -> Iterator[tuple[ledger.Operation, Operation]]:
    """Of the same account and amount, and a near date."""
    if not charges:
        return
    period = min(entry.date for entry in charges) - _NEAR, max(entry.date for entry in charges) + _NEAR
    linked = Booking.objects.filter(trade__fund=fund_id, undone_at=None).values("commission")
    booked = Operation.current().filter(fund=fund_id, pk__in=linked, reference__startswith=PREFIX, date__range=period)
    alike = defaultdict(list)
    for row in booked.select_related("account"):
        alike[row.account.code, row.amount].append(row)
    for entry in charges:
        if twin := next(
            (row for row in alike[entry.account, entry.amount] if abs(row.date - entry.date) <= _NEAR), None
        ):
            yield entry, twin


def _deal_twins(fund_id: int, deals: list[ledger.Operation]) -> Iterator[tuple[ledger.Operation, Operation]]:
    """On its day, or of its size on a near one."""
    if not deals:
        return
    period = min(entry.date for entry in deals) - _NEAR, max(entry.date for entry in deals) + _NEAR
    booked = Booking.standing().filter(kind=MatchKind.BOOKED, trade__fund=fund_id, operation__date__range=period)
    alike = defaultdict(list)
    for booking in booked.select_related("operation__security"):
        alike[booking.operation.kind, getattr(booking.operation.security, "code", None)].append(booking)
    for entry in deals:
        near = (one for one in alike[entry.kind, entry.security] if abs(one.operation.date - entry.date) <= _NEAR)
        size = entry.quantity or entry.amount
        if twin := next((one for one in near if one.operation.date == entry.date or one.share == size), None):
            yield entry, twin.operation


@transaction.atomic
def enter(user: User | None, operation: Operation, *, separate: bool = False) -> Operation:
    """Add a typed operation, unless a statement has booked its like and the user has not called it `separate`."""
    lock_books(user, operation.fund_id)
    for _entry, match in () if separate else twins(operation.fund_id, [as_entry(operation)]):
        raise AlreadyBooked(
            "The bank statement has already booked {amount:money} on {day:date}: “{operation}”. "
            "If this is another payment, tick the box below and save again.",
            amount=match.amount,
            day=match.payment.date,
            operation=match.operation,
        )
    for _entry, twin in () if separate else trade_twins(operation.fund_id, [as_entry(operation)]):
        raise AlreadyBooked(
            "The broker's report has already booked “{operation}”. "
            "If this is another trade, tick the box below and save again.",
            operation=twin,
        )
    return save(user, operation)
