"""Rules on claims that need stored facts of their own, from a file to the NAV."""

import datetime as dt
from decimal import Decimal

import pytest
from django.urls import reverse

from funds.models import Contract
from navsite.tables.problems import BadInput
from tests import company
from tests.company import DAY
from tests.valuation.engine.contracts import books
from tests.valuation.nav.test_contracts import load, values
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav

pytestmark = pytest.mark.django_db

PARTIES = "code, name, kind, okved, revenue\nCO, Company, company, 68.20, 1000000"


def test_a_repos_risk_takes_the_loaded_discount_and_is_carried_to_the_next_nav():
    fund, end, next_day = company.fund(cash="100000000"), "2022-03-01", dt.date(2021, 10, 1)
    load(
        counterparties=PARTIES,
        securities="code, name, kind, issuer, currency\nU, Unit, fund_unit, CO, RUB",
        prices=f"date, security, source, price\n{DAY}, U, UNIT_VALUE, 500",
        haircuts="date, security, discount\n2021-09-10, U, 20",
        contracts=f"""
            fund, code, kind, counterparty, currency, start, end, amount, rate, security, quantity
            F, R, reverse_repo, CO, RUB, {DAY}, {end}, 1000000, 11, U, 1000""",
        operations=f"fund, id, date, kind, account, contract, amount\nF, 1, {DAY}, pay, RUB, R, 1000000",
        gcurve=books.flat_curve((DAY, 677), (next_day, 677)),
    )
    found = {line.key: line.value for line in calculate(None, fund, next_day).result.lines}
    spread = 5 * 0.6 * 151 / 365  # 400,000 of 1,000,000 was covered at the first leg; the unit has no price since
    assert found["contract:R"] == books.present(7 + spread, (end, books.grown(11, str(DAY), end)), day=str(next_day))


def test_a_rent_forecast_is_entered_on_its_lease(as_role):
    fund, client = company.fund(preset="closed-real-estate"), as_role("accountant")
    load(
        counterparties=PARTIES,
        contracts="fund, code, kind, counterparty, currency, start, amount, rent_unset_from\n"
        "F, SHOP, tenancy, CO, RUB, 2021-09-01, 0, 2021-09-01",
    )
    entered = {"fund": fund.pk, "contract": Contract.objects.get().pk, "date": "01.09.2021", "asset_value": "960 000"}
    assert "annual_rent" in client.post(reverse("rent-forecasts:create"), entered).context["form"].errors
    client.post(reverse("rent-forecasts:create"), entered | {"multiplier": "8"})
    assert values(fund)["contract:SHOP"] == 10000


@pytest.mark.parametrize(
    ("table", "rows", "cause"),
    [
        ("securities", "code, name, kind, issuer, currency\nC, C, deposit_certificate, ISSUER, RUB", "bank"),
        ("dividends", "security, record_date, amount, currency, tax, fee\nS, 2021-09-01, 1, USD, 10, 0.91", "fees"),
        (
            "operations",
            "fund, id, date, kind, recipient, amount\nF, 1, 2021-09-29, fee_invoice, exchange, 5",
            "formation",
        ),
    ],
)
def test_a_file_that_contradicts_itself_is_refused(table, rows, cause):
    company.fund(), company.security("S")
    with pytest.raises(BadInput, match=cause):
        load(**{table: rows})


def test_the_nav_that_closes_a_year_of_excess_prints_the_act(as_role):
    fund = company.fund(preset="money-market", cash="247002500", kind="closed", formed_on=dt.date(2021, 12, 30))
    load(fee_caps="fund, kind, date, rate\nF, expenses, 2021-01-01, 0.1")
    company.operation(fund, "expense", fund.formed_on, account="RUB", amount=Decimal(2500))
    january, client = calculate(None, fund, dt.date(2022, 1, 31)), as_role("accountant")
    [called] = [flag.reason for flag in january.flags if flag.key == "fee:excess"]
    assert Decimal(called.details[0].figures["excess"]) == 1500  # the cap is 0.1% × 247,000,000 / 247 days
    assert client.get(reverse("navs:excess-act", args=[january.pk])).content.startswith(b"%PDF")
    december = Nav.objects.get(date=fund.formed_on)
    assert not client.get(reverse("navs:excess-act", args=[december.pk])).content.startswith(b"%PDF")
