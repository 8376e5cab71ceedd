"""Calculation as a job."""

import datetime as dt

from funds.models import Fund
from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.text import N_, Refusal
from valuation.nav.calculation import calculate, check_date


@job("nav.calculate", N_("NAV calculation"))
def calculation(running: Job, progress: Progress, date: str) -> str:
    if running.fund is None:
        raise Refusal("The fund no longer exists.")
    return calculate(running.user, running.fund, dt.date.fromisoformat(date), progress).get_absolute_url()


def start_calculation(user: User | None, fund: Fund, date: dt.date) -> Job:
    require(user, ACCOUNTING, fund)
    check_date(fund, date)
    return calculation.start(user, fund.pk, date=date)
