"""A column: one value of a row, as it appears in a table, on a card and in a spreadsheet."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from django.db import models
from django.db.models.fields.files import FieldFile
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext

from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.screens.registry import Text, resource_for
from navsite.text import Labelled, day, show


class Cell(NamedTuple):
    text: str
    url: str = ""
    numeric: bool = False
    #: A state, shown as a badge.
    state: Labelled | None = None


@dataclass(frozen=True)
class Column:
    #: A field or a path such as `security__issuer`; with `value`, any name.
    name: str
    label: Text
    value: Callable[[Any], Any] | None = None
    #: "money", "n", "n4" and so on for numbers; "state" for a badge; "publisher" for a venue or a source.
    style: str = ""
    #: The lookup to sort by; blank if it cannot be sorted.
    sort: str = ""
    #: What to fetch along with the rows.
    related: str = ""

    @classmethod
    def of(cls, model: type[models.Model], path: "str | Column") -> "Column":
        if isinstance(path, Column):
            return path
        field, joins = None, []
        for step in path.split("__"):
            field = model._meta.get_field(step)
            if field.many_to_one or field.one_to_one:
                joins.append(step)
                model = field.related_model  # type: ignore[assignment]
        assert isinstance(field, models.Field)
        style = "state" if field.name == "state" else getattr(field, "style", "")
        style = style or ("n" if isinstance(field, models.IntegerField) else "")
        return cls(
            path, capfirst(field.verbose_name), None, style, "" if field.many_to_many else path, "__".join(joins)
        )

    @property
    def numeric(self) -> bool:
        return self.style not in ("", "state", "publisher")

    def read(self, row: Any) -> Any:
        if self.value:
            return self.value(row)
        for step in self.name.split("__"):
            row = getattr(row, step, None)
        return list(row.all()) if isinstance(row, models.Manager) else row

    def cell(self, row: Any, user: User) -> Cell:
        value = self.read(row)
        state = value if self.style == "state" and isinstance(value, Labelled) else None
        return Cell(as_text(value, self.style), link(value, user), self.numeric, state)


def link(value: Any, user: User) -> str:
    """A record's address, if it has a page that this user's role may open."""
    resource = resource_for(type(value)) if isinstance(value, Guarded) else None
    return value.get_absolute_url() if resource and user.role in resource.readers else ""


def as_text(value: Any, style: str = "") -> str:
    if value is None:
        return ""
    if isinstance(value, Labelled):
        return value.label
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, dt.datetime):
        return f"{timezone.localtime(value):%d.%m.%Y %H:%M}"
    if isinstance(value, dt.date):
        return day(value)
    if isinstance(value, Decimal) or (isinstance(value, int) and style) or (value and style == "publisher"):
        return show(value, style or "n")
    if isinstance(value, list):
        return ", ".join(map(as_text, value))
    return (value.name or "").rpartition("/")[2] if isinstance(value, FieldFile) else str(value)
