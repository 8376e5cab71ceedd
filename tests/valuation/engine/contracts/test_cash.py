import datetime as dt
from decimal import Decimal

import pytest
from hypothesis import given as for_any
from hypothesis import settings
from hypothesis import strategies as st

from tests.valuation.engine.contracts.books import (
    contract,
    event,
    given,
    grown,
    journal,
    money,
    problems,
    valued,
    warnings,
)
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended
from valuation.engine.value import value

MILLIONS = Decimal(100000000)
DEFAULT_RATES = "agency, date, rating, pd\nMOODYS, 2021-01-01, SG, 4\nMOODYS, 2021-01-01, Ca-C, 30"


@settings(max_examples=40, deadline=None)
@for_any(
    st.sampled_from([OB, RE, FF, MM, PR]),
    st.lists(
        st.tuples(
            st.permutations(["RUB", "SECOND", "AT-BROKER"]),
            st.decimals("0.01", "200000000", places=2),
            st.dates(dt.date(2021, 9, 1), dt.date(2021, 10, 5)),
            st.integers(0, 4),
        ),
        max_size=6,
    ),
)
def test_moving_cash_between_own_accounts_changes_nothing(rules, moves):
    transfers = [
        f"{day}, transfer, {source}, {amount},,,, {target},, {day + dt.timedelta(days=on_the_way)}"
        for (source, target, _), amount, day, on_the_way in moves
    ]
    assert value(given(rules, operations=journal(*transfers))).nav == MILLIONS


def test_a_transfer_is_in_transit_until_it_arrives():
    operations = journal("2021-09-29, transfer, RUB, 500,,,, AT-BROKER,, 2021-10-01")
    on_the_way = valued(MM, operations=operations)
    assert (on_the_way["account:RUB"].value, on_the_way["transit:1"].value) == (MILLIONS - 500, 500)
    arrived = valued(MM, "2021-10-01", operations=operations)
    assert "transit:1" not in arrived
    assert arrived["account:AT-BROKER"].value == 500


@pytest.mark.parametrize(("left", "method"), [("2021-09-27", "contract.at_face"), ("2021-09-24", "credit.adjusted")])
def test_cash_in_transit_is_operational_for_three_working_days(left, method):
    operations = journal(f"{left}, transfer, RUB, 500,,,, SECOND,, 2021-10-05")
    parties = "code, name, kind, revenue\nBANK, B, bank\nOTHER, O, bank, 9000000000\nBROKER, R, broker"
    found = valued(RE, operations=operations, counterparties=parties, default_rates=DEFAULT_RATES)
    assert found["transit:1"].method == method


def test_an_exchange_is_worth_its_gain_until_it_settles():
    operations = journal("2021-09-30, exchange, RUB, 69000,,,, USD, 1000, 2021-10-01")
    deal = valued(MM, operations=operations)["trade:1"]
    assert (deal.side, deal.value) == ("asset", 1000)
    settled = valued(FF, "2021-10-01", operations=operations)
    assert {key: line.value for key, line in settled.items()} == {"account:RUB": MILLIONS - 69000, "account:USD": 70000}


@pytest.mark.parametrize(
    ("rules", "settles", "gain"), [(PR, "10-04", None), (PR, "10-05", 1000), (FF, "10-06", None), (FF, "10-07", 1000)]
)
def test_some_rules_value_only_long_exchanges(rules, settles, gain):
    found = valued(rules, operations=journal(f"2021-09-30, exchange, RUB, 69000,,,, USD, 1000, 2021-{settles}"))
    assert (found["trade:1"].value if "trade:1" in found else None, found["account:RUB"].value) == (gain, MILLIONS)


def test_an_overdrawn_account_is_a_liability_and_a_warning():
    operations = journal("2021-09-30, income, RUB, 1", "2021-09-30, transfer, SECOND, 10,,,, RUB")
    line = valued(FF, operations=operations)["account:SECOND"]
    assert (line.side, line.value) == ("liability", 10)
    assert ("account:SECOND", "cash.overdrawn") in warnings(FF, operations=operations)


def test_an_empty_foreign_account_needs_no_rate_but_a_full_one_does():
    assert problems(FF, operations=journal(), fx_rates=()) == {}
    assert problems(FF, operations=journal("2021-09-01, income, USD, 1"), fx_rates=()) == {"account:USD": "fx.missing"}


def test_interest_on_a_minimum_balance_is_a_receivable_until_it_is_credited():
    agreement = contract("minimum_balance", "2021-08-01", "2021-10-31", counterparty="", account="RUB", rate=3.65)
    found = valued(MM, contracts=agreement, operations=journal("2021-08-31, receive, RUB, 3000, C"))
    assert (found["contract:C"].value, found["contract:C"].counterparty) == (3000, "BANK")  # 100 a day for 60 days
    assert found["account:RUB"].value == MILLIONS + 3000


@pytest.mark.parametrize("failure", ["licence_revoked", "bankruptcy"])
def test_the_money_market_rules_zero_everything_at_a_failed_bank(failure):
    found = valued(
        MM,
        contracts=contract("deposit", "2021-08-01", "2023-01-01", counterparty="BANK", rate=7),
        operations=journal("2021-08-01, pay, RUB, 1000000, C"),
        credit_events=event("BANK", failure),
        bank_rates=(),
    )
    assert (found["account:RUB"].value, found["contract:C"].value) == (0, 0)
    assert found["account:RUB"].impairment == MILLIONS - 1000000


@pytest.mark.parametrize(("failures", "kept"), [(["moratorium"], 75), (["moratorium", "licence_revoked"], 40)])
def test_each_kind_of_bank_failure_can_have_its_own_write_down(failures, kept):
    scale = [{"event": "moratorium", "per_cent": 25}, {"event": "licence_revoked", "per_cent": 60}]
    rules = amended(MM, {"contracts.cash.bank_failures": scale})
    found = valued(rules, operations=journal(), credit_events=event("BANK", *failures))
    assert found["account:RUB"].value == MILLIONS * kept / 100


def test_a_revoked_licence_stops_interest_and_starts_the_overdue_scale():
    found = valued(
        FF,
        contracts=contract("deposit", "2021-06-01", "2023-01-01", counterparty="BANK", rate=7),
        operations=journal("2021-06-01, pay, RUB, 1000000, C"),
        credit_events=event("BANK", "licence_revoked", day="2021-08-30"),
    )
    assert found["contract:C"].value == money(grown(7, "2021-06-01", "2021-08-30") * Decimal("0.7"))
    assert (found["account:RUB"].value, found["account:RUB"].section) == (69300000, "receivables")


def test_cash_at_a_bank_in_default_goes_to_credit_risk():
    line = valued(RE, operations=journal(), credit_events=event("BANK", "bankruptcy"))["account:RUB"]
    assert (line.value, line.method) == (0, "credit.defaulted")


@pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR])
def test_liquidation_removes_a_debtors_lines(rules):
    assert valued(rules, operations=journal(), credit_events=event("BANK", "liquidation")) == {}
