import datetime as dt
import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from funds import journal
from funds.models import FeeRate
from navsite.facts.services import save
from navsite.text import Forbidden, Refusal
from tests import company
from tests.company import DAY
from valuation.engine.value import value
from valuation.nav import packing
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav

pytestmark = pytest.mark.django_db
FRIDAY, SATURDAY, MONDAY, TUESDAY = (dt.date(2021, 10, day) for day in (1, 2, 4, 5))


def stamps():
    return dict(Nav.objects.values_list("date", "calculated_at"))


def test_missing_dates_are_calculated_oldest_first():
    seen = []
    nav = calculate(None, company.fund(), TUESDAY, lambda done, total: seen.append((done, total)))
    assert list(Nav.objects.order_by("pk").values_list("date", flat=True)) == [DAY, FRIDAY, MONDAY, TUESDAY]
    assert seen == [(0, 4), (1, 4), (2, 4), (3, 4)]
    assert (nav.nav, nav.unit_price, nav.average_nav) == (1000000, 1000, Decimal("16194.33"))  # 4 days of 247


def test_only_the_dates_that_a_change_reaches_are_calculated_again():
    fund = company.fund()
    calculate(None, fund, TUESDAY)
    before = stamps()
    calculate(None, fund, TUESDAY)
    company.counterparty("UNRELATED")
    calculate(None, fund, TUESDAY)
    assert stamps() == before
    company.operation(fund, "income", MONDAY, account="RUB", amount=247)
    assert calculate(None, fund, TUESDAY).average_nav == Decimal("16196.33")
    assert {day for day, at in stamps().items() if at != before[day]} == {MONDAY, TUESDAY}


def test_a_reversal_restores_every_nav():
    fund = company.fund()
    save(None, FeeRate(fund=fund, recipient="manager", date=DAY, rate=2))
    calculate(None, fund, TUESDAY)
    before = list(Nav.objects.values_list("nav", "inputs_digest"))
    mistake = company.operation(fund, "income", FRIDAY, account="RUB", amount=5000)
    assert calculate(None, fund, TUESDAY).nav > before[0][0]
    journal.reverse(None, mistake, "mistake")
    calculate(None, fund, TUESDAY)
    assert list(Nav.objects.values_list("nav", "inputs_digest")) == before


def test_a_day_that_is_no_nav_date_is_calculated_but_feeds_nothing():
    fund = company.fund()
    assert not calculate(None, fund, SATURDAY).scheduled
    assert [row.date for row in calculate(None, fund, MONDAY).inputs.earlier_navs] == [DAY, FRIDAY]


def test_a_stored_nav_replays_from_its_inputs():
    nav = calculate(None, company.fund(), MONDAY)
    assert packing.pack(value(nav.inputs)) == bytes(nav.packed_result)


def test_a_year_with_no_calendar_blocks_by_name():
    nav = calculate(None, company.fund(formed_on=dt.date(2028, 1, 10)), dt.date(2028, 1, 11))
    assert nav.nav is None
    assert "calendar for 2028" in nav.result.problems[0].reason.text


def test_who_may_calculate_and_from_when():
    fund = company.fund()
    for user in (company.person("auditor"), company.person("accountant", funds=[])):
        with pytest.raises(Forbidden):
            calculate(user, fund, DAY)
    with pytest.raises(Refusal, match=r"kept here from 30\.09\.2021"):
        calculate(None, fund, dt.date(2021, 9, 29))


def test_the_command_lists_every_holding_that_blocks_and_exits_1():
    fund, out = company.fund(), StringIO()
    for code in "AB":
        company.operation(fund, "opening_holding", security=company.security(code), quantity=1)
    with pytest.raises(SystemExit, match="1"):
        call_command("nav", "F", "2021-09-30", "--json", stdout=out)
    result = json.loads(out.getvalue())
    assert (result["status"], result["nav"]) == ("blocked", None)
    assert [problem["key"] for problem in result["problems"]] == ["security:A", "security:B"]
