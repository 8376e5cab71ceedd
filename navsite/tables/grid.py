"""A sheet of cells. Every cell is text; what a workbook stored as a number or a date remembers that it was one."""

import datetime as dt
import math
import re
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from itertools import islice

from navsite.tables import limits
from navsite.tables.problems import Place
from navsite.text import Refusal

#: A row's number, as a spreadsheet shows it, and its cells.
Row = tuple[int, list[str]]
Rows = Generator[Row, None, None]

#: Stands for any cell in which a spreadsheet shows an error, or a formula that was never calculated.
ERROR_CELL = "#VALUE!"
EXCEL_EPOCH = dt.date(1899, 12, 30)


class Number(str):
    """A number cell, written with a decimal point; a per cent cell ends in `%`."""


class Day(str):
    """A date cell, in ISO form."""


@dataclass
class Sheet:
    place: Place
    #: What the table may be known by: the sheet's name, then the file's.
    names: tuple[str, ...]
    #: Reads the rows from the top, each time it is called.
    rows: Callable[[], Rows]
    #: Of a CSV file.
    separator: str = ""
    hidden: bool = False
    #: Far quicker than reading: applies the limits that it can, and counts the rows that hold anything.
    #: It may stop once past the number that it is given. None: only reading will tell.
    skim: Callable[[int], int | None] | None = None

    @cached_property
    def top(self) -> list[Row]:
        """The first rows that hold anything."""
        with closing(self.rows()) as rows:
            return list(islice((row for row in rows if any(map(str.strip, row[1]))), limits.TITLE_ROWS))

    def count_below(self, header_row: int, most: int) -> int:
        """The rows under the header that hold anything. Counting may stop once past `most`."""
        above = sum(number <= header_row for number, _cells in self.top)
        if self.skim and (count := self.skim(most + above)) is not None:
            return count - above
        with closing(self.rows()) as rows:
            return sum(1 for _ in islice((row for row in rows if any(row[1])), most + above + 1)) - above


def number_cell(value: float, percent: bool = False) -> str:
    """The 15 digits that a spreadsheet shows, without the binary noise below them."""
    if not math.isfinite(value):
        return ERROR_CELL
    exact = Decimal(f"{value:.15g}" if abs(value) < 1e13 else repr(value)).normalize()
    return Number(f"{exact.scaleb(2):f}%" if percent else f"{exact:f}")


def is_percent_format(code: str) -> bool:
    return "%" in _bare(code)


def is_date_format(code: str) -> bool:
    return bool(re.search("[dy]", _bare(code), re.IGNORECASE))


def _bare(code: str) -> str:
    """A number format without its literal text, colours and locales."""
    return re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", code[:255])


@cache
def column_number(letters: str) -> int:
    """1 for A; 0 for none."""
    if not re.fullmatch("[A-Z]{0,3}", letters):
        raise damaged()
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def too_many_rows(limit: int) -> Refusal:
    return Refusal("The table has more than {limit:n} rows. Split it into parts.", limit=limit)


def check_extent(row: int, width: int) -> None:
    if row > limits.ROWS:
        raise too_many_rows(limits.ROWS)
    if width > limits.COLUMNS:
        raise Refusal("Row {row} has more than {limit} columns.", row=row, limit=limits.COLUMNS)


def check_cells(count: int) -> None:
    if count > limits.CELLS:
        raise Refusal("The workbook has more than {limit:n} cells. Save it as CSV.", limit=limits.CELLS)


def check_sheets(count: int) -> None:
    if count > limits.SHEETS:
        raise Refusal("The workbook has more than {limit} sheets.", limit=limits.SHEETS)


def damaged() -> Refusal:
    return Refusal("The workbook is damaged or protected by a password. Open it and save it again.")
