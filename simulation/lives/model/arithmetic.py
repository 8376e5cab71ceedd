"""Rounding, interest and discounting."""

import calendar
import datetime as dt
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal

ZERO, ONE, KOPECK = Decimal(0), Decimal(1), Decimal("0.01")
Flow = tuple[dt.date, Decimal]


def rounded(number: Decimal, places: int = 2) -> Decimal:
    return number.quantize(ONE.scaleb(-places), ROUND_HALF_UP)


def total(numbers: Iterable[Decimal]) -> Decimal:
    return sum(numbers, ZERO)


def through(moves: Iterable[Flow], day: dt.date) -> Decimal:
    """The sum of what had happened by the end of the day."""
    return total(amount for date, amount in moves if date <= day)


def year_length(year: int) -> int:
    return 365 + calendar.isleap(year)


def interest(principal: Decimal, rate: Decimal, after: dt.date, until: dt.date) -> Decimal:
    """Simple and unrounded, each day by the length of its own year."""
    earned = ZERO
    for year in range(after.year, until.year + 1):
        days = (min(until, dt.date(year, 12, 31)) - max(after, dt.date(year - 1, 12, 31))).days
        earned += principal * rate * max(days, 0) / (100 * year_length(year))
    return earned


def _discounted(flows: Iterable[Flow], rate: float, day: dt.date) -> float:
    return sum(float(amount) / (1 + rate / 100) ** (max((date - day).days, 0) / 365) for date, amount in flows)


def present_value(flows: Iterable[Flow], rate: Decimal, day: dt.date) -> Decimal:
    """What is already due counts at face. Floats may miss by a kopeck, which a discounted line's slack allows."""
    return rounded(Decimal(_discounted(flows, float(rate), day)))


def effective_rate(flows: list[Flow], worth: Decimal, day: dt.date) -> Decimal:
    low, high = -90.0, 500.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _discounted(flows, middle, day) > worth else (low, middle)
    return Decimal(low)
