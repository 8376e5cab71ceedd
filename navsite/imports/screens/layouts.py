"""The mapping screen, and the layouts that it has saved."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from navsite.facts import services as facts
from navsite.imports import archive, services, tickets
from navsite.imports.catalogue import all_layouts, importers, layouts_for
from navsite.imports.mapping import MappingForm, saved_by_headers
from navsite.imports.models import SavedLayout, Upload
from navsite.people.models import User
from navsite.people.roles import EVERYONE, NOBODY, Roles
from navsite.screens.actions import Action, attempt
from navsite.screens.columns import Column
from navsite.screens.forms import ReasonForm
from navsite.screens.registry import Menu, Request, Text, page, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning, way_back
from navsite.tables.grid import Row, Sheet
from navsite.tables.headers import (
    Header,
    header_key,
    is_hinted,
    is_position_key,
    known_by,
    likely_header,
    possible_headers,
)
from navsite.tables.labels import DEEPEST, extent, header_at, letters
from navsite.tables.layout import Layout
from navsite.tables.sheets import Document


class OtherScreen(NamedTuple):
    """A mapping screen for files that are more than one table. It takes the same ticket."""

    route: str
    #: The link to it.
    label: Text
    roles: Roles
    #: Whether a file should go there at once.
    claims: Callable[[Document], bool]


OTHER_SCREENS: list[OtherScreen] = []


def _table_title(saved: SavedLayout) -> str:
    layout = all_layouts().get(saved.target)
    return layout.title if layout else saved.target


@register
class SavedLayouts(Resource):
    model, name, menu, order = SavedLayout, "layouts", Menu.DATA, 35
    readers, writers = EVERYONE, NOBODY
    columns = shown = ("name", Column("table", _("Table"), _table_title))
    search = ("name",)
    detail_template = "imports/layout.html"
    empty_hint = _("When a file's headers are not recognised, you map them once, and the result is kept here.")
    actions = (Action("delete", _("Delete"), SavedLayout.writers, facts.remove, ReasonForm),)

    def detail_context(self, request: Request, row: SavedLayout) -> dict[str, Any]:
        ours = layout.by_name if (layout := all_layouts().get(row.target)) else {}
        theirs = {header_key(header): header for header in row.headers}
        for key in filter(is_position_key, row.columns):
            theirs[key] = _("Column {letter}").format(letter=letters(int(key[1:])))
        return {
            "pairs": [(header, ours.get(row.columns[key])) for key, header in theirs.items()],
            "code_from": theirs.get(row.code_from, ""),
            "fixed": [(ours[name].title, ours[name].shown(value)) for name, value in row.fixed.items() if name in ours],
        }


class WhatForm(forms.Form):
    """Which table the sheet holds, and which rows are its header."""

    table = forms.ChoiceField(label=_("Table"))
    row = forms.TypedChoiceField(label=_("Header row"), coerce=int)
    depth = forms.TypedChoiceField(
        label=_("Rows in the header"),
        coerce=int,
        choices=[(depth, depth) for depth in range(1, DEEPEST + 1)],
        help_text=_("More than one where a merged header stands over several columns."),
    )

    def __init__(self, query: Any, user: User, sheet: Sheet, layouts: dict[str, Layout]) -> None:
        known = saved_by_headers(user) if "row" not in query else {}
        found = (
            (first, depth, saved)
            for first, depth, (_last, cells) in (possible_headers(sheet) if known else ())
            if (saved := known.get(known_by(map(header_key, cells))))
        )
        first, depth, saved = next(found, None) or (*extent(sheet.top, likely_header(sheet)[0]), None)
        header = header_at(sheet.top, first, depth)
        table = saved.target if saved and saved.target in layouts else _closest(header, sheet, layouts)
        likely = {"table": table, "row": first, "depth": 1 if "row" in query else depth}
        super().__init__({name: query.get(name, value) for name, value in likely.items()})
        tables = sorted(((name, layout.title) for name, layout in layouts.items()), key=lambda pair: pair[1])
        rows = [(number, f"{number}: {' | '.join(filter(None, cells))[:90]}") for number, cells in sheet.top]
        self.fields["table"].choices, self.fields["row"].choices = tables, rows  # type: ignore[attr-defined]


def _closest(header: Row, sheet: Sheet, layouts: dict[str, Layout]) -> str:
    def likeness(name: str) -> tuple[bool, bool, int]:
        layout = layouts[name]
        named = any(map(layout.is_called, sheet.names))
        return named, is_hinted(sheet, layout), len(Header(layout, *header).positions)

    return max(layouts, key=likeness, default="")


@page("layout-mapping/", "layout-mapping", SavedLayout.writers)
def mapping(request: Request) -> HttpResponse:
    user, ticket = request.user, tickets.read_ticket(request.user, request.GET.get("ticket", ""))
    wanted = [ticket["table"]] if ticket["table"] else importers()
    upload = get_object_or_404(Upload, pk=ticket["upload"]) if ticket["upload"] else Upload()
    layouts = {name: upload.for_its_fund(layout) for name, layout in layouts_for(user).items() if name in wanted}
    document = archive.document_of(ticket["file"])
    others = {
        screen: f"{reverse(screen.route)}?{request.GET.urlencode()}"
        for screen in OTHER_SCREENS
        if upload.pk and user.role in screen.roles
    }
    for screen, url in others.items() if "table" not in request.GET else ():
        if screen.claims(document):
            return redirect(url)
    sheets = [sheet for sheet in document.sheets if not sheet.hidden]
    if not sheets:
        raise Http404
    sheet = next((sheet for sheet in sheets if sheet.place.sheet == ticket["sheet"]), sheets[0])
    what, form = WhatForm(request.GET, user, sheet, layouts), None
    if what.is_valid():
        header = header_at(sheet.top, what.cleaned_data["row"], what.cleaned_data["depth"])
        layout = layouts[what.cleaned_data["table"]]
        # Choosing a column draws the form again, with what that leaves to be asked.
        saving = request.method == "POST" and "HX-Request" not in request.headers
        answers: dict[str, Any] = {"data": request.POST} if saving else {"initial": request.POST.dict()}
        form = MappingForm(user, sheet, header, layout, **answers)
        done, response = attempt(form, lambda: _save(request, form, upload))
        if done:
            return response
    context = {"title": _("Mapping the columns"), "what": what, "form": form, "place": sheet.place}
    context |= {
        "others": [(screen.label, url) for screen, url in others.items()],
        "next": way_back(request),
        "back": upload.pk and returning(upload.get_absolute_url(), way_back(request)),
    }
    return render(request, "imports/mapping.html", context)


@transaction.atomic
def _save(request: Request, form: MappingForm, upload: Upload) -> HttpResponse:
    saved = form.save()
    if not upload.pk:
        messages.success(request, _("The layout is saved. Go back and send the file again."))
        return redirect(saved)
    return redirect(returning(services.check_again(request.user, upload).get_absolute_url(), way_back(request)))
