"""Stored appraisers' reports: which one applies to each asset, and what a new one does to the tasks."""

import datetime as dt
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet

from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from navsite.facts import services
from navsite.facts.records import records
from navsite.people.models import User
from navsite.reasons import Reason
from navsite.text import N_, Labelled
from valuation.desk.tasks import finish, open_tasks
from valuation.desk.watch.alerts import TaskKind
from valuation.desk.watch.appraisals import last_day
from valuation.engine.appraisals import verdicts
from valuation.engine.book import grouped
from valuation.engine.facts import appraisals as facts
from valuation.risk.models import Appraisal, Appraiser, Sanction


class Cover(Labelled):
    NONE = "blocked", N_("No report applies")
    ENDING = "awaiting", N_("Report expires soon")
    VALID = "in_force", N_("Report applies")


class Judged(NamedTuple):
    report: Appraisal
    why_not: Reason | None


class Asset(NamedTuple):
    """A security or a contract in one fund."""

    fund: Fund
    code: str
    cover: Cover
    expires_on: dt.date | None
    #: Latest first.
    reports: list[Judged]


def assets(reports: QuerySet[Any], date: dt.date) -> Iterator[Asset]:
    """The subjects of these reports, each by its own fund's rules."""
    authors = reports.values("appraiser")
    appraisers = {row.code: row for row in records(Appraiser.objects.filter(pk__in=authors), facts.Appraiser)}
    sanctions = records(Sanction.objects.filter(appraiser__in=authors), facts.Sanction)
    stored = reports.select_related("fund", "appraiser").order_by("fund__name")
    for fund, of_fund in grouped(stored, lambda row: row.fund).items():
        rules = in_force(versions_of(fund.pk), date).rules
        for code, rows in grouped(of_fund, lambda row: row.subject).items():
            known = {
                facts.Appraisal(code, row.valued_on, row.received_on, row.value, row.appraiser.code): row
                for row in rows
            }
            found = verdicts(rules.securities.appraisals, date, known, appraisers, sanctions)
            cover, last = Cover.NONE, None
            if applying := next((each for each in found if each.applies), None):
                last = last_day(applying.report.valued_on, rules.securities.appraisals.months)
                ending = (last - date).days <= rules.credit.monitoring.appraisals.notice_days
                cover = Cover.ENDING if ending else Cover.VALID
            judged = [Judged(known[each.report], None if each.applies else each.reason) for each in found]
            yield Asset(fund, code, cover, last, judged)


@transaction.atomic
def save_report(user: User, report: Appraisal, reason: str = "") -> Appraisal:
    """One that applies in place of the report that a task is about closes that task."""
    services.save(user, report, reason)
    about = Q(security__code=report.subject) | Q(contract__code=report.subject)
    kinds = (TaskKind.APPRAISAL_EXPIRES, TaskKind.APPRAISAL_OWED)
    others = Appraisal.objects.filter(fund=report.fund_id, subject=report.subject)
    for task in open_tasks().filter(about, fund=report.fund_id, kind__in=kinds).exclude(since__gte=report.valued_on):
        [asset] = assets(others, max(task.found_on, report.received_on))
        if Judged(report, None) in asset.reports:
            finish(open_tasks().filter(pk=task.pk), user, outcome=str(report))
    return report
