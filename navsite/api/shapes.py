"""What a form takes, as JSON Schema; and a request's values checked against that and handed to the form."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.datastructures import MultiValueDict

from navsite.text import Message

Schema = dict[str, Any]

DECIMAL: Schema = {"type": "string", "pattern": r"^-?[0-9]{1,30}(\.[0-9]{1,50})?$"}
DATE: Schema = {"type": "string", "format": "date"}
ID: Schema = {"type": "integer", "minimum": 1, "maximum": 2**63 - 1}
FILE: Schema = {"type": "string", "contentMediaType": "application/octet-stream", "format": "binary"}
_TYPES = {"string": str, "integer": int, "boolean": bool, "array": list}


class Malformed(Exception):
    """The request does not have the shape that the schema gives."""

    def __init__(self, fields: Mapping[str, object]) -> None:
        self.fields = {name: [str(message)] for name, message in fields.items()}


def _bare(field: forms.Field) -> Schema:
    if isinstance(field, forms.FileField):
        return {"type": "array", "items": FILE} if getattr(field.widget, "allow_multiple_selected", False) else FILE
    if isinstance(field, forms.ChoiceField):
        values = [] if isinstance(field, forms.ModelChoiceField) else [str(value) for value, _label in field.choices]  # type: ignore[misc, union-attr]
        one: Schema = ID if isinstance(field, forms.ModelChoiceField) else {"type": "string"}
        one = one | {"enum": list(filter(None, values))} if any(values) else one
        many = isinstance(field, forms.MultipleChoiceField | forms.ModelMultipleChoiceField)
        return {"type": "array", "items": one} if many else one
    kinds: dict[type[forms.Field], Schema] = {
        forms.DecimalField: DECIMAL,
        forms.IntegerField: {"type": "integer"},
        forms.DateField: DATE,
        forms.BooleanField: {"type": "boolean"},
    }
    return next((schema for kind, schema in kinds.items() if isinstance(field, kind)), {"type": "string"})


def nullable(schema: Schema) -> Schema:
    return schema | {"type": [schema["type"], "null"]} | ({"enum": [*schema["enum"], None]} if "enum" in schema else {})


def field_schema(field: forms.Field, *, may_be_null: bool = True) -> Schema:
    schema = _bare(field)
    described = {"description": ". ".join(str(text) for text in (field.label, field.help_text) if text)}
    blankable = may_be_null and not field.required and not isinstance(field, forms.FileField | forms.BooleanField)
    return (nullable(schema) if blankable else schema) | described


def must_be_given(field: forms.Field, initial: Any) -> bool:
    """A hidden field says which version its sender saw, so it never takes its starting value."""
    return field.required and (field.widget.is_hidden or initial in (None, ""))


def _is_date(text: str) -> bool:
    try:
        return dt.date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


def fits(value: Any, schema: Schema) -> bool:
    kinds = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
    if value is None:
        return "null" in kinds
    if type(value) is not _TYPES[kinds[0]] or value not in schema.get("enum", [value]):
        return False
    if isinstance(value, list):
        return all(fits(item, schema["items"]) for item in value)
    if isinstance(value, str):
        return bool(re.fullmatch(schema.get("pattern", "(?s).*"), value)) and (
            schema.get("format") != "date" or _is_date(value)
        )
    return schema.get("minimum", value) <= value <= schema.get("maximum", value)


def from_text(texts: list[str], schema: Schema) -> Any:
    """A query's or a multipart form's values for one name, as JSON would give them."""
    kind = schema["type"][0] if isinstance(schema["type"], list) else schema["type"]
    if kind == "array":
        return [from_text([text], schema["items"]) for text in texts]
    if len(texts) > 1:
        return texts
    if kind == "integer" and re.fullmatch(r"-?[0-9]{1,30}", texts[0]):
        return int(texts[0])
    return {"true": True, "false": False}.get(texts[0], texts[0]) if kind == "boolean" else texts[0]


def _whole(value: Any) -> Any:
    """To JSON Schema, 7.0 is the integer 7."""
    if isinstance(value, list):
        return [int(item) if isinstance(item, float) and item.is_integer() else item for item in value]
    return _whole([value])[0]


def checked(given: Mapping[str, Any], schemas: Mapping[str, Schema]) -> dict[str, Any]:
    """`given` is a JSON object, or a query's or form's texts. A misspelt name is refused, not ignored."""
    if isinstance(given, MultiValueDict):
        given = {name: from_text(texts, schemas.get(name, DATE)) for name, texts in given.lists()}
    given = {name: _whole(value) for name, value in given.items()}
    errors = {name: Message("There is no such field here.") for name in given if name not in schemas}
    for name in given.keys() - errors.keys():
        if not fits(given[name], schemas[name]):
            errors[name] = Message("The value is not of the type or form that the schema gives.")
    if errors:
        raise Malformed(errors)
    return dict(given)


def as_posted(values: Mapping[str, Any]) -> MultiValueDict[str, Any]:
    """Values as a browser would have posted them."""
    listed = {
        name: value if isinstance(value, list) else [value] for name, value in values.items() if value is not None
    }
    return MultiValueDict({name: [str(getattr(item, "pk", item)) for item in items] for name, items in listed.items()})


def open_fields(form: forms.BaseForm) -> dict[str, forms.Field]:
    return {name: field for name, field in form.fields.items() if not field.disabled}


def form_data(blank: forms.BaseForm, given: Mapping[str, Any]) -> MultiValueDict[str, Any]:
    """The blank form's starting values, with the request's laid over them. A fixed field may be sent back as it is."""
    fields = {name: field for name, field in blank.fields.items() if not isinstance(field, forms.FileField)}
    starting = {name: blank[name].initial for name, field in fields.items() if not field.widget.is_hidden}
    data = as_posted(starting | checked(given, {name: field_schema(field) for name, field in fields.items()}))
    stored = as_posted(starting)
    fixed = (name for name, field in fields.items() if field.disabled)
    if changed := [name for name in fixed if {*data.getlist(name), ""} != {*stored.getlist(name), ""}]:
        raise Malformed({name: fields[name].help_text or Message("This cannot be changed.") for name in changed})
    return data
