"""Declaring and starting jobs. An app declares its own in its `jobs` module."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import get_language

from navsite.jobs import broker
from navsite.jobs.models import Job, JobState
from navsite.jobs.schedules import Schedule
from navsite.people.models import User
from navsite.text import Refusal, translate

#: Called with the steps done and the steps in all. A job that has been cancelled stops there.
Progress = Callable[[int, int], None]

_KINDS: dict[str, "JobKind"] = {}


def unwatched(done: int, total: int) -> None:
    """The `Progress` of work that is not run as a job."""


class PassingRefusal(Refusal):
    """The cause may go away, like a server that is down: the job is tried again later, a few times."""


@dataclass(frozen=True)
class JobKind:
    name: str
    title: str
    #: `work(job, progress, **arguments)` returns the address of its result. It may be run again after a crash.
    work: Callable[..., str]
    #: The work and the note that it is done are one transaction, so it need not be idempotent.
    atomic: bool = False
    #: When it starts by itself, with no user, fund or arguments, and only if `wanted()` then.
    schedule: Schedule | None = None
    wanted: Callable[[], bool] = lambda: True
    #: Puts right whatever was waiting for the job, once it has been cancelled.
    on_cancel: Callable[[Job], object] = lambda job: None

    @property
    def label(self) -> str:
        return translate(self.title)

    @transaction.atomic
    def start(self, user: User | None, fund_id: int | None = None, **arguments: Any) -> Job:
        """Queue the job once the transaction commits. Asking twice for the same waiting job gives one."""
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s), %s::int)", [self.name, user.pk if user else 0])
        # Locked, so that a job that is already waiting cannot begin before it can see what this transaction wrote.
        job, created = Job.objects.select_for_update(no_key=True).get_or_create(
            kind=self.name,
            user=user,
            fund_id=fund_id,
            arguments=json.loads(json.dumps(arguments, cls=DjangoJSONEncoder)),
            state=JobState.WAITING,
            attempts=0,
            defaults={"language": get_language() or settings.LANGUAGE_CODE},
        )
        if created:
            transaction.on_commit(lambda: broker.announce(job.pk), robust=True)
        return job


def job(name: str, title: str, **options: Any) -> Callable[[Callable[..., str]], JobKind]:
    """Declare a job, with any of `JobKind`'s other fields."""

    def declare(work: Callable[..., str]) -> JobKind:
        _KINDS[name] = JobKind(name, title, work, **options)
        return _KINDS[name]

    return declare


@cache
def kinds() -> dict[str, JobKind]:
    import_module("navsite.jobs.mail")
    autodiscover_modules("jobs")
    return _KINDS


def kind_named(name: str) -> JobKind:
    if name not in kinds():
        raise Refusal("This release has no such job: {name}.", name=name)
    return kinds()[name]
