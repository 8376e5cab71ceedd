"""A pension fund's portfolios beside its total."""

import datetime as dt
from typing import Any

from msgspec.structs import replace

from funds.ledger.kinds import FundKind
from funds.models import Fund
from navsite.money import HUNDRED, total
from navsite.people.models import User
from navsite.screens.registry import Request, panel
from valuation.engine.results import Line
from valuation.nav.models import Nav
from valuation.nav.screens.navs import READERS


@panel(Fund, "nav/portfolios.html", READERS, order=20)
def of_fund(request: Request, fund: Fund) -> dict[str, Any] | None:
    if fund.kind != FundKind.PENSION or fund.parent_id:
        return None
    latest = Nav.standing().for_user(request.user).filter(fund=fund).first()
    return _breakdown(request.user, fund, latest) | {"may_add": request.user.role in Fund.writers, "fund": fund}


@panel(Nav, "nav/portfolios.html", READERS, order=20)
def of_nav(request: Request, nav: Nav) -> dict[str, Any] | None:
    found = _breakdown(request.user, nav.fund, nav) if nav.fund.kind == FundKind.PENSION else None
    return found if found and found["parts"] else None


def in_its_portfolio(user: User, whole: Nav, line: Line) -> tuple[int | None, Line]:
    """A line of the total with its portfolio's id and reasons, if the user may see them and they are unchanged."""
    for nav in Nav.standing().for_user(user).filter(fund__parent=whole.fund_id, date=whole.date).select_related("fund"):
        prefix = f"portfolio:{nav.fund.code}:"
        for own in nav.result.lines if line.key.startswith(prefix) else ():
            if replace(own, key=prefix + own.key, trace=line.trace) == line:
                return nav.fund_id, replace(line, trace=(*line.trace, *own.trace))
    return None, line


def _breakdown(user: User, fund: Fund, whole: Nav | None) -> dict[str, Any]:
    """Each portfolio as the total took it in, with a link to its own NAV where the user may open that."""
    portfolios = list(fund.portfolios.all())
    visible = set(Fund.objects.for_user(user).filter(parent=fund).values_list("pk", flat=True)) if portfolios else set()
    navs = Nav.standing().for_user(user).filter(fund__in=visible, date=whole.date if whole else dt.date.min)
    own_navs = {nav.fund_id: nav for nav in navs}
    taken = whole.inputs.portfolios if whole and portfolios else ()
    values = {part.code: total(line.signed for line in part.lines) for part in taken if part.lines is not None}
    nav = whole.nav if whole else None
    parts = [
        {
            "fund": portfolio,
            "visible": portfolio.pk in visible,
            "nav": own_navs.get(portfolio.pk),
            "value": values.get(portfolio.code),
            "share": values[portfolio.code] / nav * HUNDRED if nav and portfolio.code in values else None,
        }
        for portfolio in portfolios
    ]
    own = None if nav is None else nav - total(values.values())
    return {
        "whole": whole,
        "parts": parts,
        "own": own,
        "own_share": own / nav * HUNDRED if own is not None and nav else None,
    }
