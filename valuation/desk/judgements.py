"""Drafting, approving, returning and superseding a professional judgement."""

import msgspec
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from funds.models import Fund
from navsite.facts import services
from navsite.imports.archive import keep_upload
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import CHIEF, COMMITTEE, RISK, Roles
from navsite.text import Forbidden, Message, Refusal
from valuation.desk.effect import Effect, effects, funds_concerned
from valuation.desk.jobs import monitoring
from valuation.desk.models import Monitored
from valuation.desk.tasks import as_json, close_answered
from valuation.engine.facts.risk import JudgementKind
from valuation.risk import deciding
from valuation.risk.models import Attachment, Judgement
from valuation.risk.models.decided import Decision

APPROVERS = RISK | COMMITTEE | CHIEF


def approvers(judgement: Judgement) -> Roles:
    """Securities are classified by the investment committee."""
    classifying = (JudgementKind.HELD_TO_MATURITY, JudgementKind.AVAILABLE_FOR_SALE)
    kinds = {judgement.kind, judgement.supersedes.kind if judgement.supersedes else None}
    return COMMITTEE if kinds & {*classifying} else APPROVERS


def is_own_draft(user: User, judgement: Judgement) -> bool:
    return judgement.state is Decision.DRAFT and judgement.author_id == user.pk


def _own_draft(user: User, judgement: Judgement) -> Judgement:
    """Only its author changes a draft, so that whoever approves it has had no hand in it."""
    require(deciding.named(user), Judgement.writers, judgement)
    stored = deciding.locked(judgement, Decision.DRAFT)
    if stored.author_id != user.pk:
        raise Forbidden("Only its author can change a draft judgement.")
    return stored


@transaction.atomic
def save_draft(user: User, judgement: Judgement, reason: str = "") -> Judgement:
    if judgement.pk:
        _own_draft(user, judgement)
    judgement.author, judgement.state = deciding.named(user), Decision.DRAFT
    judgement.clean()  # a contract or an account settles the fund, which the user must have
    return services.save(user, judgement, reason)


@transaction.atomic
def attach(user: User, judgement: Judgement, file: UploadedFile) -> None:
    judgement = _own_draft(user, judgement)
    attachment, _new = judgement.attachments.get_or_create(**keep_upload(file))
    audit.record(user, Event.CREATED, attachment)


@transaction.atomic
def detach(user: User, attachment: Attachment) -> Judgement:
    judgement = _own_draft(user, attachment.judgement)
    audit.record(user, Event.DELETED, attachment)
    attachment.delete()
    return judgement


@transaction.atomic
def submit(user: User, judgement: Judgement) -> Judgement:
    judgement = _own_draft(user, judgement)
    judgement.clean()
    others = User.objects.filter(is_active=True, role__in=approvers(judgement)).exclude(pk=user.pk)
    needed = {*funds_concerned(judgement).values_list("pk", flat=True), *filter(None, [judgement.fund_id])}
    notify(
        [other for other in others if needed <= other.fund_ids],
        Message("Judgement No. {number} awaits a decision", number=judgement.pk),
        Message("{author} has submitted it. Its page shows what it does to each NAV.", author=str(user)),
        path=judgement.get_absolute_url(),
    )
    return deciding.record(user, judgement, Event.SUBMITTED, state=Decision.SUBMITTED)


@transaction.atomic
def approve(user: User, judgement: Judgement, note: str = "") -> Judgement:
    require(deciding.named(user), approvers(judgement), judgement)
    judgement = deciding.locked(judgement, Decision.SUBMITTED)
    if judgement.supersedes and (other := deciding.locked(judgement.supersedes, Decision.APPROVED).successor):
        raise Refusal("{other} has already superseded the same judgement.", other=other)
    funds = funds_concerned(judgement)
    if funds.exclude(pk__in=user.fund_ids).exists():
        raise Refusal(
            "It also concerns funds that are not assigned to you, so a colleague who has them must approve it."
        )
    effect = as_json(effects(judgement, funds)) if judgement.author_id != user.pk else []
    judgement = deciding.decide(user, judgement, approvers(judgement), Decision.APPROVED, note, effect=effect)
    close_answered(user, judgement)
    for mark in Monitored.objects.filter(fund__in=funds):
        monitoring.start(None, mark.fund_id, date=max(mark.date, min(judgement.starts_on, timezone.localdate())))
    return judgement


def send_back(user: User, judgement: Judgement, reason: str) -> Judgement:
    return deciding.decide(user, judgement, approvers(judgement), Decision.RETURNED, reason)


def may_redraft(user: User, judgement: Judgement) -> bool:
    return judgement.state is Decision.RETURNED or (judgement.state is Decision.APPROVED and not judgement.successor)


@transaction.atomic
def redraft(user: User, judgement: Judgement) -> Judgement:
    """A new draft from an approved judgement, which it will supersede, or from a returned one."""
    require(deciding.named(user), Judgement.writers, judgement)
    if not may_redraft(user, judgement):
        raise Refusal("Only a returned judgement, or an approved one that still stands, can have a new version.")
    draft = Judgement(**{field.attname: getattr(judgement, field.attname) for field in Judgement.input_fields()})
    draft.supersedes = judgement if judgement.state is Decision.APPROVED else judgement.supersedes
    if judgement.state is Decision.APPROVED:  # from today, so that the past changes only on purpose
        draft.starts_on = max(judgement.starts_on, timezone.localdate())
        draft.ends_on = judgement.ends_on if judgement.ends_on and judgement.ends_on >= draft.starts_on else None
    save_draft(user, draft)
    for kept in judgement.attachments.values("name", "size", "digest"):
        draft.attachments.create(**kept)
    return draft


def funds_to_try(user: User, judgement: Judgement) -> QuerySet[Fund]:
    """None once it is decided: its effect is then stored."""
    return funds_concerned(judgement).filter(pk__in=user.fund_ids) if _undecided(judgement) else Fund.objects.none()


def _undecided(judgement: Judgement) -> bool:
    return judgement.state in (Decision.DRAFT, Decision.SUBMITTED)


def effects_for(user: User, judgement: Judgement) -> list[Effect]:
    """On the user's funds: as things stand before a decision, and as the approver saw it afterwards."""
    if _undecided(judgement):
        return effects(judgement, funds_to_try(user, judgement))
    return [row for row in msgspec.convert(judgement.effect, list[Effect]) if row.fund_id in user.fund_ids]
