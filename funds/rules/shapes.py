"""The schema as plain slots. The editor, the words, the errors and the reference all walk these."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from funds.rules.base import Part
from navsite.text import Labelled, translate

#: A ruleset, or a part of one, as JSON has it. In a draft its values may be wrong, but its shape is not.
Data = dict[str, Any]
Model = type[Part]
#: Keys, and positions from zero.
Path = tuple[str | int, ...]

CLAUSE = "clause"
#: In the rows that read well as a table.
MOST_COLUMNS, MOST_CHOICES = 5, 2


class Kind(Enum):
    TEXT, WHOLE, DECIMAL, FLAG, DATE, CHOICE, PART = range(7)


_SCALARS = {str: Kind.TEXT, int: Kind.WHOLE, Decimal: Kind.DECIMAL, bool: Kind.FLAG, dt.date: Kind.DATE}
_BOUNDS = ("ge", "gt", "le", "lt", "min_length", "max_length", "pattern")


@dataclass(frozen=True, eq=False)
class Slot:
    name: str
    field: FieldInfo
    kind: Kind
    many: bool
    optional: bool
    choices: tuple[Labelled, ...]
    #: What a part may be: one model, or several that their tag tells apart.
    models: tuple[Model, ...]
    #: A list's lengths, and the limits of a value.
    bounds: dict[str, Any]

    @property
    def title(self) -> str:
        return translate(self.field.title or self.name)

    @property
    def short_title(self) -> str:
        """Without its hint at what an empty value means."""
        return self.title.rpartition(" (")[0] or self.title if "(none" in (self.field.title or "") else self.title

    @property
    def names_publisher(self) -> bool:
        """It holds the code of a venue or a price source, which people read and may type as a name."""
        return self.kind is Kind.TEXT and self.name in ("source", "home_venue")

    @property
    def is_rows(self) -> bool:
        return self.many and self.kind is Kind.PART

    @property
    def is_measure(self) -> bool:
        """A number with its unit, such as ten working days."""
        kinds = [slot.kind for model in self.models for slot in slots(model)]
        return not self.many and kinds == [Kind.WHOLE, Kind.CHOICE]

    @property
    def is_brief(self) -> bool:
        """Whether it fits in a cell of a table."""
        return self.kind is not Kind.PART or self.is_measure

    @property
    def is_table(self) -> bool:
        inner = slots(self.models[0]) if self.is_rows and len(self.models) == 1 else ()
        narrow = 0 < len(inner) <= MOST_COLUMNS and sum(bool(slot.choices) for slot in inner) <= MOST_CHOICES
        return narrow and all(slot.is_brief for slot in inner)

    def model_of(self, data: Any) -> Model | None:
        """None if the data names none of the variants."""
        if len(self.models) == 1:
            return self.models[0]
        tags = [(model, *tag) for model in self.models if (tag := tag_of(model))]
        return next((model for model, key, value in tags if isinstance(data, dict) and data.get(key) == value), None)

    def default(self) -> Any:
        return to_jsonable_python(self.field.get_default(call_default_factory=True))


def _flatten(annotation: Any, found: list[Any], notes: list[Any]) -> None:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        notes += [limit for note in arguments[1:] for limit in getattr(note, "metadata", [note])]
        _flatten(arguments[0], found, notes)
    elif origin in (Union, UnionType, list):
        found += [list] if origin is list else []
        for argument in arguments:
            _flatten(argument, found, notes)
    else:
        found.append(annotation)


def _slot(name: str, field: FieldInfo) -> Slot:
    found: list[Any] = []
    notes = list(field.metadata)
    _flatten(field.annotation, found, notes)
    types = [each for each in found if each not in (list, NoneType)]
    first = types[0]
    kind = Kind.PART if issubclass(first, Part) else Kind.CHOICE if issubclass(first, Labelled) else _SCALARS[first]
    bounds = {key: getattr(note, key) for note in notes for key in _BOUNDS if getattr(note, key, None) is not None}
    choices, models = tuple(first) if kind is Kind.CHOICE else (), tuple(types) if kind is Kind.PART else ()
    return Slot(name, field, kind, list in found, NoneType in found, choices, models, bounds)


@cache
def tag_of(model: Model) -> tuple[str, str] | None:
    """The key and value that name a variant, such as `("method", "capm")`."""
    fields = model.model_fields.items()
    return next(((key, get_args(f.annotation)[0]) for key, f in fields if get_origin(f.annotation) is Literal), None)


@cache
def slots(model: Model) -> tuple[Slot, ...]:
    """Without the tag, and with the clause last."""
    tag = tag_of(model)
    found = [_slot(name, field) for name, field in model.model_fields.items() if not tag or name != tag[0]]
    return tuple(sorted(found, key=lambda slot: slot.name == CLAUSE))


def slot_named(model: Model, name: object) -> Slot | None:
    return next((slot for slot in slots(model) if slot.name == name), None)


def lead_of(model: Model) -> Slot | None:
    """The choice that names a row which has no tag, such as the price that a step takes."""
    first = None if tag_of(model) else slots(model)[0]
    return first if first and first.choices and not first.many and first.field.is_required() else None


def title_of(model: Model) -> str:
    return translate(model.model_config.get("title") or model.__name__)


def models_under(model: Model) -> list[Model]:
    """The model and all that it may hold, each once, in reading order."""
    below = (each for slot in slots(model) for inner in slot.models for each in models_under(inner))
    return list(dict.fromkeys([model, *below]))


def leaves(
    model: Model, data: Data, path: Path, titles: tuple[str, ...]
) -> Iterator[tuple[Path, tuple[str, ...], Any]]:
    """Every single value of a valid document, with the path and the titles that lead to it."""
    for slot in slots(model):
        value, here, named = data[slot.name], (*path, slot.name), (*titles, slot.title)
        for position, item in enumerate(value if slot.many else [value]):
            at, called = ((*here, position), (*named, f"№ {position + 1}")) if slot.many else (here, named)
            if item is not None and (inner := slot.model_of(item)):
                yield from leaves(inner, item, at, called)
            elif item is not None:
                yield at, called, item
