"""Other values that a cell might hold, and whether a row's own checks accept them."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from navsite.imports.catalogue import Field, importers
from simulation.lives.life import Tables
from simulation.lives.model.market import Row

#: Values for text columns that mean something, beside those that the column has in other rows.
WORDS = {
    "currency": ("USD", "RUB"),
    "base": ("USD",),
    "country": ("US", "RU"),
    "risk_country": ("GB",),
    "okved": ("41.20", "68.20"),
    "venue": ("XETRA",),
    "venues": ("MOEX",),
    "ruleset": ("fund-of-funds", "open-bond"),
}
_DAYS = (3, -3, 40, -40, 400, -400)


def other_values(
    field: "Field | None", column: str, cell: Any, rows: list[Row], tables: Tables, near: dt.date
) -> list[Any]:
    """`rows` are its table's. A blank date is sought around `near`. None blanks the cell."""
    values = [*_of_its_type(field, column, cell, rows, tables, near), *([None] if field and field.blank else [])]
    return [value for value in dict.fromkeys(values) if value != (cell or None) and value != cell]


def _of_its_type(field: Any, column: str, cell: Any, rows: list[Row], tables: Tables, near: dt.date) -> Iterator[Any]:
    if field is None:
        yield from WORDS[column]
    elif field.is_relation:
        yield from [row["code"] for row in tables.get(field.related_model.table, ())][::-1]
    elif field.choices:
        yield from (value for value, _label in field.flatchoices)
    elif isinstance(field, models.BooleanField):
        yield not cell
    elif isinstance(field, models.DateField):
        yield from ((cell or near) + dt.timedelta(days) for days in _DAYS)
    elif isinstance(field, models.DecimalField):
        yield from (cell * 2, cell / 2, cell / 1000, -cell) if cell else (Decimal(7), Decimal(900))
        yield from (Decimal(10**10),) if cell is None else ()
    elif isinstance(field, models.IntegerField):
        yield from (cell + 2, cell * 50, cell - 2, 0) if cell else (2, 20)
    else:
        yield from (*WORDS.get(column, ()), *sorted({row[column] for row in rows if column in row})[:4], "OTHER")


class Checks:
    """A model's `clean` over unsaved rows, as a form, an import or the API would call it."""

    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._named: dict[tuple[str, str], Any] = {}

    def objections(self, table: str, row: Row) -> set[str]:
        try:
            self._unsaved(table, row).clean()
        except ValidationError as error:
            return set(getattr(error, "error_dict", ["the row"]))
        return set()

    def _unsaved(self, table: str, row: Row) -> Any:
        importer, cells = importers()[table], {}
        for column, cell in row.items():
            field: Any = importer.fields.get(column)
            if field and field.is_relation:
                cells[field.name] = self._by_code(field.related_model.table, cell)
            elif field:
                cells[field.name] = field.to_python(cell) if field.choices else cell
        return importer.model(**cells)

    def _by_code(self, table: str, code: str) -> Any:
        if (table, code) not in self._named:
            [row] = [row for row in self._tables[table] if row["code"] == code]
            self._named[table, code] = self._unsaved(table, row)
            self._named[table, code].pk = len(self._named)
        return self._named[table, code]
