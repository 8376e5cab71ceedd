"""What a table should hold: its columns, and the names that it and they go by."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import Any

_LOOK_ALIKES = str.maketrans("ёасеорхукмтвн", "eaceopxykmtbh")


def fold(name: str) -> str:
    """A name without what people vary: case, spacing, punctuation and letters that look alike."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name[:300]).casefold().translate(_LOOK_ALIKES))


class Kind(Enum):
    TEXT = auto()
    #: An identifier such as an INN, which a spreadsheet may have taken for a number.
    DIGITS = auto()
    CHOICE = auto()
    BOOLEAN = auto()
    DATE = auto()
    #: A date, or a month that stands for its first day.
    MONTH = auto()
    INTEGER = auto()
    DECIMAL = auto()
    #: A decimal in per cent, with or without the sign.
    PERCENT = auto()


NUMERIC = (Kind.INTEGER, Kind.DECIMAL, Kind.PERCENT)
DATED = (Kind.DATE, Kind.MONTH)

_TYPES: dict[Kind, Callable[[str], Any]] = {
    Kind.BOOLEAN: "true".__eq__,
    Kind.INTEGER: int,
    **dict.fromkeys(DATED, dt.date.fromisoformat),
    **dict.fromkeys((Kind.DECIMAL, Kind.PERCENT), Decimal),
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind = Kind.TEXT
    required: bool = False
    #: Other headers that mean this column; the first is the one to show.
    titles: tuple[str, ...] = ()
    #: Each value of a choice, with its labels.
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: The lengths that an identifier of digits can have.
    lengths: tuple[int, ...] = ()
    #: The most digits before and after the decimal mark.
    whole: int = 20
    places: int = 20
    signed: bool = True
    #: What to put in it, for templates.
    hint: str = ""
    #: Templates fold it away.
    rare: bool = False
    #: Stands for a blank cell, and for the whole column if a file lacks it.
    default: str = ""

    @property
    def title(self) -> str:
        return self.titles[0] if self.titles else self.name

    @cached_property
    def spellings(self) -> dict[str, str]:
        """A choice's values by their folded labels. A value's own spelling wins over another's label."""
        labels = {fold(label): value for value, labels in self.choices.items() for label in labels}
        return labels | {fold(value): value for value in self.choices}

    def shown(self, value: str) -> str:
        """A choice's label, or any other text as it is."""
        return (self.choices.get(value) or (value,))[0]

    def values(self, texts: list[str]) -> list[Any]:
        """Cells in their plain form as Python values; None for a blank."""
        convert = _TYPES.get(self.kind, str)
        known = {text: convert(text) if text else None for text in set(texts)}
        return [known[text] for text in texts]


@dataclass(frozen=True)
class Layout:
    name: str
    columns: tuple[Column, ...]
    #: Other names of the table; the first is the one to show.
    titles: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.titles[0] if self.titles else self.name

    def is_called(self, name: str) -> bool:
        return fold(name) in map(fold, (self.name, *self.titles))

    def with_default(self, name: str, value: str) -> "Layout":
        columns = (replace(one, required=False, default=value) if one.name == name else one for one in self.columns)
        return replace(self, columns=tuple(columns))

    def narrowed(self, usual: Sequence[str], rare: Collection[str] = (), kinds: Sequence[str] = ()) -> "Layout":
        """With only these columns, the rare ones last; and if `kinds` are given, with only those to choose from."""
        columns = self.by_name.copy()
        if kinds:
            columns["kind"] = replace(columns["kind"], choices={kind: columns["kind"].choices[kind] for kind in kinds})
        folded = (replace(column, rare=True) for name, column in columns.items() if name in rare and name not in usual)
        return replace(self, columns=(*(columns[name] for name in usual), *folded))

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def by_header(self) -> dict[str, Column]:
        titles = {fold(title): column for column in reversed(self.columns) for title in column.titles}
        return titles | {fold(column.name): column for column in self.columns}


@dataclass(frozen=True)
class Translation:
    """How somebody else's layout maps onto one of ours."""

    table: str
    #: Each of their headers, folded, and our column for it; blank to ignore it. A column with no header of its own
    #: goes by its position, as `#3`.
    columns: Mapping[str, str]
    #: Values for the columns that their layout lacks.
    fixed: Mapping[str, str] = field(default_factory=dict)
    #: By column, their words, folded, and our values for them.
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    name: str = ""
    #: Where their layout has no codes: the folded header of the column that also serves as the code.
    code_from: str = ""
