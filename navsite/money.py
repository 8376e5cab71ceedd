"""Decimal arithmetic. Every rounding in the product goes through `round_to`."""

from collections.abc import Iterable
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

ZERO = Decimal(0)
ONE = Decimal(1)
HUNDRED = Decimal(100)

#: Wide enough that a product of a quantity, a price and a rate is exact. The engine runs in it.
EXACT = Context(prec=50, rounding=ROUND_HALF_EVEN)

_QUANTA = [ONE.scaleb(-places) for places in range(21)]


def round_to(value: Decimal, places: int) -> Decimal:
    """Round half away from zero, never giving a negative zero."""
    rounded = value.quantize(_QUANTA[places], ROUND_HALF_UP, EXACT)
    return rounded if rounded else rounded.copy_abs()


def r2(value: Decimal) -> Decimal:
    return round_to(value, 2)


def r8(value: Decimal) -> Decimal:
    return round_to(value, 8)


def total(values: Iterable[Decimal]) -> Decimal:
    return sum(values, ZERO)


def plain(value: Decimal) -> str:
    """The number as a decimal string with no exponent."""
    return format(value, "f")
