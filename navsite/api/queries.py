"""Figures that a page works out rather than stores, as endpoints. An app declares them beside its screens."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from navsite.api.endpoints import Endpoint, Invalid, reply
from navsite.api.shapes import Schema, as_posted, checked, field_schema
from navsite.people.access import Guarded
from navsite.people.roles import Roles
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Request, Text, resource_for

F = TypeVar("F", bound=Callable[..., dict[str, Any]])


@dataclass(frozen=True)
class _Query:
    model: type[Guarded] | None
    name: str
    summary: Text
    roles: Roles
    form: type[ActionForm]
    answer: Callable[..., dict[str, Any]]

    def parameters(self) -> dict[str, Schema]:
        return {name: field_schema(field, may_be_null=False) for name, field in self.form.base_fields.items()}


_QUERIES: list[_Query] = []


def query(
    model: type[Guarded] | None, name: str, summary: Text, roles: Roles, form: type[ActionForm] = ActionForm
) -> Callable[[F], F]:
    """`GET funds/{id}/name/` calls `answer(user, row, **form's data)`; with no model, `GET name/` and no row.

    The answer may hold records, named tuples, decimals, dates and model rows: see `rows.as_json`.
    """

    def declare(answer: F) -> F:
        _QUERIES.append(_Query(model, name, summary, roles, form, answer))
        return answer

    return declare


def _answer(request: Request, asked: _Query, pk: int | None = None) -> HttpResponse:
    resource = resource_for(asked.model) if asked.model else None
    rows = [get_object_or_404(resource.rows(request.user), pk=pk)] if resource else []
    data = as_posted(checked(request.GET, asked.parameters()))
    form = asked.form(data, user=request.user, row=next(iter(rows), None))
    if not form.is_valid():
        raise Invalid(form)
    return reply(asked.answer(request.user, *rows, **form.cleaned_data))


def endpoints() -> Iterator[Endpoint]:
    for asked in _QUERIES:
        resource = resource_for(asked.model) if asked.model else None
        path = f"{resource.name}/{{id}}/{asked.name}/" if resource else f"{asked.name}/"
        name = f"{resource.name if resource else 'overviews'}:{asked.name}"
        yield Endpoint(
            path,
            "GET",
            name,
            asked.summary,
            asked.roles,
            partial(_answer, asked=asked),
            asked.parameters,
            reply={"type": "object"},
        )
