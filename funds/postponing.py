"""A trade that the other side has not settled on time."""

import copy
import datetime as dt

from django.db import transaction
from django.utils import timezone

from funds import journal
from funds.ledger.operations import TRADES
from funds.models import Counterparty, Operation
from navsite.facts.services import write
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.text import Refusal


def _free_reference(trade: Operation) -> str:
    """`17` is followed by `17/2`, and that by `17/3`."""
    stem = (trade.first_id or trade.reference)[-90:]
    same_stem = Operation.objects.filter(fund=trade.fund_id, reference__startswith=f"{stem}/")
    taken = set(same_stem.values_list("reference", flat=True))
    return next(name for count in range(2, len(taken) + 3) if (name := f"{stem}/{count}") not in taken)


@transaction.atomic
def postpone(
    user: User | None, trade: Operation, settle_date: dt.date, counterparty: Counterparty, reason: str
) -> Operation:
    """Reverse it, and enter it again with a later settlement. The date first agreed and the first number are kept."""
    require(user, trade.writers, trade)
    journal.lock(trade.fund_id)
    booked_for = trade.settle_date or trade.date
    if trade.kind not in TRADES:
        raise Refusal("Only a purchase or a sale of securities can be postponed.")
    if settle_date <= booked_for:
        raise Refusal("The new settlement date must be after {day:date}.", day=booked_for)
    late = copy.copy(trade)
    late.pk, late._state.adding, late.reference = None, True, _free_reference(trade)
    late.first_id = trade.first_id or trade.reference
    late.settle_date, late.due_date, late.counterparty = settle_date, trade.due_date or booked_for, counterparty
    late.added_at, late.added_by, late.upload, late.reason = timezone.now(), user, None, reason
    write(late)
    journal.reverse(user, trade, reason)  # which checks the journal with both in it
    audit.record(user, Event.CREATED, late, reason)
    return late
