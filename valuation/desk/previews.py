"""A judgement's effect as its readers see it: worked out on the spot for a few funds, and by a job for many."""

import datetime as dt
from typing import Any, NamedTuple

import msgspec

from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.people.access import require
from navsite.people.models import User
from navsite.text import N_
from valuation.desk.effect import Effect, effects, funds_concerned
from valuation.desk.models import Preview
from valuation.desk.tasks import as_json
from valuation.risk.models import Judgement
from valuation.risk.models.decided import Decision

#: Each fund is valued twice, so a page does it for no more than this.
TRIED_AT_ONCE = 3


class Seen(NamedTuple):
    #: On the reader's funds. None: it has not been worked out yet.
    effects: list[Effect] | None
    #: When a job worked it out.
    at: dt.datetime | None = None


def _is_undecided(judgement: Judgement) -> bool:
    return judgement.state in (Decision.DRAFT, Decision.SUBMITTED)


def needs_a_job(judgement: Judgement) -> bool:
    return _is_undecided(judgement) and judgement.moves_navs and funds_concerned(judgement).count() > TRIED_AT_ONCE


def effects_for(user: User, judgement: Judgement) -> Seen:
    """As things stand before a decision, and as they stood at the approval afterwards."""

    def own(stored: Any) -> list[Effect]:
        return [row for row in msgspec.convert(stored, list[Effect]) if row.fund_id in user.fund_ids]

    if not _is_undecided(judgement):
        return Seen(own(judgement.effect))
    if not needs_a_job(judgement):
        return Seen(effects(judgement, funds_concerned(judgement).filter(pk__in=user.fund_ids)))
    kept = Preview.objects.filter(judgement=judgement, version=judgement.version).first()
    return Seen(own(kept.effect), kept.at) if kept else Seen(None)


def start_preview(user: User, judgement: Judgement) -> Job:
    require(user, Judgement.writers, judgement)
    return preview.start(user, judgement=judgement.pk)


def prepare_preview(judgement: Judgement) -> None:
    """So that the figures are there when the approver comes."""
    if needs_a_job(judgement):
        preview.start(None, judgement=judgement.pk)


@job("desk.preview_judgement", N_("Working out a judgement's effect"))
def preview(running: Job, progress: Progress, judgement: int) -> str:
    row = Judgement.objects.filter(pk=judgement).first()
    if row and _is_undecided(row):
        found = as_json(effects(row, funds_concerned(row), progress))
        Preview.objects.update_or_create(judgement=row, defaults={"version": row.version, "effect": found})
    return row.get_absolute_url() if row else ""
