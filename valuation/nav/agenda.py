"""Which NAV dates many funds have to close by a date, in a number of queries that does not depend on how many."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models import OuterRef, Q, QuerySet, Subquery

from funds.models import Fund, Operation, RulesetVersion
from funds.models.rulesets import rules_of
from funds.rules.general import NavDay
from funds.rules.schema import Ruleset
from navsite.dates import DAY, Calendar
from navsite.jobs.each_fund import failure_in
from navsite.people.models import User
from valuation.nav.models import Nav, NavState
from valuation.nav.schedule import DatedRules, dates_given, events_of

#: How far back unapproved dates are looked for: enough to reach the last two month ends.
LOOK_BACK = dt.timedelta(days=62)


@dataclass
class Agenda:
    fund: Fund
    #: Oldest first, up to the one in force on the date.
    versions: list[DatedRules]
    last_approved: dt.date | None
    #: The NAV dates after that, through the date.
    open_dates: list[dt.date] = field(default_factory=list)
    #: Earlier days that a late operation or event has since made NAV dates.
    skipped: list[dt.date] = field(default_factory=list)
    #: Why its dates could not be worked out. It then has neither dates nor rules.
    failure: str = ""

    @property
    def rules(self) -> Ruleset:
        return self.versions[-1].rules


def agendas(user: User | None, date: dt.date, calendar: Calendar) -> list[Agenda]:
    """For each of the user's funds that is kept here on the date, with portfolios under their pension fund."""
    funds = _kept(Fund.objects.for_user(user), date)
    try:
        found = _worked_out(funds, date, calendar)
    except Exception:  # Find whose it is, so that it does not hold up the rest.
        found = [row for fund in funds.values() for row in _alone(fund, date, calendar)]
    return sorted(found, key=lambda row: (funds.get(row.fund.parent_id, row.fund).code, bool(row.fund.parent_id)))


def agenda_of(fund: Fund, date: dt.date, calendar: Calendar) -> Agenda | None:
    """None if the fund is not kept here on the date. A failure is raised."""
    return next(iter(_worked_out(_kept(Fund.objects.filter(pk=fund.pk), date), date, calendar)), None)


def _kept(funds: QuerySet[Fund], date: dt.date) -> dict[Any, Any]:
    """By id, each with its `last_approved`."""
    approved = Nav.objects.filter(fund=OuterRef("pk"), state=NavState.APPROVED, date__lte=date).order_by("-date")
    dated = funds.annotate(last_approved=Subquery(approved.values("date")[:1]))
    return {fund.pk: fund for fund in dated if fund.kept_from <= date}


def _alone(fund: Any, date: dt.date, calendar: Calendar) -> list[Agenda]:
    try:
        return _worked_out({fund.pk: fund}, date, calendar)
    except Exception as error:
        return [Agenda(fund, [], fund.last_approved, failure=str(failure_in(fund, error)))]


@transaction.atomic
def _worked_out(funds: dict[int, Any], date: dt.date, calendar: Calendar) -> list[Agenda]:
    rules = _versions_by(funds, date)
    found = [Agenda(fund, rules[pk], fund.last_approved) for pk, fund in funds.items() if pk in rules]
    _add_open_dates(found, date, calendar)
    _drop_approved(found)
    return found


def _versions_by(fund_ids: Collection[int], date: dt.date) -> dict[int, list[DatedRules]]:
    """Each fund's versions that apply within the look-back."""
    versions = RulesetVersion.current().filter(fund__in=fund_ids).order_by("effective_from")
    chosen: dict[int, list[tuple[dt.date, int]]] = {}
    for fund_id, since, pk in versions.values_list("fund", "effective_from", "pk"):
        if since <= date - LOOK_BACK or fund_id not in chosen:
            chosen[fund_id] = [(since, pk)]
        elif since <= date:
            chosen[fund_id].append((since, pk))
    rules = rules_of([pk for own in chosen.values() for _since, pk in own])
    return {fund: [DatedRules(since, rules[pk]) for since, pk in own] for fund, own in chosen.items()}


def _add_open_dates(rows: list[Agenda], date: dt.date, calendar: Calendar) -> None:
    oldest = date - LOOK_BACK
    trading = [row.fund.pk for row in rows if any(NavDay.OPERATION_DAYS in v.rules.nav.dates for v in row.versions)]
    booked = Operation.current().filter(Q(date__gte=oldest) | Q(settle_date__gte=oldest), date__lte=date).order_by()
    booked = booked.filter(Q(fund__in=trading) | Q(fund__parent__in=trading))
    operations: dict[int | None, set[dt.date]] = defaultdict(set)
    for fund_id, parent_id, *days in booked.values_list("fund", "fund__parent", "date", "settle_date").distinct():
        for owner in (fund_id, parent_id):
            operations[owner].update(filter(None, days))
    events = events_of([row.fund for row in rows])
    for row in rows:
        fund = row.fund
        first = max(oldest, fund.kept_from, row.last_approved + DAY if row.last_approved else oldest)
        special = operations[fund.pk], events[fund.pk]
        row.open_dates = dates_given(fund, row.versions, calendar, (first, date), *special)
        marked = operations[fund.pk] | {event.date for event in events[fund.pk]}
        if named := {day for day in marked if oldest <= day < first and day <= date}:
            due = dates_given(fund, row.versions, calendar, (min(named), max(named)), *special)
            row.skipped = [day for day in due if day in named]


def _drop_approved(rows: list[Agenda]) -> None:
    funds, days = [row.fund.pk for row in rows if row.skipped], {day for row in rows for day in row.skipped}
    navs = Nav.objects.filter(fund__in=funds, date__in=days, state=NavState.APPROVED)
    approved = set(navs.order_by().values_list("fund", "date"))
    for row in rows:
        row.skipped = [day for day in row.skipped if (row.fund.pk, day) not in approved]
