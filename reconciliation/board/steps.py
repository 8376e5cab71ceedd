"""The steps of a fund's timetable for a date, and which are done."""

import datetime as dt
from contextlib import suppress
from typing import NamedTuple

from django.utils import timezone

from funds.rules.closing import StepSign, TimetableStep
from navsite.dates import Calendar
from navsite.reasons import Missing
from reconciliation.board.rows import Row
from valuation.nav.models import Nav, NavState, StepMark


class Step(NamedTuple):
    number: int
    rule: TimetableStep
    due: dt.datetime | None
    done_at: dt.datetime | None
    mark: StepMark | None

    @property
    def late(self) -> bool:
        return self.due is not None and (self.done_at or timezone.now()) > self.due


class Timetable(NamedTuple):
    row: Row
    #: By the time that they are due.
    steps: list[Step]

    @property
    def done(self) -> int:
        return sum(step.done_at is not None for step in self.steps)

    @property
    def overdue(self) -> bool:
        return any(step.late and step.done_at is None for step in self.steps)


def timetables(rows: list[Row], calendar: Calendar) -> list[Timetable]:
    """A portfolio follows its pension fund's, where that is on the board."""
    shown = {row.fund.pk for row in rows}
    own = [row for row in rows if row.date and row.agenda.rules.closing.timetable and row.fund.parent_id not in shown]
    stored = StepMark.objects.filter(fund__in=[row.fund.pk for row in own], date__in={row.date for row in own})
    marks = {(mark.fund_id, mark.date, mark.number): mark for mark in stored.select_related("done_by")}
    found = []
    for row in own:
        steps = []
        for number, rule in enumerate(row.agenda.rules.closing.timetable, 1):
            mark, due = marks.get((row.fund.pk, row.date, number)), None
            with suppress(Missing):
                due = rule.after(row.date, calendar) if row.date else None
            steps.append(Step(number, rule, due, _done_at(rule.done, row.nav, mark), mark))
        found.append(Timetable(row, sorted(steps, key=lambda step: (step.rule.working_days, step.rule.time))))
    return found


def _done_at(sign: StepSign, nav: Nav | None, mark: StepMark | None) -> dt.datetime | None:
    if sign is StepSign.TICKED:
        return mark.done_at if mark else None
    if nav is None or nav.state is NavState.BLOCKED:
        return None
    return nav.calculated_at if sign is StepSign.CALCULATED else nav.approved_at
