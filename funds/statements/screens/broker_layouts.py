"""The mapping screen for a broker's report, and the layouts that it has saved."""

from typing import Any

from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from funds.statements.brokers import extracts
from funds.statements.brokers.layout import from_document
from funds.statements.brokers.mapping import LayoutForm
from funds.statements.models import BrokerLayout
from navsite.facts import services as facts
from navsite.imports import archive, services, tickets
from navsite.imports.models import Upload
from navsite.imports.screens.layouts import OTHER_SCREENS, OtherScreen
from navsite.people.roles import NOBODY
from navsite.screens.actions import Action, attempt
from navsite.screens.forms import ReasonForm
from navsite.screens.registry import Menu, Request, page, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning, way_back


@register
class BrokerLayouts(Resource):
    model, name, menu, order, writers = BrokerLayout, "broker-layouts", Menu.DATA, 36, NOBODY
    columns = shown = search = ("name",)
    detail_template = "statements/broker_layout.html"
    empty_hint = _(
        "The reports of VTB, Sberbank and Alfa-Bank are read as they are. "
        "Upload another broker's report, and describe its sections once."
    )
    actions = (Action("delete", _("Delete"), BrokerLayout.writers, facts.remove, ReasonForm),)

    def detail_context(self, request: Request, row: BrokerLayout) -> dict[str, Any]:
        layout = from_document(row.document)
        return {"layout": layout, "words": [*layout.sides.items(), *layout.statuses.items(), *layout.movements.items()]}


@page("broker-layout-mapping/", "broker-layout-mapping", BrokerLayout.writers)
def mapping(request: Request) -> HttpResponse:
    ticket = tickets.read_ticket(request.user, request.GET.get("ticket", ""))
    if not ticket["upload"]:
        raise Http404
    upload, document = get_object_or_404(Upload, pk=ticket["upload"]), archive.document_of(ticket["file"])
    # Choosing a kind of section or a column draws the form again, with what that leaves to be asked.
    saving = request.method == "POST" and "HX-Request" not in request.headers
    answers: dict[str, Any] = {"data": request.POST} if saving else {"initial": request.POST.dict()}
    form = LayoutForm(request.user, extracts.blocks_in(extracts.sheets_of(document)), **answers)

    @transaction.atomic
    def save() -> str:
        form.save()
        return services.check_again(request.user, upload).get_absolute_url()

    done, url = attempt(form, save)
    if done:
        return redirect(returning(url, way_back(request)))
    back = returning(upload.get_absolute_url(), way_back(request))
    context = {"title": _("Layout of a broker's report"), "form": form, "place": document.place, "back": back}
    return render(request, "statements/broker_mapping.html", context)


OTHER_SCREENS.append(
    OtherScreen(
        "broker-layout-mapping",
        _("This is a broker's report with several sections"),
        BrokerLayout.writers,
        lambda document: extracts.looks_like_a_report(document, BrokerLayout.in_use()),
    )
)
