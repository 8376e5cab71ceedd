"""XLS. Calamine reads the values; a pass over the records finds what it hides: per cent formats and error cells."""

import datetime as dt
import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from navsite.tables import grid
from navsite.tables.compound import workbook_stream
from navsite.tables.grid import ERROR_CELL, Day, Rows, Sheet
from navsite.tables.problems import Place
from navsite.tables.source import Source
from navsite.text import Refusal

_BOF, _EOF, _SHEET, _FORMAT, _STYLE, _TEXTS, _EXTENT = 0x809, 0x0A, 0x85, 0x41E, 0xE0, 0xFC, 0x200
_NUMBER, _SHORT_NUMBER, _NUMBERS, _FORMULA, _FLAG, _LABEL, _TEXT = 0x203, 0x27E, 0xBD, 0x06, 0x205, 0x204, 0xFD
_EXCEL_97 = b"\x00\x06"


@dataclass
class _Marks:
    """Cells of one sheet, by row and column."""

    percents: set[tuple[int, int]] = field(default_factory=set)
    errors: set[tuple[int, int]] = field(default_factory=set)
    height: int = 0
    width: int = 0


def xls_sheets(source: Source) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = source.whole()
    try:
        surveys = _survey(workbook_stream(content))
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            Sheet(
                Place(source.name, tab.name),
                (tab.name, source.stem),
                partial(_rows, book.get_sheet_by_name(tab.name).to_python(skip_empty_area=False), marks),
                hidden=tab.visible != SheetVisibleEnum.Visible,
            )
            for tab, marks in zip(book.sheets_metadata, surveys, strict=True)
            if tab.typ == SheetTypeEnum.WorkSheet
        ]
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is not an Exception
        raise grid.damaged() from None


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts at `position`, without those of the charts inside it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, position)
        position += 4 + size
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[position - size : position]


def _survey(stream: bytes) -> list[_Marks]:
    if stream[4:6] != _EXCEL_97:
        raise Refusal("The workbook is in a format older than Excel 97. Save it as XLSX.")
    percent_formats, styles, starts = {9, 10}, [], []
    for kind, body in _records(stream, 0):
        if kind == _FORMAT and grid.is_percent_format(body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1")):
            percent_formats.add(struct.unpack_from("<H", body)[0])
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<H", body, 2)[0])
        elif kind == _SHEET:
            starts.append(struct.unpack_from("<I", body)[0])
        elif kind == _TEXTS and struct.unpack_from("<I", body, 4)[0] > len(stream):
            raise grid.damaged()
    grid.check_sheets(len(starts))
    percent_styles = {index for index, code in enumerate(styles) if code in percent_formats}
    surveys = [_survey_sheet(stream, start, percent_styles) for start in starts]
    grid.check_cells(sum(marks.height * marks.width for marks in surveys))
    return surveys


def _survey_sheet(stream: bytes, start: int, percent_styles: set[int]) -> _Marks:
    marks = _Marks()
    for kind, body in _records(stream, start):
        if kind == _EXTENT:
            top, bottom, left, right = struct.unpack_from("<IIHH", body)
            if bottom > 65_536 or right > 257 or (bottom and right and (top >= bottom or left >= right)):
                raise grid.damaged()
        if kind not in (_NUMBER, _SHORT_NUMBER, _NUMBERS, _FORMULA, _FLAG, _LABEL, _TEXT):
            continue
        row, first = struct.unpack_from("<HH", body)
        offsets = range(4, len(body) - 2, 6) if kind == _NUMBERS else [4]
        for column, offset in enumerate(offsets, first):
            if struct.unpack_from("<H", body, offset)[0] in percent_styles:
                marks.percents.add((row, column))
        if (kind == _FLAG and body[7]) or (kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff"):
            marks.errors.add((row, first))
        marks.height, marks.width = max(marks.height, row + 1), max(marks.width, first + len(offsets))
    grid.check_extent(marks.height, marks.width)
    return marks


def _rows(values: list[list[Any]], marks: _Marks) -> Rows:
    """One far cell makes millions of empty ones, so rows of those are passed on unconverted."""
    with_errors = {row for row, _column in marks.errors}
    for row, cells in enumerate(values):
        if row not in with_errors and cells.count("") == len(cells):
            yield row + 1, list(cells)
        else:
            yield row + 1, [_cell(value, (row, column), marks) for column, value in enumerate(cells)]


def _cell(value: Any, position: tuple[int, int], marks: _Marks) -> str:
    if position in marks.errors:
        return ERROR_CELL
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return grid.number_cell(value, position in marks.percents)
    return Day(value.isoformat()[:10]) if isinstance(value, dt.date) else str(value)
