"""A NAV arranged for reading: by section, against the previous NAV, and by fair-value level."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from navsite.money import HUNDRED, ZERO, total
from navsite.screens.columns import Cell, as_text
from navsite.screens.templatetags.ui import money, signed
from valuation.engine.results import Line, Result, Section, Side
from valuation.nav.models import Nav, NavLine
from valuation.nav.presenting import method_name, title

_ORDER = {section: position for position, section in enumerate(Section)}


class Row(NamedTuple):
    line: Line
    #: In its value since the previous NAV; None if there is none to compare with.
    change: Decimal | None
    #: The level that it had then, if that was another.
    former_level: int | None

    @property
    def title(self) -> str:
        return title(self.line)

    @property
    def method(self) -> str:
        return method_name(self.line.method)

    @property
    def method_beside_title(self) -> str:
        return "" if (method := self.method) in self.title else method

    @property
    def figures(self) -> list[Cell]:
        """Level, quantity, price, value and change."""
        line, change = self.line, signed(self.change) if self.change else ""
        texts = (str(line.level or ""), as_text(line.quantity), as_text(line.price), money(line.value), change)
        return [Cell(text, numeric=True) for text in texts]


class Group(NamedTuple):
    side: Side
    section: Section
    #: Of the whole section, even if only some of its rows are on the page.
    value: Decimal
    rows: list[Row]


def _place(line: Line) -> tuple[bool, int, str, str]:
    portfolio = line.key.split(":")[1] if line.key.startswith("portfolio:") else ""
    return line.side is Side.LIABILITY, _ORDER[line.section], portfolio, line.name.casefold()


def rows_of(result: Result, previous: Nav | None) -> list[Row]:
    """Assets first, by section, portfolio and name."""
    stored = NavLine.objects.filter(nav=previous) if previous else NavLine.objects.none()
    before = {row[0]: row[1:] for row in stored.values_list("key", "side", "value", "level")}
    rows = []
    for line in sorted(result.lines, key=_place):
        side, value, level = before.get(line.key, (line.side, ZERO, None))
        change = line.value - (value if side == line.side else -value) if previous else None
        rows.append(Row(line, change, level if level != line.level else None))
    return rows


def groups_of(shown: list[Row], result: Result) -> list[Group]:
    sums: dict[tuple[Side, Section], Decimal] = defaultdict(Decimal)
    for line in result.lines:
        sums[line.side, line.section] += line.value
    return [
        Group(*place, sums[place], list(rows))
        for place, rows in groupby(shown, lambda row: (row.line.side, row.line.section))
    ]


def levels_of(result: Result) -> list[tuple[int, Decimal, Decimal]]:
    """Each level with its assets' value, and their per cent of all that have a level."""
    graded = [line for line in result.lines if line.level and line.side is Side.ASSET]
    whole = total(line.value for line in graded)
    sums = [(level, total(line.value for line in graded if line.level == level)) for level in (1, 2, 3)]
    return [(level, value, value / whole * HUNDRED) for level, value in sums] if whole else []


def change(now: Decimal | None, before: Decimal | None) -> tuple[Decimal, Decimal | None] | None:
    """The difference, and its per cent."""
    if now is None or before is None:
        return None
    return now - before, (now - before) / abs(before) * HUNDRED if before else None
