from threading import Event
from typing import Any

from django.core.management import BaseCommand

from navsite.jobs.beat import beat_until
from navsite.jobs.workers import require_redis


class Command(BaseCommand):
    help = "Starts scheduled jobs, and sends again any job that a worker or Redis lost."

    def handle(self, **options: Any) -> None:
        require_redis()
        beat_until(Event())
