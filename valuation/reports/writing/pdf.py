"""A form as a PDF."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from navsite import printing
from navsite.text import DASH, NBSP, day, show
from valuation.reports.document import Cell, Grid, Particular, Report, Row, Style, legible

_FORMATS = {Style.MONEY: "money", Style.PER_CENT: "money", Style.QUANTITY: "n", Style.EXACT: "exact"}


def write(report: Report) -> bytes:
    title, subtitle, footer = map(legible, (report.title, report.subtitle, report.footer))
    blocks = list(_blocks(report))
    return printing.pdf(printing.Printed(title, blocks, subtitle, footer, landscape=True, mark=report.mark))


def _blocks(report: Report) -> Iterator[printing.Block]:
    yield printing.Paragraph(report.notice, small=True)
    yield from _facts(report.particulars)
    for grid in report.grids:
        yield from (printing.Heading(text, level) for level, text in enumerate((grid.heading, grid.title), 1) if text)
        yield _table(grid)
    yield from (printing.Paragraph(legible(note), small=True) for note in report.notes)
    yield from _facts(report.approval)
    yield printing.Signatures(list(report.signatories))


def _text(cell: Cell, style: Style = Style.MONEY) -> str:
    if isinstance(cell, Decimal):
        return show(cell, _FORMATS[style])
    if isinstance(cell, dt.date):
        return day(cell)
    return DASH if cell is None else legible(cell)


def _facts(particulars: list[Particular]) -> Iterator[printing.Block]:
    starts = [position for position, particular in enumerate(particulars) if particular.heading or not position]
    for start, end in pairwise([*starts, len(particulars)]):
        if heading := particulars[start].heading:
            yield printing.Heading(heading)
        yield printing.Facts([(particular.caption, _text(particular.value)) for particular in particulars[start:end]])


def _kind(grid: Grid, position: int) -> str:
    """A column of text that holds none leaves its width to the others."""
    style = grid.columns[position].style
    if style.numeric:
        return "n"
    filled = not grid.rows or position == 0 or any(row.cells[position] for row in grid.rows)
    return "t" if style is Style.TEXT and filled else "s"


def _cells(grid: Grid, row: Row) -> list[str]:
    first, *rest = (_text(cell, column.style) for column, cell in zip(grid.columns, row.cells, strict=True))
    return [NBSP * 4 * row.depth + first, *rest]


def _table(grid: Grid) -> printing.Table:
    rows = grid.all_rows
    return printing.Table(
        [column.caption for column in grid.columns],
        [_cells(grid, row) for row in rows],
        "".join(_kind(grid, position) for position in range(len(grid.columns))),
        [position for position, row in enumerate(rows) if row.strong],
        numbered=grid.captioned,
    )
