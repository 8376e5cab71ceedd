"""XLSX, streamed row by row.

Read here rather than by calamine, which hides per cent formats, turns error cells into blanks, and allocates the
whole rectangle up to the farthest cell.
"""

import datetime as dt
import posixpath
import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from navsite.tables import grid, limits, skimming
from navsite.tables.grid import ERROR_CELL, Day, Rows, Sheet
from navsite.tables.markup import elements
from navsite.tables.package import unpacked
from navsite.tables.problems import Place
from navsite.tables.source import Source
from navsite.text import Refusal

WORKBOOK = "xl/workbook.xml"
_TEXTS = "xl/sharedstrings.xml"
_BUILT_IN = {"9": "0%", "10": "0.00%"} | {str(number): "dd.mm.yyyy" for number in (14, 15, 16, 17, 22)}
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class Workbook:
    def __init__(self, source: Source, archive: ZipFile) -> None:
        self.source = source
        self.parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = next(self._read(archive, WORKBOOK, None))
        from_1904 = any(found.get("date1904") in ("1", "true") for found in book.iter("workbookPr"))
        self.epoch = dt.date(1904, 1, 1) if from_1904 else grid.EXCEL_EPOCH
        self.tabs = list(book.iter("sheet"))
        grid.check_sheets(len(self.tabs))
        links = next(self._read(archive, "xl/_rels/workbook.xml.rels", None))
        self.targets = {link.get("Id"): link.get("Target", "") for link in links}
        self.texts: list[str] = []
        if name := self.parts.get(_TEXTS):
            with archive.open(name) as stream:
                _check_texts(skimming.xlsx_texts(stream))
        for item in self._read(archive, _TEXTS, {"si"}):
            self.texts.append(_text(item)[: limits.CELL_LENGTH + 1])
            _check_texts(len(self.texts))
        formats = [code for styles in self._read(archive, "xl/styles.xml", None) for code in _formats(styles)]
        self.percents = {str(index) for index, code in enumerate(formats) if grid.is_percent_format(code)}
        self.dates = {str(index) for index, code in enumerate(formats) if grid.is_date_format(code)}

    def _read(self, archive: ZipFile, part: str, tags: set[str] | None) -> Iterator[Element]:
        if name := self.parts.get(part.lower()):
            with archive.open(name) as stream:
                yield from elements(stream, tags)

    def sheets(self) -> Iterator[Sheet]:
        for tab in self.tabs:
            name = tab.get("name", "")
            link = next((value for key, value in tab.items() if key.endswith("}id")), "")
            part = posixpath.normpath(posixpath.join("/xl", self.targets[link])).lstrip("/")
            if part.lower() not in self.parts:
                raise grid.damaged()
            place, hidden = Place(self.source.name, name), tab.get("state", "visible") != "visible"
            yield Sheet(
                place,
                (name, self.source.stem),
                partial(self._rows, part),
                hidden=hidden,
                skim=partial(self._skim, part),
            )

    def _skim(self, part: str, most: int) -> int:
        with unpacked(self.source) as archive, archive.open(self.parts[part.lower()]) as stream:
            return skimming.xlsx_filled_rows(stream)

    def _rows(self, part: str) -> Rows:
        number = count = 0
        with unpacked(self.source) as archive:
            for row in self._read(archive, part, {"row"}):
                number = int(row.get("r") or number + 1)
                cells = self._cells(row, number)
                count += len(cells) + 1
                grid.check_cells(count)
                yield number, cells

    def _cells(self, row: Element, number: int) -> list[str]:
        cells: list[str] = []
        column = 0
        for cell in row.findall("c"):
            column = grid.column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
            if len(cell) and (value := self._value(cell)):
                grid.check_extent(number, column)
                cells += [""] * (column - len(cells))
                cells[column - 1] = value
        return cells

    def _value(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v")
        if kind == "inlineStr":
            return "".join(map(_text, cell.findall("is")))
        if kind == "e" or (not value and kind != "str" and cell.find("f") is not None):
            return ERROR_CELL
        if not value or kind == "str":
            return value or ""
        if kind == "s":
            return self.texts[int(value)]
        if kind == "b":
            return "true" if value == "1" else "false"
        if kind == "d":
            return Day(value[:10])
        if cell.get("s") in self.dates and 1 <= float(value) < 2_900_000:
            return Day(self.epoch + dt.timedelta(days=int(float(value) + 1e-8)))
        return grid.number_cell(float(value), cell.get("s") in self.percents)


def _check_texts(count: int) -> None:
    if count > limits.SHARED_TEXTS:
        raise Refusal(
            "The workbook has more than {limit:n} different texts. Save it as CSV.", limit=limits.SHARED_TEXTS
        )


def _text(item: Element) -> str:
    """A text and its runs, without the phonetic hints."""
    text = "".join(part.text or "" for part in (*item.findall("t"), *item.findall("r/t")))
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _formats(styles: Element) -> list[str]:
    """The number format of each cell style."""
    own = {found.get("numFmtId", ""): found.get("formatCode", "") for found in styles.findall("numFmts/numFmt")}
    codes = _BUILT_IN | own
    return [codes.get(style.get("numFmtId", ""), "") for style in styles.findall("cellXfs/xf")]
