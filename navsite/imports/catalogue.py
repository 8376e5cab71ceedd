"""The importable tables: every fact with a `table` name. An app's `importing` module declares the exceptions."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

from django.apps import apps
from django.conf import settings
from django.core.validators import MinValueValidator
from django.db import models
from django.utils import translation
from django.utils.module_loading import autodiscover_modules
from django.utils.text import capfirst

from navsite.facts.base import Fact
from navsite.facts.fields import not_negative
from navsite.people.models import User
from navsite.people.roles import Roles
from navsite.tables.extracts import Extract
from navsite.tables.headers import without_unit
from navsite.tables.layout import Column, Kind, Layout
from navsite.tables.reading import Chunk
from navsite.tables.sheets import Document
from navsite.text import Message, Refusal

if TYPE_CHECKING:
    from navsite.imports.load import Entry, Load, Part
    from navsite.imports.staging import Stage

Field: TypeAlias = "models.Field[Any, Any]"
Reader = Callable[[Document], list[Extract] | None]
SHEET_NAME_LENGTH = 31
_SYNONYMS = {"name": ("Название",), "kind": ("Тип",), "security": ("Бумага",), "quantity": ("Кол-во",)}
_IDENTIFIERS = {"inn": (10, 12), "bik": (9,), "ogrn": (13, 15), "id": (), "number": ()}


class KindSheet(NamedTuple):
    """A sheet of the template of a table whose kinds take different columns."""

    title: Any
    kinds: Sequence[str]
    #: The columns in sight. The others that these kinds take are folded away.
    usual: str


class Importer:
    """How one model is imported. The defaults serve most; subclass it with `@importer(Model)` for the rest."""

    #: Text columns that hold the code of a record of one of these models.
    codes_of: Mapping[str, Sequence[type[Fact]]] = {}
    #: Columns that may carry a per cent sign, besides those with one in their label.
    in_percent: Collection[str] = ()
    #: Columns of market data whose absence from a file means their default, not the stored value.
    implied: Collection[str] = ()
    #: Models to load first, besides those that this one refers to.
    after: Collection[type[Fact]] = ()

    #: The columns that its template has in sight; by default all.
    usual = ""
    kind_sheets: Sequence[KindSheet] = ()
    #: Given for a second table of a model, which is loaded just before the model's own.
    table = ""
    title: Any = ""

    def __init__(self, model: type[Fact]) -> None:
        self.model = model
        self.table, self.title = self.table or model.table, self.title or model._meta.verbose_name_plural

    def columns(self) -> list[Column]:
        """The values of those that are not fields reach the hooks as `entry.extras`."""
        return [replace(self.column(name, field), hint=_hint(field)) for name, field in self.fields.items()]

    def tell_apart(self, entries: Sequence["Entry"]) -> None:
        """Complete the keys of a batch's records before they are matched with stored ones."""

    def prepare(self, load: "Load", entry: "Entry") -> None:
        """Adjust or refuse a new or changed record before the model checks it. Not called for market data."""

    def stored(self, load: "Load", entries: Sequence["Entry"]) -> None:
        """Called with each batch of good records once it is stored, changed or not. Not called for market data."""

    def replace(self, load: "Load", part: "Part", entries: Sequence["Entry"]) -> None:
        """Remove what is stored of `part.whole_of` and its file lacks. `entries` are all the table's in this load."""

    def finish(self, load: "Load", parts: Sequence["Part"]) -> None:
        """Called once all of the table is stored, if the import has no errors so far."""

    def culprit(self, entries: Sequence["Entry"], refusal: Refusal) -> "tuple[Entry, str] | None":
        """The row and column to blame when the model's `check_together` refuses these new and changed records."""
        return None

    def likeness(self, chunk: Chunk) -> Iterable[Hashable] | None:
        """For a bulk table of `Added` records: for each row, all that the model's checks could tell it from another by.

        `clean` and `check_together` then see one row of each sort, and must change none. No other hook is called.
        """
        return None

    def staged(self, stage: "Stage") -> None:
        """For market data: look over or thin out the table `staged`, before it is merged into what is stored."""

    def doubtful(self, chunk: Chunk) -> Iterable[int]:
        """For market data: positions of the rows that the model's `clean` has to see. Narrow it for a bulk table."""
        return () if self.model.clean is models.Model.clean else range(len(chunk.numbers))

    @cached_property
    def fields(self) -> dict[str, Field]:
        """By column name. Files cannot be attached through a table."""
        fields = (field for field in self.model.input_fields() if not isinstance(field, models.FileField))
        return {self.model.column_names.get(field.name, field.name): field for field in fields}

    @cached_property
    def key(self) -> tuple[str, ...]:
        """The key's columns. Without a key, the whole row identifies it."""
        return tuple(map(self.column_of, self.model.key)) or tuple(self.fields)

    def column_of(self, field_name: str) -> str:
        return self.model.column_names.get(field_name, field_name)

    def column(self, name: str, field: Field) -> Column:
        titles = spellings(field.verbose_name) + _SYNONYMS.get(name, ())
        required = not (field.blank or field.has_default())
        if field.choices:
            choices = {str(value): spellings(label) for value, label in field.flatchoices}
            return Column(name, Kind.CHOICE, required, titles, choices)
        titles += tuple(map(without_unit, titles))
        if isinstance(field, models.DecimalField):
            kind = Kind.PERCENT if name in self.in_percent or "%" in titles[0] else Kind.DECIMAL
            whole, signed = field.max_digits - field.decimal_places, not_negative not in field.validators
            return Column(name, kind, required, titles, whole=whole, places=field.decimal_places, signed=signed)
        if isinstance(field, models.IntegerField):
            floors = [check.limit_value for check in field.validators if isinstance(check, MinValueValidator)]
            return Column(name, Kind.INTEGER, required, titles, whole=18, signed=max(floors, default=-1) < 0)
        if isinstance(field, models.DateField):
            return Column(name, Kind.MONTH if name == "month" else Kind.DATE, required, titles)
        if name in _IDENTIFIERS:
            return Column(name, Kind.DIGITS, required, titles, lengths=_IDENTIFIERS[name])
        return Column(name, Kind.BOOLEAN if isinstance(field, models.BooleanField) else Kind.TEXT, required, titles)

    @property
    def layout(self) -> Layout:
        return _layout(self, translation.get_language())

    @property
    def sheets(self) -> list[Layout]:
        """The table as its template has it."""
        whole = self.layout
        if not self.kind_sheets:
            return [whole.narrowed(self.usual.split(), whole.by_name) if self.usual else whole]
        return [
            replace(whole, titles=spellings(title)).narrowed(
                usual.split(), {name for kind in kinds for name in self.model.fields_of_kind(kind) or ()}, kinds
            )
            for title, kinds, usual in self.kind_sheets
        ]

    @property
    def needs(self) -> list[type[Fact]]:
        targets: list[Any] = [field.related_model for field in self.fields.values() if field.is_relation]
        targets += [model for named in self.codes_of.values() for model in named]
        return [model for model in (*targets, *self.after) if model is not self.model]


