"""Debtors that only the fund's or an account's record names are gathered, from imported tables to the NAV's page."""

import datetime as dt

import pytest
from django.core.exceptions import ValidationError

from funds.models import Contract, Fund
from navsite.facts.services import save
from tests import company
from tests.valuation.engine.contracts.books import flat_curve
from tests.valuation.nav.test_contracts import load
from valuation.nav.calculation import calculate

pytestmark = pytest.mark.django_db
FORMED, MARCH = dt.date(2025, 1, 31), dt.date(2025, 3, 31)


def test_the_manager_owes_a_paid_expense_in_currency_and_is_late(as_role):
    fund = company.fund(preset="closed-real-estate", formed_on=FORMED)
    load(
        fee_caps="fund, kind, date, rate\nF, expenses, 2025-01-01, 0",
        contracts="fund, code, kind, currency, start, amount, purpose\nF, C, payable, USD, 2025-01-31, 1000, expense",
        operations="""
            fund, id, date, kind, account, contract, amount, to_amount
            F, P, 2025-01-31, pay, RUB, C, 99000, 1000""",
        fx_rates="date, currency, rate\n2025-01-31, USD, 100",
        gcurve=flat_curve((MARCH, 0), ("2025-04-30", 0)),
    )
    assert [problem.reason.code for problem in calculate(None, fund, MARCH).result.problems] == ["fees.no_manager"]
    fund = Fund.objects.get()
    fund.manager = company.counterparty("UK", okved="66.30", revenue=1000000)
    nav = calculate(None, save(None, fund, "Named"), MARCH)
    [line] = [line for line in nav.result.lines if line.key == "fee:excess"]
    assert line.value == 32400  # 59 days: PD = 0.08 + 59 / 91 × 0.92 = 0.676
    assert "32\u00a0400,00" in as_role("accountant").get(nav.get_absolute_url()).text
    later = calculate(None, fund, dt.date(2025, 5, 30)).result
    assert [(line.value, line.impairment) for line in later.lines if line.key == "fee:excess"] == [(0, 100000)]


def test_only_a_payable_is_an_expense():
    owed = Contract(fund=company.fund(), code="C", kind="receivable", currency="RUB", start=FORMED, amount=1)
    owed.purpose = "expense"
    with pytest.raises(ValidationError, match="purpose"):
        save(None, owed)


def test_the_failure_of_a_brokers_bank_takes_the_balance():
    fund = company.fund()
    load(
        counterparties="code, name, kind, bik\nKEEPER, Keeper, bank, 044525225\nBROKER, Broker, broker",
        accounts="fund, code, kind, counterparty, currency, bank_bik\nF, B, broker, BROKER, RUB, 044525225",
        operations="fund, id, date, kind, account, amount\nF, B, 2021-09-30, opening_cash, B, 500",
        credit_events="counterparty, date, kind\nKEEPER, 2021-09-30, bankruptcy",
    )
    assert {line.key: line.value for line in calculate(None, fund, company.DAY).result.lines}["account:B"] == 0
