"""A web page as one sheet: a row for each line of its text and each row of its tables, with a gap around a table."""

import re
from html.parser import HTMLParser

from navsite.tables import grid, limits
from navsite.tables.grid import Row, Rows, Sheet
from navsite.tables.source import Source
from navsite.text import Refusal

_PAGE = re.compile(r"<(!doctype\s+html|html|head|body|table)[\s>]", re.IGNORECASE)
_BREAKS = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_UNSEEN = ("style", "script", "title", "sup")


def is_web_page(source: Source) -> bool:
    return source.head.startswith("<") and bool(_PAGE.search(source.head))


def has_tables(source: Source) -> bool:
    try:
        return is_web_page(source) and "<table" in source.text().lower()
    except Refusal:
        return True  # so that reading it says what is wrong


def page_sheet(source: Source) -> Sheet:
    """A merged cell's text stands in its first column and row, as in a workbook."""
    page = _Page()
    try:
        page.feed(source.text())
        page.close()
    except AssertionError:  # what the parser makes of a broken declaration
        raise Refusal("The web page is damaged. Save it again.") from None
    if page.open_tables > 0:
        raise Refusal("The web page is cut short in the middle of a table. Save it again.")
    page.end_row()

    def rows() -> Rows:
        yield from ((number, list(cells)) for number, cells in page.rows)

    return Sheet(source.place, (source.stem,), rows)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self.number = self.cells_seen = self.open_tables = 0
        self._unseen = ""
        #: The pieces of text of each cell of the open row, or of the open line.
        self._cells: list[list[str]] = []
        self._open: list[str] | None = None
        self._in_cell = False
        #: By column, the number of the last row that a cell from above covers.
        self._covered: dict[int, int] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.open_tables += tag == "table"
        if tag in _UNSEEN:
            self._unseen = tag
        elif tag in ("td", "th"):
            spans = {name: int(value) for name, value in attrs if value and re.fullmatch("[1-9][0-9]{0,3}", value)}
            self._start_cell(min(spans.get("colspan", 1), limits.COLUMNS), spans.get("rowspan", 1))
        else:
            self._part(tag)

    def handle_endtag(self, tag: str) -> None:
        self.open_tables -= tag == "table"
        if tag == self._unseen:
            self._unseen = ""
        elif tag not in ("td", "th"):
            self._part(tag)

    def handle_data(self, data: str) -> None:
        if self._unseen or (self._open is None and not data.strip()):
            return
        if self._open is None:
            self._open = []
            self._cells.append(self._open)
        self._open.append(data)

    def _part(self, tag: str) -> None:
        if tag in _BREAKS and self._in_cell:
            self.handle_data(" ")
        elif tag in (*_BREAKS, "tr", "table"):
            self.end_row()
        if tag == "table":
            self.number += 1
            self._covered = {}

    def _start_cell(self, width: int, height: int) -> None:
        if not self._in_cell:
            self.end_row()
        while self._covered.get(len(self._cells), 0) > self.number:
            self._cells.append([])
        self._covered |= dict.fromkeys(range(len(self._cells), len(self._cells) + width), self.number + height)
        self._open, self._in_cell = [], True
        self._cells += [self._open, *([] for _ in range(width - 1))]
        grid.check_extent(self.number + 1, len(self._cells))

    def end_row(self) -> None:
        if self._cells:
            self.number += 1
            self.cells_seen += len(self._cells)
            grid.check_extent(self.number, len(self._cells))
            grid.check_cells(self.cells_seen)
            self.rows.append((self.number, [" ".join("".join(pieces).split()) for pieces in self._cells]))
        self._cells, self._open, self._in_cell = [], None, False
