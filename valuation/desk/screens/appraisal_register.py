"""The register of appraisers' reports by asset: which one applies, until when, and why the others do not."""

import datetime as dt
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from funds.models import Contract, Security
from navsite.api.queries import OnDate, query
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.forms import chosen_day
from navsite.screens.heading import Link
from navsite.screens.lists import PAGE_SIZE
from navsite.screens.registry import Menu, Request, page
from valuation.desk.appraisals import Asset, assets
from valuation.risk.models import Appraisal

REPORTS_OF_EACH = 3


def _register(user: User, date: dt.date) -> list[Asset]:
    """The soonest to expire first, each with its latest reports and the one that applies."""
    found = [
        asset._replace(
            reports=[each for n, each in enumerate(asset.reports) if n < REPORTS_OF_EACH or not each.why_not]
        )
        for asset in assets(Appraisal.objects.for_user(user), date)
    ]
    return sorted(found, key=lambda asset: (asset.expires_on or dt.date.min, asset.fund.name, asset.code))


@page("risk/appraisals/", "appraisal-register", STAFF, title=_("Appraisals by asset"), menu=Menu.RISK, order=59)
def register_of_reports(request: Request) -> HttpResponse:
    form, date = chosen_day(request.GET)
    shown = Paginator(_register(request.user, date), PAGE_SIZE).get_page(request.GET.get("page"))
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
    return render(request, "desk/appraisal_register.html", context)


@query(None, "appraisal-register", _("Appraisals by asset"), STAFF, OnDate)
def register_json(user: User, date: dt.date) -> dict[str, Any]:
    return {
        "date": date,
        "results": [
            asset._asdict() | {"reports": [{"id": report.pk, "why_not": reason} for report, reason in asset.reports]}
            for asset in _register(user, date)
        ],
    }
