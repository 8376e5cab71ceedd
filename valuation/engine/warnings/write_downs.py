"""A write-down that nobody decided is a warning on the NAV on which it begins, and again when it deepens."""

import datetime as dt
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from navsite.money import total
from navsite.reasons import Phrase, Reason
from navsite.text import N_, day
from valuation.engine.book import Book, Sheet, grouped
from valuation.engine.results import Problem
from valuation.engine.warnings.losses import Cause, Loss, losses

WRITTEN_DOWN = Phrase(
    "write_down.inferred",
    "{sign:Sign}, since {day:date}: {amount:money} RUB is written off, and {value:money} RUB is left.",
)
REVALUED = Phrase(
    "write_down.revalued",
    "{sign:Sign}, since {day:date}: what it owes now bears more credit risk, and is valued at {value:money} RUB.",
)
WORTHLESS = Phrase("write_down.worthless", "{sign:Sign}, since {day:date}: its securities are valued at zero.")
UNPRICED = Phrase(
    "write_down.unpriced",
    "No method gives a price, so it is valued at zero: {amount:money} RUB is written off.",
)
NEVER_PRICED = Phrase(
    "write_down.never_priced", "No method gives a price, so it is valued at zero. The last NAV gives none either."
)
REACHED = Phrase(
    "write_down.reached",
    "The lines that it has reached:",
    columns=[
        (N_("Name"), ""),
        (N_("Section"), "Section"),
        (N_("Written off, RUB"), "money"),
        (N_("Value, RUB"), "money"),
    ],
)

_CODES = {phrase.code for phrase in (WRITTEN_DOWN, REVALUED, WORTHLESS, UNPRICED, NEVER_PRICED)}


def write_downs_among(warnings: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(warning for warning in warnings if warning.reason.code in _CODES)


def warn_of_write_downs(book: Book, sheet: Sheet) -> dict[str, tuple[str, ...]]:
    """One warning for each debtor. Returns each written-down line's stages, for the next NAV to compare with."""
    found, before = list(losses(book, sheet)), book.inputs.carried.write_downs if book.inputs.carried else {}
    deeper = (loss._replace(causes=_new_causes(loss, before.get(loss.key, ()))) for loss in found)
    for key, reached in sorted(grouped((loss for loss in deeper if loss.causes), _subject).items()):
        first = reached[0]
        name = first.name if key == first.key else book.counterparties[first.debtor].name
        sheet.warn(key, _warning(sorted(reached, key=lambda loss: loss.key), name), name)
    return dict(sorted((loss.key, loss.stages) for loss in found))


def _new_causes(loss: Loss, known: tuple[str, ...]) -> tuple[Cause, ...]:
    return tuple(cause for cause in loss.causes if not set(cause.stages) <= set(known))


def _subject(loss: Loss) -> str:
    """The want of a price is no trouble of the issuer's."""
    return f"counterparty:{loss.debtor}" if loss.debtor and any(cause.sign for cause in loss.causes) else loss.key


def _name(loss: Loss) -> str:
    """A security's payments are told apart by their dates."""
    with suppress(ValueError):
        if loss.key.count(":") > 1:
            return f"{loss.name}, {day(dt.date.fromisoformat(loss.key.rpartition(':')[2]))}"
    return loss.name


def _gravity(cause: Cause) -> tuple[bool, bool, dt.date, str]:
    """The gravest comes first, and of those the oldest."""
    return cause.sign is None, "default" not in cause.stages, cause.since, cause.sign or ""


def _warning(reached: list[Loss], name: str) -> Reason:
    causes = sorted((cause for loss in reached for cause in loss.causes), key=_gravity)
    reasons: list[Reason] = []
    for reason in (reason for cause in causes for reason in cause.reasons):
        if reason not in reasons:
            reasons.append(reason)
    amount, value = total(loss.amount for loss in reached if loss.amount), total(loss.value for loss in reached)
    rows = [(_name(loss) or name, loss.section, loss.amount, loss.value) for loss in reached]
    figures: dict[str, Any] = {"amount": amount, "value": value, "lines": [loss.key for loss in reached]}
    if sign := causes[0].sign:
        phrase = WRITTEN_DOWN if amount else REVALUED if value else WORTHLESS
        figures |= {"sign": sign, "day": causes[0].since}
    else:
        phrase = UNPRICED if amount else NEVER_PRICED
    return phrase(details=[*reasons, REACHED(rows=rows)], **figures)
