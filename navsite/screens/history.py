"""Who changed which field of a record from what to what, when and why."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from django.db import models
from django.utils.text import capfirst

from navsite.facts.base import Added, Observed
from navsite.people.models import AuditEntry, Event
from navsite.screens.columns import as_text


class FieldChange(NamedTuple):
    label: str
    old: str
    new: str


class Revision(NamedTuple):
    at: dt.datetime
    user: Any
    reason: str
    changes: list[FieldChange]
    upload: Any = None


def _text(field: Any, version: Any) -> str:
    if version is None or not hasattr(version, field.attname):
        return ""
    value = getattr(version, field.attname)
    if field.many_to_many:
        ids = value.values_list(field.m2m_reverse_name(), flat=True)
        return as_text(list(field.related_model._default_manager.filter(pk__in=list(ids))))
    if field.is_relation and value is not None:
        return as_text(field.related_model._default_manager.filter(pk=value).first() or value)
    return as_text(value, getattr(field, "style", ""))


def _changes(model: type[models.Model], old: Any, new: Any) -> Iterator[FieldChange]:
    for field in [*model._meta.fields, *model._meta.many_to_many]:
        named = field._verbose_name and not isinstance(field, models.JSONField)  # type: ignore[attr-defined]
        if named and not field.primary_key and (field.editable or not issubclass(model, Added)):
            before, after = _text(field, old), _text(field, new)
            if before != after:
                yield FieldChange(capfirst(str(field.verbose_name)), before, after)


def differences(model: type[models.Model], old: Any, new: Any) -> list[FieldChange]:
    """Between two versions of a record; `old` is None for its first."""
    return list(_changes(model, old, new))


def withdrawal(row: Observed) -> tuple[Any, str]:
    """Who withdrew a row that no other has superseded, and why."""
    entries = AuditEntry.objects.filter(event=Event.DELETED, subject_type=row._meta.label_lower, subject_id=row.pk)
    entry = entries.filter(at__gte=row.added_at).select_related("user").first()
    return (entry.user, entry.note) if entry else (None, "")


def revisions(row: Any) -> list[Revision]:
    """Newest first."""
    model = type(row)
    if isinstance(row, Observed):
        found = [
            Revision(new.added_at, new.added_by, new.reason, differences(model, old, new), new.upload)
            for old, new in pairwise([None, *row.versions()])
        ]
    else:
        versions = row.history.select_related("history_user").order_by("history_id")
        found = [
            Revision(new.history_date, new.history_user, new.history_change_reason, differences(model, old, new))
            for old, new in pairwise([None, *versions])
        ]
    return [revision for revision in reversed(found) if revision.changes]
