import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from funds.models import Contract, Counterparty, EarlierNav, FeeRate, OpeningFee
from funds.models.contracts import RentForecast
from funds.statements.models import RegisterBalance
from navsite.facts.services import save
from navsite.text import day, show
from tests import company
from tests.walks.walking import read_sheets
from valuation.nav.calculation import calculate
from valuation.onboarding import installation
from valuation.onboarding.moving_in import checklist, sheets
from valuation.onboarding.moving_in.books import FirstBooks

pytestmark = pytest.mark.django_db

FORMED, FIRST = dt.date(2020, 1, 15), dt.date(2025, 3, 31)


def left(steps):
    return {step.code: step.text for step in steps if step.state == "open"}


def left_of(fund):
    return left(checklist.steps(FirstBooks(fund)))


def moving(preset="open-bond", first=FIRST, **fields):
    return company.fund(preset=preset, formed_on=FORMED, first_nav_date=first, **fields)


@pytest.mark.parametrize(
    ("preset", "first", "count", "earliest", "fees_on"),
    [
        ("closed-real-estate", FIRST, 3, dt.date(2024, 12, 28), dt.date(2025, 2, 28)),
        ("open-bond", dt.date(2025, 1, 14), 3, dt.date(2025, 1, 9), dt.date(2025, 1, 13)),
    ],
)
def test_the_history_that_the_checklist_asks_for_is_what_the_nav_needs(preset, first, count, earliest, fees_on):
    fund = moving(preset, first)
    save(None, FeeRate(fund=fund, recipient="manager", date=FORMED, rate=Decimal(1)))
    asked = {name: rows for name, (_top, rows) in read_sheets(sheets.workbook(FirstBooks(fund)).content).items()}
    dates = [row["Date"] for row in asked["NAVs before moving in"]]
    assert (len(dates), dates[0]) == (count, earliest)
    assert [row["Date"] for row in asked["Opening fees"]] == [fees_on]

    for date in dates[1:]:
        save(None, EarlierNav(fund=fund, date=date, nav=Decimal(1000000)))
    save(None, OpeningFee(fund=fund, date=fees_on, recipient="manager", accrued=100, reserve=100, payable=0))
    assert calculate(None, fund, first).nav is None
    assert set(left_of(fund)) == {"earlier_navs", "calculation", "approval"}

    save(None, EarlierNav(fund=fund, date=earliest, nav=Decimal(1000000)))
    assert left_of(fund)["calculation"] == "New data since the calculation"
    change = calculate(None, fund, first).nav - 1000000
    assert set(left_of(fund)) == {"approval"}
    assert checklist.steps(FirstBooks(fund))[-2].text.endswith(f"{day(fees_on)}: {show(change, 'money')} roubles.")


def test_an_old_fund_with_no_first_date_is_questioned():
    assert "Every NAV since formation" in left_of(company.fund())["start"]


def test_a_first_date_that_the_rules_do_not_name_is_questioned():
    assert "is not a NAV date" in left_of(moving("closed-real-estate", dt.date(2025, 4, 1)))["start"]


def test_a_lease_with_no_set_rent_is_asked_about_once_it_has_a_forecast():
    fund, start = moving("closed-real-estate"), dt.date(2025, 1, 1)
    terms = {"currency": "RUB", "start": start, "amount": Decimal(0), "counterparty": company.counterparty("CO")}
    lease = save(None, Contract(fund=fund, code="L", kind="tenancy", rent_unset_from=start, **terms))
    assert "settlements" not in left_of(fund)
    save(None, RentForecast(fund=fund, contract=lease, date=start, annual_rent=Decimal(1200)))
    assert "under: L" in left_of(fund)["settlements"]


def test_what_would_be_silently_absent_or_wrong_is_named():
    fund, bank = moving(units=None), company.counterparty("BANK")
    terms = {"currency": "RUB", "start": FORMED, "amount": Decimal(5), "rate": Decimal(1), "counterparty": bank}
    save(None, Contract(fund=fund, code="DEP", kind="deposit", **terms))
    bond = company.security("BOND", "bond", face_value=Decimal(1000), issue_date=FORMED)
    company.operation(fund, "opening_holding", FORMED, security=bond, quantity=Decimal(1))
    save(None, RegisterBalance(fund=fund, date=FIRST, units=Decimal(7)))
    found = left_of(fund)
    for step, named in {"settlements": "DEP", "securities": "BOND", "market": "BOND", "statements": "7 in the"}.items():
        assert named in found[step]
    assert "number of units" in found["balances"]
    assert "No chief accountant" in found["approval"]


def test_a_pension_total_waits_for_its_portfolios():
    total = moving("pension-reserves", kind="pension", units=None)
    company.fund("P", "pension-reserves", units=None, kind="pension", parent=total)
    assert set(left_of(total)) == {"portfolios", "calculation", "approval"}


def test_a_year_with_no_calendar_is_named_on_the_page(as_role):
    page = as_role("accountant").get(moving(first=dt.date(2040, 6, 1)).get_absolute_url())
    assert page.status_code == 200
    assert "2040" in page.text.partition("alert-danger")[2].partition("</div>")[0]


def test_a_fund_that_nobody_can_approve_or_sign_is_named():
    first, second = company.fund("A"), company.fund("B")
    company.person("accountant")
    company.person("chief_accountant", [first])
    company.person("chief_accountant", [second], is_active=False)
    company.person("depositary", depositary=company.counterparty("ANOTHER"))
    assert left(installation.steps())["access"].splitlines() == [
        "Nobody in the role “Chief accountant” sees: B.",
        "Nobody in the role “Depositary” sees: A, B.",
    ]
    company.person("chief_accountant", [second])
    company.person("depositary")
    assert set(left(installation.steps())) == {"company"}


def test_a_depositary_is_not_added_without_its_user():
    admin = company.person("administrator")
    with pytest.raises(ValidationError):
        installation.add_depositary(admin, "SD", "СД", "", "Контролёр", company.PASSWORD, username=admin.username)
    assert not Counterparty.objects.exists()
