"""Line charts, laid out on the server and drawn as SVG by `screens/chart.html`."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from navsite.text import day, number

WIDTH, HEIGHT = 760, 220
TOP, RIGHT, BOTTOM = 10, 40, 24
LETTER_WIDTH = 6.5
#: Beyond the first number dots show only under the pointer; beyond the second only the last is drawn.
MOST_IN_SIGHT, MOST_DOTS = 35, 130


class Point(NamedTuple):
    #: A date, or a number such as a term in years.
    x: dt.date | Decimal
    y: Decimal
    #: Points with different marks get different symbols, and a legend.
    mark: str = ""


class Placed(NamedTuple):
    x: str
    y: str
    text: str
    symbol: int = 0


@dataclass
class Chart:
    title: str
    left: int
    line: str
    dots: list[Placed]
    x_ticks: list[Placed]
    y_ticks: list[Placed]
    legend: list[str]
    width: int = WIDTH
    height: int = HEIGHT
    right: int = WIDTH - RIGHT

    @property
    def dense(self) -> bool:
        return len(self.dots) > MOST_IN_SIGHT and not self.legend


def _round_steps(low: Decimal, high: Decimal) -> list[Decimal]:
    """About five round values that span the range."""
    span = high - low or abs(high) / 50 or Decimal(1)
    unit = Decimal(10) ** (span / 4).adjusted()
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor * 4 >= span)
    first, last = math.floor(low / step), math.ceil(high / step)
    return [step * n for n in (range(first, last + 1) if last > first else range(first - 1, first + 2))]


def _along(x: dt.date | Decimal) -> float:
    return x.toordinal() if isinstance(x, dt.date) else float(x)


def _label(x: dt.date | Decimal) -> str:
    return day(x) if isinstance(x, dt.date) else number(x)


def line_chart(title: str, points: Sequence[Point]) -> Chart | None:
    """`points` in order of x; None if there are none."""
    if not points:
        return None
    levels = _round_steps(min(point.y for point in points), max(point.y for point in points))
    left = max(40, int(max(len(number(level)) for level in levels) * LETTER_WIDTH) + 12)
    start, span = _along(points[0].x), _along(points[-1].x) - _along(points[0].x)

    def across(x: dt.date | Decimal) -> float:
        return left + (WIDTH - RIGHT - left) * ((_along(x) - start) / span if span else 0.5)

    def up(y: Decimal) -> str:
        return f"{HEIGHT - BOTTOM - (HEIGHT - BOTTOM - TOP) * float((y - levels[0]) / (levels[-1] - levels[0])):.1f}"

    legend = [mark for mark in dict.fromkeys(point.mark for point in points) if mark]
    placed = [
        Placed(f"{across(x):.1f}", up(y), f"{_label(x)}: {number(y)} {mark}", legend.index(mark) % 6 if mark else 0)
        for x, y, mark in points
    ]
    x_ticks: list[Placed] = []
    for point in points:
        if not x_ticks or across(point.x) - float(x_ticks[-1].x) >= 110:
            x_ticks.append(Placed(f"{across(point.x):.1f}", str(HEIGHT - 6), _label(point.x)))
    return Chart(
        title=title,
        left=left,
        line=" ".join(f"{dot.x},{dot.y}" for dot in placed),
        dots=placed if legend or len(placed) <= MOST_DOTS else placed[-1:],
        x_ticks=x_ticks,
        y_ticks=[Placed(str(left - 6), up(level), number(level)) for level in levels],
        legend=legend,
    )
