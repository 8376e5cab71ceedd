"""Telling the workers about jobs. A lost message loses nothing: the scheduler sends another."""

import logging
import time

log = logging.getLogger(__name__)

REST_AFTER_FAILURE_SECONDS = 2
_resting_until = 0.0


def announce(job_id: int) -> None:
    """After a failure the broker is left alone for a moment, or a batch of jobs would wait out a timeout for each."""
    global _resting_until
    from navsite.celery import run_job

    if time.monotonic() < _resting_until:
        return
    try:
        run_job.delay(job_id)
    except _failures() as error:
        _resting_until = time.monotonic() + REST_AFTER_FAILURE_SECONDS
        log.warning("The broker is unreachable; the job will wait", extra={"job": job_id, "cause": error})


def backlog() -> int | None:
    """How many messages wait for a worker, or None if the broker is unreachable."""
    from navsite.celery import QUEUE, app

    try:
        with app.connection_for_write() as connection:
            return connection.default_channel.queue_declare(QUEUE).message_count
    except _failures():
        return None


def _failures() -> tuple[type[Exception], ...]:
    from kombu.exceptions import KombuError
    from redis import RedisError

    return KombuError, RedisError, OSError
