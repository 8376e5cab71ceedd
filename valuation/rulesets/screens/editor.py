"""The editor: one section of a draft at a time, each field saved and checked as it is left."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from funds.rules import drafts, words
from funds.rules.differences import differences
from funds.rules.schema import Ruleset
from funds.rules.shapes import Slot, slot_named, slots
from navsite import publishers
from navsite.screens.registry import Request, page
from navsite.screens.tabs import tab_page
from navsite.text import Forbidden, Refusal
from valuation.rulesets import drafting
from valuation.rulesets.models import Amendment
from valuation.rulesets.models.amendments import AUTHORS
from valuation.rulesets.screens.tree import Node, errors_of, tree


def _section(name: str | None) -> Slot:
    return slot_named(Ruleset, name) or slots(Ruleset)[1]


def _context(row: Amendment, section: Slot) -> dict[str, Any]:
    errors, faults = errors_of(row.draft)
    return {
        "row": row,
        "node": tree(section, drafts.held(section, row.draft), section.name, errors),
        "errors": errors,
        "faults": faults,
        "change_count": None if faults else len(differences(row.amended.rules, row.rules)),
    }


@tab_page(Amendment, "editor", _("Rules editor"), "rulesets/editor.html", AUTHORS, 10, lambda row: row.is_draft)
def editor(request: Request, row: Amendment) -> dict[str, Any]:
    if not row.is_draft:
        raise Refusal("This cannot be done at the amendment's stage: “{state:AmendmentState}”.", state=row.state)
    offered = {"sections": slots(Ruleset), "publishers": publishers.names(get_language()).values()}
    return _context(row, _section(request.GET.get("section"))) | offered


@page("amendments/<int:pk>/editor/save/", "amendment-editor-save", AUTHORS, subject=Amendment)
@require_POST
def save(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(Amendment.objects.for_user(request.user), pk=pk)
    place, how, typed = request.POST.get("place", ""), request.POST.get("do"), request.POST.getlist("value")
    try:
        if not how:
            return _save_value(request, row, place, typed)
        row = drafting.reshape(request.user, row, place, how, request.POST.get("variant", ""))
    except Forbidden:
        raise
    except Refusal as refusal:
        lost = str(_("Your entry was not saved: {typed}")).format(typed=", ".join(typed)[:500]) if any(typed) else ""
        messages.error(request, f"{refusal} {lost}")
        return HttpResponseClientRefresh()
    context = _context(row, _section(place.partition(".")[0]))
    topic = next((node for node in context["node"].nested if f"{place}.".startswith(f"{node.place}.")), None)
    return render(request, "rulesets/editor/reshaped.html", context | {"topic": topic})


def _flat(node: Node) -> list[Node]:
    return [node, *(each for child in node.cells for each in _flat(child))]


def _save_value(request: Request, row: Amendment, place: str, typed: list[str]) -> HttpResponse:
    """Only notes are sent back, never inputs, since the user is already typing in the next one."""
    before, conflict = errors_of(row.draft)[0], None
    try:
        row = drafting.set_value(request.user, row, place, typed, request.POST.get("seen", ""))
    except drafting.Overtaken as overtaken:
        row.refresh_from_db()
        conflict = str(overtaken)
    context = _context(row, _section(place.partition(".")[0]))
    nodes = {node.place: node for node in _flat(context["node"])}
    edited = nodes.pop(place, None)
    if edited is None:
        raise drafts.Gone
    others = [node for at, node in nodes.items() if node.errors != before.get(at, [])]
    theirs = (edited.text if edited.errors else words.said(edited.slot, edited.value)) if conflict else ""
    return render(
        request,
        "rulesets/editor/saved.html",
        context | {"edited": edited, "others": others, "conflict": conflict, "theirs": theirs},
    )
