"""The scheduler: starts jobs whose time has come, and sends again those whose message or worker was lost.

Any number may run at once.
"""

import datetime as dt
import logging
from threading import Event

from django.db import close_old_connections, transaction
from django.utils import timezone

from navsite.jobs import broker
from navsite.jobs.kinds import JobKind, kinds
from navsite.jobs.lanes import Lane
from navsite.jobs.models import Job, ScheduleMark
from navsite.jobs.running import INTERRUPTIONS

log = logging.getLogger(__name__)

EVERY_SECONDS = 2


def beat_until(stop: Event) -> None:
    while not stop.is_set():
        try:
            close_old_connections()
            resend_unfinished()
            start_scheduled(timezone.now())
        except INTERRUPTIONS as error:
            log.warning("The database is unreachable", extra={"cause": error})
        except Exception:
            log.exception("The scheduler raised an error")
        stop.wait(EVERY_SECONDS)


def resend_unfinished() -> None:
    """Only into an empty queue, so that messages never pile up behind busy or absent workers."""
    lanes = {Lane.of(fund_id, kind): pk for pk, fund_id, kind in Job.due().values_list("pk", "fund_id", "kind")}
    if lanes and broker.backlog() == 0:
        for pk in lanes.values():
            broker.announce(pk)


def start_scheduled(now: dt.datetime) -> None:
    """Times missed while nothing was running are made up for by one run. A new schedule waits for its first time."""
    marks = dict(ScheduleMark.objects.values_list("kind", "due_at"))
    for kind in kinds().values():
        if kind.schedule is None:
            continue
        due_at = kind.schedule(now)
        if kind.name not in marks:
            ScheduleMark.objects.get_or_create(kind=kind.name, defaults={"due_at": due_at})
        elif marks[kind.name] < due_at:
            _start_once(kind, due_at)


@transaction.atomic
def _start_once(kind: JobKind, due_at: dt.datetime) -> None:
    if ScheduleMark.objects.filter(kind=kind.name, due_at__lt=due_at).update(due_at=due_at) and kind.wanted():
        kind.start(None)
