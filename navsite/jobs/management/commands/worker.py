from typing import Any

from django.core.management import BaseCommand

from navsite.jobs.workers import require_redis, work_here


class Command(BaseCommand):
    help = "Runs jobs from Redis, one at a time. Start as many as there are cores to spare."

    def handle(self, **options: Any) -> None:
        require_redis()
        work_here()
