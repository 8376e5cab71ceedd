"""Asking a signed-in user for their password again."""

import datetime as dt

from django.utils import timezone

from navsite.people import audit
from navsite.people.models import AuditEntry, Event, User
from navsite.text import Refusal

ATTEMPTS = 5
PAUSE = dt.timedelta(minutes=15)


def confirm_password(user: User, password: str) -> None:
    """Call it before the action's transaction, so that a failure stays in the audit log and is counted."""
    failures = AuditEntry.objects.filter(user=user, event=Event.WRONG_PASSWORD, at__gte=timezone.now() - PAUSE)
    if failures.count() >= ATTEMPTS:
        raise Refusal("Too many wrong passwords. Try again in 15 minutes.")
    if not user.check_password(password):
        audit.record(user, Event.WRONG_PASSWORD)
        raise Refusal("The password is wrong.")
