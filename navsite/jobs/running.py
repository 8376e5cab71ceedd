"""Running one job."""

import logging

from django.core.exceptions import ValidationError
from django.utils import timezone, translation

from navsite.jobs.kinds import kind_named
from navsite.jobs.models import Job, JobState
from navsite.reasons import Missing
from navsite.text import Refusal

log = logging.getLogger(__name__)


def run(job_id: int) -> None:
    row = Job.objects.filter(pk=job_id)
    if not row.filter(state=JobState.WAITING).update(state=JobState.RUNNING):
        return
    job = row.get()

    def progress(done: int, total: int) -> None:
        row.update(done=done, total=total)

    with translation.override(job.language):
        outcome = {"state": str(JobState.FAILED)}
        try:
            outcome = {"state": JobState.DONE, "result_url": kind_named(job.kind).work(job, progress, **job.arguments)}
        except (Refusal, Missing) as refusal:
            outcome["error"] = str(refusal)
        except ValidationError as error:
            outcome["error"] = " ".join(error.messages)
        except Exception:
            log.exception("Job %s failed", job_id)
            outcome["error"] = translation.gettext("An internal error stopped the job. The server's log has the cause.")
    row.update(finished_at=timezone.now(), **outcome)
