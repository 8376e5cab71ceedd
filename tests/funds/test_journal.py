import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from funds import journal
from funds.ledger.balances import balances
from funds.models import Account, Operation
from navsite.facts.models import changes_behind
from navsite.text import Refusal
from tests import company
from tests.company import DAY

pytestmark = pytest.mark.django_db
LATER = DAY + dt.timedelta(days=5)


@pytest.fixture
def trade():
    fund, share = company.fund(), company.security("S")

    def book(kind, quantity, date=DAY):
        return company.operation(fund, kind, date, account="RUB", security=share, quantity=Decimal(quantity), amount=1)

    return book


def test_selling_more_than_is_held_is_refused_and_leaves_nothing(trade):
    trade("buy", 10)
    with pytest.raises(Refusal, match=r"1 too many on 30\.09\.2021"):
        trade("sell", 11)
    assert not Operation.objects.filter(kind="sell").exists()


def test_an_earlier_sale_may_not_leave_a_later_one_short(trade):
    trade("buy", 10)
    trade("sell", 10, LATER)
    with pytest.raises(Refusal, match=r"05\.10\.2021"):
        trade("sell", 1)


def test_a_purchase_that_was_sold_on_cannot_be_reversed(trade):
    bought = trade("buy", 10)
    trade("sell", 5, LATER)
    with pytest.raises(Refusal, match="too many"):
        journal.reverse(None, bought, "mistake")


def test_an_operation_is_reversed_once(trade):
    bought = trade("buy", 10)
    reversal = journal.reverse(None, bought, "mistake")
    assert journal.holdings(bought.fund_id).on(DAY) == {}
    for row in (bought, reversal):
        with pytest.raises(Refusal, match="already reversed"):
            journal.reverse(None, row, "again")


def test_more_units_than_exist_cannot_be_redeemed():
    with pytest.raises(Refusal, match="more units"):
        company.operation(company.fund(units="10"), "units_redeemed", quantity=Decimal("10.1"), amount=1)


def test_a_kind_takes_only_its_own_fields_and_its_own_funds_accounts():
    fund, other = company.fund("A"), company.fund("B")
    with pytest.raises(ValidationError) as raised:
        company.operation(fund, "income", account="RUB", quantity=1)
    assert set(raised.value.message_dict) == {"amount", "quantity"}
    with pytest.raises(ValidationError, match="another fund"):
        company.operation(fund, "income", account=Account.objects.get(fund=other), amount=1)


def test_a_change_concerns_only_its_own_fund_from_its_own_date():
    fund, other = company.fund("A"), company.fund("B")
    before, others_before = changes_behind(fund.pk), changes_behind(other.pk)
    company.operation(fund, "income", LATER, account="RUB", amount=1)
    after = changes_behind(fund.pk)
    assert (after(DAY), after(LATER)) == (before(DAY), before(LATER) + 1)
    assert changes_behind(other.pk)(LATER) == others_before(LATER)


def test_settling_more_for_units_than_is_owed_is_refused_and_leaves_nothing():
    fund = company.fund()
    redeemed = company.operation(fund, "units_redeemed", LATER, quantity=Decimal(1), amount=1000)
    with pytest.raises(Refusal, match=r"30\.09\.2021.* 600.00 more"):
        company.operation(fund, "redemption_paid", account="RUB", amount=600)
    company.operation(fund, "redemption_paid", LATER, account="RUB", amount=600)
    with pytest.raises(Refusal, match=r" 0.01 more.*Units redeemed"):
        company.operation(fund, "discount", LATER, amount=Decimal("400.01"))
    with pytest.raises(Refusal, match=r" 600.00 more"):
        journal.reverse(None, redeemed, "mistake")
    with pytest.raises(Refusal, match="Money received for units"):
        company.operation(fund, "units_issued", quantity=Decimal(1), amount=1000)
    assert Operation.objects.filter(kind__in=["redemption_paid", "discount", "units_issued"]).count() == 1


def test_history_and_an_exchange_may_be_settled_ahead():
    fund = company.fund(first_nav_date=LATER)
    company.operation(fund, "units_redeemed", LATER, quantity=Decimal(1), amount=1000)
    company.operation(fund, "redemption_paid", account="RUB", amount=1000)
    company.operation(fund, "units_exchange_received", LATER, account="RUB", amount=5)
    assert len(journal.entries(fund.pk)) == 5


def test_only_a_pension_fund_takes_contributions():
    paid = {"account": "RUB", "amount": 500}
    with pytest.raises(ValidationError, match="only for a pension fund"):
        company.operation(company.fund(), "pension_contribution", **paid)
    pension = company.fund("P", "pension-reserves", units="", kind="pension")
    company.operation(pension, "pension_contribution", **paid)
    assert balances(journal.entries(pension.pk), DAY).cash["RUB"] == 1_000_500


def test_only_what_belongs_to_formation_may_come_before_its_end():
    fund, share, eve = company.fund(), company.security("S"), DAY - dt.timedelta(1)
    company.operation(fund, "subscription", dt.date(2020, 9, 30), account="RUB", amount=5)
    company.operation(fund, "units_issued", eve, quantity=Decimal(1), amount=5)
    with pytest.raises(ValidationError, match="over a year before"):
        company.operation(fund, "subscription", dt.date(2020, 9, 29), account="RUB", amount=5)
    with pytest.raises(ValidationError, match=r"ended on 30\.09\.2021, and this kind"):
        company.operation(fund, "buy", eve, account="RUB", security=share, quantity=Decimal(1), amount=1)


def test_formation_cannot_be_moved_past_the_journal(trade):
    bought = trade("buy", 10)
    fund = bought.fund
    fund.formed_on = LATER
    with pytest.raises(ValidationError, match=f"Operation {bought.reference} of 30.09.2021"):
        fund.full_clean()
    journal.reverse(None, bought, "mistake")
    fund.full_clean()


def test_more_of_the_managers_own_money_cannot_be_returned_than_it_gave():
    fund = company.fund()
    company.operation(fund, "manager_loan", account="RUB", amount=600)
    with pytest.raises(Refusal, match=r" 1.00 more.*own money received"):
        company.operation(fund, "manager_loan_repaid", account="RUB", amount=601)
