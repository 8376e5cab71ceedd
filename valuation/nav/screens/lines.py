"""A line opened to its reasons, and to the facts behind it."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from msgspec.structs import replace

from funds.models import Account, Contract, Counterparty, Fund, Security
from navsite.people.models import User
from navsite.people.roles import STAFF
from navsite.screens.registry import Request, page
from valuation.engine.results import Line
from valuation.nav.evidence.facts import evidence_of
from valuation.nav.evidence.tables import deleted, entries_of, table_of
from valuation.nav.models import Nav, NavLine
from valuation.nav.naming import with_names
from valuation.nav.presenting import method_name, title
from valuation.nav.screens.navs import READERS, trail_to
from valuation.nav.screens.portfolios import in_its_portfolio
from valuation.risk.models import ControlEntry, Judgement


@page("navs/<int:pk>/line/", "nav-line", READERS, subject=Nav)
def line_reasons(request: Request, pk: int) -> HttpResponse:
    nav = get_object_or_404(Nav.objects.for_user(request.user).defer("packed_inputs"), pk=pk)
    line = next((line for line in nav.result.lines if line.key == request.GET.get("key")), None)
    if line is None:
        raise Http404
    fund_id: int | None = nav.fund_id
    if line.key.startswith("portfolio:"):
        fund_id, line = in_its_portfolio(request.user, nav, line)
    behind = [
        (Security.objects.all(), line.security),
        (Contract.objects.filter(fund=fund_id), line.contract),
        (Account.objects.filter(fund=fund_id), line.account),
        (Counterparty.objects.all(), line.counterparty),
    ]
    records = [row for rows, code in behind if code for row in rows.for_user(request.user).filter(code=code)]
    records += Judgement.objects.for_user(request.user).filter(pk__in=line.judgements)
    if line.security and fund_id and (fund := Fund.objects.filter(pk=fund_id).first()):
        listed = ControlEntry.listed(fund, nav.date).filter(security__code=line.security)
        records += ControlEntry.objects.for_user(request.user).filter(pk__in=listed)
    context = {
        "nav": nav,
        "line": line,
        "title": title(line),
        "method": method_name(line.method),
        "above": trail_to(nav),
        "reasons": with_names(line.trace),
        "records": records,
        "has_evidence": fund_id is not None and request.user.role in STAFF,
    }
    if "HX-Request" in request.headers:
        return render(request, "nav/reasons.html", context | {"own_page": request.get_full_path()})
    context["elsewhere"] = _elsewhere(request.user, nav, line.key)
    if fund_id is not None and context["has_evidence"]:
        context |= _evidence(nav, fund_id, line)
    return render(request, "nav/line.html", context)


def _evidence(nav: Nav, fund_id: int, line: Line) -> dict[str, Any]:
    """A pension fund's line has its facts in its portfolio's NAV."""
    if fund_id != nav.fund_id:
        nav = Nav.standing().get(fund=fund_id, date=nav.date)
        line = replace(line, key=line.key.split(":", 2)[2])
    found = evidence_of(nav, line)
    gone = deleted([*found.before, *found.after])
    return {
        "calculated": nav,
        "tables": [table_of(used, gone) for used in found.used],
        "before": entries_of(found.before, gone),
        "after": entries_of(found.after, gone),
    }


def _elsewhere(user: User, nav: Nav, key: str) -> list[tuple[Nav, NavLine, str]]:
    """The line in each revision of its date, and on the NAV dates before and after; with its method."""
    visible = Nav.objects.for_user(user).filter(fund=nav.fund_id).defer(*Nav.PACKED)
    later = Nav.feeding().for_user(user).filter(fund=nav.fund_id, date__gt=nav.date).order_by("date").first()
    near = [nav.previous(user), *visible.filter(date=nav.date).order_by("revision"), later]
    navs = [other for other in near if other]
    lines = {line.nav_id: line for line in NavLine.objects.filter(nav__in=navs, key=key)}
    return [(other, line, method_name(line.method)) for other in navs if (line := lines.get(other.pk))]
