"""The ledger of dues, from the stored books and in the browser."""

import datetime as dt
from decimal import Decimal

import pytest

from funds.models import ContractChange, Operation
from navsite.text import Refusal
from tests import company
from tests.company import DAY
from tests.valuation.nav.test_contracts import MOVED_IN, load, values
from valuation.nav.calculation import calculate

pytestmark = pytest.mark.django_db
CONTRACTS = "fund, code, kind, counterparty, currency, start, end, amount, rate"


@pytest.fixture
def fund():
    company.counterparty("CO")
    return company.fund(preset="fund-of-funds", cash="100000000", **MOVED_IN)


def test_a_change_that_leaves_the_dues_in_doubt_is_refused_until_its_schedule_comes(fund):
    head = "fund, contract, date, principal, interest, agreed_on"
    load(
        contracts=f"{CONTRACTS}\nF, L, receivable, CO, RUB, 2021-09-01, 2021-12-01, 1000",
        contract_flows=f"{head}\nF, L, 2021-11-01, 500, 0\nF, L, 2021-12-01, 500, 0",
    )
    extension = "fund, contract, date, end\nF, L, 2021-09-20, 2022-03-01"
    with pytest.raises(Refusal, match="Enter its new schedule"):
        load(contract_changes=extension)
    assert not ContractChange.objects.exists()
    load(contract_changes=extension, contract_flows=f"{head}\nF, L, 2022-03-01, 1000, 0, 2021-09-20")
    assert values(fund)["contract:L"] == 1000


def test_a_nav_knows_of_a_change_from_its_agreement(fund):
    load(
        contracts=f"{CONTRACTS}, period_months\nF, L, lease, CO, RUB, 2021-09-01, 2021-11-30, 1000, 0, 1",
        contract_changes=f"fund, contract, date, rent, agreed_on\nF, L, 2021-11-01, 3000, {DAY}",
    )
    assert values(fund)["contract:L"] == 4000
    assert values(fund, DAY - dt.timedelta(1))["contract:L"] == 2000


def test_an_old_payment_in_roubles_is_matched_at_the_rates_since_its_due_date(fund):
    load(
        contracts=f"{CONTRACTS}\nF, BILL, receivable, CO, USD, 2020-02-03, 2020-03-04, 100",
        operations="fund, id, date, kind, account, contract, amount\nF, PAID, 2020-03-06, receive, RUB, BILL, 6600",
        fx_rates=f"date, currency, rate\n2020-03-04, USD, 66\n2020-03-06, USD, 68\n{DAY}, USD, 70",
    )
    assert "contract:BILL" not in values(fund)


@pytest.mark.django_db(transaction=True)
@pytest.mark.browser
def test_an_accountant_writes_a_remainder_off_from_the_warning(browse, fund):
    load(
        contracts=f"{CONTRACTS}\nF, BILL, receivable, CO, RUB, 2021-09-01, 2021-09-28, 100000",
        operations="fund, id, date, kind, account, contract, amount\nF, 77, 2021-09-28, receive, RUB, BILL, 98765.50",
    )
    page = browse(company.person("accountant"))
    page.goto(calculate(None, fund, DAY).get_absolute_url())
    page.get_by_text("После операции 77 не погашено 1\xa0234,50").wait_for()
    page.get_by_role("link", name="Списать остаток").click()
    page.get_by_role("button", name="Сохранить").click()
    page.wait_for_url("**/navs/*/")
    entry = Operation.objects.get(kind="write_off")
    assert (entry.contract.code, entry.amount, str(entry.for_date)) == ("BILL", Decimal("1234.50"), "2021-09-28")
    assert "contract:BILL" not in values(fund)
