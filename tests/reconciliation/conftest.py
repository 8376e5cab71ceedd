from types import SimpleNamespace

import pytest

from reconciliation.models import Reconciliation
from tests import company
from valuation.nav.approval import approve
from valuation.nav.calculation import calculate


@pytest.fixture
def day(db):
    """An approved NAV of 1,000,000 in cash, and the three people who deal with it."""
    people = {role: company.person(role) for role in ("accountant", "chief_accountant", "depositary")}
    fund = company.fund(preset="fund-of-funds")
    nav = approve(people["chief_accountant"], calculate(people["accountant"], fund, company.DAY))
    return SimpleNamespace(
        fund=fund, nav=Reconciliation.objects.get(pk=nav.pk), chief=people["chief_accountant"], **people
    )
