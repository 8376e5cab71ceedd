"""Measuring a workbook's XML by its bytes, many times faster than parsing it, so that a limit refuses before the work.

It knows the usual spelling of the tags. What it does not recognise it leaves uncounted, for the parser's own checks.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import IO

from navsite.tables import grid, limits

_XLSX_PREFIX = re.compile(rb"<(\w{1,20}:|)(?:worksheet|sst)[\s>]")
_XLSX_CELL = re.compile(rb'[^>]{0,200}?\br="([A-Z]{1,3})([0-9]{1,9})"')
_ODS_ROW, _ODS_ROW_END, _ODS_VALUE = b"<table:table-row", b"</table:table-row>", b' office:value-type="'
_ODS_FILLED = re.compile(rb'value="|[^>]</text:')
_ODS_REPEATS = re.compile(rb'[^>]{0,200}?number-rows-repeated="([0-9]{1,9})"')
_ODS_CELLS = b"<table:table-cell", b"<table:covered-table-cell"
_ODS_CELL_REPEATS = re.compile(rb'number-columns-repeated="([0-9]{1,9})"')
#: Stands in a skimmed ODS for a run of `rows` row elements, which make `spanned` rows. `filled` of these hold anything,
#: with `cells` values in all. The first `narrow` elements come before any that seems to have too many columns.
SKIMMED = "skimmed"


def _pieces(stream: IO[bytes], end: bytes, start: bytes = b"") -> Iterator[tuple[list[bytes], bytes]]:
    """A block at a time: the pieces that close with `end`, without it, and then any bytes that no `end` is near."""
    rest = start
    for block in iter(partial(stream.read, limits.MEGABYTE), b""):
        *pieces, rest = (rest + block).split(end)
        loose, rest = (rest, b"") if len(rest) > limits.MEGABYTE else (b"", rest)
        yield pieces, loose
    *pieces, rest = rest.split(end)
    yield pieces, rest


def _prefixed(stream: IO[bytes]) -> tuple[bytes, bytes]:
    start = stream.read(4096)
    return (found[1] if (found := _XLSX_PREFIX.search(start)) else b""), start


def xlsx_texts(stream: IO[bytes]) -> int:
    prefix, start = _prefixed(stream)
    return sum(len(pieces) for pieces, _loose in _pieces(stream, b"</%ssi>" % prefix, start))


def xlsx_filled_rows(stream: IO[bytes]) -> int:
    prefix, start = _prefixed(stream)
    value, text, cell = (tag % prefix for tag in (b"</%sv>", b"</%st>", b"<%sc "))
    filled = cells = 0
    for rows, _loose in _pieces(stream, b"</%srow>" % prefix, start):
        for row in rows:
            last = max(row.rfind(value), row.rfind(text))
            while last > 0 and row[last - 1] == ord(">"):  # It is empty.
                last = max(row.rfind(value, 0, last), row.rfind(text, 0, last))
            if last < 0:
                continue
            filled += 1
            if found := _XLSX_CELL.match(row, max(0, row.rfind(cell, 0, last))):
                width = grid.column_number(found[1].decode())
                grid.check_extent(int(found[2]), width)
                cells += width
        grid.check_extent(filled, 0)
        grid.check_cells(cells)
    return filled


class SkimmedOds:
    """An ODS's content as a stream, with its first `most` row elements replaced by their measures."""

    def __init__(self, stream: IO[bytes], most: float = float("inf")) -> None:
        self._most, self._blocks = most, self._skim(stream)

    def read(self, size: int = -1) -> bytes:
        return next(filter(None, self._blocks), b"")

    def _skim(self, stream: IO[bytes]) -> Iterator[bytes]:
        for pieces, loose in _pieces(stream, _ODS_ROW_END):
            kept: list[bytes] = []
            run: list[bytes] = []
            for piece in pieces:
                at = piece.rfind(_ODS_ROW) if self._most > 0 else -1
                if at < 0 or not _is_plain_row(piece, at):
                    kept += [_measures(run), piece, _ODS_ROW_END]
                    continue
                if at and not piece[:at].isspace():
                    kept += [_measures(run), piece[:at]]
                run.append(piece[at:])
                self._most -= 1
            yield b"".join([*kept, _measures(run), loose])


def _is_plain_row(piece: bytes, at: int) -> bool:
    """Not a group of rows, nor an empty row that closes itself."""
    after, end = at + len(_ODS_ROW), piece.find(b">", at)
    return piece[after : after + 1] in (b" ", b">") and piece[end - 1] != ord("/")


def _measures(run: list[bytes]) -> bytes:
    """Empties the run."""
    rows = narrow = len(run)
    spanned = filled = cells = 0
    for index, row in enumerate(run):
        repeats = int(found[1]) if (found := _ODS_REPEATS.match(row)) else 1
        spanned += repeats
        if _ODS_FILLED.search(row):
            filled, cells = filled + repeats, cells + row.count(_ODS_VALUE) * repeats
            if index < narrow and _width(row) > limits.COLUMNS:
                narrow = index
    run.clear()
    measures = f'rows="{rows}" spanned="{spanned}" filled="{filled}" cells="{cells}" narrow="{narrow}"'
    return f"<{SKIMMED} {measures}/>".encode() if rows else b""


def _width(row: bytes) -> int:
    """Through the last cell that has a value."""
    used = row[: row.find(b">", max(0, row.rfind(_ODS_VALUE)))]
    return sum(map(used.count, _ODS_CELLS)) + sum(int(count) - 1 for count in _ODS_CELL_REPEATS.findall(used))
