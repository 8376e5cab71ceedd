"""For each column, a search for a book in which changing it changes a NAV."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any, NamedTuple

from navsite.imports.catalogue import importers
from simulation.columns.changes import Checks, other_values
from simulation.lives.life import Life, Tables
from simulation.lives.model.days import DAY, last_working
from simulation.lives.model.market import Row
from simulation.running import Books
from valuation.engine.results import Result
from valuation.engine.value import value

#: In how many specimens a column's effect is sought, the first that have it.
MOST_TRIED = 16
_BY_KIND = ("operations", "contracts", "contract_changes", "contract_flows")


class Column(NamedTuple):
    table: str
    #: Where one kind of row may ignore what another reads, each kind is tried apart.
    kind: str
    name: str

    def __str__(self) -> str:
        return f"{self.table}.{self.name}" + f" of {self.kind}" * bool(self.kind)


def column_names(table: str) -> list[str]:
    return [column.name for column in importers()[table].layout.columns]


def figures(result: Result) -> Any:
    """Not the reasons: they may well repeat a term that the value ignores."""
    lines = {(line.key, line.signed, line.level, line.section) for line in result.lines}
    said = {(row.key, row.reason.code) for row in (*result.problems, *result.warnings)}
    return lines, said, result.units, result.average_nav


@dataclass
class Specimen:
    """One fund's tables, and the dates on which to value them, each by itself."""

    tables: Tables
    dates: list[dt.date]
    #: The tables that it is tried for. None: all that it has.
    about: Collection[str] | None = None

    @cached_property
    def books(self) -> Books:
        return Books(self.tables)

    @cached_property
    def _checks(self) -> Checks:
        return Checks(self.tables)

    @cached_property
    def _figures(self) -> dict[dt.date, Any]:
        return {day: figures(value(self.books.inputs(day))) for day in self.dates}

    def kind_of(self, table: str, row: Row) -> str:
        if table in ("operations", "contracts"):
            return str(row["kind"])
        if table not in _BY_KIND:
            return ""
        [kind] = [each["kind"] for each in self.tables["contracts"] if each["code"] == row["contract"]]
        scheduled = any(each["contract"] == row["contract"] for each in self.tables.get("contract_flows", ()))
        return f"scheduled {kind}" if scheduled and table == "contract_changes" else str(kind)

    def columns(self) -> Iterator[Column]:
        for table, rows in self.tables.items():
            if table in importers() and (self.about is None or table in self.about):
                for kind in dict.fromkeys(self.kind_of(table, row) for row in rows):
                    yield from (Column(table, kind, name) for name in column_names(table))

    def changed(self, column: Column) -> Iterator[list[Row]]:
        """The table with that column changed in every row that would be accepted so."""
        table, kind, _name = column
        rows = self.tables[table]
        chosen = [place for place, row in enumerate(rows) if self.kind_of(table, row) == kind]
        bulky = len(chosen) > 40
        options = [self._accepted(column, rows[place], rows[:50], checked=not bulky) for place in chosen]
        for new_rows in zip_longest(*options):
            new = dict(zip(chosen, new_rows, strict=True))
            yield [new.get(place) or row for place, row in enumerate(rows)]

    def _accepted(self, column: Column, row: Row, rows: list[Row], *, checked: bool) -> Iterator[Row]:
        field, near = (
            importers()[column.table].fields.get(column.name),
            row.get("date") or row.get("start") or self.dates[0],
        )
        before = self._checks.objections(column.table, row) if checked else set()
        for cell in other_values(field, column.name, row.get(column.name), rows, self.tables, near):
            new = {name: each for name, each in (row | {column.name: cell}).items() if each is not None}
            if not checked or self._checks.objections(column.table, new) <= before:
                yield new

    def differs_with(self, table: str, rows: list[Row]) -> bool:
        books = copy(self.books)
        books.replace(table, rows)
        return any(figures(value(books.inputs(day))) != self._figures[day] for day in self.dates)


def stories_of(life: Life) -> Iterator[Specimen]:
    """Each story alone, with no fees, around the days of its operations and changes."""
    for code, own in life.told.items():
        days = {row["date"] for table in ("operations", "contract_changes") for row in own.get(table, ())}
        days = {day for day in days if day <= life.last}
        if days and min(days) >= life.first and code != "FEES":
            opening = {} if code == "OPENING" else life.told["OPENING"]
            tables = {table: [*opening.get(table, ()), *own.get(table, ())] for table in {**opening, **own}}
            near = sorted({last_working(day - DAY * back) for day in days for back in (0, 1)})
            near = [day for day in near if day >= life.first]
            yield Specimen(tables, list(dict.fromkeys([near[len(near) // 2], near[-1], *near[:2]])), _BY_KIND)


def by_column(specimens: Iterable[Specimen]) -> dict[Column, list[Specimen]]:
    found = defaultdict(list)
    for specimen in specimens:
        for column in specimen.columns():
            found[column].append(specimen)
    return {column: holding[:MOST_TRIED] for column, holding in found.items()}


def is_ignored(column: Column, specimens: Iterable[Specimen]) -> bool:
    """Whether it takes some other value, and that has no effect in any of the specimens."""
    outcomes = (each.differs_with(column.table, rows) for each in specimens for rows in each.changed(column))
    return next(outcomes, None) is False and not any(outcomes)
