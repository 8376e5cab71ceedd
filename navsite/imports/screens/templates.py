"""The tables that a user may load: their columns, and a template for each."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from navsite.api.queries import query
from navsite.imports import blanks
from navsite.imports.catalogue import importers, layouts_for
from navsite.imports.models import SavedLayout
from navsite.people.models import User
from navsite.screens.registry import Menu, Request, page, resource_for

_TITLE = _("Tables and templates")


@page("import-templates/", "import-templates", SavedLayout.writers, title=_TITLE, menu=Menu.DATA, order=30)
def templates(request: Request) -> HttpResponse:
    groups: dict[Menu, list[Any]] = {menu: [] for menu in Menu}
    for layout in sorted(layouts_for(request.user).values(), key=lambda layout: layout.title):
        columns = [(blanks.heading(layout, column), column, blanks.description(column)) for column in layout.columns]
        groups[_menu_of(layout.name)].append((layout, columns))
    filled = [(menu, tables) for menu, tables in groups.items() if tables]
    return render(request, "imports/templates.html", {"title": _TITLE, "groups": filled})


def _menu_of(table: str) -> Menu:
    """Where its list is in the menu. One that is only a tab goes with the books if it is a fund's."""
    if table not in importers():
        return Menu.NAV
    model = importers()[table].model
    resource = resource_for(model)
    return (resource and resource.menu) or (Menu.BOOKS if model.fund_path else Menu.REFERENCE)


@page("import-templates/<slug:table>.xlsx", "import-template", SavedLayout.writers)
def template(request: Request, table: str) -> HttpResponse:
    if not (layout := layouts_for(request.user).get(table)):
        raise Http404
    return blanks.blank(layout).response()


@query(None, "import-tables", _TITLE, SavedLayout.writers)
def tables_json(user: User) -> dict[str, Any]:
    return {
        name: {
            column.name: {"title": column.title, "required": column.required, "takes": blanks.description(column)}
            for column in layout.columns
        }
        for name, layout in layouts_for(user).items()
    }
