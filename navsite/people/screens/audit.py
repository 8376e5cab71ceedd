"""The audit log, with a way from each entry to its record."""

import re
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from navsite.people.models import AuditEntry, User
from navsite.people.roles import ADMINISTRATOR, AUDITOR, CHIEF
from navsite.screens.columns import Cell, Column
from navsite.screens.registry import Menu, Request, page, register, resource_for
from navsite.screens.resources import Resource
from navsite.text import Refusal

READERS = ADMINISTRATOR | AUDITOR | CHIEF


def _resource_of(entry: AuditEntry) -> Resource | None:
    return resource_for(entry.subject_model) if entry.subject_model else None


class Subject(Column):
    """Whether the record still exists is asked when the link is followed, not for each row."""

    def cell(self, row: AuditEntry, user: User) -> Cell:
        resource = _resource_of(row)
        readable = resource and user.role in resource.readers
        return Cell(row.subject, reverse("audit-record", args=[row.pk]) if readable else "")


class Note(Column):
    def cell(self, row: AuditEntry, user: User) -> Cell:
        """A whole hash, which cannot wrap, would take half the list. The entry's own page has it."""
        return Cell(re.sub(r"\b([0-9a-f]{16})[0-9a-f]{48}\b", r"\1…", row.note))


@register
class AuditLog(Resource):
    model, name, menu, order, readers = AuditEntry, "audit", Menu.SETTINGS, 80, READERS
    columns = (
        *("at", "user", "event"),
        Column("fund", _("Fund"), lambda row: row.fund and row.fund.code, sort="fund__code", related="fund"),
        Subject("subject", _("Subject"), sort="subject"),
        Note("note", _("Note"), sort="note"),
    )
    shown = ("at", "user", "event", "fund", columns[-2], "note")
    search = ("subject", "note", "user__name", "user__username")
    filters = ("event", "fund", "at")

    def api_fields(self, row: AuditEntry) -> dict[str, Any]:
        resource = _resource_of(row)
        return {"record": {"resource": resource.name, "id": row.subject_id} if resource else None}


@page("audit/<int:pk>/record/", "audit-record", READERS, subject=AuditEntry)
def record(request: Request, pk: int) -> HttpResponse:
    entry = get_object_or_404(AuditEntry.objects.for_user(request.user), pk=pk)
    resource = _resource_of(entry)
    if resource is None or not resource.rows(request.user).filter(pk=entry.subject_id).exists():
        raise Refusal("This record has been deleted, or is not among those that you may see.")
    return redirect(f"{resource.name}:detail", entry.subject_id)
