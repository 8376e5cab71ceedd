"""The number of queries follows neither the holdings nor, for the facts, the dates."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.market import CALENDAR, TODAY, seed_market
from benchmarks.data.tenants import property_fund
from benchmarks.navs import calculated, queries
from navsite.dates import add_months
from tests import company
from valuation.nav.approval import approve
from valuation.nav.models import Nav

pytestmark = pytest.mark.django_db

SINCE = add_months(TODAY, -1)
#: Raise these only for a new table that every NAV must read.
MOST_FOR_A_NAV, MOST_FOR_EACH_FURTHER_DATE = 76, 6


def count(work):
    with CaptureQueriesContext(connection) as made:
        work()
    return len(made)


def fund_of(holdings, first_nav=TODAY):
    return mixed_fund(f"F{holdings}", seed_universe(holdings, SINCE, f"U{holdings}"), SINCE, first_nav)


def test_three_hundred_holdings_take_no_more_queries_than_thirty():
    seed_market(SINCE)
    few, many, chief = fund_of(30), fund_of(300), company.person("chief_accountant")
    assert queries(many) <= queries(few) <= MOST_FOR_A_NAV
    drafts = [Nav.objects.get(fund=fund) for fund in (few, many)]
    assert count(lambda: approve(chief, drafts[0])) >= count(lambda: approve(chief, drafts[1]))


def test_receivables_take_no_query_each():
    fund = property_fund(tenants=40)
    calculated(fund)
    assert queries(fund) <= MOST_FOR_A_NAV + 5  # late tenants are written down, which makes tasks


def test_a_run_of_dates_reads_the_facts_once_and_a_fresh_nav_not_at_all():
    seed_market(SINCE)
    fund = fund_of(30, first_nav=CALENDAR.shift(TODAY, -5))
    assert count(lambda: calculated(fund)) <= MOST_FOR_A_NAV + 5 * MOST_FOR_EACH_FURTHER_DATE
    assert count(lambda: calculated(fund)) <= 20
