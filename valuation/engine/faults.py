"""A failure of the engine itself. It blocks a line as a missing input does, but it is ours to mend, so it is logged."""

import logging

from navsite.reasons import Missing, Phrase, Reason

log = logging.getLogger(__name__)

FAULT = Phrase(
    "fault",
    "The program failed to work this out ({error}). Check the terms and figures entered for it. "
    "If they are right, tell an administrator: the server's log has the cause.",
)


def log_if_fault(error: Exception, key: str) -> None:
    if not isinstance(error, Missing):
        log.error("The engine raised an error", exc_info=error, extra={"line": key})


def why_blocked(error: Exception, key: str) -> Reason:
    log_if_fault(error, key)
    return error.reason if isinstance(error, Missing) else FAULT(error=type(error).__name__)
