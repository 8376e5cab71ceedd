"""A form as XML of our own, which docs/reports.md describes. It is not XBRL."""

import datetime as dt
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from navsite.money import plain
from valuation.reports.document import Cell, Grid, Particular, Report, Row, legible

BLANK = "-"


def write(report: Report) -> bytes:
    root = Element("report", {name: legible(value) for name, value in report.attributes.items()}, version="1")
    for tag in ("title", "subtitle", "notice", "mark"):
        if text := getattr(report, tag):
            SubElement(root, tag).text = legible(text)
    _particulars(SubElement(root, "particulars"), report.particulars)
    for grid in report.grids:
        _table(SubElement(root, "table", code=grid.code, title=grid.title or grid.heading), grid)
    _particulars(SubElement(root, "approval"), report.approval)
    for note in report.notes:
        SubElement(root, "note").text = legible(note)
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True)


def _text(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return plain(cell)
    return cell.isoformat() if isinstance(cell, dt.date) else legible(cell or BLANK)


def _particulars(parent: Element, particulars: list[Particular]) -> None:
    for name, caption, value, _heading in particulars:
        SubElement(parent, name, caption=caption).text = _text(value)


def _table(parent: Element, grid: Grid) -> None:
    columns = SubElement(parent, "columns")
    for column in grid.columns:
        SubElement(columns, "column", name=column.name, caption=column.caption, type=column.style)
    for row in grid.rows:
        _row(SubElement(parent, "row"), grid, row)
    if grid.total:
        sums = SubElement(parent, "total")
        for column, cell in zip(grid.columns, grid.total.cells, strict=True):
            if isinstance(cell, Decimal):
                SubElement(sums, column.name).text = _text(cell)


def _row(parent: Element, grid: Grid, row: Row) -> None:
    for column, cell in zip(grid.columns, row.cells, strict=True):
        SubElement(parent, column.name).text = _text(cell)
    for key in row.keys:
        SubElement(parent, "key").text = legible(key)
