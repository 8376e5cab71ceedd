"""A filled form, before it becomes a workbook, a PDF or XML."""

import datetime as dt
import re
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

#: None is a blank, which is written as a dash.
Cell = str | Decimal | dt.date | None

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Style(StrEnum):
    TEXT = "text"
    #: A code or a number that is not a quantity, kept on one line.
    SHORT = "short"
    DATE = "date"
    MONEY = "money"
    PER_CENT = "per_cent"
    QUANTITY = "quantity"
    #: With as many decimal places as it has.
    EXACT = "exact"

    @property
    def numeric(self) -> bool:
        return self not in (Style.TEXT, Style.SHORT, Style.DATE)


class Column(NamedTuple):
    name: str
    caption: str
    style: Style


class Row(NamedTuple):
    cells: tuple[Cell, ...]
    #: The keys of the NAV's lines that it shows.
    keys: tuple[str, ...] = ()
    strong: bool = False
    #: How far its first cell is indented.
    depth: int = 0


class Grid(NamedTuple):
    code: str
    title: str
    columns: tuple[Column, ...]
    rows: list[Row]
    #: Under the rows. Its empty strings are empty cells, not blanks.
    total: Row | None = None
    #: Begins a part of the form.
    heading: str = ""
    #: Begins a sheet of the workbook.
    sheet: str = ""

    @property
    def captioned(self) -> bool:
        return any(column.caption for column in self.columns)

    @property
    def all_rows(self) -> list[Row]:
        return [*self.rows, self.total] if self.total else self.rows


class Particular(NamedTuple):
    name: str
    caption: str
    value: Cell
    #: Begins a part of the form.
    heading: str = ""


class Report(NamedTuple):
    title: str
    subtitle: str
    #: Which layout this is, and what it is not.
    notice: str
    #: What identifies it to a program.
    attributes: dict[str, str]
    made_at: dt.datetime
    #: On every page of a NAV that is a draft or has been replaced.
    mark: str
    footer: str
    particulars: list[Particular]
    grids: list[Grid]
    approval: list[Particular]
    notes: list[str]
    signatories: tuple[str, ...]


def legible(text: str) -> str:
    """On one line, with any control character spelt out: XML cannot hold one, and a page would not show it."""
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text)
