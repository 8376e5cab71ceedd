"""Cancelling a job. One that waits ends at once; one that runs ends when it next reports its progress."""

from django.db import transaction
from django.utils import timezone

from navsite.jobs.kinds import kinds
from navsite.jobs.models import UNFINISHED, Job, JobState
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.text import Forbidden, Message, Refusal


class Cancelled(BaseException):
    """Not an `Exception`, so that work which goes on after a failure does not go on after this."""


@transaction.atomic
def cancel(user: User, job: Job) -> None:
    own = Job.objects.for_user(user).filter(pk=job.pk)
    if not own.exists():
        raise Forbidden("Your role does not allow this.")
    if not own.filter(UNFINISHED, cancelled_by=None).update(cancelled_by=user):
        raise Refusal("The job has already ended, or is being cancelled.")
    audit.record(user, Event.CHANGED, job, Message("The job was cancelled by {user}.", user=user))
    if own.filter(state=JobState.WAITING).exists():
        end_cancelled(job)


@transaction.atomic
def end_cancelled(job: Job) -> None:
    """It counts as failed, which is an end that programs polling a job already know."""
    job.refresh_from_db()
    job.state, job.finished_at, job.postponed_until = JobState.FAILED, timezone.now(), None
    job.error = str(Message("The job was cancelled by {user}.", user=job.cancelled_by))
    job.save()
    if job.kind in kinds():
        kinds()[job.kind].on_cancel(job)
