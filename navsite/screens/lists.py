"""A resource's list, its export, and the choices that a picker searches."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet, Sum
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from navsite.people import audit
from navsite.people.models import Event, User
from navsite.screens.columns import Column, as_text
from navsite.screens.files import File, spreadsheet
from navsite.screens.filters import filtered, matching
from navsite.screens.forms import FIRST_CHOICES, as_id
from navsite.screens.heading import Link, action_links, heading
from navsite.screens.registry import Request, resource_for
from navsite.screens.resources import Resource
from navsite.text import Refusal

PAGE_SIZE = 50
EXPORT_LIMIT = 200_000


def _parent(resource: Resource, request: Request, form: Any) -> tuple[str, Any]:
    """The record whose tab this list is: the last of `shown_on` that the query names."""
    for name in reversed(resource.shown_on):
        parent = form.cleaned_data.get(name)
        owner = resource_for(parent.__class__) if parent else None
        if owner and request.user.role in owner.readers:
            return name, heading(owner, request.user, parent, resource.name)
    return "", None


def _totals(resource: Resource, columns: list[Column], rows: QuerySet[Any]) -> list[str]:
    sums = rows.aggregate(**{f"sum_{name}": Sum(name) for name in resource.totals}) if resource.totals else {}
    return [as_text(sums.get(f"sum_{column.name}"), column.style) for column in columns] if sums else []


def listing(request: Request, resource: Resource) -> HttpResponse:
    form, rows = filtered(resource, request.user, request.GET)
    parent_field, parent_heading = _parent(resource, request, form)
    columns = [column for column in resource.list_columns if column.name != parent_field]
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    buttons = action_links(resource, request.user)
    if request.user.role in resource.writers:
        primary = not any(button.primary for button in buttons)
        buttons.append(Link(_("Add"), reverse(f"{resource.name}:create"), primary=primary))
    if query := request.GET.urlencode():  # A form starts from what the list is filtered by.
        buttons = [button._replace(url=f"{button.url}?{query}") for button in buttons]
    context = {
        "resource": resource,
        "heading": parent_heading,
        "parent_field": parent_field,
        "buttons": buttons,
        "export_url": reverse(f"{resource.name}:export"),
        "filters": form,
        "narrowed": any(value for name, value in request.GET.items() if name in form.fields and name != parent_field),
        "whole_url": f"?{parent_field}={form.cleaned_data[parent_field].pk}" if parent_field else request.path,
        "columns": columns,
        "page": page,
        "table": [resource.cells(row, columns, request.user) for row in page],
        "totals": _totals(resource, columns, rows),
    }
    return render(request, resource.list_template, context | resource.list_context(request, rows))


def export(request: Request, resource: Resource) -> HttpResponse:
    return exported(request.user, resource, filtered(resource, request.user, request.GET)[1]).response()


def exported(user: User, resource: Resource, rows: QuerySet[Any]) -> File:
    if rows.count() > EXPORT_LIMIT:
        raise Refusal("An export holds at most {limit:n} rows. Narrow the list first.", limit=EXPORT_LIMIT)
    columns = {column.name: column for column in [*resource.list_columns, *resource.card_columns]}
    file = spreadsheet(str(resource.title), list(columns.values()), rows.iterator(2000))
    audit.record(user, Event.EXPORTED, file.name)
    return file


def choices(request: Request, resource: Resource) -> HttpResponse:
    rows = matching(resource, resource.listed(request.user), request.GET.get("q", ""))
    fund = as_id(request.GET.get("fund"))
    if fund and resource.model.fund_path == "fund":
        rows = rows.filter(fund=fund)
    return JsonResponse({"choices": [{"value": str(row.pk), "text": str(row)} for row in rows[:FIRST_CHOICES]]})
