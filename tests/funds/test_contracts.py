import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from funds import contracts
from funds.models import Account, Contract, ContractChange, ContractFlow
from navsite.facts.services import remove, save
from navsite.text import Forbidden, Refusal
from tests import company

pytestmark = pytest.mark.django_db

START, END = dt.date(2021, 1, 31), dt.date(2021, 4, 15)


def contract(fund, kind, **fields):
    defaults = {"code": "C", "currency": "RUB", "amount": Decimal(1000000), "start": START, "end": END}
    return save(None, Contract(fund=fund, kind=kind, **defaults | fields))


def blamed(make):
    with pytest.raises(ValidationError) as refused:
        make()
    return set(refused.value.message_dict)


@pytest.mark.parametrize(
    ("kind", "fields", "field"),
    [
        ("tenancy", {}, "counterparty"),
        ("minimum_balance", {"rate": Decimal(0)}, "account"),
        ("deposit", {"due_day": 5}, "due_day"),
        ("deposit", {"rate": Decimal(-1)}, "rate"),
        ("lease", {"period_months": 5}, "period_months"),
        ("lease", {"due_day": 32}, "due_day"),
        ("repo", {"quantity": Decimal(1)}, "security"),
        ("repo", {"on_exchange": True}, "security"),
        ("loan", {"end": dt.date(2020, 1, 1)}, "end"),
    ],
)
def test_a_contract_that_does_not_fit_its_kind_is_refused_by_field(kind, fields, field):
    fund = company.fund()
    assert blamed(lambda: contract(fund, kind, **fields)) == {field}


def schedule(row):
    return [(str(f.date), f.principal, f.interest) for f in ContractFlow.objects.filter(contract=row)]


def test_a_schedule_is_drawn_up_from_the_terms_once():
    loan = contract(company.fund(), "loan", rate=Decimal("3.65"))
    contracts.draw_up_schedule(None, loan, 1)
    assert schedule(loan) == [("2021-02-28", 0, 2800), ("2021-03-31", 0, 3100), ("2021-04-15", 1000000, 1500)]
    with pytest.raises(Refusal, match="no schedule"):
        contracts.draw_up_schedule(None, loan, 1)


def test_equal_parts_add_up_to_the_principal_and_interest_follows_the_balance():
    loan = contract(company.fund(), "loan", rate=Decimal("3.65"), start=dt.date(2021, 3, 21), end=dt.date(2021, 7, 10))
    contracts.draw_up_schedule(None, loan, 3, month_ends=True, instalments=True)
    assert [(day, str(principal), str(interest)) for day, principal, interest in schedule(loan)] == [
        ("2021-03-31", "333333.33", "1000.00"),
        ("2021-06-30", "333333.33", "6066.67"),
        ("2021-07-10", "333333.34", "333.33"),
    ]


def test_only_an_accountant_of_the_fund_draws_up_a_schedule():
    loan = contract(company.fund(), "loan", rate=Decimal(1))
    with pytest.raises(Forbidden):
        contracts.draw_up_schedule(company.person("accountant", funds=[company.fund("OTHER")]), loan, 1)


def test_a_change_of_terms_must_change_something_that_the_contract_has():
    loan = contract(company.fund(), "loan")
    assert blamed(lambda: contracts.change_terms(None, loan, date=END)) == {"date"}
    assert blamed(lambda: contracts.change_terms(None, loan, date=END, rent=Decimal(1))) == {"rent"}


def test_the_form_for_new_terms_asks_only_for_those_of_the_kind(as_role):
    lease = contract(company.fund(), "tenancy", counterparty=company.counterparty("T"))
    client, address = as_role("accountant"), reverse("contracts:change-terms", args=[lease.pk])
    assert list(client.get(address).context["form"].fields) == ["date", "agreed_on", "end", "rent"]
    client.post(address, {"date": "01.03.2021", "rent": "1 200,50"})
    assert ContractChange.objects.get().rent == Decimal("1200.50")


def test_a_minimum_balance_is_kept_in_its_accounts_currency():
    fund = company.fund()
    terms = {"account": Account.objects.get(), "rate": Decimal(4), "currency": "USD"}
    assert blamed(lambda: contract(fund, "minimum_balance", **terms)) == {"account"}


def test_borrowed_securities_may_be_sold_up_to_the_loan_and_only_while_it_stands():
    fund, share = company.fund(), company.security("S")
    lent = {"counterparty": company.counterparty("L"), "security": share, "quantity": Decimal(10), "end": None}
    loan = contract(fund, "securities_borrowed", **lent)
    sale = {"account": "RUB", "security": share, "amount": Decimal(1)}
    company.operation(fund, "sell", quantity=Decimal(10), **sale)
    with pytest.raises(Refusal, match="1 too many"):
        company.operation(fund, "sell", quantity=Decimal(1), **sale)
    with pytest.raises(Refusal, match="10 too many"):
        remove(None, loan, "a mistake")


def test_only_a_payment_in_another_currency_can_say_what_it_clears():
    fund = company.fund()
    bill = contract(fund, "payable", currency="USD")
    payment = {"account": "RUB", "contract": bill, "amount": Decimal(7000)}
    in_roubles = payment | {"contract": contract(fund, "payable", code="RUB"), "to_amount": Decimal(100)}
    assert blamed(lambda: company.operation(fund, "pay", **in_roubles)) == {"to_amount"}
    assert company.operation(fund, "pay", to_amount=Decimal(100), **payment).pk
    assert blamed(lambda: company.operation(fund, "opening_contract", contract=bill, amount=Decimal(1))) == {"contract"}
