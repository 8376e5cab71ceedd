"""A stored fund's NAV dates."""

import datetime as dt

import pytest

from funds.models import FundEvent
from navsite.dates import Calendar, built_in_exceptions
from navsite.facts.services import save
from tests import company
from valuation.nav.agenda import agendas
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav

pytestmark = pytest.mark.django_db
SETTLED, LATER = dt.date(2021, 10, 4), dt.date(2021, 10, 8)


def test_nav_dates_end_when_the_creditors_are_settled_with():
    fund, other = company.fund(preset="fund-of-funds"), company.fund("G", "fund-of-funds")
    save(None, FundEvent(fund=fund, date=dt.date(2021, 10, 1), kind="termination"))
    save(None, FundEvent(fund=fund, date=SETTLED, kind="creditors_settled"))
    asked_for = calculate(None, fund, LATER)
    scheduled = Nav.objects.filter(fund=fund, scheduled=True).order_by("date")
    assert [row.date.day for row in scheduled] == [30, 1, 4]
    assert str(asked_for.result.average_nav) == "28340.08"  # 1,000,000 on 7 working days of 247
    found = agendas(company.person("accountant"), LATER, Calendar(built_in_exceptions()))
    assert {row.fund: row.open_dates[-1] for row in found} == {fund: SETTLED, other: LATER}
