"""Drafting, approving, returning and superseding a professional judgement."""

import msgspec
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from navsite.facts import services
from navsite.imports.archive import keep_upload
from navsite.jobs.kinds import Progress, job
from navsite.jobs.mail import notify
from navsite.jobs.models import Job
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import CHIEF, COMMITTEE, RISK, Roles
from navsite.text import N_, Forbidden, Message, Refusal
from valuation.desk.effect import effects, funds_concerned, unwatched
from valuation.desk.previews import prepare_preview
from valuation.desk.rounds import monitor_again
from valuation.desk.tasks import as_json, close_answered
from valuation.engine.facts.risk import JudgementKind
from valuation.risk import deciding
from valuation.risk.models import Attachment, Judgement
from valuation.risk.models.decided import Decision, Minutes

APPROVERS = RISK | COMMITTEE | CHIEF


def approvers(judgement: Judgement) -> Roles:
    """Securities are classified by the investment committee."""
    classifying = (JudgementKind.HELD_TO_MATURITY, JudgementKind.AVAILABLE_FOR_SALE)
    kinds = {judgement.kind, judgement.supersedes.kind if judgement.supersedes else None}
    return COMMITTEE if kinds & {*classifying} else APPROVERS


def may_decide(user: User, judgement: Judgement) -> bool:
    return deciding.may_decide(user, judgement) and user.role in approvers(judgement)


def to_decide(user: User) -> list[Judgement]:
    submitted = Judgement.objects.for_user(user).filter(state=Decision.SUBMITTED).select_related("supersedes")
    return [row for row in submitted.order_by("pk") if may_decide(user, row)] if user.role in APPROVERS else []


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
    deciding.record(user, judgement, Event.SUBMITTED, state=Decision.SUBMITTED)
    prepare_preview(judgement)
    return judgement


def _check_approval(user: User, judgement: Judgement, minutes: Minutes | None) -> Judgement:
    deciding.check_decider(user, judgement, approvers(judgement))
    if user.role in COMMITTEE:
        deciding.checked_minutes(minutes)
    judgement = deciding.locked(judgement, Decision.SUBMITTED)
    if judgement.supersedes and (other := deciding.locked(judgement.supersedes, Decision.APPROVED).successor):
        raise Refusal("{other} has already superseded the same judgement.", other=other)
    if funds_concerned(judgement).exclude(pk__in=user.fund_ids).exists():
        raise Refusal(
            "It also concerns funds that are not assigned to you, so a colleague who has them must approve it."
        )
    return judgement


@transaction.atomic
def start_approval(user: User, judgement: Judgement, note: str = "", minutes: Minutes | None = None) -> Job:
    """The approval values every fund concerned, so it is a job. What would stop it is refused now."""
    judgement = _check_approval(user, judgement, minutes)
    return approval.start(user, judgement=judgement.pk, note=note, minutes=minutes)


@job("desk.approve_judgement", N_("Approving a judgement"), atomic=True)
def approval(running: Job, progress: Progress, judgement: int, note: str, minutes: list[str] | None) -> str:
    row, paper = Judgement.objects.get(pk=judgement), msgspec.convert(minutes, Minutes | None)
    return approve(deciding.named(running.user), row, note, paper, progress).get_absolute_url()


@transaction.atomic
def approve(
    user: User, judgement: Judgement, note: str = "", minutes: Minutes | None = None, progress: Progress = unwatched
) -> Judgement:
    judgement = _check_approval(user, judgement, minutes)
    funds = funds_concerned(judgement)
    effect = as_json(effects(judgement, funds, progress))
    judgement = deciding.approve(user, judgement, approvers(judgement), note, minutes, effect=effect)
    close_answered(user, judgement)
    monitor_again(funds, judgement.starts_on)
    return judgement


def send_back(user: User, judgement: Judgement, reason: str) -> Judgement:
    return deciding.send_back(user, judgement, approvers(judgement), reason)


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
