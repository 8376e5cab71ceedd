"""Where each fund stands on a date. The number of queries does not depend on the number of funds."""

import datetime as dt
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from django.db.models import OuterRef, Q, Subquery
from django.utils import timezone

from funds.models import Fund
from navsite.dates import Calendar
from navsite.jobs.models import UNFINISHED, Job, JobState
from navsite.people.models import User
from navsite.reasons import Missing
from navsite.text import N_, Labelled
from reconciliation.standing import agreements
from valuation.nav import layout
from valuation.nav.agenda import Agenda, agendas
from valuation.nav.jobs import calculation
from valuation.nav.models import Nav, NavState, Recalculation
from valuation.nav.staleness import stale


class PendingNav(Labelled):
    NOT_CALCULATED = "not_calculated", N_("Not calculated yet")
    CALCULATING = "calculating", N_("Being calculated")
    NOT_DUE = "not_due", N_("No NAV is due")
    DATES_UNKNOWN = "dates_unknown", N_("NAV dates could not be worked out")


@dataclass
class Row:
    agenda: Agenda
    #: The board's date if the fund has or needs a NAV then; otherwise its latest NAV date before.
    date: dt.date | None
    nav: Nav | None = None
    #: A `PendingNav`, the NAV's own state, or once it is approved its standing with the depositary.
    state: Labelled = PendingNav.NOT_DUE
    #: Of its oldest NAV date that is not approved.
    deadline: dt.datetime | None = None
    stale: bool = False
    recalculation: Recalculation | None = None
    #: Why its last calculation failed, or its dates are unknown.
    error: str = ""
    #: The date of its latest bank or broker's statement.
    last_statement: dt.date | None = None
    #: What has not arrived or does not agree, each with the address that shows it.
    gaps: list[tuple[str, str]] = field(default_factory=list)
    #: Its NAVs that have write-downs: the one shown, and earlier drafts.
    written_down: list[Nav] = field(default_factory=list)

    @property
    def fund(self) -> Fund:
        return self.agenda.fund

    @property
    def earlier(self) -> list[dt.date]:
        """Its NAV dates before this one that are not approved."""
        return [date for date in self.agenda.open_dates if date != self.date]

    @property
    def statement_is_older(self) -> bool:
        """Worth saying, but no fault: a bank sends none for a day without payments."""
        is_open = self.date in self.agenda.open_dates
        return bool(is_open and self.date and self.last_statement and self.last_statement < self.date)

    @property
    def late(self) -> bool:
        return self.deadline is not None and timezone.now() > self.deadline

    @property
    def move(self) -> Decimal | None:
        """Of the unit price since the previous NAV, in per cent."""
        change = self.nav and layout.change(self.nav.unit_price, getattr(self.nav, "previous_price", None))
        return change[1] if change else None


def rows_on(user: User, date: dt.date, calendar: Calendar) -> list[Row]:
    listed = [_row(agenda) for agenda in agendas(user, date, calendar)]
    rows = [row for row in listed if not row.agenda.failure]
    by_fund = {row.fund.pk: row for row in rows}
    _add_navs(by_fund, date)
    _add_write_downs(by_fund, date)
    _mark_stale(rows)
    _add_states(rows)
    _add_jobs(by_fund)
    for found in Recalculation.undecided().filter(fund__in=by_fund).defer("packed_finding"):
        by_fund[found.fund_id].recalculation = found
    for row in rows:
        with suppress(Missing):
            for oldest in row.agenda.open_dates[:1]:
                row.deadline = row.agenda.rules.closing.deadline.after(oldest, calendar)
    return listed


def _row(agenda: Agenda) -> Row:
    if agenda.failure:
        return Row(agenda, None, state=PendingNav.DATES_UNKNOWN, error=agenda.failure)
    return Row(agenda, agenda.open_dates[-1] if agenda.open_dates else agenda.last_approved)


def _add_navs(rows: dict[int, Row], date: dt.date) -> None:
    funds_by_date = defaultdict(list, {date: list(rows)})
    for fund_id, row in rows.items():
        if row.date and row.date != date:
            funds_by_date[row.date].append(fund_id)
    wanted = Q(*(Q(date=day, fund__in=funds) for day, funds in funds_by_date.items()), _connector=Q.OR)
    previous = Nav.feeding().filter(fund=OuterRef("fund"), date__lt=OuterRef("date")).order_by("-date")
    navs = Nav.standing().filter(wanted).annotate(previous_price=Subquery(previous.values("unit_price")[:1]))
    for nav in navs.order_by("date"):
        rows[nav.fund_id].nav, rows[nav.fund_id].date = nav, nav.date


def _add_write_downs(rows: dict[int, Row], date: dt.date) -> None:
    shown = Q(pk__in=[row.nav.pk for row in rows.values() if row.nav])
    drafts = Q(fund__in=rows, date__lte=date, state=NavState.DRAFT, scheduled=True)
    for nav in Nav.standing().filter(shown | drafts, write_down_count__gt=0).order_by("date"):
        rows[nav.fund_id].written_down.append(nav)


def _mark_stale(rows: list[Row]) -> None:
    """A total is stale with any of its portfolios."""
    drafts = [(row, row.nav) for row in rows if row.nav and not row.nav.sealed]
    reached = stale([nav for _row, nav in drafts])
    totals = {row.fund.parent_id for row, nav in drafts if nav.pk in reached}
    for row, nav in drafts:
        row.stale = nav.pk in reached or row.fund.pk in totals


def _add_states(rows: list[Row]) -> None:
    served = [row.nav.pk for row in rows if row.nav and row.nav.state is NavState.APPROVED and row.fund.depositary_id]
    standing = agreements(served)
    for row in rows:
        if row.nav:
            row.state = standing.get(row.nav.pk) or row.nav.state
        elif row.date:
            row.state = PendingNav.NOT_CALCULATED


def _add_jobs(rows: dict[int, Row]) -> None:
    recent = UNFINISHED | Q(created_at__gte=timezone.now() - dt.timedelta(days=1))
    jobs = Job.objects.filter(recent, kind=calculation.name, fund__in=rows).order_by("fund_id", "-id")
    for job in jobs.distinct("fund_id"):
        row = rows[job.fund_id]
        if not job.finished:
            row.state = PendingNav.CALCULATING
        elif job.state is JobState.FAILED and not (row.nav and row.nav.sealed):
            row.error = job.error
