"""Differences in words, and as the JSON that the command and the API give."""

from decimal import Decimal
from typing import Any, NamedTuple

from navsite.money import plain
from navsite.text import NBSP, number, show
from reconciliation.comparing import SECONDARY, Difference, Outcome
from reconciliation.totals import totals_of
from valuation.engine.results import Line
from valuation.nav.models import Nav
from valuation.nav.presenting import method_name, title

LEAST_SHARE = Decimal("0.0001")


def per_cent_of_nav(share: Decimal | None) -> str:
    """A difference, however small, is not shown as nothing."""
    return f"<{NBSP}{show(LEAST_SHARE, 'n4')}" if share and share < LEAST_SHARE else show(share, "n4")


class Described(NamedTuple):
    difference: Difference
    name: str
    #: Whether the manager's NAV has this line to open.
    has_line: bool
    share: Decimal | None
    material: bool

    @property
    def cause(self) -> str:
        figures = self.difference.figures
        return self.difference.cause.label + (f": {number(figures[0])} ≠ {number(figures[1])}" if figures else "")

    @property
    def per_cent(self) -> str:
        return per_cent_of_nav(self.share)

    @property
    def style(self) -> str:
        return "money" if self.difference.side else "n"


def _name(line: Line) -> str:
    """One contract's or security's lines share a title."""
    beside = line.key.startswith((*SECONDARY, "lease:"))
    return f"{method_name(line.method)}: {title(line)}" if beside else title(line)


def described(nav: Nav, outcome: Outcome) -> list[Described]:
    """Largest first."""
    lines = {line.key: _name(line) for line in nav.result.lines}
    by_totals = any(found.key.startswith("total:") for found in outcome.differences)
    names = lines | ({f"total:{total.name}": total.label for total in totals_of(nav)} if by_totals else {})
    return [
        Described(
            found,
            names.get(found.key, found.key),
            found.key in lines,
            outcome.share(found.amount) if found.side else None,
            bool(found.side) and outcome.reaches(found.amount),
        )
        for found in sorted(outcome.differences, key=lambda found: -abs(found.amount) if found.side else 0)
    ]


def outcome_json(outcome: Outcome) -> dict[str, Any]:
    return {
        "agreed": outcome.agreed,
        "material": outcome.material,
        "manager_nav": plain(outcome.manager_nav),
        "depositary_nav": plain(outcome.depositary_nav),
        "nav_difference": plain(outcome.nav_difference),
        "differences": [
            {"key": found.key, "cause": found.cause.value, "amount": plain(found.amount)}
            for found in outcome.differences
        ],
    }
