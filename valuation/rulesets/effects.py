"""Pure: which lines a change of rules moves on one date, and which of the changes moved each."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal

from msgspec.structs import replace

from funds.rules.topics import Topic
from navsite.money import HUNDRED, ZERO
from navsite.records import Record
from valuation.engine.results import Line, Problem, Result, Totals

#: Only this many of a date's largest changes keep their reasons.
EXPLAINED = 40


class LineEffect(Record):
    #: None where the line is absent, or has no value.
    before: Line | None
    after: Line | None
    #: None if either side has a problem instead of a value. A liability that grows is negative.
    change: Decimal | None
    #: Each of these moves the line by itself. With none, it took several together, or an earlier date's NAV.
    topics: tuple[Topic, ...]

    @property
    def line(self) -> Line:
        line = self.after or self.before
        assert line
        return line


class DateEffect(Record):
    date: dt.date
    before: Totals
    after: Totals
    #: Largest first.
    lines: tuple[LineEffect, ...]
    problems_before: tuple[Problem, ...]
    problems_after: tuple[Problem, ...]
    #: Whether it is a NAV date under each ruleset.
    due_before: bool
    due_after: bool

    @property
    def change(self) -> Decimal | None:
        return None if self.before.nav is None or self.after.nav is None else self.after.nav - self.before.nav

    @property
    def per_cent(self) -> Decimal | None:
        return self.change / self.before.nav * HUNDRED if self.change is not None and self.before.nav else None


def _values(result: Result) -> dict[str, Decimal | None]:
    return {line.key: line.signed for line in result.lines} | dict.fromkeys(found.key for found in result.problems)


def moved_keys(one: Result, other: Result) -> set[str]:
    was, now = _values(one), _values(other)
    return {key for key in was | now if was.get(key, ZERO) != now.get(key, ZERO)}


def line_effects(before: Result, after: Result, alone: Mapping[Topic, Result]) -> tuple[LineEffect, ...]:
    """`alone` has the result with each one topic changed."""
    moved_by = {topic: moved_keys(before, result) for topic, result in alone.items()}
    old, new = ({line.key: line for line in result.lines} for result in (before, after))
    was, now = _values(before), _values(after)
    found = []
    for key in sorted(moved_keys(before, after) & (old.keys() | new.keys())):
        first, second = was.get(key, ZERO), now.get(key, ZERO)
        change = None if first is None or second is None else second - first
        found.append(LineEffect(old.get(key), new.get(key), change, tuple(t for t in alone if key in moved_by[t])))
    found.sort(key=lambda effect: (effect.change is not None, -abs(effect.change or ZERO)))
    return (*found[:EXPLAINED], *map(_unexplained, found[EXPLAINED:]))


def _unexplained(effect: LineEffect) -> LineEffect:
    before, after = (line and replace(line, trace=()) for line in (effect.before, effect.after))
    return replace(effect, before=before, after=after)
