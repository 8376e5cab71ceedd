"""A lane is the jobs that run one at a time: a fund's, or, of those with no fund, one kind's.

Whoever runs a lane holds a lock on the very connection that does the work. If the worker dies or the connection
is cut, PostgreSQL undoes the unfinished work and frees the lane together: there is no timeout to guess.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from django.db import Error, InterfaceError, connection
from django.db.models import QuerySet

from navsite.jobs.models import Job

# The server notices within a minute that a worker's machine has gone.
TAKE = """
    SELECT pg_try_advisory_lock(hashtextextended(%s, 0)), set_config('tcp_keepalives_idle', '30', false),
        set_config('tcp_keepalives_interval', '10', false), set_config('tcp_keepalives_count', '3', false)
"""
RELEASE = "SELECT pg_advisory_unlock(hashtextextended(%s, 0))"

_held: ContextVar[frozenset["Lane"]] = ContextVar("held", default=frozenset())


@dataclass(frozen=True)
class Lane:
    fund_id: int | None
    kind: str

    @classmethod
    def of(cls, fund_id: int | None, kind: str) -> "Lane":
        return cls(fund_id, "" if fund_id else kind)

    def jobs(self) -> QuerySet[Job]:
        return Job.due().filter(fund=self.fund_id) if self.fund_id else Job.due().filter(fund=None, kind=self.kind)

    @contextmanager
    def taken(self) -> Iterator[bool]:
        """Whether it was free. PostgreSQL would let a connection take its own lock twice, so that is checked here."""
        if self in _held.get() or not self._ask(TAKE):
            yield False
            return
        holder = connection.connection

        def only_while_held(execute: Callable[..., Any], *statement: Any) -> Any:
            if connection.connection is not holder:
                raise InterfaceError("The connection that held the lane was lost.")
            return execute(*statement)

        outer = _held.set(_held.get() | {self})
        try:
            with connection.execute_wrapper(only_while_held):
                yield True
        finally:
            _held.reset(outer)
            if connection.connection is holder:
                with suppress(Error):
                    self._ask(RELEASE)

    def _ask(self, sql: str) -> bool:
        with connection.cursor() as cursor:
            cursor.execute(sql, [f"jobs:{self.fund_id or self.kind}"])
            return cursor.fetchone()[0]
