"""Figures that a page works out rather than stores, as endpoints. An app declares them beside its screens."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.api.endpoints import Endpoint, Invalid, reply
from navsite.api.shapes import Schema, as_posted, checked, field_schema
from navsite.api.writing import acting, submit
from navsite.facts.fields import DayInput
from navsite.people.access import Guarded
from navsite.people.roles import Roles
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Request, Text, resource_for

F = TypeVar("F", bound=Callable[..., dict[str, Any]])


class OnDate(ActionForm):
    date = DayInput(label=_("Date"), required=False, help_text=_("If blank, today."))

    def clean_date(self) -> dt.date:
        return self.cleaned_data["date"] or timezone.localdate()


@dataclass(frozen=True)
class _Query:
    model: type[Guarded] | None
    name: str
    summary: Text
    roles: Roles
    form: type[ActionForm]
    answer: Callable[..., dict[str, Any]]

    @property
    def takes_a_file(self) -> bool:
        return any(isinstance(field, forms.FileField) for field in self.form.base_fields.values())

    def parameters(self) -> dict[str, Schema]:
        return {name: field_schema(field, may_be_null=False) for name, field in self.form.base_fields.items()}


_QUERIES: list[_Query] = []


def query(
    model: type[Guarded] | None, name: str, summary: Text, roles: Roles, form: type[ActionForm] = ActionForm
) -> Callable[[F], F]:
    """`GET funds/{id}/name/` calls `answer(user, row, **form's data)`; with no model, `GET name/` and no row.

    The answer may hold records, named tuples, decimals, dates and model rows: see `rows.as_json`.
    A form with a file is sent by POST, though nothing is changed.
    """

    def declare(answer: F) -> F:
        _QUERIES.append(_Query(model, name, summary, roles, form, answer))
        return answer

    return declare


def _answer(request: Request, asked: _Query, pk: int | None = None) -> HttpResponse:
    resource = resource_for(asked.model) if asked.model else None
    rows = [get_object_or_404(resource.rows(request.user), pk=pk)] if resource else []
    if asked.takes_a_file:
        make = partial(asked.form, row=next(iter(rows), None))
        return reply(submit(request, make, lambda form: asked.answer(request.user, *rows, **form.cleaned_data)))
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
        answer = partial(_answer, asked=asked)
        found = Endpoint(path, "GET", name, asked.summary, asked.roles, answer, reply={"type": "object"})
        if asked.takes_a_file:
            yield replace(found, method="POST", body=partial(acting, asked.form))
        else:
            yield replace(found, parameters=asked.parameters)
