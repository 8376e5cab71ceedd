"""CSV, with whichever separator it was saved."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import IO

from navsite.tables import limits
from navsite.tables.grid import Rows, Sheet, check_extent
from navsite.tables.problems import refusal_at
from navsite.tables.source import Source
from navsite.text import Message, Refusal

#: The comma comes last: it also turns up inside numbers and titles.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=([\t;|,])', re.IGNORECASE)
_WORD = re.compile(r'[^"]*[^\W\d][^"]*')


def csv_sheet(source: Source) -> Sheet:
    with source.open_text() as stream:
        lines = [line[:4096] for line in islice(filter(str.strip, _lines(stream)), 2 * limits.TITLE_ROWS)]
    separator = _separator(lines)
    return Sheet(
        source.place,
        (source.stem,),
        partial(_rows, source, separator),
        separator,
        skim=partial(_skim, source, separator),
    )


def _skim(source: Source, separator: str, most: int) -> int | None:
    """The count of lines that hold anything, unless a line is near a limit, or a cell may run over several."""
    count, number, blank = 0, 0, f'{separator}" \t\r\n\x1a'
    with source.open_text() as stream:
        every = _lines(stream)
        while count <= most and (lines := list(islice(every, 100))):
            long = (line for line in lines if len(line) >= limits.COLUMNS)
            if any(len(line) > limits.CELL_LENGTH or line.count(separator) >= limits.COLUMNS for line in long):
                return None
            if any(line.count('"') % 2 for line in lines if '"' in line):
                return None
            check_extent(number := number + len(lines), 0)
            count += sum(1 for line in lines if line.strip(blank))
    return count


def _lines(stream: IO[str]) -> Iterator[str]:
    for line in iter(partial(stream.readline, limits.LINE_SIZE), ""):
        if len(line) == limits.LINE_SIZE:
            raise Refusal("The file has a line of more than {limit:n} characters.", limit=limits.LINE_SIZE)
        yield line


def _separator(lines: list[str]) -> str:
    if lines and (declared := _DECLARED.match(lines[0])):
        return declared[1]
    heights = {separator: _table_height(lines, separator) for separator in _SEPARATORS}
    best = max(heights.values())
    if not best:
        return max(reversed(_SEPARATORS), key="".join(lines).count)
    return next(separator for separator, height in heights.items() if height >= max(best - 3, best * 0.6))


def _table_height(lines: list[str], separator: str) -> int:
    """The most lines that this separator cuts as it cuts a header above them."""
    rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
    widths = [len(row) for row in rows]
    headers = (index for index, row in enumerate(rows) if _is_header([cell for cell in row if cell.strip()]))
    return max((widths[index:].count(widths[index]) for index in headers), default=0)


def _is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and all(_WORD.fullmatch(cell[:100]) or cell in "№%" for cell in cells)


def _rows(source: Source, separator: str) -> Rows:
    number, most_rows, most_columns = 0, limits.ROWS, limits.COLUMNS
    with source.open_text() as stream:
        reader = csv.reader(_lines(stream), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for number, cells in enumerate(reader, 1):
                if len(cells) > most_columns or number > most_rows:
                    while cells and not cells[-1]:
                        cells.pop()
                    check_extent(number, len(cells))
                yield number, cells
        except csv.Error:
            cause = Message("A quotation mark is unpaired or misplaced, or a cell is too long.")
            raise refusal_at(source.place.at(number + 1), cause) from None
