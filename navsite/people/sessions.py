"""When a session has lasted too long. Deactivation, or a new password or second factor, ends one through its hash."""

import time
from typing import Any

from django.contrib.sessions.backends.base import SessionBase
from django.http import HttpRequest

from navsite.people.models import SignInPolicy

BEGAN, SEEN = "began", "seen"
#: Activity is noted this often, in seconds, so that most requests write nothing.
PRECISION = 30


def begin(request: HttpRequest, **signal: Any) -> None:
    request.session[BEGAN] = request.session[SEEN] = time.time()


def has_expired(session: SessionBase, policy: SignInPolicy) -> bool:
    now = time.time()
    idle, age = now - session.get(SEEN, 0), now - session.get(BEGAN, 0)
    return idle > policy.idle_minutes * 60 or age > policy.session_hours * 3600


def note_activity(session: SessionBase) -> None:
    if time.time() - session[SEEN] > PRECISION:
        session[SEEN] = time.time()
