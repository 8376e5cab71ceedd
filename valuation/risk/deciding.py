"""The steps that judgements, special-control entries and individual calculations share."""

from typing import Any, TypeVar

from django.db import transaction
from django.utils import timezone

from navsite.facts.services import attribute, write
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import COMMITTEE, Roles
from navsite.text import Forbidden, Message, Refusal
from valuation.risk.models.decided import Decided, Decision, Minutes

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


def checked_minutes(minutes: Minutes | None) -> Minutes:
    if minutes is None or not minutes.number.strip():
        raise Refusal("The committee decides at a meeting. Give the number and the date of its minutes.")
    if minutes.date > timezone.localdate():
        raise Refusal("This date has not come yet.")
    return minutes


def check_decider(user: User | None, row: Decided, roles: Roles) -> User:
    user = named(user)
    require(user, roles, row)
    if row.author_id == user.pk:
        raise Forbidden("An author cannot decide on their own proposal. It needs a second person.")
    return user


@transaction.atomic
def approve(user: User | None, row: D, roles: Roles, note: str, minutes: Minutes | None, **changes: Any) -> D:
    """A member of the committee approves in its name, and so only with its minutes."""
    user = check_decider(user, row, roles)
    minutes = checked_minutes(minutes) if user.role in COMMITTEE else None
    return _decide(user, row, Decision.APPROVED, note, minutes, **changes)


@transaction.atomic
def send_back(user: User | None, row: D, roles: Roles, reason: str, minutes: Minutes | None = None) -> D:
    user = check_decider(user, row, roles)
    if not reason.strip():
        raise Refusal("Say why it is returned.")
    return _decide(user, row, Decision.RETURNED, reason, minutes)


def _decide(user: User, row: D, outcome: Decision, note: str, minutes: Minutes | None, **changes: Any) -> D:
    row = locked(row, Decision.SUBMITTED)
    if minutes:
        row.minutes_number, row.minutes_date = minutes
    event = Event.APPROVED if outcome is Decision.APPROVED else Event.RETURNED
    record(user, row, event, note, state=outcome, decided_by=user, decided_at=timezone.now(), decision=note, **changes)
    if row.owning_fund_id in (None, *row.author.fund_ids):
        news = Message("Its stage is now: “{state:Decision}”. {note}", state=outcome, note=note)
        notify([row.author], row, news, row.get_absolute_url())
    return row
