"""The pages that each role opens in an ordinary day, with how often."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.http import urlencode

from benchmarks.data.market import TODAY
from funds.models import Counterparty, Fund, Security
from navsite.people.roles import Role
from valuation.nav.models import Nav, NavLine

AT_WORK = [
    *[Role.ACCOUNTANT] * 4,
    *[Role.CHIEF_ACCOUNTANT] * 2,
    *[Role.RISK_MANAGER] * 2,
    Role.AUDITOR,
    Role.DEPOSITARY,
]


class Visit(NamedTuple):
    page: str
    address: str
    weight: int
    #: A part of a page, which opens in place.
    partial: bool = False


def _visit(page: str, weight: int, route: str, *arguments: int, **query: Any) -> Visit:
    return Visit(page, f"{reverse(route, args=arguments)}?{urlencode(query)}", weight)


def visits(role: Role, funds: Sequence[Fund]) -> list[Visit]:
    """A page about one fund is of each of these funds."""
    return [visit for fund in funds for visit in _about(role, fund)]


def _about(role: Role, fund: Fund) -> list[Visit]:
    nav, approved = Nav.standing().filter(fund=fund)[:2]
    if role is Role.DEPOSITARY:
        return [
            _visit("depositary's desk", 3, "depositary-desk"),
            _visit("reconciliations", 1, "reconciliations:list"),
            _visit("reconciliation", 2, "reconciliations:detail", approved.pk),
            _visit("NAV", 2, "navs:detail", approved.pk),
        ]
    line = NavLine.objects.filter(nav=nav, level=2).exclude(security="").latest("key")
    security, issuer = Security.objects.get(code=line.security), Counterparty.objects.get(code=line.counterparty)
    everybody = [
        _visit("NAV", 4, "navs:detail", nav.pk),
        _visit("line", 4, "nav-line", nav.pk, key=line.key)._replace(partial=True),
        _visit("line's source data", 1, "nav-line", nav.pk, key=line.key),
        _visit("NAVs", 1, "navs:list"),
        _visit("funds", 1, "funds:list"),
        _visit("fund", 2, "funds:detail", fund.pk),
        _visit("security", 1, "securities:detail", security.pk),
        _visit("search", 1, "search", q="Эмитент"),
    ]
    if role is Role.RISK_MANAGER:
        return [
            *everybody,
            _visit("risk desk", 4, "risk-desk"),
            _visit("exposure", 2, "risk-exposure"),
            _visit("counterparty's credit", 2, "counterparty-credit", issuer.pk),
            _visit("ratings", 1, "ratings:list"),
            _visit("new judgement", 1, "judgements:create"),
        ]
    books = [
        *everybody,
        _visit("board", 4, "board", date=TODAY),
        _visit("bridge", 1, "nav-bridge", nav.pk),
        _visit("operations", 1, "operations:list"),
        _visit("fund's operations", 2, "operations:list", fund=fund.pk),
        _visit("balances", 1, "fund-positions", fund.pk, date=TODAY),
        _visit("expected payments", 1, "fund-payments", fund.pk, date=TODAY),
        _visit("quotes", 1, "quotes:list"),
    ]
    own = {
        Role.ACCOUNTANT: _visit("new operation", 1, "operations:create", fund=fund.pk),
        Role.CHIEF_ACCOUNTANT: _visit("approving all", 1, "navs:approve-all", date=TODAY),
        Role.AUDITOR: _visit("audit log", 2, "audit:list"),
    }
    return [*books, own[role]]
