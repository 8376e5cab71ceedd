"""The register of appraisers' reports by asset: which one applies, until when, and why the others do not."""

import datetime as dt
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from funds.models import Contract, Fund, Security
from funds.models.rulesets import in_force, versions_of
from navsite.api.queries import OnDate, query
from navsite.facts.records import records
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.reasons import Reason
from navsite.screens.forms import chosen_day
from navsite.screens.heading import Link
from navsite.screens.lists import PAGE_SIZE
from navsite.screens.registry import Menu, Request, page
from navsite.text import N_, Labelled
from valuation.desk.watch.appraisals import last_day
from valuation.engine.appraisals import verdicts
from valuation.engine.book import grouped
from valuation.engine.facts import appraisals as facts
from valuation.risk.models import Appraisal, Appraiser, Sanction

REPORTS_OF_EACH = 3


class Cover(Labelled):
    NONE = "blocked", N_("No report applies")
    ENDING = "awaiting", N_("Report expires soon")
    VALID = "in_force", N_("Report applies")


class Asset(NamedTuple):
    fund: Fund
    code: str
    cover: Cover
    expires_on: dt.date | None
    #: Latest first, each with why it does not apply.
    reports: list[tuple[Appraisal, Reason | None]]


def _assets(user: User, date: dt.date) -> Iterator[Asset]:
    appraisers = {row.code: row for row in records(Appraiser.objects.all(), facts.Appraiser)}
    sanctions = records(Sanction.objects.all(), facts.Sanction)
    stored = Appraisal.objects.for_user(user).select_related("fund", "appraiser")
    for fund, reports in grouped(stored, lambda row: row.fund).items():
        rules = in_force(versions_of(fund.pk), date).rules
        for code, rows in grouped(reports, lambda row: row.subject).items():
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
            shown = [each for position, each in enumerate(found) if each.applies or position < REPORTS_OF_EACH]
            yield Asset(
                fund, code, cover, last, [(known[each.report], None if each.applies else each.reason) for each in shown]
            )


@page("risk/appraisals/", "appraisal-register", STAFF, title=_("Appraisals by asset"), menu=Menu.RISK, order=59)
def register_of_reports(request: Request) -> HttpResponse:
    form, date = chosen_day(request.GET)
    assets = sorted(
        _assets(request.user, date), key=lambda row: (row.expires_on or dt.date.min, row.fund.code, row.code)
    )
    shown = Paginator(assets, PAGE_SIZE).get_page(request.GET.get("page"))
    codes = [asset.code for asset in shown]
    securities = {row.code: row for row in Security.objects.filter(code__in=codes)}
    contracts = {(row.fund_id, row.code): row for row in Contract.objects.for_user(request.user).filter(code__in=codes)}
    may_add = request.user.role in Appraisal.writers
    context = {
        "title": _("Appraisals by asset"),
        "buttons": [Link(_("Enter a new report"), reverse("appraisals:create"), primary=True)] if may_add else [],
        "form": form,
        "page": shown,
        "assets": [
            (row, contracts.get((row.fund.pk, row.code)) or securities.get(row.code, row.code)) for row in shown
        ],
    }
    return render(request, "desk/appraisals.html", context)


@query(None, "appraisal-register", _("Appraisals by asset"), STAFF, OnDate)
def register_json(user: User, date: dt.date) -> dict[str, Any]:
    return {
        "date": date,
        "results": [
            asset._asdict() | {"reports": [{"id": report.pk, "why_not": reason} for report, reason in asset.reports]}
            for asset in _assets(user, date)
        ],
    }
