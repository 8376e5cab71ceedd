"""Checking a password and a one-time code, with django-axes counting the failures of both."""

from typing import Any

from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.backends import ModelBackend
from django.db import transaction
from django.db.models import QuerySet, Sum
from django.http import HttpRequest
from django.utils import timezone

from navsite.people import audit, second_factor
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ADMINISTRATOR
from navsite.text import Refusal


def _address(request: HttpRequest) -> str:
    return request.META.get("REMOTE_ADDR", "")


def _note_failure(request: HttpRequest, username: str) -> None:
    """A login that is nobody's is not kept: it may be a password typed in the wrong box."""
    user = User.objects.filter(username=username).first()
    audit.record(user, Event.SIGN_IN_FAILED, user or "", _address(request))


def _refuse_if_locked(request: HttpRequest, username: str) -> None:
    if not AxesProxyHandler.is_allowed(request, {"username": username}):
        _note_failure(request, username)
        raise Refusal("Too many failed sign-ins. Try again in 15 minutes, or ask an administrator to lift the lock.")


def _count_failure(request: HttpRequest, username: str) -> None:
    AxesProxyHandler.user_login_failed(__name__, {"username": username}, request)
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
    forget_failures(user)
    audit.record(user, Event.SIGNED_IN, user, _address(request))


def sign_out(request: HttpRequest, event: Event = Event.SIGNED_OUT) -> None:
    if isinstance(request.user, User):
        audit.record(request.user, event, request.user, _address(request))
    auth.logout(request)


def forget_failures(user: User) -> None:
    AxesProxyHandler.reset_attempts(username=user.username)


def locks() -> QuerySet[Any]:
    """The logins that are locked now."""
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME)
    failures = recent.values("username").annotate(failures=Sum("failures_since_start"))
    return failures.filter(failures__gte=settings.AXES_FAILURE_LIMIT)


@transaction.atomic
def unlock(actor: User | None, user: User) -> None:
    """Forgets failed sign-ins, and wrong passwords given on confirming."""
    require(actor, ADMINISTRATOR)
    forget_failures(user)
    audit.record(actor, Event.UNLOCKED, user)
