"""Managing users."""

from collections.abc import Collection
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.db import transaction

from navsite.facts.services import attribute, take_turn, write
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, SignInPolicy, User
from navsite.people.roles import ADMINISTRATOR, Role
from navsite.text import Refusal


@transaction.atomic
def save_user(actor: User | None, user: User, funds: Collection[Any], reason: str = "", password: str = "") -> User:
    require(actor, ADMINISTRATOR)
    adding = user._state.adding
    user.clean()
    _check_no_twin(user)
    if actor and actor.pk == user.pk and not (user.is_active and user.role == Role.ADMINISTRATOR):
        raise Refusal("You cannot take away your own access. Ask another administrator.")
    foreign = [fund.code for fund in funds if user.role == Role.DEPOSITARY and fund.depositary_id != user.depositary_id]
    if foreign:
        raise Refusal("These funds have another depositary: {funds}.", funds=", ".join(foreign))
    if adding:
        validate_password(password, user)
        user.set_password(password)
    else:
        take_turn(user)
    attribute(user, actor, reason)
    write(user)
    user.funds.set(funds)
    if not user.is_active:
        user.end_sessions()  # For good: letting the user back in must not revive them.
    audit.record(actor, Event.CREATED if adding else Event.CHANGED, user, reason)
    return user


def _check_no_twin(user: User) -> None:
    """A pair that is already stored stays as it is."""
    logins = dict(User.objects.values_list("pk", "username"))
    if logins.pop(user.pk, None) != user.username:
        for login in logins.values():
            if login != user.username and login.casefold() == user.username.casefold():
                raise Refusal("This differs from the login “{login}” only in case.", login=login)


@transaction.atomic
def set_password(actor: User | None, user: User, password: str) -> None:
    """An administrator sets anyone's; a user sets their own. The user's other sessions end."""
    if actor != user:
        require(actor, ADMINISTRATOR)
    validate_password(password, user)
    user.set_password(password)
    user.save(update_fields=["password"])
    audit.record(actor, Event.PASSWORD, user)


@transaction.atomic
def set_policy(actor: User | None, **values: Any) -> None:
    require(actor, ADMINISTRATOR)
    policy = SignInPolicy(user=actor, **values)
    policy.full_clean(exclude=["user"])
    policy.save()
    audit.record(actor, Event.CHANGED, policy, policy.reason)
