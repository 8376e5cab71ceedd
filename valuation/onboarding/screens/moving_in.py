"""The checklist that heads a fund's page until its first NAV is approved."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.api.queries import query
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING
from navsite.reasons import Missing
from navsite.screens.registry import Request, page, panel
from valuation.onboarding.moving_in import checklist, sheets
from valuation.onboarding.moving_in.books import FirstBooks
from valuation.onboarding.steps import progress


@panel(Fund, "onboarding/moving_in.html", ACCOUNTING, order=1)
def moving_in(request: Request, fund: Fund) -> dict[str, Any] | None:
    if (books := FirstBooks(fund)).has_moved_in:
        return None
    try:
        return progress(checklist.steps(books))
    except Missing as missing:
        return {"no_calendar": str(missing)}


@query(Fund, "moving-in", _("Moving in"), ACCOUNTING)
def moving_in_json(user: User, fund: Fund) -> dict[str, Any]:
    return {"steps": [step.as_json() for step in checklist.steps(FirstBooks(fund))]}


@page("funds/<int:pk>/moving-in.xlsx", "moving-in-workbook", ACCOUNTING, subject=Fund)
def workbook(request: Request, pk: int) -> HttpResponse:
    fund = get_object_or_404(Fund.objects.for_user(request.user), pk=pk)
    file = sheets.workbook(FirstBooks(fund), request.GET.getlist("table"))
    audit.record(request.user, Event.EXPORTED, fund, file.name)
    return file.response()
