"""A fund's fees: their terms, and each day's working."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import Recipient
from funds.ledger.operations import OperationKind
from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from navsite.api.queries import query
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import STAFF
from navsite.screens.columns import Column
from navsite.screens.files import spreadsheet
from navsite.screens.forms import ActionForm, as_id
from navsite.screens.registry import Request, page
from navsite.screens.tabs import tab_page
from valuation.nav.fee_days import KEYS, fee_days
from valuation.nav.models import Nav
from valuation.nav.presenting import title
from valuation.nav.screens.entries import entry_links
from valuation.nav.screens.fee_terms import terms_of
from valuation.nav.screens.navs import READERS, trail_to

DAYS_ON_A_PAGE = 31
ENTRIES = (OperationKind.FEE_INVOICE, OperationKind.FEE_PAYMENT, OperationKind.MANAGER_REFUND)

_FIGURES = (
    ("rate", _("Average rate, %"), "n"),
    ("accrual", _("Accrued on the date"), "money"),
    ("year_to_date", _("Accrued this year"), "money"),
    ("reserve", _("Unused reserve"), "money"),
    ("payable", _("Fee payable"), "money"),
)
COLUMNS = (
    Column("nav__date", _("Date"), style="date"),
    Column("working__length", _("Working days in the year")),
    Column("working__count", _("Working days so far")),
    Column("working__earlier", _("Sum of earlier NAVs"), style="money"),
    Column("working__before", _("NAV before the accrual"), style="money"),
    *(
        Column(f"{group}__{name}", format_lazy("{}: {}", _(group.source_label), label), style=style)
        for group in (Recipient.MANAGER, Recipient.OTHERS)
        for name, label, style in _FIGURES
    ),
    Column("excess", _("Excess owed by the management company"), style="money"),
    Column("nav__nav", _("NAV"), style="money"),
    Column("nav__average_nav", _("Average annual NAV"), style="money"),
)


def _year(user: User, fund: Fund, asked: int | None) -> tuple[list[int], int | None, QuerySet[Any]]:
    """The years that have NAVs, the one asked for or else the latest, and its NAVs, newest first."""
    navs = Nav.feeding().for_user(user).filter(fund=fund)
    years = [day.year for day in navs.dates("date", "year", "DESC")]
    year = asked if asked in years else max(years, default=None)
    chosen = navs.filter(date__year=year) if year else navs.none()
    return years, year, chosen.defer(None).defer("packed_inputs", "packed_result")


@tab_page(Fund, "fees", _("Fees"), "nav/fees.html", READERS, order=50)
def fees(request: Request, fund: Fund) -> dict[str, Any]:
    years, year, navs = _year(request.user, fund, as_id(request.GET.get("year")))
    shown = Paginator(navs, DAYS_ON_A_PAGE).get_page(request.GET.get("page"))
    days, staff = fee_days(shown), request.user.role in STAFF
    as_of = timezone.localdate()
    versions = versions_of(fund.pk) if staff else []
    return {
        "rules": in_force(versions, as_of).rules.fees if versions else None,
        "terms": terms_of(fund, as_of) if staff else [],
        "buttons": entry_links(request, fund, ENTRIES),
        "years": years,
        "year": year,
        "page": shown,
        "days": days,
        "any_excess": any(day.excess for day in days),
    }


@page("funds/<int:pk>/fees/export/", "fund-fees-export", READERS, subject=Fund)
def export(request: Request, pk: int) -> HttpResponse:
    fund = get_object_or_404(Fund.objects.for_user(request.user), pk=pk)
    _years, year, navs = _year(request.user, fund, as_id(request.GET.get("year")))
    file = spreadsheet(f"{_('Fees')} {fund.code} {year or ''}".strip(), COLUMNS, fee_days(navs.order_by("date")))
    audit.record(request.user, Event.EXPORTED, fund, file.name)
    return file.response()


@page("navs/<int:pk>/fees/", "nav-fees", READERS, subject=Nav)
def working(request: Request, pk: int) -> HttpResponse:
    nav = get_object_or_404(Nav.objects.for_user(request.user).defer("packed_inputs"), pk=pk)
    context = {
        "title": _("Fees"),
        "above": trail_to(nav),
        "lines": [(title(line), line) for line in nav.result.lines if line.key in KEYS],
        "warnings": [warning for warning in nav.result.warnings if warning.key in KEYS],
    }
    return render(request, "nav/fee_working.html" if "HX-Request" in request.headers else "nav/fee_day.html", context)


class YearForm(ActionForm):
    year = forms.IntegerField(label=_("Year"), required=False)


@query(Fund, "fees", _("Fees"), READERS, YearForm)
def fees_json(user: User, fund: Fund, year: int | None) -> dict[str, Any]:
    """Each NAV date's working in that year, or else in the latest."""
    years, shown, navs = _year(user, fund, year)
    days = fee_days(navs.order_by("date")) if year in (None, shown) else []
    return {"years": years, "year": year or shown, "results": [{"date": day.nav.date} | day._asdict() for day in days]}
