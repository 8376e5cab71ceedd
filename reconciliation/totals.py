"""The totals by which a NAV can be reconciled without its lines."""

from decimal import Decimal
from typing import NamedTuple

from valuation.engine.results import Side
from valuation.nav.models import Nav
from valuation.reports.forms import form_of
from valuation.reports.sources import figures_of

_SIDES = {"assets": Side.ASSET, "liabilities": Side.LIABILITY, "nav": Side.ASSET, "units": None, "unit_price": None}


class Total(NamedTuple):
    name: str
    label: str
    #: None for what is not a part of the NAV in roubles.
    side: Side | None
    value: Decimal
    #: The line or section of the fund's form; blank for the NAV's own totals.
    line: str = ""


def totals_of(nav: Nav) -> list[Total]:
    """The form's empty lines are among them, since the depositary may have a figure there."""
    form = form_of(nav.fund)
    subtotals = [
        Total(f"{form.name}:{line}", f"{line}. {caption}", side, value, line)
        for line, caption, side, value in form.subtotals(figures_of(nav))
    ]
    own = [
        Total(name, str(Nav._meta.get_field(name).verbose_name), side, getattr(nav, name))  # type: ignore[union-attr]
        for name, side in _SIDES.items()
        if getattr(nav, name) is not None
    ]
    return [*own, *subtotals]
