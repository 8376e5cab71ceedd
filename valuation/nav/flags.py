"""What deserves a look before a draft is approved. A flag never blocks.

The engine's own warnings, such as an overdrawn account, are kept with these.
"""

import datetime as dt
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple, Self

from funds.rules.closing import Review
from navsite.dates import Calendar
from navsite.money import HUNDRED
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.results import Line, Problem, Result
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.models import Nav, NavLine

UNIT_PRICE_MOVED = Phrase(
    "review.unit_price", "The unit price has moved by {move:n2}% since {since:date}: from {was:exact} to {now:exact}."
)
NAV_MOVED = Phrase("review.nav", "The NAV has moved by {move:n2}% since {since:date}: from {was:money} to {now:money}.")
PRICE_MOVED = Phrase("review.price", "The price has moved by {move:n2}% since {since:date}: from {was:n} to {now:n}.")
STALE = Phrase("review.stale", "The price is of {day:date}, not of the NAV date.")
METHOD_CHANGED = Phrase("review.method", "The method of valuation is not the one used on {since:date}.")
LEVEL_CHANGED = Phrase("review.level", "The fair-value level has changed since {since:date}: from {was} to {now}.")
NOT_POSITIVE = Phrase("review.not_positive", "The NAV is not above zero.")


class Previous(NamedTuple):
    """The NAV that feeds another, and its lines: as stored, or as just calculated."""

    nav: Nav | None
    lines: Iterable[Any]

    @classmethod
    def of(cls, nav: Nav) -> Self:
        found = nav.previous()
        stored = NavLine.objects.filter(nav=found) if found else NavLine.objects.none()
        return cls(found, stored.values_list("key", "method", "level", "price", named=True))


def flags_of(nav: Nav, result: Result, known: Previous | None = None) -> tuple[Problem, ...]:
    if result.nav is None:
        return ()
    review, calendar = nav.ruleset.rules.closing.review, Calendar(calendar_exceptions())
    previous, lines = known or Previous.of(nav)
    before = {row.key: row for row in lines}
    flags = [Problem("nav", reason) for reason in _of_totals(result, previous, review)]
    for line in result.lines:
        if line.key.startswith("portfolio:"):  # flagged on the portfolio's own NAV
            continue
        reasons = []
        if line.security and line.price_date and _stale(line.price_date, nav.date, review, calendar):
            reasons.append(STALE(day=line.price_date))
        if previous and line.key in before:
            reasons += _since(previous.date, before[line.key], line, review)
        flags += (Problem(line.key, reason, line.name) for reason in reasons)
    return (*flags, *result.warnings)


def _move(phrase: Phrase, since: dt.date, was: Decimal | None, now: Decimal | None, limit: Decimal) -> Iterator[Reason]:
    if was and now is not None and was != now and abs(move := (now - was) / abs(was) * HUNDRED) >= limit:
        yield phrase(move=move, since=since, was=was, now=now)


def _of_totals(result: Result, previous: Nav | None, review: Review) -> Iterator[Reason]:
    if result.nav is not None and result.nav <= 0:
        yield NOT_POSITIVE()
    if previous and result.units is None:
        yield from _move(NAV_MOVED, previous.date, previous.nav, result.nav, review.unit_price_move)
    elif previous:
        yield from _move(
            UNIT_PRICE_MOVED, previous.date, previous.unit_price, result.unit_price, review.unit_price_move
        )


def _stale(day: dt.date, date: dt.date, review: Review, calendar: Calendar) -> bool:
    try:
        return calendar.exceeds(day, date, review.price_age, working=True)
    except Missing:
        return True


def _since(since: dt.date, before: Any, line: Line, review: Review) -> Iterator[Reason]:
    if before.level != line.level and before.level and line.level:
        yield LEVEL_CHANGED(since=since, was=before.level, now=line.level)
    elif before.method != line.method:
        yield METHOD_CHANGED(since=since)
    if line.security:
        yield from _move(PRICE_MOVED, since, before.price, line.price, review.price_move)
