"""A page makes no more queries for many funds and rows than for a few."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from funds.models import Account
from navsite.facts.services import save
from tests import company
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, Office

pytestmark = pytest.mark.django_db


def add_holding(fund, code):
    """An account at a bank of its own from the start, and a share from Monday."""
    bank = company.counterparty(code, "bank")
    account = save(None, Account(fund=fund, code=code, kind="bank", counterparty=bank, currency="RUB"))
    company.operation(fund, "opening_cash", account=account, amount=Decimal(100))
    share = company.security(code, issuer=company.counterparty(f"I{code}"))
    company.operation(fund, "buy", MONDAY, account=account, security=share, quantity=Decimal(1), amount=Decimal(1))


def closed_fund(code, holdings):
    """With an approved NAV and a draft."""
    office = Office(company.fund(code))
    for number in range(holdings):
        add_holding(office.fund, f"{code}{number}")
    office.close(THURSDAY)
    return office.calculate(FRIDAY)


def queries(client, nav):
    lists = ("navs", "funds", "operations", "accounts", "securities", "counterparties", "reconciliations", "audit")
    addresses = {
        **{name: reverse(f"{name}:list") for name in lists},
        **{name: reverse(name) for name in ("risk-desk", "risk-exposure", "depositary-desk", "receivables")},
        **{name: f"{reverse(name)}?date={FRIDAY}" for name in ("board", "navs:approve-all")},
        **{name: reverse(name, args=[nav.pk]) for name in ("navs:detail", "nav-bridge")},
        **{
            name: f"{reverse(name, args=[nav.fund_id])}?date={MONDAY}"
            for name in ("funds:detail", "fund-positions", "fund-payments")
        },
        "form": f"{reverse('operations:create')}?fund={nav.fund_id}",
        "credit": reverse("counterparty-credit", args=[company.counterparty("BANK").pk]),
    }
    counts = {}
    for name, address in addresses.items():
        with CaptureQueriesContext(connection) as made:
            assert client.get(address).status_code == 200, name
        counts[name] = len(made)
    return counts


def test_queries_grow_with_neither_funds_nor_rows(client):
    client.force_login(company.person("chief_accountant"))
    few = queries(client, closed_fund("A", 1))
    closed_fund("B", 1)
    many = queries(client, closed_fund("C", 4))
    assert {name: (few[name], count) for name, count in many.items() if count > few[name]} == {}
