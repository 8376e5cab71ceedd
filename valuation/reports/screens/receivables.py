"""The receivables report, as a tab of a NAV and as a workbook."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty
from navsite.api.queries import query
from navsite.money import total
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import STAFF
from navsite.screens.lists import PAGE_SIZE
from navsite.screens.registry import Menu, Request, page
from navsite.screens.tabs import tab_page
from valuation.desk.exposure import latest_navs
from valuation.nav.models import Nav
from valuation.nav.screens.navs import READERS
from valuation.reports.receivables import Debtor, debtors, workbook


def _wanted(request: Request, nav: Nav) -> list[Debtor]:
    text = request.GET.get("q", "").strip().casefold()
    return [row for row in debtors(nav) if text in f"{row.name} {row.code}".casefold()]


@tab_page(Nav, "receivables", _("Receivables by debtor"), "reports/receivables.html", READERS, order=30)
def receivables(request: Request, nav: Nav) -> dict[str, Any]:
    rows = _wanted(request, nav)
    shown = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    known = Counterparty.objects.for_user(request.user).filter(code__in=[row.code for row in shown])
    ids = dict(known.values_list("code", "pk")) if request.user.role in STAFF else {}
    return {
        "page": shown,
        "debtors": [(row, ids.get(row.code)) for row in shown],
        "face": total(row.face for row in rows),
        "value": total(row.value for row in rows),
    }


@page("navs/<int:pk>/receivables/export/", "nav-receivables-export", READERS, subject=Nav)
def export(request: Request, pk: int) -> HttpResponse:
    nav = get_object_or_404(Nav.objects.for_user(request.user), pk=pk)
    file = workbook(nav, _wanted(request, nav))
    audit.record(request.user, Event.EXPORTED, nav, file.name)
    return file.response()


@query(Nav, "receivables", _("Receivables by debtor"), READERS)
def receivables_json(user: User, nav: Nav) -> dict[str, Any]:
    return {
        "results": [
            {"key": debt.line.key, "debtor": row.code, "value": debt.line.value}
            | {"days_late": debt.credit.days_late, "stage": debt.credit.stage}
            | {name: getattr(debt, name) for name in ("face", "pd", "lgd", "collateral")}
            for row in debtors(nav)
            for debt in row.debts
        ]
    }


@page("risk/receivables/", "receivables", STAFF, title=_("Receivables by debtor"), menu=Menu.RISK, order=16)
def by_fund(request: Request) -> HttpResponse:
    context = {"title": _("Receivables by debtor"), "navs": latest_navs(request.user)}
    return render(request, "reports/receivables_by_fund.html", context)
