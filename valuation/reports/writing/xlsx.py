"""A form as a workbook: figures are numbers, and nothing is a formula."""

import datetime as dt
import io
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from math import ceil
from typing import Any

from navsite.screens.files import write_cell, write_text
from navsite.text import N_, translate
from valuation.reports.document import Cell, Grid, Particular, Report, Row, Style, legible

BLANK = "-"
#: In characters.
WIDTHS = {Style.TEXT: 30, Style.DATE: 13, Style.PER_CENT: 14}
WIDTH, FIRST_WIDTH = 22, 55
#: In points.
LINE_HEIGHT, GREATEST_HEIGHT = 15, 409
#: The columns that a heading, a note or a particular's value runs across.
SPAN = 6


def write(report: Report) -> bytes:
    import xlsxwriter

    content, sheets = io.BytesIO(), [(translate(N_("The form")), list[Grid]())]
    for grid in report.grids:
        if grid.sheet:
            sheets.append((grid.sheet, []))
        sheets[-1][1].append(grid)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": report.title, "created": report.made_at.astimezone(dt.UTC)})
        first, *others = (_Sheet(book, name, report, grids) for name, grids in sheets)
        first.paragraph(report.title, bold=True)
        first.paragraph(report.subtitle)
        first.paragraph(report.notice)
        first.particulars(report.particulars)
        for sheet in (first, *others):
            sheet.tables()
        first.line += 1
        for note in report.notes:
            first.paragraph(note)
        first.particulars(report.approval)
        first.particulars([Particular("", party, "_" * 40) for party in report.signatories])
    return content.getvalue()


class _Sheet:
    def __init__(self, book: Any, name: str, report: Report, grids: Sequence[Grid]) -> None:
        self.sheet, self.grids, self.line = book.add_worksheet(name), grids, 0
        self.format = cache(lambda **options: book.add_format({"valign": "top", "text_wrap": True} | options))
        self.widths = [FIRST_WIDTH] + [
            max(
                (WIDTHS.get(grid.columns[position].style, WIDTH) for grid in grids if position < len(grid.columns)),
                default=WIDTH,
            )
            for position in range(1, max(SPAN, *(len(grid.columns) for grid in grids)))
        ]
        for position, width in enumerate(self.widths):
            self.sheet.set_column(position, position, width)
        self.sheet.set_landscape()
        self.sheet.set_paper(9)  # A4
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_header(f"&C&B{report.mark}")
        self.sheet.set_footer(f"&L&8 {legible(report.footer)[-200:].replace('&', '&&')}&R&P / &N")
        if report.mark:
            self.paragraph(report.mark, bold=True, font_color="#B00020")
            self.sheet.freeze_panes(1, 0)

    def _across(self, start: int, cell: Cell, least_lines: int = 1, **options: Any) -> None:
        """Excel does not fit a merged row's height to its text."""
        style = self.format(align="left", num_format=_number_format(cell), **options)
        self.sheet.merge_range(self.line, start, self.line, SPAN - 1, "", style)
        self._put(start, cell, style)
        lines = max(least_lines, ceil(len(str(cell)) * 1.15 / sum(self.widths[start:SPAN])))
        self.sheet.set_row(self.line, min(lines * LINE_HEIGHT, GREATEST_HEIGHT))
        self.line += 1

    def _put(self, position: int, cell: Cell, style: Any) -> None:
        if cell is None or isinstance(cell, str):
            write_text(self.sheet, self.line, position, BLANK if cell is None else legible(cell), style)
        else:
            write_cell(self.sheet, self.line, position, cell, style, style)

    def paragraph(self, text: str, **options: Any) -> None:
        self._across(0, text, **options)

    def particulars(self, particulars: Sequence[Particular]) -> None:
        self.line += 1
        for _name, caption, value, heading in particulars:
            if heading:
                self.paragraph(heading, bold=True)
            self._put(0, caption, self.format())
            self._across(1, value, ceil(len(caption) * 1.15 / FIRST_WIDTH))

    def tables(self) -> None:
        for grid in self.grids:
            self.line += 1
            for text in filter(None, (grid.heading, grid.title)):
                self.paragraph(text, bold=True)
            if grid.captioned:
                self._header([column.caption for column in grid.columns])
                self._header([str(number) for number in range(1, len(grid.columns) + 1)])
            for row in grid.all_rows:
                self._row(grid, row)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def _header(self, captions: list[str]) -> None:
        style = self.format(border=1, align="center", valign="vcenter", bg_color="#F2F2F2")
        for position, caption in enumerate(captions):
            self._put(position, caption, style)
        self.line += 1

    def _row(self, grid: Grid, row: Row) -> None:
        for position, (column, cell) in enumerate(zip(grid.columns, row.cells, strict=True)):
            align = "right" if column.style.numeric else "left"
            indent = 0 if position else row.depth
            style = self.format(border=1, bold=row.strong, align=align, indent=indent, num_format=_number_format(cell))
            if cell == "":
                self.sheet.write_blank(self.line, position, None, style)
            else:
                self._put(position, cell, style)
        self.line += 1


def _number_format(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"#,##0.{'0' * -int(cell.as_tuple().exponent)}".rstrip(".")
    return "dd.mm.yyyy" if isinstance(cell, dt.date) else "General"
