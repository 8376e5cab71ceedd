"""Why a NAV differs from the one before."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from funds import journal
from navsite.api.queries import query
from navsite.money import HUNDRED
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY, STAFF
from navsite.screens.registry import Request
from navsite.screens.tabs import tab_page
from valuation.nav.bridge import Span, bridge
from valuation.nav.models import Nav, NavState

PARTS_SHOWN = 30


def _span(before: Nav, after: Nav) -> Span:
    span = Span(before.inputs, before.result, after.inputs, after.result)
    first, between = span.detailed_from, (before.calculated_at, after.calculated_at)
    entered = journal.entries(after.fund_id, first, added_at__range=between)
    return span._replace(back_dated=tuple(row for row in entered if row.settles_on < first))


def _portfolios(user: User, before: Nav, after: Nav) -> dict[str, Span]:
    complete = Nav.objects.for_user(user).filter(state__in=[NavState.DRAFT, NavState.APPROVED])
    parts = complete.filter(fund__parent=after.fund_id, date__in=[before.date, after.date]).select_related("fund")
    found = {(part.fund.code, part.date): part for part in parts}
    return {
        code: _span(found[code, before.date], part)
        for (code, date), part in found.items()
        if date == after.date and (code, before.date) in found
    }


@query(Nav, "bridge", _("Why it changed"), STAFF | DEPOSITARY)
def explained(user: User, nav: Nav) -> dict[str, Any]:
    previous = nav.previous(user)
    if previous is None or nav.nav is None:
        return {"previous": None, "steps": []}
    return {"previous": previous, "steps": bridge(_span(previous, nav), _portfolios(user, previous, nav))}


@tab_page(
    Nav, "bridge", _("Why it changed"), "nav/bridge.html", STAFF | DEPOSITARY, 10, lambda nav: nav.nav is not None
)
def bridge_tab(request: Request, nav: Nav) -> dict[str, Any]:
    found = explained(request.user, nav)
    previous, steps = found["previous"], found["steps"]
    if previous is None:
        return {}
    largest = max(abs(step.amount) for step in steps)

    def share(amount: Decimal) -> Decimal | None:
        return amount / abs(previous.nav) * HUNDRED if previous.nav else None

    rows = [
        {
            "step": step,
            "share": share(step.amount),
            "width": f"{abs(step.amount) / largest * 50:.1f}" if largest else "0",
            "x": f"{50 + min(step.amount, 0) / largest * 50:.1f}" if largest else "50",
            "parts": step.parts[:PARTS_SHOWN] if any(name for name, _amount in step.parts) else [],
            "rest": sum(amount for _name, amount in step.parts[PARTS_SHOWN:]),
        }
        for step in steps
    ]
    change = nav.nav - previous.nav
    return {"previous": previous, "rows": rows, "change": change, "change_share": share(change)}
