"""Running jobs. A message only says which lane to look at, so a repeated or late one does no harm."""

import datetime as dt
import logging
import time
from contextlib import closing, nullcontext
from typing import Any

import psycopg
from django.core.exceptions import ValidationError
from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext

from navsite.jobs.cancelling import Cancelled, end_cancelled
from navsite.jobs.kinds import PassingRefusal, kind_named
from navsite.jobs.lanes import Lane
from navsite.jobs.models import Job, JobState
from navsite.jobs.progress import Reporter
from navsite.reasons import Missing
from navsite.text import Refusal

log = logging.getLogger(__name__)

PAUSES = [dt.timedelta(minutes=minutes) for minutes in (1, 5, 30, 180)]
MOST_ATTEMPTS = len(PAUSES) + 1
#: A lost connection or a deadlock says nothing against the job. COPY raises the driver's own errors.
INTERRUPTIONS = (OperationalError, InterfaceError, psycopg.OperationalError, psycopg.InterfaceError)


def run(job_id: int) -> None:
    """Run all that is due in this job's lane, unless another worker is doing so."""
    try:
        for fund_id, kind in Job.due().filter(pk=job_id).values_list("fund_id", "kind"):
            _run_lane(Lane.of(fund_id, kind))
    except INTERRUPTIONS as error:
        log.warning("Job interrupted; it will be taken up again", extra={"job": job_id, "cause": error})
        if not connection.in_atomic_block:
            connection.close()


def _run_lane(lane: Lane) -> None:
    while True:
        with lane.taken() as taken:
            if not taken:
                return
            while job := lane.jobs().first():
                with translation.override(job.language):
                    _attempt(job)
        if not lane.jobs().exists():  # One may have come, and found the lane taken, since the last look.
            return


def _attempt(job: Job) -> None:
    if job.attempts >= MOST_ATTEMPTS:
        _fail(job, gettext("The job was interrupted several times and has been given up. Start it again."))
        return
    _note(job, state=JobState.RUNNING, attempts=job.attempts + 1, postponed_until=None, error="")
    began = time.monotonic()
    try:
        _work(job)
    except INTERRUPTIONS:
        raise
    except Cancelled:
        end_cancelled(job)
    except PassingRefusal as refusal:
        _postpone(job, str(refusal))
    except (Refusal, Missing) as refusal:
        _fail(job, str(refusal))
    except ValidationError as error:
        _fail(job, " ".join(error.messages))
    except Exception:
        log.exception("Job raised an error", extra={"job": job.pk})
        _fail(job, gettext("An internal error stopped the job. The server's log has the cause."))
    facts = {"job": job.pk, "kind": job.kind, "fund": job.fund_id, "state": job.state, "attempt": job.attempts}
    log.info("Job ran", extra=facts | {"ms": round((time.monotonic() - began) * 1000)})


def _work(job: Job) -> None:
    kind = kind_named(job.kind)
    if Job.objects.filter(pk=job.pk, cancelled_by__isnull=False).exists():
        raise Cancelled
    with closing(Reporter(job.pk)) as progress, transaction.atomic() if kind.atomic else nullcontext():
        url = kind.work(job, progress, **job.arguments) or ""
        steps = {"done": progress.done, "total": progress.total}
        _note(job, state=JobState.DONE, result_url=url, finished_at=timezone.now(), **steps)


def _postpone(job: Job, cause: str) -> None:
    if job.attempts >= MOST_ATTEMPTS:
        _fail(job, cause)
    else:
        _note(job, state=JobState.WAITING, error=cause, postponed_until=timezone.now() + PAUSES[job.attempts - 1])


def _fail(job: Job, cause: str) -> None:
    _note(job, state=JobState.FAILED, error=cause, finished_at=timezone.now())


def _note(job: Job, **fields: Any) -> None:
    if "error" in fields:
        fields["error"] = fields["error"].replace("\0", "")  # It may quote a file, and PostgreSQL stores no NUL.
    Job.objects.filter(pk=job.pk).update(**fields)
    vars(job).update(fields)
