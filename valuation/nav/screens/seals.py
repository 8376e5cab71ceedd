"""A NAV's revisions and package, the check of all seals, and replaying a package from elsewhere."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from navsite.api.queries import query
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY, STAFF
from navsite.screens.actions import Action, Download, attempt
from navsite.screens.files import File
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Menu, Request, page, panel, register
from navsite.screens.resources import Resource
from valuation.nav import package
from valuation.nav.jobs import start_verification
from valuation.nav.models import Nav, SealCheck
from valuation.nav.verify import VERIFIERS

PACKAGE = Download(
    "package",
    _("Package for replay, ZIP"),
    STAFF | DEPOSITARY,
    lambda user, nav: File(package.file_name(nav), package.pack(nav), "application/zip"),
    when=lambda user, nav: nav.sealed,
)


@panel(Nav, "nav/revisions.html", STAFF | DEPOSITARY, order=4)
def revisions(request: Request, nav: Nav) -> dict[str, Any] | None:
    if not nav.revised:
        return None
    same_date = Nav.objects.for_user(request.user).filter(fund=nav.fund_id, date=nav.date)
    rows = same_date.select_related("correction", "approved_by").defer(*Nav.PACKED, "correction__packed_finding")
    return {"revisions": rows.order_by("-revision")}


class HeadForm(ActionForm):
    head = forms.CharField(label=_("Head of the chain, SHA-256"), max_length=200)


@register
class SealChecks(Resource):
    model, name, menu, order, readers = SealCheck, "seal-checks", Menu.NAV, 80, VERIFIERS
    columns = ("at", "checked", "fault_count", "corrected_count")
    shown = ("at", "user", "checked", "fault_count", "corrected_count", "heads_given", "head")
    detail_template = "nav/seal_check.html"
    empty_hint = _("A check replays every approved NAV of your funds from its stored inputs, and tests its seal.")
    actions = (
        Action("run", _("Check all seals"), VERIFIERS, start_verification, on_list=True, primary=True),
        Action(
            "against-head",
            _("Check against a kept head"),
            VERIFIERS,
            start_verification,
            HeadForm,
            explanation=_(
                "Every act and every backup gives the head of the chain at its time. Copy it from one that was kept "
                "outside this installation: the check then also shows whether the books before it were rewritten."
            ),
            on_list=True,
        ),
    )

    def api_fields(self, row: SealCheck) -> dict[str, Any]:
        return {"faults": row.faults.splitlines(), "corrections": row.corrections.splitlines()}


class PackageForm(ActionForm):
    file = forms.FileField(label=_("Package for replay, ZIP"))


@page("replay/", "replay", STAFF | DEPOSITARY, title=_("Replay a package"), menu=Menu.NAV, order=85)
def replay(request: Request) -> HttpResponse:
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = PackageForm(*sent, user=request.user)
    _done, replayed = attempt(form, lambda: package.check_package(form.cleaned_data["file"]))
    return render(request, "nav/replay.html", {"title": _("Replay a package"), "form": form, "replayed": replayed})


@query(None, "replay", _("Replay a package"), STAFF | DEPOSITARY, PackageForm)
def replay_json(user: User, file: Any) -> dict[str, Any]:
    checked = package.check_package(file)
    worded = {"faults": list(map(str, checked.faults)), "corrections": list(map(str, checked.corrections))}
    return checked._asdict() | worded
