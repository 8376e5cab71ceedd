"""The endpoints that change things. Each fills in the screen's own form and hands it to the screen's service."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from navsite.api.endpoints import Endpoint, Invalid, given, reply
from navsite.api.reading import detail_json, reference
from navsite.api.rows import pointer
from navsite.api.shapes import Malformed, Schema, field_schema, form_data, must_be_given, open_fields
from navsite.people.models import User
from navsite.people.roles import Role
from navsite.screens import views
from navsite.screens.actions import Action, attempt
from navsite.screens.forms import ActionForm
from navsite.screens.registry import Request
from navsite.screens.resources import Resource
from navsite.text import Message, Refusal

#: What an action made or changed. For a job, poll `url` until its `state` is `done` or `failed`.
_OUTCOME: Schema = {
    "type": "object",
    "properties": {
        "resource": {"type": ["string", "null"]},
        "id": {"type": ["integer", "null"]},
        "url": {"type": ["string", "null"]},
    },
    "required": ["resource", "id", "url"],
}


def submit(request: Request, make: Callable[..., Any], work: Callable[[Any], Any]) -> Any:
    blank = make(user=request.user)
    data = form_data(blank, given(request))
    if unknown := request.FILES.keys() - {
        name for name, field in blank.fields.items() if isinstance(field, forms.FileField)
    }:
        raise Malformed(dict.fromkeys(unknown, Message("There is no such field here.")))
    form = make(user=request.user, data=data, files=request.FILES)
    done, outcome = attempt(form, lambda: work(form))
    if not done:
        raise Invalid(form)
    return outcome


def _save(request: Request, resource: Resource, pk: int | None = None) -> HttpResponse:
    row = None if pk is None else get_object_or_404(resource.rows(request.user), pk=pk)
    if row is not None and not resource.editable(request.user, row):
        raise Refusal("This record cannot be changed.")
    make = partial(resource.form_class, instance=row)
    saved = submit(request, make, lambda form: row if form.is_untouched else resource.save(request.user, form))
    return reply(detail_json(request, resource, saved.pk), 201 if row is None else 200)


def _act(request: Request, resource: Resource, action: Action, pk: int | None = None) -> HttpResponse:
    row = views.subject_of(request, resource, action, pk)
    outcome = submit(request, partial(action.form, row=row), lambda form: action.perform(request.user, row, form))
    return reply(pointer(outcome))


def _body(fields: Mapping[str, forms.Field], required: list[str], *, closed: bool = True) -> Schema:
    properties = {name: field_schema(field) for name, field in fields.items()}
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": not closed}


def _nobody() -> User:
    user = User(role=Role.ADMINISTRATOR)
    user.fund_ids = frozenset()
    return user


def _creating(resource: Resource) -> Schema:
    form = resource.form_class(user=_nobody())
    fields = open_fields(form)
    return _body(fields, [name for name, field in fields.items() if must_be_given(field, form[name].initial)])


def _changing(resource: Resource) -> Schema:
    """Only what changes need be sent, with the reason and the version that was read."""
    fields = {name: field for name, field in resource.form_class.base_fields.items() if name not in resource.key}
    always: dict[str, forms.Field] = {"reason": forms.CharField(label=_("Reason for the change"))}
    if hasattr(resource.model, "version"):
        always["version"] = forms.IntegerField()
    return _body(fields | always, list(always))


def acting(form: type[ActionForm]) -> Schema:
    """A form that adapts itself to its record may have more fields than these, and starting values for them."""
    fields, fixed = form.base_fields, form.__init__ is ActionForm.__init__
    required = [name for name, field in fields.items() if must_be_given(field, field.initial if fixed else "its own")]
    return _body(fields, required, closed=fixed)


def endpoints(resource: Resource) -> Iterator[Endpoint]:
    name = resource.name
    saving = partial(
        Endpoint, roles=resource.writers, answer=partial(_save, resource=resource), reply=reference(resource)
    )
    if resource.writers:
        yield saving(f"{name}/", "POST", f"{name}:create", _("Add"), body=partial(_creating, resource), status=201)
    if resource.writers and resource.changeable:
        yield saving(f"{name}/{{id}}/", "PATCH", f"{name}:edit", _("Edit"), body=partial(_changing, resource))
    for action in resource.actions:
        path = f"{name}/{action.name}/" if action.on_list else f"{name}/{{id}}/{action.name}/"
        answer, body = partial(_act, resource=resource, action=action), partial(acting, action.form)
        yield Endpoint(
            path, "POST", f"{name}:{action.name}", action.label, action.roles, answer, body=body, reply=_OUTCOME
        )