def spellings(label: Any) -> tuple[str, ...]:
    """A lazy label in the reader's language, then in the others."""
    found = [str(capfirst(label))]
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found.append(str(capfirst(label)))
    return tuple(dict.fromkeys(found))


def _hint(field: Field) -> str:
    target: Any = field.related_model
    code = (
        Message("A code or a name from the table “{table}”.", table=target._meta.verbose_name_plural) if target else ""
    )
    return f"{code} {field.help_text}".strip()


@cache
def _layout(importer: Importer, language: str) -> Layout:
    labels = (importer.title, *(sheet.title for sheet in importer.kind_sheets))
    titles = tuple(title for label in labels for title in spellings(label))
    short = tuple(title[:SHEET_NAME_LENGTH] for title in titles)
    return Layout(importer.table, tuple(importer.columns()), titles + short)


@dataclass(frozen=True)
class Publishers:
    """Readers of files that are recognised by their content."""

    #: Gives the reader, which returns None for a file that is not a publisher's.
    reader: Callable[[], Reader]
    #: What the reader looks up. The files are read again if the same import changes it.
    looks_up: type[Fact]
    also: tuple[type[Fact], ...] = ()

    @property
    def models(self) -> tuple[type[Fact], ...]:
        return self.looks_up, *self.also


@dataclass(frozen=True)
class Unstored:
    """A table that another app reads from an upload for its own use."""

    layout: Callable[[], Layout]
    roles: Roles


_IMPORTERS: dict[type[Fact], type[Importer]] = {}
_SECOND_TABLES: dict[type[Fact], type[Importer]] = {}
PUBLISHERS: list[Publishers] = []
_UNSTORED: list[Unstored] = []
T = TypeVar("T", bound=type[Importer])


def importer(*facts: type[Fact]) -> Callable[[T], T]:
    def declare(kind: T) -> T:
        (_SECOND_TABLES if kind.table else _IMPORTERS).update(dict.fromkeys(facts, kind))
        return kind

    return declare


@cache
def importers() -> dict[str, Importer]:
    """By table name, each after those that it needs, and what publishers' readers look up as early as can be."""
    autodiscover_modules("importing")
    facts = [model for model in apps.get_models() if issubclass(model, Fact) and model.table and not model._meta.proxy]
    waiting = {model: _IMPORTERS.get(model, Importer)(model) for model in facts}
    ordered: dict[str, Importer] = {}

    def place(model: type[Fact]) -> None:
        if found := waiting.pop(model, None):
            for needed in found.needs:
                place(needed)
            if second := _SECOND_TABLES.get(model):
                ordered[second.table] = second(model)
            ordered[model.table] = found

    for model in [*(model for publishers in PUBLISHERS for model in publishers.models), *facts]:
        place(model)
    return ordered


def unstored(layout: Callable[[], Layout], roles: Roles) -> Unstored:
    """Declare such a table, in an `importing` module. It gets a template and the mapping screen."""
    _UNSTORED.append(Unstored(layout, roles))
    return _UNSTORED[-1]


def _layouts() -> list[tuple[Layout, Roles]]:
    stored = [(found.layout, found.model.writers) for found in importers().values()]
    return stored + [(table.layout(), table.roles) for table in _UNSTORED]


def all_layouts() -> dict[str, Layout]:
    return {layout.name: layout for layout, _roles in _layouts()}


def sheets_of(layout: Layout) -> list[Layout]:
    return importers()[layout.name].sheets if layout.name in importers() else [layout]


def layouts_for(user: User) -> dict[str, Layout]:
    """The tables that this user may bring, stored or not."""
    return {layout.name: layout for layout, roles in _layouts() if user.role in roles}
