"""A bond's analogues: the product proposes, the manager chooses."""

import datetime as dt
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import SecurityKind
from funds.models import Fund, Operation, Security
from navsite.api.queries import OnDate, query
from navsite.facts.fields import DayInput
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.printing import PDF
from navsite.screens.actions import Action, Download
from navsite.screens.files import File
from navsite.screens.forms import ActionForm, as_id
from navsite.screens.heading import Link
from navsite.screens.registry import Request, page, panel, register
from navsite.screens.resources import Resource
from navsite.text import Refusal, day
from valuation.engine.prices.segments import proposed
from valuation.risk import analogues
from valuation.risk.models import Analogue

MOST_SHOWN = 50


class ProposalForm(ActionForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))
    date = DayInput(label=_("Date"))


class ChoiceForm(ActionForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))
    security = forms.ModelChoiceField(Security.objects.filter(kind=SecurityKind.BOND), label=_("Security"))
    since = DayInput(label=_("First day of use"))
    analogues = forms.ModelMultipleChoiceField(Security.objects.filter(kind=SecurityKind.BOND), label=_("Analogues"))
    reason = forms.CharField(label=_("Reason"), max_length=2000, widget=forms.Textarea)


def _printed(user: User, row: Analogue) -> File:
    name = gettext("List of analogous bonds")
    return File(f"{name} {row.security.code}.pdf", analogues.printed_list(row, timezone.localdate()), PDF)


@register
class Analogues(Resource):
    model, order = Analogue, 62
    columns = ("analogue", "security", "fund", "since", "until")
    shown_on = ("security",)
    named_with = ("analogue",)
    list_template = "risk/analogue_list.html"
    actions = (
        Action(
            "choose",
            _("Replace the list of analogues"),
            Analogue.writers,
            analogues.choose,
            ChoiceForm,
            on_list=True,
            done=_("The analogues are chosen. Print their list for the depositary."),
        ),
    )
    downloads = (Download("print", _("List for the depositary"), STAFF, _printed),)

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind == SecurityKind.BOND

    def list_context(self, request: Request, rows: Any) -> dict[str, Any]:
        return {"bond_id": as_id(request.GET.get("security"))}


@panel(Analogue, "risk/analogues_in_use.html")
def whole_list(request: Request, row: Analogue) -> dict[str, Any]:
    rows = Analogue.objects.filter(fund=row.fund_id, security=row.security_id, since=row.since)
    return {"listed": rows.select_related("analogue")}


def _proposal(fund: Fund, bond: Security, date: dt.date) -> dict[str, Any]:
    try:
        found = analogues.compare(fund, bond, date)
    except Refusal as refusal:
        return {"refusal": refusal}
    in_use = set(analogues.in_use(fund, bond, date).values_list("analogue__code", flat=True))
    best = [row.bond.code for row in proposed(found.candidates, found.least)]
    wanted, ticked = in_use | set(best[:MOST_SHOWN]), in_use or set(best[: max(found.least, 3)])
    shown = [row for row in found.candidates if row.bond.code in wanted]
    stored = {row.code: row for row in Security.objects.filter(code__in=wanted)}
    return {
        "found": found,
        "rows": [(row, stored[row.bond.code], row.bond.code in ticked, row.bond.code in in_use) for row in shown],
        "too_few": len(best) < found.least,
        "starting": {"fund": str(fund.pk), "security": str(bond.pk), "since": day(date)},
    }


@page("securities/<int:pk>/analogues/", "analogue-proposal", STAFF, subject=Security)
def proposal(request: Request, pk: int) -> HttpResponse:
    bond = get_object_or_404(Security.objects.for_user(request.user), pk=pk)
    holder = Operation.objects.for_user(request.user).filter(security=bond).values_list("fund", flat=True).first()
    asked = {"fund": request.GET.get("fund", holder), "date": request.GET.get("date") or timezone.localdate()}
    form = ProposalForm(asked if asked["fund"] else None, initial=asked, user=request.user)
    context = {
        "title": gettext("Finding analogues"),
        "above": [Link(str(bond), bond.get_absolute_url())],
        "form": form,
        "may_choose": request.user.role in Analogue.writers,
    }
    if form.is_valid():
        context |= _proposal(form.cleaned_data["fund"], bond, form.cleaned_data["date"])
    return render(request, "risk/analogue_proposal.html", context)


class ProposalQuery(OnDate, ProposalForm):
    pass


@query(Security, "analogues", _("Finding analogues"), STAFF, ProposalQuery)
def proposal_json(user: User, bond: Security, fund: Fund, date: dt.date) -> dict[str, Any]:
    found = _proposal(fund, bond, date)
    if "refusal" in found:
        raise found["refusal"]
    results = [
        {"security": stored, "likeness": row.likeness, "price": row.price, "yield": row.yield_}
        | {"proposed": ticked, "in_use": in_use}
        for row, stored, ticked, in_use in found["rows"]
    ]
    return {"priced_on": found["found"].priced_on, "too_few": found["too_few"], "results": results}
