"""Calculation, approval, recalculation and verification as jobs."""

import datetime as dt
from collections.abc import Collection

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from funds.models import Fund
from navsite.chain.heads import read_head
from navsite.dates import Calendar
from navsite.jobs.each_fund import for_each_fund
from navsite.jobs.kinds import Progress, job, unwatched
from navsite.jobs.models import Job
from navsite.jobs.schedules import daily, every
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.text import N_, Refusal, day
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav import corrections
from valuation.nav.agenda import agenda_of, agendas
from valuation.nav.approval import approve_all, require_chief
from valuation.nav.calculation import check_date
from valuation.nav.daily import calculate_and_look_back
from valuation.nav.models import Nav, Recalculation, RecalculationState, Watch
from valuation.nav.recalculation import notice
from valuation.nav.reminders import remind
from valuation.nav.verify import VERIFIERS, verify

#: More drafts than this are approved by a job, which shows progress.
APPROVED_AT_ONCE = 10


def board_url(date: dt.date) -> str:
    return f"{reverse('board')}?date={day(date)}"


def _fund(running: Job) -> Fund:
    if running.fund is None:
        raise Refusal("The fund no longer exists.")
    return running.fund


@job("nav.calculate", N_("NAV calculation"))
def calculation(running: Job, progress: Progress, date: str, last_due: bool = False) -> str:
    """With `last_due`, up to the fund's last open NAV date by `date`, if it has any."""
    fund, through = _fund(running), dt.date.fromisoformat(date)
    if last_due:
        agenda = agenda_of(fund, through, Calendar(calendar_exceptions()))
        if not (agenda and agenda.open_dates):
            return board_url(through)
        through = agenda.open_dates[-1]
    return calculate_and_look_back(running.user, fund, through, progress).get_absolute_url()


def start_calculation(user: User | None, fund: Fund, date: dt.date) -> Job:
    require(user, ACCOUNTING, fund)
    check_date(fund, date)
    return calculation.start(user, fund.pk, date=date)


@transaction.atomic
def start_all_calculations(user: User | None, date: dt.date) -> list[Job]:
    """A job for each fund, up to its last NAV date by `date`. A pension total's job covers its portfolios."""
    require(user, ACCOUNTING)
    calendar = Calendar(calendar_exceptions())
    calendar.is_working(date)  # A year with no calendar has no NAV dates: say why.
    found = agendas(user, date, calendar)
    last = {row.fund: row.open_dates[-1] for row in found if row.open_dates}
    covered = {(fund.pk, day) for fund, day in last.items()}
    started = [
        calculation.start(user, fund.pk, date=day) for fund, day in last.items() if (fund.parent_id, day) not in covered
    ]
    # Where a fund's dates are unknown, its own job tries again and records the failure.
    return started + [calculation.start(user, row.fund.pk, date=date, last_due=True) for row in found if row.failure]


def _approve(user: User | None, seen: Collection[str], ticked: Collection[str], progress: Progress = unwatched) -> Nav:
    approved, refusals = approve_all(user, seen, progress, ticked)
    if refusals and not approved and len(refusals) == 1:
        raise refusals[0]
    if refusals:
        why = "\n".join(map(str, refusals))
        raise Refusal("NAVs approved: {count}. The rest were not:\n{why}", count=len(approved), why=why)
    return max(approved, key=lambda nav: (nav.date, nav.fund.parent_id is None))


@job("nav.approve", N_("Approval of NAVs"))
def approval(running: Job, progress: Progress, seen: list[str], ticked: Collection[str] = ()) -> str:
    return board_url(_approve(running.user, seen, ticked, progress).date)


def start_approval(user: User | None, seen: Collection[str], ticked: Collection[str] = ()) -> Nav | Job:
    """The latest NAV approved; or, for many, the job that will approve them."""
    require_chief(user)
    if len(seen) <= APPROVED_AT_ONCE:
        return _approve(user, seen, ticked)
    return approval.start(user, seen=sorted(seen), ticked=sorted(ticked))


@job("nav.look_back", N_("Check of the data behind approved NAVs"))
def look_back(running: Job, progress: Progress) -> str:
    found = notice(running.user, _fund(running))
    return found.get_absolute_url() if found else f"{reverse('recalculations:list')}?fund={running.fund_id}"


def start_look_back(user: User | None, fund: Fund) -> Job:
    require(user, ACCOUNTING, fund)
    return look_back.start(user, fund.pk)


def _look_back_at_all(progress: Progress, *, quick: bool) -> str:
    for_each_fund(list(Fund.objects.all()), lambda fund: notice(None, fund, quick=quick), progress)
    return reverse("recalculations:list")


@job(
    "nav.watch",
    N_("Hourly check of the data behind approved NAVs"),
    schedule=every(minutes=60),
    wanted=Watch.objects.exists,
)
def hourly_watch(running: Job, progress: Progress) -> str:
    return _look_back_at_all(progress, quick=True)


@job(
    "nav.watch_all",
    N_("Nightly check of the data behind approved NAVs"),
    schedule=daily("02:30"),
    wanted=Watch.objects.exists,
)
def nightly_watch(running: Job, progress: Progress) -> str:
    return _look_back_at_all(progress, quick=False)


@job("nav.correct", N_("Correction of NAVs"))
def correction(running: Job, progress: Progress, recalculation: int, seen: str, ticked: Collection[str] = ()) -> str:
    row = Recalculation.objects.get(pk=recalculation)
    if (row.state, row.decided_by) != (RecalculationState.CORRECTED, running.user):  # not a second run
        corrections.correct(running.user, row, seen, progress, ticked)
    if row.fund.parent:
        look_back.start(None, row.fund.parent_id)
    return row.get_absolute_url()


def start_correction(user: User | None, row: Recalculation, seen: str, ticked: Collection[str] = ()) -> Job:
    corrections.check_correction(user, row, seen, ticked)
    return correction.start(user, row.fund_id, recalculation=row.pk, seen=seen, ticked=sorted(ticked))


@job("nav.verify", N_("Check of seals"))
def verification(running: Job, progress: Progress, heads: Collection[str] = ()) -> str:
    return verify(running.user, progress, heads).get_absolute_url()


def start_verification(user: User | None, head: str = "") -> Job:
    require(user, VERIFIERS)
    return verification.start(user, heads=[read_head(head)]) if head else verification.start(user)


@job(
    "nav.remind",
    N_("Reminder of NAV deadlines"),
    schedule=daily("16:00"),
    wanted=lambda: bool(settings.SMTP_URL),
)
def reminder(running: Job, progress: Progress) -> str:
    remind(timezone.localdate(), progress)
    return ""
