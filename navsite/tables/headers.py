"""Finding the header under title rows, and telling which table it heads."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches

from navsite.tables.grid import Row, Sheet
from navsite.tables.labels import DEEPEST, header_at, letters
from navsite.tables.layout import Column, Layout, Translation, fold
from navsite.tables.problems import Place, Problem
from navsite.tables.words import UnknownWord, clean, named
from navsite.text import N_, Message, Refusal

#: Only units that change nothing: “amount, thousands” is not the column “amount”.
_UNIT = re.compile(r"[\s,(]+(в )?(% ?(годовых|a year)?|руб(лях)?\.?|₽|шт\.?|rub|pcs)\)?\s*\*?$", re.IGNORECASE)
_SCALE = re.compile(r"\b(в тыс|тыс\.? ?(руб|шт)|млн\.? ?руб|в млн|в миллионах|in thousands|in millions)", re.IGNORECASE)


class UnknownHeaders(Refusal):
    """A person has to say which column is which."""


@dataclass
class Header:
    layout: Layout
    row: int
    cells: list[str]
    translation: Translation | None = None
    #: Where each of our columns is.
    positions: dict[str, int] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)
    repeated: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.cells = [clean(cell) for cell in self.cells]
        placed = self.translation.columns if self.translation else {}
        last = max((int(key[1:]) for key in placed if is_position_key(key)), default=-1)
        self.cells += [""] * (last + 1 - len(self.cells))
        for position, cell in enumerate(self.cells):
            key = position_key(position) if position_key(position) in placed else header_key(cell)
            column = self._column(cell, key) if key else None
            if column and self.positions.setdefault(column.name, position) != position:
                self.repeated.append(cell)
            if key and self.translation and key == self.translation.code_from:
                self.positions["code"] = position
            elif cell and not column:
                self.unknown.append(cell)

    def _column(self, cell: str, key: str) -> Column | None:
        if self.translation:
            return self.layout.by_name.get(self.translation.columns.get(key, ""))
        return self.layout.by_header.get(fold(cell)) or self.layout.by_header.get(fold(without_unit(cell)))

    @property
    def fixed(self) -> dict[str, str]:
        """Values for the columns that the file lacks. One given for this file wins over its saved layout's."""
        saved = self.translation.fixed if self.translation else {}
        absent = (column for column in self.layout.columns if column.name not in self.positions)
        return {column.name: value for column in absent if (value := column.default or saved.get(column.name))}

    @property
    def missing(self) -> list[Column]:
        present = {*self.positions, *self.fixed}
        return [column for column in self.layout.columns if column.required and column.name not in present]

    def label(self, name: str) -> str:
        """The column as the file calls it."""
        if name in self.positions:
            return self.cells[self.positions[name]] or letters(self.positions[name])
        return self.layout.by_name[name].title if name in self.layout.by_name else ""


def needs_mapping(problems: Iterable[Problem]) -> list[Place]:
    """The sheets whose errors a saved layout could remove."""
    mendable = (problem for problem in problems if isinstance(problem.message, UnknownHeaders | UnknownWord))
    return list(dict.fromkeys(problem.place.at(None) for problem in mendable))


def without_unit(cell: str) -> str:
    return _UNIT.sub("", cell[:300])


def header_key(cell: str) -> str:
    return fold(cell) or clean(cell)


def position_key(position: int) -> str:
    """For a column that has no header, or shares one. No header has such a key."""
    return f"#{position}"


def is_position_key(key: str) -> bool:
    return key[:1] == "#" and key[1:].isdigit()


def known_by(keys: Iterable[str]) -> frozenset[str]:
    """The keys by which a saved layout is recognised."""
    return frozenset(key for key in keys if key and not is_position_key(key))


def possible_headers(sheet: Sheet) -> Iterator[tuple[int, int, Row]]:
    """The first row and depth of each, and the header itself. The deepest come first: their rows are no data."""
    for depth in range(DEEPEST, 0, -1):
        for number, _cells in sheet.top[: max(0, len(sheet.top) - depth + 1)]:
            yield number, depth, header_at(sheet.top, number, depth)


def likely_header(sheet: Sheet) -> Row:
    """The row with the most words: the header of a layout that we do not know."""
    return max(
        sheet.top, key=lambda row: len({cell for cell in row[1] if re.match(r"\s*[^\W\d]\D*\d?\D*$", cell[:99])})
    )


