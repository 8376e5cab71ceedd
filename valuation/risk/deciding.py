"""The steps that judgements, special-control entries and individual calculations share."""

from typing import Any, TypeVar

from django.db import transaction
from django.utils import timezone

from navsite.facts.services import attribute, write
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import Roles
from navsite.text import Forbidden, Refusal
from valuation.risk.models.decided import Decided, Decision

D = TypeVar("D", bound=Decided)


def named(user: User | None) -> User:
    if user is None:
        raise Forbidden("Only a signed-in person can propose or decide this.")
    return user


def locked(row: D, state: Decision) -> D:
    """The row as it is stored now, which must be in this state."""
    stored = type(row).objects.select_for_update(no_key=True).filter(pk=row.pk).order_by().first()
    if stored is None or stored.state is not state:
        raise Refusal("This cannot be done now. Perhaps it already has been: open the record again.")
    return stored


def record(user: User | None, row: D, event: Event, note: str = "", **changes: Any) -> D:
    """Save a locked row's next step, with its history and its audit entry."""
    for name, new in changes.items():
        setattr(row, name, new)
    row.version += 1
    attribute(row, user, note)
    write(row)
    audit.record(user, event, row, note)
    return row


def may_decide(user: User, row: Decided) -> bool:
    return row.state is Decision.SUBMITTED and row.author_id != user.pk


@transaction.atomic
def decide(user: User | None, row: D, roles: Roles, outcome: Decision, note: str, **changes: Any) -> D:
    user = named(user)
    require(user, roles, row)
    row = locked(row, Decision.SUBMITTED)
    if row.author_id == user.pk:
        raise Forbidden("An author cannot decide on their own proposal. It needs a second person.")
    if outcome is Decision.RETURNED and not note.strip():
        raise Refusal("Say why it is returned.")
    event = Event.APPROVED if outcome is Decision.APPROVED else Event.RETURNED
    return record(
        user, row, event, note, state=outcome, decided_by=user, decided_at=timezone.now(), decision=note, **changes
    )
