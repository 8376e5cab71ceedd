"""Whether the installation can do its work."""

import datetime as dt
import os

from django.conf import settings
from django.db import Error
from django.db.models.functions import Coalesce
from django.utils import timezone

from navsite.database import schema
from navsite.jobs import broker
from navsite.jobs.models import Job

#: Without these no page works. Without the rest, pages do and jobs wait.
VITAL = ("database", "migrations", "files")
LONGEST_WAIT = dt.timedelta(minutes=30)


def checks() -> dict[str, bool]:
    try:
        migrated = not schema.unapplied_migrations()
        found = {"database": True, "migrations": migrated, "jobs": migrated and not _jobs_are_late()}
    except Error:
        found = {"database": False, "migrations": False, "jobs": False}
    files = settings.MEDIA_ROOT if os.path.exists(settings.MEDIA_ROOT) else settings.HOME
    return found | {
        "files": os.access(files, os.W_OK),
        "broker": not settings.REDIS_URL or broker.backlog() is not None,
    }


def _jobs_are_late() -> bool:
    due = Job.due().alias(since=Coalesce("postponed_until", "created_at"))
    return due.filter(state="waiting", since__lt=timezone.now() - LONGEST_WAIT).exists()
