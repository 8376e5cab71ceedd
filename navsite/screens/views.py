"""One record's pages: card, form, history, actions and downloads."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from navsite.jobs.models import Job
from navsite.people import audit
from navsite.people.models import Event
from navsite.screens.actions import Action, Download, attempt
from navsite.screens.columns import link
from navsite.screens.heading import Link, heading, links_above
from navsite.screens.history import revisions
from navsite.screens.registry import Request
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning, way_back
from navsite.text import Refusal


def _row(request: Request, resource: Resource, pk: int | None) -> Any:
    return None if pk is None else get_object_or_404(resource.rows(request.user), pk=pk)


def _submitted(request: Request) -> dict[str, Any]:
    """A form's arguments: what was posted, or else the query string as starting values."""
    if request.method == "POST":
        return {"data": request.POST, "files": request.FILES, "user": request.user}
    return {"initial": request.GET.dict(), "user": request.user}


def _form_page(request: Request, resource: Resource, row: Any, **context: Any) -> HttpResponse:
    above = links_above(resource, row)
    if row is not None:
        above.append(Link(str(row), reverse(f"{resource.name}:detail", args=[row.pk])))
    back = way_back(request) or above[-1].url
    return render(request, "screens/form.html", {"above": above, "back": back, **context})


def detail(request: Request, resource: Resource, pk: int) -> HttpResponse:
    return resource.detail_response(request, _row(request, resource, pk))


def history(request: Request, resource: Resource, pk: int) -> HttpResponse:
    row = _row(request, resource, pk)
    context = {"heading": heading(resource, request.user, row, "history"), "revisions": revisions(row)}
    return render(request, "screens/history.html", context)


def edit(request: Request, resource: Resource, pk: int | None = None) -> HttpResponse:
    row = _row(request, resource, pk)
    if row is not None and request.method != "POST" and not resource.editable(request.user, row):
        raise Refusal("This record cannot be changed.")
    arguments = _submitted(request) | ({"initial": {}} if row is not None else {})
    form = resource.form_class(instance=_row(request, resource, pk), **arguments)

    def save() -> Any:
        if row is not None and not resource.editable(request.user, row):
            raise Refusal("This record can no longer be changed. Open it again to see why.")
        return row if form.is_untouched else resource.save(request.user, form)

    done, saved = attempt(form, save)
    if done:
        messages.success(request, _("Nothing was changed.") if saved is row else _("Saved."))
        return redirect(way_back(request) or reverse(f"{resource.name}:detail", args=[saved.pk]))
    kind = resource.model._meta.verbose_name
    title = _("{kind}: new record").format(kind=kind) if row is None else _("{kind}: editing").format(kind=kind)
    return _form_page(request, resource, row, form=form, title=title, submit=_("Save"))


def subject_of(request: Request, resource: Resource, action: Action, pk: int | None) -> Any:
    """The record to act on, if the action is on offer for it."""
    row = _row(request, resource, pk)
    if not action.offered(request.user, row):
        raise Refusal("This cannot be done now. Perhaps it already has been: open the record again.")
    return row


def act(request: Request, resource: Resource, action: Action, pk: int | None = None) -> HttpResponse:
    row = subject_of(request, resource, action, pk)
    form = action.form(row=row, **_submitted(request))
    done, outcome = attempt(form, lambda: action.perform(request.user, row, form))
    if not done:
        texts = {"title": action.label, "submit": action.label, "explanation": action.explanation}
        return _form_page(request, resource, _row(request, resource, pk), form=form, **texts)
    if action.done:
        messages.success(request, str(action.done))
    back, made = way_back(request), link(outcome, request.user)
    if isinstance(outcome, Job):
        return redirect(returning(made, back))
    if back or made:
        return redirect(back or made)
    if pk is not None and resource.listed(request.user).filter(pk=pk).exists():
        return redirect(f"{resource.name}:detail", pk)
    return redirect(f"{resource.name}:list")


def download(request: Request, resource: Resource, offer: Download, pk: int) -> HttpResponse:
    row = _row(request, resource, pk)
    if not offer.offered(request.user, row):
        raise Refusal("This file is not available for this record.")
    file = offer.make(request.user, row)
    audit.record(request.user, Event.EXPORTED, row, file.name)
    return file.response()
