"""Monitoring as a job: every morning and evening, and on request."""

import datetime as dt
from collections.abc import Sequence

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from funds.models import Fund
from navsite.jobs.each_fund import for_each_fund
from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.jobs.schedules import daily
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import N_, Refusal
from valuation.desk.models import Monitored, Task
from valuation.desk.monitoring import monitor
from valuation.desk.tasks import alike


@job("desk.monitor", N_("Risk monitoring"), schedule=daily("07:30", "21:00"), wanted=lambda: Fund.objects.exists())
def monitoring(running: Job, progress: Progress, date: str = "", only: Sequence[int] = ()) -> str:
    """The job's fund; or its user's, all or `only` these. One that cannot be monitored does not hold up the rest."""
    day = dt.date.fromisoformat(date) if date else timezone.localdate()
    chosen = Fund.objects.filter(pk=running.fund_id) if running.fund_id else Fund.objects.for_user(running.user)
    funds = [fund for fund in (chosen.filter(pk__in=only) if only else chosen) if fund.kept_from <= day]
    for_each_fund(funds, lambda fund: monitor(fund, day), progress)
    return reverse("risk-desk")


def start_monitoring(user: User | None, date: dt.date) -> Job:
    require(user, RISK | ACCOUNTING)
    if date > timezone.localdate():
        raise Refusal("This date has not come yet.")
    return monitoring.start(user, date=date)


def monitor_again(funds: QuerySet[Fund], since: dt.date) -> None:
    """After a change in force from `since`, in those of the funds that are being monitored."""
    for mark in Monitored.objects.filter(fund__in=funds):
        monitoring.start(None, mark.fund_id, date=max(mark.date, min(since, timezone.localdate())))


def recheck(user: User, task: Task) -> Job:
    """Monitor again each of the user's funds that has this finding."""
    require(user, RISK | ACCOUNTING, task)
    funds = sorted({task.fund_id, *alike(user, task).values_list("fund", flat=True)})
    return monitoring.start(user, date=Monitored.objects.get(fund=task.fund_id).date, only=funds)
