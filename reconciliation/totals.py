"""The totals by which a NAV can be reconciled without its lines."""

from decimal import Decimal
from typing import NamedTuple

from valuation.engine.results import Side
from valuation.nav.models import Nav

_SIDES = {"assets": Side.ASSET, "liabilities": Side.LIABILITY, "nav": Side.ASSET, "units": None, "unit_price": None}


class Total(NamedTuple):
    name: str
    label: str
    #: None for what is not a part of the NAV in roubles.
    side: Side | None
    value: Decimal


def totals_of(nav: Nav) -> list[Total]:
    return [
        Total(name, str(Nav._meta.get_field(name).verbose_name), side, getattr(nav, name))  # type: ignore[union-attr]
        for name, side in _SIDES.items()
        if getattr(nav, name) is not None
    ]
