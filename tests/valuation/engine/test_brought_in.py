"""What a fund brings from other books besides cash and holdings."""

import pytest

from tests.valuation.engine.contracts.books import contract, given, journal, money, present, valued
from tests.valuation.engine.tiny import OB, PR, RE
from valuation.engine.value import value

SECURITIES = """code, name, kind, issuer, currency, face_value, issue_date
    B, Bond, bond, CO, RUB, 1000, 2019-09-29
    US, Share, share, INC, USD"""
SCHEDULE = """security, date, kind, amount
    B, 2020-09-28, coupon, 100
    B, 2021-09-28, coupon, 100
    B, 2022-09-28, coupon, 100
    B, 2022-09-28, redemption, 1000"""


def lines(rules, operations, **tables):
    result = value(given(rules, securities=SECURITIES, bond_events=SCHEDULE, operations=operations, **tables))
    return {line.key: line.signed for line in result.lines if not line.key.startswith("account")}


@pytest.mark.parametrize(("received", "owed"), [(1000, {"coupon:B:2021-09-28": 3000}), (4000, {})])
def test_an_unpaid_coupon_is_owed_on_the_pieces_then_held_until_it_comes(received, owed):
    entries = journal("2021-09-28, opening_claim,,,, B, 40", f"2021-09-30, coupon, RUB, {received},, B")
    assert lines(OB, entries) == owed


@pytest.mark.parametrize("rules", [OB, RE, PR, "fund-of-funds", "money-market"])
def test_an_unpaid_dividend_is_owed_whichever_day_the_rules_count_the_shares_on(rules):
    dividends = "security, record_date, amount, currency, tax, ex_date\nUS, 2021-09-28, 2, USD, 0, 2021-09-27"
    found = lines(rules, journal("2021-09-28, opening_claim,,,, US, 10"), dividends=dividends)
    assert found == {"dividend:US:2021-09-28": 10 * 2 * 70}


def test_lots_amortise_from_their_purchase_and_their_past_coupons_are_not_owed():
    """Both were bought at par on a coupon date, so they yield 10%. The sale takes the older, though listed last."""
    entries = """id, date, kind, account, security, quantity, amount, acquired_on
        1, 2021-09-29, opening_holding,, B, 7, 7000, 2020-09-28
        2, 2021-09-29, opening_holding,, B, 5, 4000, 2019-09-30
        3, 2021-09-30, sell, RUB, B, 5, 5000"""
    found = lines(PR, entries, judgements="id, kind, starts_on, security\n9, held_to_maturity, 2021-09-30, B")
    assert found == {"security:B": present(10, ("2022-09-28", 7 * 1100))}


def test_debts_on_units_come_in_without_cash_and_are_settled_as_usual():
    entries = journal(
        "2021-09-29, opening_to_issue,, 500",
        "2021-09-29, opening_to_pay,, 700",
        "2021-09-30, units_issued,, 200,,, 2",
        "2021-09-30, redemption_paid, RUB, 100",
    )
    found = {key: line.signed for key, line in valued(OB, operations=entries).items()}
    assert found == {"account:RUB": 100_000_000 - 100, "units:to_issue": -300, "units:to_pay": -600}


def test_a_security_deposit_comes_in_as_one_received_but_without_cash():
    def nav(entry):
        found = valued(RE, contracts=contract("tenancy", "2021-09-01", amount=3000), operations=journal(entry))
        return sum(line.signed for line in found.values())

    brought_in = nav("2021-09-29, opening_security_deposit,, 9000, C")
    assert brought_in == nav("2021-09-29, security_deposit_received, RUB, 9000, C") - money(9000)
    assert brought_in == 100_000_000 + 3000 - 9000
