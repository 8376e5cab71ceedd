"""Celery workers. Each runs one job at a time; more work needs more of them."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from celery.signals import setup_logging
from django.conf import settings

from navsite.celery import app
from navsite.jobs.beat import beat_until
from navsite.text import Refusal

#: Two, so that a long import does not hold up every calculation.
THREADS = 2
PLAIN = {
    "pool_cls": "solo",
    "concurrency": 1,
    "without_gossip": True,
    "without_heartbeat": True,
    "without_mingle": True,
}


def work_here() -> None:
    """Until told to stop, which waits for the job in hand."""
    setup_logging.connect(lambda **ours_stays: None, weak=False)
    logging.captureWarnings(True)
    worker = app.Worker(**PLAIN, quiet=True, redirect_stdouts=False)
    worker.start()
    sys.exit(worker.exitcode)


@contextmanager
def working_in_background() -> Iterator[None]:
    """Workers and the scheduler, as threads that end with this process. A job cut short is redone at the next start."""
    for number in range(THREADS):
        Thread(
            target=app.WorkController(**PLAIN, use_eventloop=False).start, name=f"worker-{number}", daemon=True
        ).start()
    stop = Event()
    Thread(target=beat_until, args=[stop], name="beat", daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def require_redis() -> None:
    if not settings.REDIS_URL:
        raise Refusal("Set REDIS_URL. Without Redis, navsite serve runs the jobs itself.")
