"""Showing how far a job has got, and learning that it has been cancelled."""

import time
from contextlib import suppress
from typing import Any

from django.db import DEFAULT_DB_ALIAS, Error, connection, connections

from navsite.jobs.cancelling import Cancelled

AT_MOST_EVERY_SECONDS = 0.25
NOTE = """
    UPDATE jobs_job SET done = %s, total = %s
    WHERE id = (SELECT id FROM jobs_job WHERE id = %s FOR NO KEY UPDATE SKIP LOCKED)
    RETURNING cancelled_by_id
"""


class Reporter:
    """From inside the work's own transaction nobody would see it, so there it goes by a second connection."""

    def __init__(self, job_id: int) -> None:
        self.job_id, self.done, self.total = job_id, 0, 0
        self._noted_at = float("-inf")
        self._aside: Any = None

    def __call__(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if time.monotonic() - self._noted_at < AT_MOST_EVERY_SECONDS:
            return
        self._noted_at = time.monotonic()
        if not connection.in_atomic_block:
            self._note(connection)
            return
        self._aside = self._aside or connections.create_connection(DEFAULT_DB_ALIAS)
        with suppress(Error):
            self._note(self._aside)

    def _note(self, through: Any) -> None:
        with through.cursor() as cursor:
            cursor.execute(NOTE, [self.done, self.total, self.job_id])
            if any(cursor.fetchone() or ()):
                raise Cancelled

    def close(self) -> None:
        if self._aside:
            self._aside.close()
