"""Signing an act, withdrawing one, and recording the notice to the Bank of Russia."""

import datetime as dt
import hashlib
from collections.abc import Sequence
from operator import attrgetter

from django.db import transaction
from django.utils import timezone

from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.passwords import confirm_password
from navsite.people.roles import ACCOUNTING, CHIEF, DEPOSITARY
from navsite.text import Refusal
from reconciliation.acts import draw_up
from reconciliation.models import Act, BankNotice, Party, Reconciliation, Signature, Withdrawal
from reconciliation.models.acts import ActState, DocumentKind
from reconciliation.parties import lock_nav, take_turn
from reconciliation.standing import update_standing

SIGNERS = CHIEF | DEPOSITARY


def _locked(act: Act) -> Act:
    """The act as it is now."""
    lock_nav(act.nav_id)
    return Act.objects.get(pk=act.pk)


def sign(user: User, act: Act, password: str) -> Act:
    require(user, SIGNERS, act)
    confirm_password(user, password)
    with transaction.atomic():
        return _add_signature(user, _locked(act))


def sign_agreed(user: User, nav: Reconciliation, password: str) -> Reconciliation:
    """The depositary's ordinary day: draw up the act of agreement and sign it, in one step."""
    sign_all_agreed(user, [nav], password)
    return nav


def sign_all_agreed(user: User, navs: Sequence[Reconciliation], password: str) -> None:
    """All or none, on one confirmation of the password."""
    for nav in navs:
        require(user, DEPOSITARY, nav)
    confirm_password(user, password)
    with transaction.atomic():
        for nav in sorted(navs, key=attrgetter("pk")):
            take_turn(nav)  # All before any fund's lock, as a single signing takes them.
        for nav in navs:
            _add_signature(user, draw_up(user, nav, DocumentKind.AGREEMENT))


def _add_signature(user: User, act: Act) -> Act:
    party = Party.of(user)
    if party not in act.awaited:
        raise Refusal("This act does not await your party's signature.")
    if act.kind is DocumentKind.AGREEMENT:
        take_turn(act.nav)
    if hashlib.sha256(act.pdf).hexdigest() != act.digest:
        raise Refusal("The act's file does not match its hash, so it cannot be signed.")
    Signature.objects.create(
        act=act, party=party, user=user, signer=f"{user.name} ({user.username})", digest=act.digest
    )
    update_standing(act.nav_id)
    audit.record(user, Event.SIGNED, act, act.digest)
    return act


@transaction.atomic
def withdraw(user: User, act: Act, reason: str) -> Act:
    """Either party may withdraw an act that is not yet signed by all. It keeps its number."""
    require(user, ACCOUNTING | DEPOSITARY, act)
    act = _locked(act)
    if act.state is not ActState.AWAITING:
        raise Refusal("Only an act that awaits signatures can be withdrawn.")
    Withdrawal.objects.create(act=act, user=user, reason=reason)
    update_standing(act.nav_id)
    audit.record(user, Event.WITHDRAWN, act, reason)
    return act


@transaction.atomic
def record_notice(user: User, act: Act, sent_on: dt.date, reference: str) -> Act:
    require(user, SIGNERS, act)
    if not act.date <= sent_on <= timezone.localdate():
        raise Refusal("The notice's date must lie between the NAV date and today.")
    _locked(act)
    notice, created = BankNotice.objects.get_or_create(
        act=act, sent_on=sent_on, reference=reference, defaults={"user": user}
    )
    if created:
        audit.record(user, Event.CHANGED, act, notice.reference)
    return act
