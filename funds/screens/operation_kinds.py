"""The kinds of operation as a form offers them."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import FundKind
from funds.ledger.operations import EFFECTS, ON_DERIVATIVES, ON_FEES, ON_RESERVES, ON_UNITS, OperationKind
from funds.models import Fund

_GROUPS = {
    "securities": _("Securities"),
    "contracts": _("Contracts"),
    "cash": _("Cash"),
    "units": _("Units and their holders"),
    "reserves": _("Pension reserves"),
    "fees": _("Fees and expenses"),
    "derivatives": _("Futures and options"),
    "opening": _("Opening balances"),
}


def _group_of(kind: OperationKind) -> str:
    fields = EFFECTS[kind].fields
    tests = {
        "opening": kind.startswith("opening_"),
        "reserves": kind in ON_RESERVES,
        "units": kind in ON_UNITS,
        "fees": kind in ON_FEES,
        "derivatives": kind in ON_DERIVATIVES or "derivative" in fields,
        "contracts": "contract" in fields,
        "securities": "security" in fields,
    }
    return next((group for group, holds in tests.items() if holds), "cash")


def _suits(kind: OperationKind, fund: Fund) -> bool:
    if fund.kind == FundKind.PENSION:
        return kind not in ON_UNITS and not EFFECTS[kind].units
    return kind not in ON_RESERVES


def kinds_for(fund: Fund | None) -> list[tuple[Any, list[tuple[str, str]]]]:
    """Under headings; once the fund is known, without those that it cannot have."""
    groups: dict[str, list[tuple[str, str]]] = {group: [] for group in _GROUPS}
    for kind in OperationKind:
        if kind is not OperationKind.SECURITIES_TAKEN_OVER and (fund is None or _suits(kind, fund)):
            groups[_group_of(kind)].append((kind.value, kind.label))
    return [(_GROUPS[group], kinds) for group, kinds in groups.items() if kinds]
