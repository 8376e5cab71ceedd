"""The what-if as a job."""

import datetime as dt

from django.urls import reverse
from django.utils import timezone

from navsite.jobs.kinds import Progress, job
from navsite.jobs.models import Job
from navsite.people.access import require
from navsite.people.models import User
from navsite.text import N_, Refusal
from valuation.nav import packing
from valuation.nav.calculation import check_date
from valuation.rulesets.models import Amendment, WhatIf
from valuation.rulesets.models.amendments import AUTHORS, DECIDERS
from valuation.rulesets.what_if import effects

TRIERS = AUTHORS | DECIDERS
LONGEST_DAYS = 366


def start_what_if(user: User | None, amendment: Amendment, first: dt.date, last: dt.date) -> Job:
    require(user, TRIERS, amendment)
    check_date(amendment.fund, first)
    if not first <= last <= timezone.localdate():
        raise Refusal("Choose a past period whose first date is not after its last.")
    if (last - first).days >= LONGEST_DAYS:
        raise Refusal("Choose a period of at most a year.")
    _ = amendment.rules  # A draft with errors is refused now rather than in the job.
    return what_if.start(user, amendment.fund_id, amendment=amendment.pk, first=first, last=last)


@job("rulesets.what_if", N_("Trying the amended rules on past dates"))
def what_if(running: Job, progress: Progress, amendment: int, first: str, last: str) -> str:
    row = Amendment.objects.select_related("fund").get(pk=amendment)
    rules, since, until = row.rules, dt.date.fromisoformat(first), dt.date.fromisoformat(last)
    packed = packing.pack(list(effects(row.fund, rules, since, until, progress)))
    found = {"document": rules.to_json(), "first": since, "last": until, "packed_dates": packed}
    WhatIf.objects.update_or_create(amendment=row, defaults=found)
    return reverse("amendment-effect", args=[row.pk])
