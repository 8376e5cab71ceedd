"""The endpoints that read a resource."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from navsite.api.endpoints import Endpoint, Invalid, reply
from navsite.api.rows import row_json
from navsite.api.shapes import Schema, as_posted, checked, field_schema
from navsite.people.roles import COMPANY
from navsite.screens import lists, views
from navsite.screens.filters import filtered, filterset_class
from navsite.screens.heading import has_history
from navsite.screens.history import revisions
from navsite.screens.registry import Request
from navsite.screens.resources import Resource

PAGE_SIZE = 100
_PAGING: dict[str, Schema] = {
    "page": {"type": "integer", "minimum": 1, "maximum": 10**9},
    "page_size": {"type": "integer", "minimum": 1, "maximum": 1000},
}


def reference(resource: Resource) -> Schema:
    return {"$ref": f"#/components/schemas/{resource.name}"}


def _filters(resource: Resource) -> dict[str, Schema]:
    form = filterset_class(resource)(queryset=resource.model.objects.none()).form
    found = {name: field_schema(field, may_be_null=False) for name, field in form.fields.items()}
    if "code" in resource.key:
        found.setdefault("code", {"type": "string", "pattern": r"^[^\x00]+$"})
    if sortable := [column.name for column in resource.list_columns if column.sort]:
        found["sort"] = {"type": "string", "enum": [*sortable, *(f"-{name}" for name in sortable)]}
    return found


def _narrowed(request: Request, resource: Resource, more: dict[str, Schema]) -> tuple[dict[str, Any], QuerySet[Any]]:
    query = checked(request.GET, _filters(resource) | more)
    form, rows = filtered(resource, request.user, as_posted(query))
    if form.errors:
        raise Invalid(form)
    return query, rows.filter(code=query["code"]) if "code" in query.keys() - form.fields.keys() else rows


def _list(request: Request, resource: Resource) -> HttpResponse:
    query, rows = _narrowed(request, resource, _PAGING)
    page, size, count = query.get("page", 1), query.get("page_size", PAGE_SIZE), rows.count()
    ordered = rows.order_by(*(rows.query.order_by or rows.model._meta.ordering), "pk")
    following = f"{request.path}?{urlencode(request.GET.dict() | {'page': page + 1})}" if page * size < count else None
    results = [row_json(resource, row) for row in ordered[(page - 1) * size : page * size]]
    return reply({"count": count, "next": following, "results": results})


def _export(request: Request, resource: Resource) -> HttpResponse:
    return lists.exported(request.user, resource, _narrowed(request, resource, {})[1]).response()


def detail_json(request: Request, resource: Resource, pk: int) -> dict[str, Any]:
    row = get_object_or_404(resource.rows(request.user), pk=pk)
    offered = [action.name for action in resource.actions if not action.on_list and action.offered(request.user, row)]
    return resource.api_fields(row) | row_json(resource, row) | {"actions": offered}


def _detail(request: Request, resource: Resource, pk: int) -> HttpResponse:
    return reply(detail_json(request, resource, pk))


def _history(request: Request, resource: Resource, pk: int) -> HttpResponse:
    return reply({"results": revisions(get_object_or_404(resource.rows(request.user), pk=pk))})


def endpoints(resource: Resource) -> Iterator[Endpoint]:
    def get(path: str, name: str, summary: Any, answer: Any, roles: Any = resource.readers, **more: Any) -> Endpoint:
        bound = partial(answer, resource=resource)
        return Endpoint(f"{resource.name}/{path}", "GET", f"{resource.name}:{name}", summary, roles, bound, **more)

    page = {
        "count": {"type": "integer"},
        "next": {"type": ["string", "null"]},
        "results": {"type": "array", "items": reference(resource)},
    }
    paged = {"type": "object", "properties": page, "required": list(page)}
    yield get("", "list", resource.title, _list, parameters=lambda: _filters(resource) | _PAGING, reply=paged)
    yield get("export/", "export", _("To Excel"), _export, parameters=lambda: _filters(resource))
    yield get("{id}/", "detail", resource.model._meta.verbose_name, _detail, reply=reference(resource))
    if has_history(resource):
        yield get(
            "{id}/history/", "history", _("History"), _history, resource.readers & COMPANY, reply={"type": "object"}
        )
    for offer in resource.downloads:
        yield get(f"{{id}}/{offer.name}/", offer.name, offer.label, partial(views.download, offer=offer), offer.roles)
