"""Exposure by counterparty, across the user's funds."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from funds.rules.credit.signs import Stage
from navsite.api.queries import query
from navsite.money import total
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import STAFF
from navsite.screens.columns import Column
from navsite.screens.files import spreadsheet
from navsite.screens.lists import PAGE_SIZE
from navsite.screens.registry import Menu, Request, page
from valuation.desk.exposure import by_counterparty, exposures, with_counterparties


@page("risk/exposure/", "risk-exposure", STAFF, title=_("Exposure by counterparty"), menu=Menu.RISK, order=14)
def exposure(request: Request) -> HttpResponse:
    wanted, stage = request.GET.get("q", "").strip().casefold(), request.GET.get("stage", "")
    rows = [
        (party, found)
        for party, found in with_counterparties(by_counterparty(exposures(request.user)))
        if stage in ("", found.stage or "none") and wanted in f"{party.name} {party.code} {party.inn}".casefold()
    ]
    if "excel" in request.GET:
        columns = [
            Column("party", _("Counterparty"), lambda row: row[0].name),
            Column("inn", _("INN"), lambda row: row[0].inn),
            Column("stage", _("Stage"), lambda row: row[1].stage),
            Column("funds", _("Funds"), lambda row: row[1].funds),
            Column("value", _("Value, RUB"), lambda row: row[1].value, "money"),
        ]
        file = spreadsheet(str(_("Exposure by counterparty")), columns, rows)
        audit.record(request.user, Event.EXPORTED, file.name)
        return file.response()
    context = {
        "title": _("Exposure by counterparty"),
        "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
        "stages": list(Stage),
        "total": total(found.value for _party, found in rows),
    }
    return render(request, "desk/exposure.html", context)


@query(None, "exposure", _("Exposure by counterparty"), STAFF)
def exposure_json(user: User) -> dict[str, Any]:
    return {"results": by_counterparty(exposures(user))}
