"""From a chunk's text to the values of a model's fields, checked by those fields a column at a time."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import DecimalValidator

from navsite.facts.codes import ambiguous
from navsite.facts.fields import Code, not_negative
from navsite.imports.catalogue import Field, Importer
from navsite.imports.load import Load, Part
from navsite.imports.references import AlreadyRefused
from navsite.money import plain
from navsite.tables.layout import NUMERIC
from navsite.tables.reading import Chunk
from navsite.text import Refusal


class Values:
    """Each distinct cell is converted once. A row with a bad cell is reported, and its position is in `bad`."""

    def __init__(self, load: Load, importer: Importer, part: Part, chunk: Chunk) -> None:
        self.load, self.importer, self.part, self.chunk = load, importer, part, chunk
        self.bad: set[int] = set()
        self._columns: dict[str, list[Any]] = {}

    def of(self, name: str) -> list[Any]:
        if name not in self._columns:
            self._columns[name] = self._converted(name)
        return self._columns[name]

    def one(self, name: str, position: int) -> Any:
        """From a field's column that `texts` has found good."""
        column = self.chunk.layout.by_name[name]
        if column.kind not in NUMERIC:
            return self.of(name)[position]
        cell = self.chunk.columns[name][position]
        return column.values([cell])[0] if cell else self.importer.fields[name].get_default()

    def texts(self, name: str) -> list[str]:
        """A field's checked column, in the text that the database takes."""
        cells = self.chunk.columns[name]
        if self.chunk.layout.by_name[name].kind in NUMERIC:
            self._check_numbers(name)
            default = stored_text(self.importer.fields[name].get_default())
            return [cell or default for cell in cells] if default else list(cells)
        values = self.of(name)
        if values is cells:
            return list(cells)
        identities = list(map(id, values))  # equal cells share one value, and records hash slowly
        distinct = dict(zip(identities, values, strict=True))
        texts = {identity: stored_text(value) for identity, value in distinct.items()}
        return list(map(texts.__getitem__, identities))

    def _check_numbers(self, name: str) -> None:
        """Without converting them, if that can be avoided."""
        column, field = self.chunk.layout.by_name[name], self.importer.fields[name]
        if all(check is not_negative or isinstance(check, DecimalValidator) for check in field.validators):
            return
        cells = list(filter(None, self.chunk.columns[name]))
        if cells and not _within_bounds(field, column.values([min(cells, key=float), max(cells, key=float)])):
            self.of(name)

    def _converted(self, name: str) -> list[Any]:
        cells, column = self.chunk.columns[name], self.chunk.layout.by_name[name]
        field = self.importer.fields.get(name)
        if field is None:
            return column.values(cells)
        if field.is_relation:
            return self._referred(name, field)
        if name not in self.importer.codes_of and _are_codes(field, cells):
            return cells
        cells = self._exact_codes(name) if name in self.importer.codes_of else cells
        distinct = list(set(cells))
        typed = dict(zip(distinct, column.values(distinct), strict=True))
        if column.kind in NUMERIC and _within_bounds(field, [v for v in typed.values() if v is not None]):
            typed[""] = field.get_default()
            return list(map(typed.__getitem__, cells))
        return self._each(name, cells, lambda cell: _cleaned(field, typed[cell]) if cell else field.get_default())

    def _referred(self, name: str, field: Field) -> list[Any]:
        target: Any = field.related_model
        cells, find = self.chunk.columns[name], self.load.references.find
        if self.part.published and getattr(target, "fund_path", "") == "pk":
            return self._each(name, cells, lambda code: self._fund_of_file(target, code))
        if getattr(target, "fund_path", "") != "fund" or "fund" not in self.chunk.columns:
            return self._each(name, cells, lambda code: find(target, code) if code else None)
        funds = dict(zip(self.chunk.columns["fund"], self.of("fund"), strict=True))

        def of_fund(pair: tuple[str, str]) -> Any:
            if pair[0] and funds[pair[0]] is None:
                raise AlreadyRefused
            return find(target, pair[1], funds[pair[0]]) if pair[1] else None

        return self._each(name, list(zip(self.chunk.columns["fund"], cells, strict=True)), of_fund)

    def _fund_of_file(self, model: Any, code: str) -> Any:
        """A reader found this code by an account's number, so the user may never have been told it."""
        if code and not self.load.references.matches(model, code) and self.load.user is not None:
            raise Refusal("This row is about a fund that is not assigned to you.")
        return self.load.references.find(model, code) if code else None

    def _exact_codes(self, name: str) -> list[str]:
        """Each cell as the code of the record that it names. If it names none, the model will say so."""
        cells, matches = self.chunk.columns[name], self.load.references.matches
        pairs = list(zip(cells, self.of("fund") if "fund" in self.chunk.columns else [None] * len(cells), strict=True))

        def exact(pair: tuple[str, Any]) -> str:
            cell, fund = pair
            codes = {row.code for model in self.importer.codes_of[name] for row in matches(model, cell, fund) if cell}
            if len(codes) > 1 and cell not in codes:
                raise ambiguous(cell, codes)
            return codes.pop() if len(codes) == 1 else cell

        return [code or cell for code, cell in zip(self._each(name, pairs, exact), cells, strict=True)]

    def _each(self, name: str, cells: Sequence[Any], convert: Callable[[Any], Any]) -> list[Any]:
        known: dict[Any, Any] = {}
        errors: dict[Any, ValidationError | Refusal | AlreadyRefused] = {}
        for cell in set(cells):
            try:
                known[cell] = convert(cell)
            except (ValidationError, Refusal, AlreadyRefused) as error:
                known[cell], errors[cell] = None, error
        for position, cell in enumerate(cells) if errors else ():
            if cell in errors:
                self.bad.add(position)
                if not isinstance(cause := errors[cell], AlreadyRefused):
                    self.load.refuse(self.part, self.chunk.numbers[position], cause, name)
        return list(map(known.__getitem__, cells))


def stored_text(value: Any) -> str:
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(getattr(value, "pk", value))


def _are_codes(field: Field, cells: list[str]) -> bool:
    """A cell is one line already, so for a plain `Code` the shortest and the longest stand for all."""
    if not cells or type(field) is not Code or field.validators[:-1] != Code.default_validators:
        return False
    try:
        return all(field.clean(cell, None) == cell != "" for cell in (min(cells, key=len), max(cells, key=len)))
    except ValidationError:
        return False


def _cleaned(field: Field, value: Any) -> Any:
    """A code such as a country's, which its field takes only in capitals, may be typed in any case."""
    try:
        return field.clean(value, None)
    except ValidationError:
        if not isinstance(value, str) or value == value.upper():
            raise
        return field.clean(value.upper(), None)


def _within_bounds(field: Field, numbers: list[Any]) -> bool:
    """Only the least and the greatest are tried: a number's checks are all bounds."""
    try:
        for value in (min(numbers), max(numbers)) if numbers else ():
            field.run_validators(value)
    except ValidationError:
        return False
    return True
