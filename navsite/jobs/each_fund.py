"""Work over many funds, in which one fund's failure does not hold up the rest."""

import logging
from collections.abc import Callable, Sequence
from typing import TypeVar

from django.db import InterfaceError, OperationalError, connection

from navsite.jobs.kinds import Progress
from navsite.reasons import Missing
from navsite.text import Refusal

log = logging.getLogger(__name__)

F = TypeVar("F")


def failure_in(fund: object, error: Exception) -> Refusal:
    """The fund's name with the cause. A lost connection is no fund's failure, and is raised again."""
    if isinstance(error, Refusal | Missing):
        return Refusal("{fund}: {cause}", fund=str(fund), cause=str(error))
    if isinstance(error, OperationalError | InterfaceError) and not connection.is_usable():
        raise error
    log.error("Work on a fund raised an error", exc_info=error, extra={"fund": str(fund)})
    return Refusal("{fund}: an internal error. The server's log has the cause.", fund=str(fund))


def for_each_fund(funds: Sequence[F], work: Callable[[F], object], progress: Progress) -> None:
    """Do the work for every fund, and then refuse with the names of those for which it failed."""
    failures = []
    for done, fund in enumerate(funds):
        progress(done, len(funds))
        try:
            work(fund)
        except Exception as error:
            failures.append(failure_in(fund, error))
    if failures:
        raise Refusal(
            "Funds done: {done} of {count}. These failed:\n{causes}",
            done=len(funds) - len(failures),
            count=len(funds),
            causes="\n".join(map(str, failures)),
        )
