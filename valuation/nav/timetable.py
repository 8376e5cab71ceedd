"""Marking the steps of a fund's timetable."""

import datetime as dt

from django.db import transaction

from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from funds.rules.closing import StepSign
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import Refusal
from valuation.nav.models import StepMark

MARKERS = ACCOUNTING | RISK


@transaction.atomic
def mark_step(user: User | None, fund: Fund, date: dt.date, number: int) -> StepMark:
    require(user, MARKERS, fund)
    steps = in_force(versions_of(fund.pk), date).rules.closing.timetable
    if not 1 <= number <= len(steps) or steps[number - 1].done is not StepSign.TICKED:
        raise Refusal("The timetable has no step {number} to mark.", number=number)
    mark, created = StepMark.objects.get_or_create(fund=fund, date=date, number=number, defaults={"done_by": user})
    if created:
        audit.record(user, Event.CREATED, mark)
    return mark


@transaction.atomic
def unmark_step(user: User | None, mark: StepMark) -> None:
    require(user, MARKERS, mark)
    audit.record(user, Event.DELETED, mark)
    mark.delete()
