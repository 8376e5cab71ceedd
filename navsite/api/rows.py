"""A record as JSON, and that JSON's schema."""

import datetime as dt
from decimal import Decimal
from enum import Enum
from functools import cache
from typing import Any

import msgspec
from django.db import models

from navsite.api.shapes import DATE, DECIMAL, Schema, nullable
from navsite.money import plain
from navsite.reasons import Reason
from navsite.screens.columns import Column, as_text
from navsite.screens.registry import resource_for
from navsite.screens.resources import Resource

PREFIX = "/api/v1/"


def as_json(value: Any) -> Any:
    """Amounts are decimal strings, a reference is its record's id, and a choice is its stored value."""
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, models.Model):
        return value.pk
    if isinstance(value, Reason):
        value = msgspec.structs.asdict(value) | {"text": value.text}
    if isinstance(value, msgspec.Struct) or hasattr(value, "_asdict"):
        value = msgspec.structs.asdict(value) if isinstance(value, msgspec.Struct) else value._asdict()
    if isinstance(value, dict):
        return {str(as_json(name)): as_json(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return value if value is None or isinstance(value, str | int) else as_text(value)


@cache
def columns_of(resource: Resource) -> dict[str, Column]:
    """All that its screens show or ask for, and the version that a change must start from."""
    stored = {field.name for field in resource.model._meta.get_fields()}
    named = [Column.of(resource.model, name) for name in (*resource.fields, "version") if name in stored]
    # A stored field wins over a column of the same name that only dresses it for the screen.
    shown = [*resource.list_columns, *resource.card_columns]
    return {
        column.name: Column.of(resource.model, column.name) if _stored(resource, column.name) else column
        for column in [*shown, *named]
    }


def _stored(resource: Resource, name: str) -> Any:
    fields = [*resource.model._meta.fields, *resource.model._meta.many_to_many]
    return next((field for field in fields if field.name == name and not isinstance(field, models.BinaryField)), None)


def address(resource: Resource, pk: Any) -> str:
    return f"{PREFIX}{resource.name}/{pk}/"


def pointer(row: Any) -> dict[str, Any]:
    """Where a record of any kind is to be read; nulls for anything else."""
    owner = resource_for(row.__class__) if isinstance(row, models.Model) else None
    if owner is None:
        return dict.fromkeys(("resource", "id", "url"))
    return {"resource": owner.name, "id": row.pk, "url": address(owner, row.pk)}


def row_json(resource: Resource, row: Any) -> dict[str, Any]:
    found = {"id": row.pk, "url": address(resource, row.pk)}
    for name, column in columns_of(resource).items():
        field = _stored(resource, name)
        value = getattr(row, field.attname) if field and field.many_to_one else column.read(row)
        found.setdefault(name, None if field and field.choices and value == "" else as_json(value))
    return found


def _field_schema(field: Any) -> Schema:
    if field is None or isinstance(field, models.JSONField):
        return {}
    if field.many_to_many:
        return {"type": "array", "items": {"type": "integer"}}
    kinds: dict[Any, Schema] = {
        models.ForeignKey | models.IntegerField: {"type": "integer"},
        models.DecimalField: DECIMAL,
        models.DateTimeField: {"type": "string", "format": "date-time"},
        models.DateField: DATE,
        models.BooleanField: {"type": "boolean"},
    }
    schema = next((schema for kind, schema in kinds.items() if isinstance(field, kind)), {"type": "string"})
    schema = schema | {"enum": [value for value, _label in field.choices]} if field.choices else schema
    return nullable(schema) if field.null or (field.choices and field.blank) else schema


def row_schema(resource: Resource) -> Schema:
    properties = {
        name: _field_schema(_stored(resource, name)) | {"description": str(column.label)}
        for name, column in columns_of(resource).items()
    } | {"id": {"type": "integer"}, "url": {"type": "string"}}
    return {"type": "object", "properties": properties, "required": list(properties)}
