"""A form as a workbook: figures are numbers, and nothing is a formula."""

import datetime as dt
import io
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from math import ceil
from textwrap import wrap
from typing import Any

from navsite.screens.files import write_cell, write_text
from navsite.text import N_, translate
from valuation.reports.document import Cell, Grid, Particular, Report, Row, legible

BLANK = "-"
FONT = {"font_name": "Arial", "font_size": 10}
#: A column's least width, and the greatest that its text may give it, in characters.
LEAST_WIDTH, TEXT_WIDTH, FIRST_WIDTH = 12, 28, 60
#: What a letter takes, in the digits' widths that a column is measured in. Cyrillic and bold are wider.
LETTER = 1.15
#: In points.
LINE_HEIGHT, GREATEST_HEIGHT = 13, 409
#: What A4 holds within its margins: its width in characters, and a little less than its height in points.
PORTRAIT, LANDSCAPE = (100, 700), (145, 460)
#: The least number of columns that a heading, a note or a particular's value runs across.
SPAN = 6


def write(report: Report) -> bytes:
    import xlsxwriter

    content, sheets = io.BytesIO(), [(translate(N_("The form")), list[Grid]())]
    for grid in report.grids:
        if grid.sheet:
            sheets.append((grid.sheet, []))
        sheets[-1][1].append(grid)
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_format_properties": FONT}) as book:
        book.set_properties({"title": report.title, "created": report.made_at.astimezone(dt.UTC)})
        first, *others = (_Sheet(book, name, report, grids) for name, grids in sheets)
        first.paragraph(report.title, bold=True)
        first.paragraph(report.subtitle)
        first.paragraph(report.notice)
        first.particulars(report.particulars)
        for sheet in (first, *others):
            sheet.tables()
        first.begin_block()
        for note in report.notes:
            first.paragraph(note)
        first.particulars(report.approval)
        first.particulars([Particular("", party, "_" * 40) for party in report.signatories])
        first.break_pages()
    return content.getvalue()


def _shown_length(cell: Cell) -> int:
    return len(f"{cell:,f}" if isinstance(cell, Decimal) else str(cell or ""))


def _widths(grids: Sequence[Grid]) -> list[int]:
    """A figure or a code fits on one line; text wraps. A sheet of wide tables has less room for its first column."""
    widths = [LEAST_WIDTH] * max(SPAN, *(len(grid.columns) for grid in grids))
    widths[0] = FIRST_WIDTH if len(widths) == SPAN else TEXT_WIDTH
    for grid in grids:
        for position, column in enumerate(grid.columns):
            longest = max((_shown_length(row.cells[position]) for row in grid.all_rows), default=0)
            needed = longest + 2 if column.style.numeric else min(ceil(longest * LETTER), TEXT_WIDTH)
            word = max(map(len, column.caption.split()), default=0)
            widths[position] = max(widths[position], needed, ceil(word * LETTER))
    return widths


def _lines(cell: Cell, width: int) -> int:
    return len(wrap(cell, max(1, int(width / LETTER)))) if isinstance(cell, str) else 1


