"""Making up a secret, and asking a signed-in user for their password, or a code, again."""

import secrets
from collections.abc import Callable

from django.conf import settings
from django.db.models import Max
from django.utils import timezone

from navsite.people import audit
from navsite.people.models import AuditEntry, Event, User
from navsite.text import Refusal

#: None that is mistaken for another when typed from a screen or from paper.
_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"


def readable_secret(length: int) -> str:
    return "".join(secrets.choice(_LETTERS) for _ in range(length))


def is_paused(user: User) -> bool:
    """After too many recent failures, unless an administrator has lifted the lock since."""
    recent = AuditEntry.objects.filter(at__gte=timezone.now() - settings.AXES_COOLOFF_TIME, subject_id=user.pk)
    lifted = recent.filter(event=Event.UNLOCKED).aggregate(last=Max("pk"))["last"] or 0
    return recent.filter(event=Event.WRONG_PASSWORD, pk__gt=lifted).count() >= settings.AXES_FAILURE_LIMIT


def confirm(user: User, is_right: Callable[[], bool], otherwise: Refusal) -> None:
    if is_paused(user):
        raise Refusal("Too many wrong passwords. Try again in 15 minutes.")
    if not is_right():
        audit.record(user, Event.WRONG_PASSWORD, user)
        raise otherwise


def confirm_password(user: User, password: str) -> None:
    """Call it before the action's transaction, so that a failure stays in the audit log and is counted."""
    confirm(user, lambda: user.check_password(password), Refusal("The password is wrong."))
