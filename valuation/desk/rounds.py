"""Monitoring as a job: every morning and evening, and on request."""

import datetime as dt

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from funds.models import Fund
from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.jobs.schedules import daily
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, RISK
from navsite.text import N_, Refusal
from valuation.desk.models import Monitored, Task
from valuation.desk.monitoring import monitor


@job("desk.monitor", N_("Risk monitoring"), schedule=daily("07:30", "21:00"), wanted=lambda: Fund.objects.exists())
def monitoring(running: Job, progress: Progress, date: str = "") -> str:
    """The job's fund, or all of its user's. One that cannot be monitored does not hold up the rest."""
    day, refused = dt.date.fromisoformat(date) if date else timezone.localdate(), []
    chosen = Fund.objects.filter(pk=running.fund_id) if running.fund_id else Fund.objects.for_user(running.user)
    funds = [fund for fund in chosen if fund.kept_from <= day]
    for done, fund in enumerate(funds):
        progress(done, len(funds))
        try:
            monitor(fund, day)
        except Refusal as refusal:
            refused.append(f"{fund}: {refusal}")
    if refused:
        raise Refusal("These funds could not be monitored. {causes}", causes=" ".join(refused))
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


def recheck(user: User | None, task: Task) -> Job:
    require(user, RISK | ACCOUNTING, task)
    return monitoring.start(user, task.fund_id, date=Monitored.objects.get(fund=task.fund_id).date)
