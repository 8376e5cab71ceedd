"""What every change to an amendment does: check the right and the state under a lock, then record the step."""

import datetime as dt
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.db import transaction

from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import Roles
from navsite.text import Refusal
from valuation.rulesets.models import Amendment, AmendmentState, AmendmentStep, StepKind

_EVENTS = {
    StepKind.STARTED: Event.CREATED,
    StepKind.SUBMITTED: Event.SUBMITTED,
    StepKind.APPROVED: Event.APPROVED,
    StepKind.ADOPTED_AS_FIRST: Event.APPROVED,
    StepKind.AGREED: Event.SIGNED,
    StepKind.RETURNED: Event.RETURNED,
}


@contextmanager
def turn(
    user: User | None, roles: Roles, amendment: Amendment, states: Collection[AmendmentState], seen: int | None = None
) -> Iterator[Amendment]:
    """The stored amendment, to change. `seen` is the revision on which the user decided."""
    require(user, roles, amendment)
    with transaction.atomic():
        row = Amendment.objects.select_for_update(no_key=True, of=["self"]).select_related("fund").get(pk=amendment.pk)
        if row.state not in states:
            raise Refusal("This cannot be done at the amendment's stage: “{state:AmendmentState}”.", state=row.state)
        if seen not in (None, row.revision):
            raise Refusal("A colleague changed this record after you opened it. Open it again to see their version.")
        yield row
        row.revision += 1
        row.save()


def log(user: User | None, row: Amendment, kind: StepKind, note: str = "", dated: dt.date | None = None) -> None:
    AmendmentStep.objects.create(amendment=row, kind=kind, user=user, note=note, dated=dated)
    audit.record(user, _EVENTS.get(kind, Event.CHANGED), row, ". ".join(filter(None, [kind.label, note])))
