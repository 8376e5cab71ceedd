"""Declaring and starting jobs. An app declares its own in its `jobs` module."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import get_language

from navsite.jobs.models import Job, JobState
from navsite.people.models import User
from navsite.text import translate

#: Called with the steps done and the steps in all.
Progress = Callable[[int, int], None]

_KINDS: dict[str, "JobKind"] = {}


@dataclass(frozen=True)
class JobKind:
    name: str
    title: str
    #: `work(job, progress, **arguments)` returns the address of its result. It may be run again after a crash.
    work: Callable[..., str]

    @property
    def label(self) -> str:
        return translate(self.title)

    @transaction.atomic
    def start(self, user: User | None, fund_id: int | None = None, **arguments: Any) -> Job:
        """Queue the job once the transaction commits. Asking twice for the same waiting job gives one."""
        from navsite.celery import run_job

        job, created = Job.objects.get_or_create(
            kind=self.name,
            user=user,
            fund_id=fund_id,
            arguments=json.loads(json.dumps(arguments, cls=DjangoJSONEncoder)),
            state=JobState.WAITING,
            defaults={"language": get_language() or "ru"},
        )
        if created:
            transaction.on_commit(lambda: run_job.delay(job.pk), robust=True)
        return job


def job(name: str, title: str) -> Callable[[Callable[..., str]], JobKind]:
    def declare(work: Callable[..., str]) -> JobKind:
        _KINDS[name] = JobKind(name, title, work)
        return _KINDS[name]

    return declare


def kind_named(name: str) -> JobKind:
    if name not in _KINDS:
        autodiscover_modules("jobs")
    return _KINDS[name]
