"""What a reader takes out of a publisher's file: rows for our tables, which are then checked like any others."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from typing import Any

from navsite.tables.grid import Number, Rows, Sheet
from navsite.tables.headers import Header
from navsite.tables.layout import NUMERIC, Layout
from navsite.tables.problems import Place, Problem, Problems
from navsite.tables.reading import Table
from navsite.text import Message


@dataclass
class Extract:
    place: Place
    table: str
    #: Each row's number in the file, and its values by our column names: text, Decimal, date, or None for a blank.
    #: A column that no row has keeps its stored values. A comma in a number is a decimal comma.
    rows: list[tuple[int, Mapping[str, Any]]] = field(default_factory=list)
    #: Rows left out, counted by the reason, which is marked for translation.
    skipped: Counter[str] = field(default_factory=Counter)
    #: What the user should know about the file, short of an error.
    notes: list[Message] = field(default_factory=list)
    #: A second-best source: its rows are taken only where nothing is stored.
    fills_gaps: bool = False
    #: Columns that are set when a row is new, and are no reason to change a stored one.
    estimated: tuple[str, ...] = ()
    #: Set when rows are parts of one of ours, such as its boards: the entry of each row that names its part.
    parts: str = ""
    #: Set when the file gives all the rows of something, such as a bond. Of two such files the later is read.
    whole_of: str = ""
    #: What else the table's importer should know about that.
    about: Mapping[str, Any] = field(default_factory=dict)
    #: Shown above the whole preview.
    warnings: list[Problem] = field(default_factory=list)
    #: Its layout can be changed on a mapping screen.
    mappable: bool = False
    #: The day that the file speaks as of. Of files that disagree about a record, the latest is believed.
    as_of: dt.date | None = None

    def as_table(self, layout: Layout, problems: Problems) -> Table:
        given = {name for _, values in self.rows for name in values}
        if strange := given - layout.by_name.keys():
            raise KeyError(f"{self.table} has no columns {sorted(strange)}")
        columns = [column for column in layout.columns if column.name in given or column.required]
        writers: list[Callable[[Any], str]] = [_number if column.kind in NUMERIC else _text for column in columns]

        def rows() -> Rows:
            for number, values in self.rows:
                yield number, [write(values.get(col.name)) for col, write in zip(columns, writers, strict=True)]

        return Table(Sheet(self.place, (), rows), Header(layout, 0, [column.name for column in columns]), problems)


def _text(value: Any) -> str:
    return "" if value is None else value.isoformat() if isinstance(value, dt.date) else str(value)


def _number(value: Any) -> str:
    text = _text(value)
    try:
        exact = Decimal(text.replace(",", "."))
    except InvalidOperation:
        return text
    return Number(format(exact, "f")) if exact.is_finite() and abs(exact.adjusted()) < 40 else text


def add_up_parts(extracts: list[Extract], key: tuple[str, ...]) -> Extract:
    """One row for each key, with the figures of its parts added. A part met twice, as pages overlap, counts once."""
    part = extracts[0].parts
    rows = [row for extract in extracts for row in extract.rows]
    distinct = {tuple(values.get(name) for name in (*key, part)): (number, values) for number, values in rows}
    totals: dict[tuple[Any, ...], tuple[int, dict[str, Any]]] = {}
    for identity, (number, values) in distinct.items():
        total = totals.setdefault(identity[:-1], (number, {name: values[name] for name in key if name in values}))[1]
        for name in values.keys() - {*key, part}:
            total[name] = _sum(total.get(name), values[name])
    return Extract(extracts[0].place, extracts[0].table, list(totals.values()))


def _sum(*values: Any) -> Any:
    """What is not a number is passed on, to be refused with its place."""
    cells = [_number(value) for value in values if value is not None]
    bad = [cell for cell in cells if not isinstance(cell, Number)]
    return bad[0] if bad else sum(map(Decimal, cells)) if cells else None
