"""Checking a password and a one-time code, with django-axes counting the failures of both.

So that a stranger cannot keep a user out, failures are counted by address, and apart for each browser in which the
user has signed in before. Such a browser holds a signed cookie, and its failures are kept under “login mark”.
"""

import datetime as dt
import hashlib
import secrets
from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.backends import ModelBackend
from django.db import transaction
from django.db.models import CharField, F, Func, Q, QuerySet, Sum, Value
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone

from navsite.people import audit, second_factor
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ADMINISTRATOR
from navsite.text import Refusal

#: Failures from all addresses together, after which only the browsers that the user has signed in with are let try.
MOST_FAILURES = 20
BROWSER_KNOWN_FOR = dt.timedelta(days=365)


def _address(request: HttpRequest) -> str:
    return request.META.get("REMOTE_ADDR", "")


def _cookie(user: User) -> dict[str, Any]:
    """Each user of a shared browser has their own. A new password makes every browser unknown again."""
    return {"key": f"browser-{hashlib.sha256(user.username.encode()).hexdigest()[:12]}", "salt": user.password}


def _mark(request: HttpRequest, user: User) -> str:
    return request.get_signed_cookie(**_cookie(user), default="", max_age=BROWSER_KNOWN_FOR) or ""


def _counted_as(request: HttpRequest, username: str) -> str:
    user = User.objects.filter(username=username).first()
    return f"{username} {mark}" if user and (mark := _mark(request, user)) else username


def remember_browser(request: HttpRequest, user: User, response: HttpResponse) -> HttpResponse:
    response.set_signed_cookie(
        **_cookie(user),
        value=_mark(request, user) or secrets.token_hex(16),
        max_age=BROWSER_KNOWN_FOR,
        path=reverse("sign-in"),
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def _note_failure(request: HttpRequest, username: str) -> None:
    """A login that is nobody's is not kept: it may be a password typed in the wrong box."""
    user = User.objects.filter(username=username).first()
    audit.record(user, Event.SIGN_IN_FAILED, user or "", _address(request))


def _refuse_if_locked(request: HttpRequest, username: str) -> None:
    name = _counted_as(request, username)
    if not AxesProxyHandler.is_allowed(request, {"username": name}) or _failing(MOST_FAILURES).filter(username=name):
        _note_failure(request, username)
        raise Refusal("Too many failed sign-ins. Try again in 15 minutes, or ask an administrator to lift the lock.")


def _count_failure(request: HttpRequest, username: str) -> None:
    AxesProxyHandler.user_login_failed(__name__, {"username": _counted_as(request, username)}, request)
    _note_failure(request, username)


def check_password(request: HttpRequest, username: str, password: str) -> User:
    """An unknown login and a deactivated user get the same answer as a wrong password."""
    _refuse_if_locked(request, username)
    user = ModelBackend().authenticate(request, username, password)
    if not isinstance(user, User):
        _count_failure(request, username)
        raise Refusal("The login or the password is wrong.")
    return user


def check_code(request: HttpRequest, user: User, code: str) -> None:
    _refuse_if_locked(request, user.username)
    if not second_factor.accepts(user, code):
        _count_failure(request, user.username)
        raise second_factor.wrong_code()


def sign_in(request: HttpRequest, user: User) -> None:
    auth.login(request, user)
    AccessAttempt.objects.filter(username=_counted_as(request, user.username), ip_address=_address(request)).delete()
    audit.record(user, Event.SIGNED_IN, user, _address(request))


def sign_out(request: HttpRequest, event: Event = Event.SIGNED_OUT) -> None:
    if isinstance(request.user, User):
        audit.record(request.user, event, request.user, _address(request))
    auth.logout(request)


def forget_failures(user: User) -> None:
    AccessAttempt.objects.filter(Q(username=user.username) | Q(username__startswith=f"{user.username} ")).delete()


def _failing(limit: int, *apart_by: str) -> QuerySet[Any]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    failures = recent.values("username", *apart_by).annotate(failures=Sum("failures_since_start"))
    return failures.filter(failures__gte=limit).values("username")


def locks() -> QuerySet[Any]:
    """The `login`s that are locked now, for some address or browser at least."""
    here, everywhere = _failing(settings.AXES_FAILURE_LIMIT, "ip_address"), _failing(MOST_FAILURES)
    login = Func(F("username"), Value(" "), 1, function="split_part", output_field=CharField())
    locked = AccessAttempt.objects.filter(Q(username__in=here) | Q(username__in=everywhere))
    return locked.annotate(login=login).values("username", "login")


@transaction.atomic
def unlock(actor: User | None, user: User) -> None:
    """Forgets failed sign-ins, and wrong passwords given on confirming."""
    require(actor, ADMINISTRATOR)
    forget_failures(user)
    audit.record(actor, Event.UNLOCKED, user)
