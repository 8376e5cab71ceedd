"""Drawing up an act."""

import hashlib

import msgspec
from django.db import transaction
from django.db.models import Max
from django.utils import timezone, translation

from funds.models import Fund
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING, DEPOSITARY
from navsite.printing import pdf
from navsite.text import Message, Refusal
from reconciliation.act_text import act_text
from reconciliation.dispute import Dispute
from reconciliation.models import Act, Party, Reconciliation
from reconciliation.models.acts import DocumentKind
from reconciliation.parties import people_of, take_turn

DRAFTERS = ACCOUNTING | DEPOSITARY


@transaction.atomic
def draw_up(
    user: User, nav: Reconciliation, kind: str, causes: str = "", measures: str = "", harmful: bool = False
) -> Act:
    """Number the act and fix its text. `harmful`: holders were harmed, or the error has happened before."""
    require(user, DRAFTERS, nav)
    take_turn(nav)
    kind, dispute = DocumentKind(kind), Dispute(nav)
    if kind not in dispute.possible_acts():
        raise Refusal("The reconciliation as it stands does not call for this act, or it is already drawn up.")
    if kind is not DocumentKind.AGREEMENT and not causes.strip():
        raise Refusal("State the causes of the difference.")
    harmful = harmful or bool(kind.concerns_an_error and nav.correction and nav.correction.owed_to_holders)
    fund, year = Fund.objects.select_for_update(no_key=True).get(pk=nav.fund_id), timezone.localdate().year
    last = Act.objects.filter(fund=fund, year=year).aggregate(last=Max("serial"))["last"] or 0
    act = Act(fund=fund, date=nav.date, kind=kind, year=year, serial=last + 1, user=user, nav_id=nav.pk)
    act.causes, act.measures = causes, measures
    act.comparison, act.notify_by = dispute.latest, dispute.notify_by(kind, harmful=harmful)
    with translation.override("ru"):
        document = act_text(act, dispute, harmful=harmful)
    act.document, act.pdf = msgspec.to_builtins(document), pdf(document)
    act.digest = hashlib.sha256(act.pdf).hexdigest()
    act.save()
    audit.record(user, Event.CREATED, act)
    signers = [person for party in act.awaited if party is not Party.of(user) for person in people_of(fund, party)]
    notify(signers, act, Message("Awaiting signatures"), path=act.get_absolute_url())
    return act
