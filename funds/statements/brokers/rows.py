"""Pure: the rows of one section, with their cells read as the columns that the layout says they are."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from funds.statements.brokers.blocks import Block, filled, is_line, key
from funds.statements.brokers.instruments import CURRENCIES, ISIN, Instrument, currency_code
from funds.statements.brokers.layout import ReportColumn, ReportLayout, Section
from navsite.money import total
from navsite.tables.days import DayCells
from navsite.tables.grid import Number
from navsite.tables.habits import Habits
from navsite.tables.headers import UnknownHeaders
from navsite.tables.labels import JOINT
from navsite.tables.layout import Column, Kind
from navsite.tables.numbers import NumberCells, unmistakable
from navsite.tables.problems import Place, refusal_at
from navsite.tables.reading import is_total_label
from navsite.tables.words import UnknownWord, clean
from navsite.text import N_, Message, Refusal

C = ReportColumn
T = TypeVar("T")
_DATES = (C.DATE, C.SETTLE_DATE, C.DELIVERY_DATE)
_NUMBERS = (
    *(C.QUANTITY, C.SIGNED_QUANTITY, C.PRICE, C.AMOUNT, C.CLEAN_AMOUNT, C.ACCRUED, C.COMMISSION),
    *(C.SIGNED_AMOUNT, C.IN_CURRENCY, C.CREDIT, C.DEBIT, C.CLOSING),
)
_BLANKS = ("", "-", "–", "—")


class SectionRows:
    """Making one shows `habits` its numbers and dates, so make them all before reading any."""

    def __init__(self, block: Block, section: Section, layout: ReportLayout, habits: Habits) -> None:
        self.block, self.section, self.layout = block, section, layout
        self.positions: dict[ReportColumn, list[int]] = defaultdict(list)
        for header, column in section.columns.items():
            if column is C.IN_CURRENCY:
                self.positions[column] = [at for at in block.labels if self.currency_over(at) in CURRENCIES]
            elif (at := block.position(header)) is not None:
                self.positions[column].append(at)
        self.readers: dict[int, DayCells | NumberCells] = {}
        for column, positions in self.positions.items():
            for at in positions if column in _DATES or column in _NUMBERS else ():
                cells, name = [_cell(cells, at) for _, cells in block.rows], f"{block.place}, {at}"
                self.readers[at] = (
                    DayCells(Column(name, Kind.DATE), cells, habits)
                    if column in _DATES
                    else NumberCells(Column(name, Kind.DECIMAL), cells, habits)
                )

    def currency_over(self, at: int) -> str:
        return currency_code(self.block.labels[at].rpartition(JOINT)[2])

    def __iter__(self) -> Iterator["ReportRow"]:
        """Without totals. An ISIN alone on its row belongs to the row above."""
        found: list[ReportRow] = []
        group = ""
        for number, cells in self.block.body:
            texts = filled(cells)
            if is_line(cells):
                group = texts[0]
            elif found and len(texts) == 1 and ISIN.fullmatch(texts[0]) and not found[-1].instrument.isin:
                found[-1].isin_below = texts[0]
            elif not self.section.only or key(self.section.only) in map(key, texts):
                found.append(ReportRow(self, number, cells, group))
                group = found[-1].text(C.KIND) or group
        return (row for row in found if not row.is_total)


def _cell(cells: list[str], at: int) -> str:
    cell = cells[at] if at < len(cells) else ""
    return unmistakable(cell) if isinstance(cell, Number) else "" if clean(cell) in _BLANKS else clean(cell)


@dataclass
class ReportRow:
    table: SectionRows = field(repr=False)
    number: int
    cells: list[str]
    #: The last heading within the table.
    group: str
    isin_below: str = ""

    @property
    def is_total(self) -> bool:
        """A company may be called “Total”, so a row with an ISIN or a date of its own is none."""
        first = filled(self.cells)[0]
        own = any(key(first).startswith(key(start)) for start in self.table.layout.totals)
        return (
            (own or is_total_label(first.replace(",", " ")))
            and not self.instrument.isin
            and not self.text(C.DATE)[:1].isdigit()
        )

    def place(self, column: ReportColumn | None = None) -> Place:
        positions = self.table.positions.get(column, ()) if column else ()
        return self._place_at(positions[0]) if positions else self.table.block.place.at(self.number)

    def _place_at(self, at: int) -> Place:
        return self.table.block.place.at(self.number, self.table.block.labels.get(at, ""))

    def has(self, column: ReportColumn) -> bool:
        return bool(self.table.positions.get(column))

    def texts(self, column: ReportColumn) -> list[str]:
        cells = (self.cells[at] for at in self.table.positions.get(column, ()) if at < len(self.cells))
        return [text for text in map(clean, cells) if text not in _BLANKS]

    def text(self, column: ReportColumn) -> str:
        return " ".join(self.texts(column))

    def values(self, column: ReportColumn) -> dict[int, str]:
        """By position, the filled cells in their plain form."""
        found = {}
        for at in self.table.positions.get(column, ()):
            try:
                if cell := _cell(self.cells, at):
                    found[at] = self.table.readers[at].one(cell)
            except Refusal as refusal:
                raise refusal_at(self._place_at(at), refusal) from None
        return found

    def figure(self, column: ReportColumn) -> Decimal | None:
        values = self.values(column)
        return total(map(Decimal, values.values())) if values else None

    def day(self, column: ReportColumn) -> dt.date | None:
        return next(map(dt.date.fromisoformat, self.values(column).values()), None)

    def needed(self, column: ReportColumn, value: T | None) -> T:
        if value is None or value == "":
            raise refusal_at(self.place(column), Message("The cell is empty, and a value is required."))
        return value

    def meaning(self, column: ReportColumn, words: Mapping[str, T]) -> T:
        text = self.needed(column, self.text(column))
        for word, meaning in words.items():
            if key(word) == key(text):
                return meaning
        cause = UnknownWord(N_("The broker's layout does not say what “{word}” means."), word=text[:60])
        raise refusal_at(self.place(column), cause)

    def currency(self, default: str = "") -> str:
        found = currency_code(self.text(C.CURRENCY)) or self.table.section.currency or default
        if not (found or self.has(C.CURRENCY)):
            raise refusal_at(
                self.place(), UnknownHeaders(N_("The broker's layout gives no currency for this section."))
            )
        return self.needed(C.CURRENCY, found)

    @property
    def instrument(self) -> Instrument:
        isin = self.isin_below or self.text(C.ISIN)
        return Instrument.described(self.text(C.NAME), isin, self.text(C.TICKER), self.text(C.KIND) or self.group)
