"""Pure: a report of many tables, cut into those tables before anything is known of its layout."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from navsite.tables.grid import Row
from navsite.tables.labels import DEEPEST, JOINT, continues, is_figure, stacked
from navsite.tables.layout import fold
from navsite.tables.problems import Place
from navsite.tables.words import clean

_FOOTNOTES = dict.fromkeys(map(ord, "⁰¹²³⁴⁵⁶⁷⁸⁹"))
_OFFSET = re.compile(r"(.*) \+([0-9]{1,3})")
#: A title may be followed by one line, such as a market, and by any that give a value after a colon.
_TITLE_LINES = 2


def without_footnotes(text: str) -> str:
    return clean(text[:1000].translate(_FOOTNOTES))


@lru_cache(4096)
def key(text: str) -> str:
    return fold(without_footnotes(text))


def stem(text: str) -> str:
    """A title or a description without its numbering, and without the dates and numbers that follow it."""
    words = re.sub(r"^((раздел|таблица|часть) ?№? ?(?=\d))?[\d.: )]+", "", without_footnotes(text), flags=re.I)
    return re.split(r"[\d:№]", words)[0].strip(" ,.-–(")


def filled(cells: list[str]) -> list[str]:
    return list(filter(None, map(clean, cells)))


def is_line(cells: list[str]) -> bool:
    """A title, a group's name or a note: one text, though a merged cell may repeat it."""
    texts = set(filled(cells))
    return len(texts) == 1 and not is_figure(*texts)


@dataclass(eq=False)
class Block:
    #: With the number of its first row.
    place: Place
    #: The lines above it, the nearest first; for the first table of a sheet, then the sheet's name.
    titles: list[str]
    header: list[list[str]] = field(default_factory=list)
    #: Its rows and the lines among them.
    body: list[Row] = field(default_factory=list)
    #: The titles of the table above, if it has none.
    inherited: list[str] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[Row]:
        return [row for row in self.body if not is_line(row[1])]

    @cached_property
    def labels(self) -> dict[int, str]:
        """By position. A column with no header is called after the one to its left: `Дата +2`."""
        named = stacked([[without_footnotes(cell) for cell in cells] for cells in self.header]) if self.header else []
        found = {at: label for at, label in enumerate(named) if label and named.index(label) == at}
        used = {at for _, cells in self.rows for at, cell in enumerate(cells) if clean(cell)}
        for at in used - found.keys():
            left = max((other for other in found if other < at and not _OFFSET.fullmatch(found[other])), default=None)
            found[at] = f"+{at + 1}" if left is None else f"{found[left]} +{at - left}"
        return dict(sorted(found.items()))

    def position(self, header: str) -> int | None:
        """Of the column with this whole label, or of the only one whose lowest header it is."""
        if re.fullmatch(r"\+[0-9]{1,3}", header):
            return int(header) - 1
        if offset := _OFFSET.fullmatch(header):
            left = self.position(offset[1])
            at = None if left is None else left + int(offset[2])
            return at if self.labels.get(at or 0, header).endswith(f" +{offset[2]}") else None
        if header in self.labels.values():
            return next(at for at, label in self.labels.items() if label == header)
        for keys in self._keys:
            if len(found := [at for at in keys if keys[at] == key(header)]) == 1:
                return found[0]
        return None

    @cached_property
    def _keys(self) -> list[dict[int, str]]:
        whole = {at: key(label) for at, label in self.labels.items()}
        return [whole, {at: key(label.rpartition(JOINT)[2]) for at, label in self.labels.items()}]

    @property
    def title(self) -> str:
        """As people would call it."""
        return next(filter(None, map(stem, self.titles or self.inherited)), "")


def _numbers_the_columns(texts: list[str]) -> bool:
    return len(texts) > 1 and texts == [str(number) for number in range(1, len(texts) + 1)]


def blocks_of(place: Place, rows: Iterable[Row]) -> Iterator[Block]:
    """A row of words after a line or a gap starts a table. Figures that precede any such row are a table too."""
    block: Block | None = None
    lines, last, in_header = list[str](), None, False
    for number, cells in rows:
        if not (texts := filled(cells)):
            continue
        apart, last = bool(lines) or last != number - 1, number
        if is_line(cells):
            lines.append(texts[0])
            in_header = False
            if block:
                block.body.append((number, cells))
            continue
        words = not any(map(is_figure, texts))
        if block is None or (words and apart):
            nearest = sorted(lines, key=lambda line: ":" not in line.rstrip(":"))[::-1]
            titles = [*nearest[:_TITLE_LINES], *([] if block else [place.sheet])]
            above = (block.titles or block.inherited) if block else []
            if block:
                yield block
            block = Block(place.at(number), list(filter(None, titles)), inherited=above)
            block.header, block.body = ([cells], []) if words else ([], [(number, cells)])
            in_header = words
        elif in_header and not apart and len(block.header) < DEEPEST and continues(block.header, cells):
            block.header.append(cells)
        else:
            in_header = False
            if not ((not block.body and _numbers_the_columns(texts)) or texts in map(filled, block.header)):
                block.body.append((number, cells))
        lines = []
    if block:
        yield block
