"""What to call each column where a header takes several rows, merges cells, or leaves a column unnamed."""

import re
from collections.abc import Sequence

from navsite.tables.grid import Day, Number, Row
from navsite.tables.words import clean

#: The most rows that a header can take.
DEEPEST = 3
JOINT = " / "
_FIGURE = re.compile(r"[-+−(]?\d[\d .,:/T−-]*[%)]?( ?г\.?)?|[A-Z]{2}[A-Z0-9]{9}\d")


def is_figure(cell: str) -> bool:
    """A number, a date or an ISIN: what a header does not consist of."""
    return isinstance(cell, Number | Day) or bool(_FIGURE.fullmatch(clean(cell[:99])))


def stacked(rows: Sequence[list[str]]) -> list[str]:
    """Each column's headers from top to bottom. One with others beneath it also stands over the gap to its right."""
    width = max(map(len, rows))
    grid = [[*map(clean, cells), *[""] * (width - len(cells))] for cells in rows]
    parts: list[list[str]] = [[] for _ in range(width)]
    for depth, cells in enumerate(grid):
        over = ""
        for at, cell in enumerate(cells):
            beneath = any(lower[at] for lower in grid[depth + 1 :])
            if cell or any(upper[at] for upper in grid[:depth]):
                over = cell if beneath else ""
            if (part := cell or (over if beneath else "")) and part not in parts[at]:
                parts[at].append(part)
    return [JOINT.join(found) for found in parts]


def header_at(top: Sequence[Row], first: int, depth: int) -> Row:
    """The last row of a header of so many rows from row number `first`, and its columns' labels."""
    rows = [row for row in top if row[0] >= first][:depth]
    return rows[-1][0], stacked([cells for _, cells in rows])


def continues(upper: Sequence[list[str]], lower: list[str]) -> bool:
    """Whether a row of words divides the header above it: it fills a gap there, or stands under a repeated cell."""
    above = stacked([*upper, [""] * len(lower)])
    return not any(map(is_figure, lower)) and any(
        clean(cell) and (not above[at] or above.count(above[at]) > 1) for at, cell in enumerate(lower)
    )


def extent(top: Sequence[Row], number: int) -> tuple[int, int]:
    """The likely first row and depth of the header that has this row. Without figures below, it is that row alone."""
    rows = dict(top)

    def heads(at: int) -> bool:
        cells = [clean(cell) for cell in rows.get(at, ())]
        return any(cells[1:]) and not any(map(is_figure, cells))

    first = last = number
    while last - first + 1 < DEEPEST and heads(last + 1) and continues([rows[last]], rows[last + 1]):
        last += 1
    if not any(map(is_figure, next((cells for at, cells in top if at > last), ()))):
        last = number
    while last - first + 1 < DEEPEST and heads(first - 1) and _names_a_gap(rows[first - 1], rows[first]):
        first -= 1
    return first, last - first + 1


def _names_a_gap(upper: list[str], lower: list[str]) -> bool:
    """As against a title: the upper row names a column that the lower leaves blank, or repeats."""
    below = [*map(clean, lower), *[""] * len(upper)]
    return any(clean(cell) and (not below[at] or below.count(below[at]) > 1) for at, cell in enumerate(upper))


def letters(position: int) -> str:
    """As a spreadsheet names the column."""
    rest, last = divmod(position, 26)
    return (letters(rest - 1) if rest else "") + chr(ord("A") + last)
