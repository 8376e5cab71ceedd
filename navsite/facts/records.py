"""Stored facts as the engine's records."""

from collections.abc import Sequence
from functools import cache
from typing import Any, TypeVar

import msgspec
from django.db.models import QuerySet

from navsite.facts.base import Fact
from navsite.facts.fields import ChoiceOf
from navsite.records import Record

R = TypeVar("R", bound=Record)


@cache
def lookups(model: type[Fact], kind: type[Record]) -> dict[str, Any]:
    """For each of the record's fields, where the model keeps it. A reference becomes its target's code."""
    # The primary key comes first, so a field whose column is called `id` takes its place.
    stored = {model.column_names.get(field.name, field.name): field for field in model._meta.fields}
    found = {}
    for wanted in msgspec.structs.fields(kind):
        if field := stored.get(wanted.encode_name):
            found[wanted.name] = f"{field.name}__code" if field.is_relation else field.name
    return found


def records(rows: QuerySet[Any], kind: type[R], order: Sequence[str] = ()) -> tuple[R, ...]:
    """In the order of the model's key, so that the same facts always make the same inputs."""
    model: Any = rows.model
    where, blank = lookups(model, kind), _blank_choices(model)
    values = rows.order_by(*(order or _key_order(rows.model))).values_list(*where.values())
    if list(where) != list(kind.__struct_fields__) or blank:
        return tuple(
            kind(**{name: cell for name, cell in zip(where, row, strict=True) if cell != "" or name not in blank})
            for row in values
        )
    return tuple(kind(*row) for row in values)


def _key_order(model: type[Fact]) -> list[str]:
    return [model._meta.get_field(name).attname for name in model.key] or ["pk"]  # type: ignore[union-attr]


@cache
def _blank_choices(model: type[Fact]) -> frozenset[str]:
    """A choice left blank is stored as empty text, and is the record's default."""
    return frozenset(field.name for field in model._meta.fields if isinstance(field, ChoiceOf) and field.blank)
