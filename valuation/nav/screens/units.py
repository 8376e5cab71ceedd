"""A fund's units: the register's moves, and what is owed on them."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import Any

from django.core.paginator import Paginator
from django.utils.translation import gettext_lazy as _

from funds import journal
from funds.ledger.kinds import FundKind
from funds.ledger.operations import EFFECTS, ON_UNITS, UNIT_DEBTS, OperationKind
from funds.models import Fund, Operation
from navsite.api.queries import OnDate, query
from navsite.money import ZERO, total
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.forms import chosen_day
from navsite.screens.registry import Request
from navsite.screens.tabs import tab_page
from valuation.engine.units import DEBTS
from valuation.nav.presenting import method_name
from valuation.nav.screens.entries import entry_links

OPERATIONS_ON_A_PAGE = 50
KINDS = ON_UNITS | {OperationKind.OPENING_UNITS}


def _moves(entries: Sequence[Any]) -> list[tuple[Any, Decimal, Decimal]]:
    """Each entry, with its change in the number of units and the number after it."""
    changes = [EFFECTS[row.kind].units * (row.quantity or ZERO) for row in entries]
    return list(zip(entries, changes, accumulate(changes), strict=True))


def _owed(entries: Sequence[Any], signs: Mapping[OperationKind, int]) -> Decimal:
    return total(signs[row.kind] * (row.amount or ZERO) for row in entries if row.kind in signs)


@tab_page(Fund, "units", _("Units"), "nav/units.html", STAFF, order=45, when=lambda fund: fund.kind != FundKind.PENSION)
def units(request: Request, fund: Fund) -> dict[str, Any]:
    form, day = chosen_day(request.GET)
    entries = journal.entries(fund.pk, day, kind__in=KINDS)
    moves = _moves(entries)
    page = Paginator(moves[::-1], OPERATIONS_ON_A_PAGE).get_page(request.GET.get("page"))
    stored = Operation.objects.filter(fund=fund, reference__in=[row.id for row, *_figures in page])
    by_number = {row.reference: row for row in stored}
    return {
        "form": form,
        "units": moves[-1][2] if moves else ZERO,
        "debts": [
            (
                method_name(debt.method.code),
                _owed(entries, signs),
                entry_links(request, fund, sorted(signs, key=lambda kind: -signs[kind])),
            )
            for debt in DEBTS
            for signs in [UNIT_DEBTS[debt.name]]
        ],
        "page": page,
        "moves": [(by_number[row.id], change, after) for row, change, after in page],
    }


@query(Fund, "units", _("Units"), STAFF, OnDate)
def units_json(user: User, fund: Fund, date: dt.date) -> dict[str, Any]:
    entries = journal.entries(fund.pk, date, kind__in=KINDS)
    moves = _moves(entries)
    return {
        "date": date,
        "units": moves[-1][2] if moves else ZERO,
        "debts": {debt.name: _owed(entries, UNIT_DEBTS[debt.name]) for debt in DEBTS},
        "moves": [
            {"reference": row.id, "date": row.date, "kind": row.kind, "amount": row.amount}
            | {"change": change, "units": after}
            for row, change, after in moves
        ],
    }
