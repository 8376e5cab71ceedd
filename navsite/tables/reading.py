"""The rows under a header, typed, in chunks that are converted a column at a time."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress, dropwhile, islice
from typing import Any

from navsite.tables import limits
from navsite.tables.days import DayCells
from navsite.tables.grid import Number, Row, Sheet, too_many_rows
from navsite.tables.habits import Habits
from navsite.tables.headers import Header, find_header
from navsite.tables.layout import DATED, NUMERIC, Column, Kind, Layout, Translation, fold
from navsite.tables.numbers import NumberCells, unmistakable
from navsite.tables.problems import Place, Problems
from navsite.tables.sheets import Document
from navsite.tables.words import are_simple, clean, read_word
from navsite.text import Message, Refusal

CHUNK_ROWS = 10_000

_TOTAL = re.compile(r"\s*(итого|итог|всего|общий итог|(grand |sub)?totals?)(\s|:|$)", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|Н/Д|[A-ZА-Я/0]+[!?]|#+)|Err:\d+")
_DASHES = ("-", "–", "—")


def is_total_label(cell: str) -> bool:
    return bool(_TOTAL.match(cell))


@dataclass
class Chunk:
    """Good rows by column. A cell is text in plain form (`1234.5`, `2026-03-31`, a choice's value), or blank."""

    layout: Layout
    numbers: list[int]
    columns: dict[str, list[str]]

    def without(self, bad: set[int]) -> "Chunk":
        """Without the rows at these positions."""
        if not bad:
            return self
        keep = [index not in bad for index in range(len(self.numbers))]
        columns = {name: list(compress(cells, keep)) for name, cells in self.columns.items()}
        return Chunk(self.layout, list(compress(self.numbers, keep)), columns)

    def first(self, count: int) -> "Chunk":
        return Chunk(self.layout, self.numbers[:count], {name: cells[:count] for name, cells in self.columns.items()})

    def records(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each row's number, and its values by column: None for a blank."""
        typed = [self.layout.by_name[name].values(cells) for name, cells in self.columns.items()]
        for number, *values in zip(self.numbers, *typed, strict=True):
            yield number, dict(zip(self.columns, values, strict=True))


class Table:
    """A sheet with its header. Reading it notes every bad cell in `problems`, and leaves that row out."""

    def __init__(self, sheet: Sheet, header: Header, problems: Problems) -> None:
        self.sheet, self.header, self.problems = sheet, header, problems
        self.layout = header.layout
        self.totals_rows: list[int] = []
        #: By column, the cells of the rows that were left out for an error.
        self.refused_cells: dict[str, set[str]] = defaultdict(set)
        #: The columns in which anything at all is written, if only a dash.
        self.used: set[str] = set()
        self._habits = Habits(sheet.separator)
        self._width = max((index + 1 for index, cell in enumerate(header.cells) if cell), default=0)

    def place(self, row: int | None = None, column: str = "") -> Place:
        return self.sheet.place.at(row, self.header.label(column))

    def chunks(self) -> Iterator[Chunk]:
        rows = dropwhile(lambda row: row[0] <= self.header.row, self.sheet.rows())
        with self.problems.catching(self.place()):
            while batch := list(islice(rows, CHUNK_ROWS)):
                if batch := self._data_rows(batch):
                    yield self._chunk(batch)
        for name in sorted(self._habits.contradicted()):
            self.problems.add(self.place(None, name), Message("The column writes numbers or dates in two ways."))

    def _data_rows(self, batch: list[Row]) -> list[Row]:
        """Rows of the header's width, without empty ones, totals and repeats of the header."""
        width, heading = len(self.header.cells), next(filter(None, self.header.cells), "")
        firsts = [next(filter(None, cells), "") for _, cells in batch]
        odd = {first for first in set(firsts) if first.strip() in ("", heading) or is_total_label(first)}
        return [
            row
            for row, first in zip(batch, firsts, strict=True)
            if (len(row[1]) == width and first not in odd) or self._keep(*row)
        ]

    def _keep(self, number: int, cells: list[str]) -> bool:
        filled = [index for index, cell in enumerate(cells) if cell.strip("\x1a").strip()]
        count, width = len(cells), len(self.header.cells)
        cells[:] = cells[:width] + [""] * (width - count)
        if not filled or [clean(cell) for cell in cells] == self.header.cells:
            return False
        if filled[0] < width and self._is_total(cells, filled[0]):
            self.totals_rows.append(number)
            return False
        if self.sheet.separator and (count < self._width or (count > width and filled[-1] >= self._width)):
            cause = Message(
                "The row has {count} cells and the header {width}. A separator is missing, or one is inside a value.",
                count=count,
                width=self._width,
            )
            self.problems.add(self.place(number), cause)
            return False
        return filled[0] < width

    def _is_total(self, cells: list[str], first: int) -> bool:
        """A row that starts with “Total” is data only if it is a whole record: a company may be called so."""
        if not is_total_label(cells[first]):
            return False
        columns = {position: self.layout.by_name[name] for name, position in self.header.positions.items()}
        if first in columns and columns[first].kind is not Kind.TEXT:
            return True
        others = [
            at for at, column in columns.items() if at != first and column.required and column.kind not in NUMERIC
        ]
        return not (others and all(cells[at].strip() for at in others))

    def _chunk(self, batch: list[Row]) -> Chunk:
        numbers = [number for number, _ in batch]
        across = list(zip(*(cells for _, cells in batch), strict=True))
        raw = {name: list(across[position]) for name, position in self.header.positions.items()}
        raw = {name: [value] * len(batch) for name, value in self.header.fixed.items()} | raw
        for name, words in self.header.translation.words.items() if self.header.translation else ():
            if name in raw:
                raw[name] = [words.get(fold(cell), cell) for cell in raw[name]]
        for name, cells in raw.items():
            if default := self.layout.by_name[name].default:
                raw[name] = [cell if clean(cell) else default for cell in cells]
        self.used.update(name for name, cells in raw.items() if any(map(str.strip, cells)))
        # Every column shows its habits before any cell is judged by them.
        readers = {name: self._reader(self.layout.by_name[name], cells) for name, cells in raw.items()}
        bad: set[int] = set()
        columns = {name: self._convert(name, raw[name], readers[name], numbers, bad) for name in raw}
        for name, cells in raw.items():
            self.refused_cells[name].update(cells[index] for index in bad)
        return Chunk(self.layout, numbers, columns).without(bad)

    def _reader(self, column: Column, cells: list[str]) -> NumberCells | DayCells | None:
        if column.kind in NUMERIC:
            if not self.sheet.separator:
                cells[:] = [unmistakable(cell) if isinstance(cell, Number) else cell[:99] for cell in cells]
            return NumberCells(column, cells, self._habits)
        return DayCells(column, cells, self._habits) if column.kind in DATED else None

    def _convert(
        self, name: str, cells: list[str], reader: NumberCells | DayCells | None, numbers: list[int], bad: set[int]
    ) -> list[str]:
        column = self.layout.by_name[name]
        plain = reader.all_at_once() if isinstance(reader, NumberCells) else None
        if plain is not None and not (column.required and "" in plain):
            return plain
        read = reader.one if reader else partial(read_word, column)
        # In a workbook equal text may be a number in one cell and text in another.
        keys: Sequence[Any] = cells
        if not self.sheet.separator:
            keys = list(zip(map(type, cells), cells, strict=True))
        if self.sheet.separator and are_simple(column, cells):
            return cells
        known, refused = {}, {}
        for key, cell in dict(zip(keys, cells, strict=True)).items():
            try:
                known[key] = _read_cell(column, cell, read)
            except Refusal as refusal:
                known[key], refused[key] = "", refusal
        for index, key in enumerate(keys) if refused else ():
            if key in refused:
                bad.add(index)
                self.problems.add(self.place(numbers[index], name), refused[key])
        return list(map(known.__getitem__, keys))


def check_length(tables: Sequence[Table], limit: int) -> None:
    """Refuse, before any work on them, tables that together have more rows than this, or that pass another limit."""
    problems, left = Problems(), limit
    for table in tables:
        with problems.catching(table.place()):
            if (left := left - table.sheet.count_below(table.header.row, left)) < 0:
                raise too_many_rows(limit)
        problems.refuse_if_any()


def _read_cell(column: Column, cell: str, read: Callable[[str], str]) -> str:
    text = clean(cell)
    if not text or text in _DASHES:
        if column.required:
            raise Refusal("The cell is empty, and a value is required.")
        return ""
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise Refusal("The cell holds a spreadsheet error, or a formula that was not calculated.")
    return read(cell)


def read_table(
    document: Document, layout: Layout, translations: Iterable[Translation] = ()
) -> list[tuple[Place, dict[str, Any]]]:
    """The rows of the one table that a file should hold, each with its place; or `BadInput` with every problem."""
    problems, rows = Problems(), []
    with problems.catching(document.place):
        table = Table(*only_table(document, layout, list(translations)), problems)
        check_length([table], limits.RECORDS)
        rows = [(table.place(number), values) for chunk in table.chunks() for number, values in chunk.records()]
    problems.refuse_if_any()
    return [(place, dict.fromkeys(layout.by_name) | values) for place, values in rows]


def only_table(document: Document, layout: Layout, translations: Sequence[Translation]) -> tuple[Sheet, Header]:
    found, refusals = [], []
    for sheet in document.sheets:
        try:
            found += [] if sheet.hidden else [(sheet, find_header(sheet, [layout], translations))]
        except Refusal as refusal:
            refusals.append(refusal)
    if len(found) > 1:
        raise Refusal("Several sheets hold the table “{table}”. Leave one.", table=layout.title)
    if not found:
        raise refusals[0] if refusals else Refusal("The file holds no table.")
    return found[0]