def find_header(sheet: Sheet, layouts: Sequence[Layout], translations: Iterable[Translation] = ()) -> Header:
    """By a saved translation, by the sheet's or the file's name, or else by the headers alone."""
    header = _translated(sheet, layouts, translations) or _named(sheet, layouts) or _guessed(sheet, layouts)
    if header.missing:
        raise UnknownHeaders(
            N_("The table “{table}” needs columns that were not found: {columns}."),
            table=header.layout.title,
            columns=", ".join(named(column.title, column.name, "".join(header.cells)) for column in header.missing),
        )
    if header.repeated:
        raise Refusal("Two columns mean “{column}”. Remove one of them.", column=header.repeated[0])
    if not header.translation:
        _check_near_misses(header)
        _check_scale(sheet, header)
    return header


def remarks(header: Header) -> list[Message]:
    """What a person should know about how the header was read."""
    said = []
    if header.translation:
        said.append(Message("Read by the saved layout “{name}”.", name=header.translation.name))
    for name, value in header.fixed.items():
        column = header.layout.by_name[name]
        said.append(Message("In every row, “{column}” is {value}.", column=column.title, value=column.shown(value)))
    if header.unknown:
        columns = ", ".join(cell[:60] for cell in header.unknown)
        said.append(Message("Columns that were not read: {columns}.", columns=columns))
    return said


def _translated(sheet: Sheet, layouts: Sequence[Layout], translations: Iterable[Translation]) -> Header | None:
    by_name = {layout.name: layout for layout in layouts}
    saved = {known_by(found.columns): found for found in translations if found.table in by_name}
    for _first, _depth, (number, cells) in possible_headers(sheet) if saved else ():
        if (translation := saved.get(known_by(map(header_key, cells)))) and _keeps_places(translation, cells):
            return Header(by_name[translation.table], number, cells, translation)
    return None


def _keeps_places(translation: Translation, cells: list[str]) -> bool:
    """Whether the columns that go by their position still have no header of their own."""
    placed = (cell for at, cell in enumerate(cells) if position_key(at) in translation.columns)
    return all(not cell or cells.count(cell) > 1 for cell in placed)


def _best_row(sheet: Sheet, layout: Layout) -> Header:
    best = Header(layout, *sheet.top[0])
    for row in sheet.top[1:]:
        if best.positions and not best.missing:
            break
        best = max(best, Header(layout, *row), key=lambda header: len(header.positions))
    return best


def _named(sheet: Sheet, layouts: Sequence[Layout]) -> Header | None:
    for name in sheet.names:
        for layout in layouts:
            if layout.is_called(name):
                header = _best_row(sheet, layout)
                if header.missing and name != sheet.names[0]:  # a workbook's name need not suit all its sheets
                    with suppress(UnknownHeaders):
                        return _guessed(sheet, layouts)
                return header
    return _best_row(sheet, layouts[0]) if len(layouts) == 1 else None


def is_hinted(sheet: Sheet, layout: Layout) -> bool:
    """Whether the sheet's or the file's name holds one of the table's."""
    return any(fold(title) in fold(name) for title in (layout.name, *layout.titles) for name in sheet.names)


def _guessed(sheet: Sheet, layouts: Sequence[Layout]) -> Header:
    """Headers alone decide only when few of them are strange, or the name points the same way."""
    words = {fold(without_unit(cell)) for _, cells in sheet.top for cell in cells}
    headers = [_best_row(sheet, layout) for layout in layouts if len(words & layout.by_header.keys()) > 1]
    fitting = [
        header
        for header in headers
        if not header.missing and (3 * len(header.unknown) <= len(header.positions) or is_hinted(sheet, header.layout))
    ]
    if not fitting:
        raise UnknownHeaders(N_("The table is not recognised by its name or by its headers."))
    scores = [(len(header.positions), is_hinted(sheet, header.layout)) for header in fitting]
    best = [header for header, score in zip(fitting, scores, strict=True) if score == max(scores)]
    if len(best) > 1:
        tables = ", ".join(header.layout.title for header in best)
        raise UnknownHeaders(N_("The headers fit several tables: {tables}. Name the file after one."), tables=tables)
    return best[0]


def _check_near_misses(header: Header) -> None:
    """A misspelt optional column must not be dropped in silence."""
    absent = {key: column for key, column in header.layout.by_header.items() if column.name not in header.positions}
    for cell in header.unknown:
        stem = fold(re.split(r"[,(]", cell)[0])
        if close := get_close_matches(fold(cell), absent, 1, 0.85) or ([stem] if stem in absent else []):
            raise UnknownHeaders(
                N_("The column “{header}” is not known. If it means “{column}”, rename it."),
                header=cell[:60],
                column=absent[close[0]].title,
            )


def _check_scale(sheet: Sheet, header: Header) -> None:
    for number, cells in sheet.top:
        if number < header.row and any(map(_SCALE.search, cells)):
            raise Refusal("Row {row} says that figures are in thousands or millions. Give them in full.", row=number)
