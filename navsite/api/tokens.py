"""Issuing, revoking and recognising tokens."""

import datetime as dt
import hashlib
import secrets

from django.db import transaction
from django.utils import timezone

from navsite.api.models import Token, TokenState
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.text import Forbidden, Refusal


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def issue(user: User, name: str, expires_on: dt.date | None = None) -> str:
    """The secret, which is shown once."""
    if expires_on and expires_on < timezone.localdate():
        raise Refusal("The token's last day has already passed.")
    secret = f"navsite_{secrets.token_urlsafe(32)}"
    audit.record(
        user, Event.CREATED, Token.objects.create(user=user, name=name, digest=_digest(secret), expires_on=expires_on)
    )
    return secret


@transaction.atomic
def revoke(user: User, token: Token) -> None:
    own = Token.objects.for_user(user).filter(pk=token.pk)
    if not own.exists():
        raise Forbidden("Your role does not allow this.")
    if own.filter(revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(user, Event.WITHDRAWN, token)


def bearer(authorization: str) -> User | None:
    """The active user whose working token the `Authorization` header carries."""
    scheme, _space, secret = authorization.partition(" ")
    token = Token.objects.select_related("user").filter(digest=_digest(secret.strip())).first()
    if scheme.lower() != "bearer" or not token or token.state is not TokenState.IN_FORCE or not token.user.is_active:
        return None
    if token.last_used_on != (today := timezone.localdate()):
        Token.objects.filter(pk=token.pk).update(last_used_on=today)
    return token.user