class _Sheet:
    """Each row's height is set here: not every program fits one to wrapped text, and none does for merged cells."""

    def __init__(self, book: Any, name: str, report: Report, grids: Sequence[Grid]) -> None:
        self.sheet, self.grids = book.add_worksheet(name), grids
        self.format = cache(lambda **options: book.add_format(FONT | {"valign": "top", "text_wrap": True} | options))
        self.widths = _widths(grids)
        #: Each row's height, and the rows that begin a table or the signatures.
        self.heights: list[int] = []
        self.starts: list[int] = []
        for position, width in enumerate(self.widths):
            self.sheet.set_column(position, position, width)
        self.page = PORTRAIT if len(self.widths) == SPAN else LANDSCAPE
        if self.page is LANDSCAPE:
            self.sheet.set_landscape()
        self.sheet.set_paper(9)  # A4
        self.sheet.set_margins(left=0.4, right=0.4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_header(f"&C&B{report.mark}")
        self.sheet.set_footer(f"&L&8 {legible(report.footer)[-200:].replace('&', '&&')}&R&P / &N")
        if report.mark:
            self.paragraph(report.mark, bold=True, font_color="#B00020")
            self.sheet.freeze_panes(1, 0)

    @property
    def line(self) -> int:
        return len(self.heights)

    def _next_row(self, lines: int) -> None:
        height = min(max(lines, 1) * LINE_HEIGHT + 2, GREATEST_HEIGHT)
        self.sheet.set_row(self.line, height)
        self.heights.append(height)

    def begin_block(self) -> None:
        self._next_row(1)
        self.starts.append(self.line)

    def break_pages(self) -> None:
        """A block that would fit on a page is not split between two."""
        page_width, page_height = self.page
        room, used, breaks = page_height * max(1, sum(self.widths) / page_width), 0.0, list[int]()
        for start, end in pairwise([0, *self.starts, self.line]):
            height = sum(self.heights[start:end])
            if used + height > room >= height:
                used, breaks = 0, [*breaks, start]
            used = (used + height) % room
        self.sheet.set_h_pagebreaks(breaks)

    def _across(self, start: int, cell: Cell, least_lines: int = 1, **options: Any) -> None:
        style = self.format(align="left", num_format=_number_format(cell), **options)
        self.sheet.merge_range(self.line, start, self.line, len(self.widths) - 1, "", style)
        self._put(start, cell, style)
        self._next_row(max(least_lines, _lines(cell, sum(self.widths[start:]))))

    def _put(self, position: int, cell: Cell, style: Any) -> None:
        if cell is None or isinstance(cell, str):
            write_text(self.sheet, self.line, position, BLANK if cell is None else legible(cell), style)
        else:
            write_cell(self.sheet, self.line, position, cell, style, style)

    def paragraph(self, text: str, **options: Any) -> None:
        self._across(0, text, **options)

    def particulars(self, particulars: Sequence[Particular]) -> None:
        self._next_row(1)
        for _name, caption, value, heading in particulars:
            if heading:
                self.paragraph(heading, bold=True)
            self._put(0, caption, self.format())
            self._across(1, value, _lines(caption, self.widths[0]))

    def tables(self) -> None:
        for grid in self.grids:
            self.begin_block()
            for text in filter(None, (grid.heading, grid.title)):
                self.paragraph(text, bold=True)
            if grid.captioned:
                self._header([column.caption for column in grid.columns])
                self._header([str(number) for number in range(1, len(grid.columns) + 1)])
                if len(self.grids) == 1:
                    self.sheet.repeat_rows(self.line - 2, self.line - 1)
            for row in grid.all_rows:
                if len(row.cells) > 1:
                    self._row(grid, row)
                else:
                    self._across(0, row.cells[0])
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def _header(self, captions: list[str]) -> None:
        style = self.format(border=1, align="center", valign="vcenter", bg_color="#F2F2F2")
        for position, caption in enumerate(captions):
            self._put(position, caption, style)
        self._next_row(max(map(_lines, captions, self.widths)))

    def _row(self, grid: Grid, row: Row) -> None:
        for position, (column, cell) in enumerate(zip(grid.columns, row.cells, strict=True)):
            align = "right" if column.style.numeric else "left"
            indent = 0 if position else row.depth
            style = self.format(border=1, bold=row.strong, align=align, indent=indent, num_format=_number_format(cell))
            if cell == "":
                self.sheet.write_blank(self.line, position, None, style)
            else:
                self._put(position, cell, style)
        self._next_row(max(map(_lines, row.cells, [self.widths[0] - 2 * row.depth, *self.widths[1:]])))


def _number_format(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"#,##0.{'0' * -int(cell.as_tuple().exponent)}".rstrip(".")
    return "dd.mm.yyyy" if isinstance(cell, dt.date) else "General"
