"""Which line of a form each line of a NAV goes to, and the tables that list them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from navsite.money import HUNDRED, plain, r2, total
from valuation.engine.book import grouped
from valuation.engine.results import Side
from valuation.nav.presenting import title
from valuation.reports.document import Cell, Column, Grid, Row, Style
from valuation.reports.fields import FIELDS
from valuation.reports.items import Figures, Item, Traits, items_of
from valuation.reports.layouts import Layout, Table, under


def per_cent(part: Decimal, whole: Decimal) -> Decimal | None:
    return r2(part * HUNDRED / whole) if whole else None


class Placed:
    def __init__(self, layout: Layout, figures: Figures, items: list[Item] | None = None) -> None:
        """`items` stand for the figures' own, where a form regroups them."""
        self.layout = layout
        self.items = items_of(figures) if items is None else items
        self.by_line: dict[str, list[Item]] = defaultdict(list)
        self.by_table: dict[str, list[Item]] = defaultdict(list)
        self.by_assumption: dict[str, list[Item]] = defaultdict(list)
        place = cache(self._place)
        for item in self.items:
            line, table, assumed = place(item.line.side, item.traits)
            self.by_line[line].append(item)
            self.by_table[table].append(item)
            if assumed:
                self.by_assumption[assumed].append(item)
        self.sums = {line: worth(items) for line, items in self.by_line.items()}
        self.sides = {side: worth(item for item in self.items if item.line.side is side) for side in Side}
        self.nav = self.sides[Side.ASSET] - self.sides[Side.LIABILITY]

    def _place(self, side: Side, traits: Traits) -> tuple[str, str, str]:
        rule = next(rule for rule in self.layout.rules[side] if rule.when.holds(traits))
        listing = (table for table in self.layout.tables if any(under(rule.line, line) for line in table.lines))
        return rule.line, next((table.code for table in listing if table.when.holds(traits)), ""), rule.assumed

    def amount(self, line: str) -> Decimal:
        return r2(total(value for code, value in self.sums.items() if under(code, line)))

    def side_of(self, table: Table) -> Side:
        owed = any(under(rule.line, line) for rule in self.layout.rules[Side.LIABILITY] for line in table.lines)
        return Side.LIABILITY if owed else Side.ASSET

    def notes(self) -> list[str]:
        """The form's own, and what was assumed in placing the lines."""
        return list(self.layout.notes) + [
            f"{assumed}: {'; '.join(dict.fromkeys(_name(item) for item in items))}."
            for assumed, items in self.by_assumption.items()
        ]

    def grid(self, table: Table, sign: int = 1) -> Grid:
        captions, whole = self.layout.captions | table.captions, self.sides[self.side_of(table)]
        columns = tuple(Column(name, captions[name], FIELDS[name].style) for name in table.columns)
        items = sorted(self.by_table.get(table.code, ()), key=lambda item: (_order(table, item), item.key))
        groups = grouped(items, lambda item: item.line.key if table.merged else item.key).values()
        rows = [
            Row(tuple(_cell(column, group, sign, whole) for column in columns), tuple(item.key for item in group))
            for group in groups
        ]
        sums = [_cell(column, items, sign, whole) if column.style in _SUMMED else "" for column in columns[1:]]
        return Grid(table.code, table.title, columns, rows, Row((captions["total"], *sums), strong=True))


_SUMMED = (Style.MONEY, Style.PER_CENT)


def worth(items: Iterable[Item]) -> Decimal:
    return r2(total(item.line.value for item in items))


def _name(item: Item) -> str:
    name = item.line.name or item.line.contract or title(item.line)
    return f"{item.portfolio} · {name}" if item.portfolio else name


def _order(table: Table, item: Item) -> list[str]:
    return [str(FIELDS[name].read(item) or "") for name in table.order]


def _cell(column: Column, items: Sequence[Item], sign: int, whole: Decimal) -> Cell:
    field = FIELDS[column.name]
    if not column.style.numeric:
        return field.read(items[0])
    figures: list[Any] = [figure for item in items if (figure := field.read(item)) is not None]
    if column.style is Style.MONEY:
        return r2(sign * total(figures))
    if column.style is Style.PER_CENT:
        return per_cent(total(figures), whole)
    return Decimal(plain(total(figures).normalize())) if figures else None
