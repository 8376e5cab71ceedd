"""Placements, additional issues, receipts and corporate actions."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.valuation.engine.prices.market import BOND, EVENTS, date, line, price, problem, quotes, report, result
from tests.valuation.engine.tiny import FF, MM, OB, RE
from valuation.engine.facts.history import Carried, CarriedPrice

KEY_RATES = "date, rate\n2021-07-26, 6.5\n2021-09-20, 6.75"
HELD = "id, date, kind, security, quantity\n1, 2021-08-02, opening_holding, X, 100"


def placed(day, **terms):
    bought = f"id, date, kind, account, security, quantity, amount\n1, 2021-{day}, buy, RUB, X, 100, 5000"
    return {"x": {"issue_date": f"2021-{day}", **terms}, "operations": bought, "key_rate": KEY_RATES, **report(1)}


def test_a_placement_price_follows_the_key_rate_for_ten_working_days():
    assert price(OB, **placed("09-16")) == Decimal("49.88290398")  # 50 × 1.065 / 1.0675
    assert price(RE, **placed("09-21", placement_price=49)) == 49
    assert price(OB, **placed("09-15")) == 1


def test_a_placement_price_holds_unadjusted_for_thirty_days():
    assert (price(FF, **placed("08-31")), price(MM, **placed("08-31")), price(FF, **placed("08-30"))) == (50, 50, 1)


def test_a_placement_price_ends_with_the_first_level_one_price():
    tables = placed("09-20") | {"x": BOND | {"issue_date": "2021-09-20"}}
    assert line(RE, **tables).method == "method.placement"
    assert line(RE, quotes=quotes(1, "09-24", trades=10), **tables).method == "method.appraisal"


def test_a_bond_bought_at_placement_accrues_on_top_of_its_price():
    tables = placed("09-20") | {"x": BOND | {"issue_date": "2021-09-20"}}
    tables["operations"] = tables["operations"].replace("5000", "99000")
    found = line(RE, "09-29", **tables)
    assert (found.price, found.value) == (99, 99_000 + 247)  # 1,000 × 10% × 9 / 365 = 2.47


def test_an_additional_issue_takes_its_main_issues_price():
    tables = {"x": {"main_issue": "M"}, "others": {"M": {}}}
    found = line(OB, quotes=quotes(security="M"), **tables)
    assert (found.price, found.level) == (100, 2)
    assert price(OB, **tables, **report(5, subject="M")) == 5
    assert "related.none" in problem(RE, **tables, **report(5, subject="M"))


def test_issues_that_refer_to_each_other_are_a_problem_not_a_crash():
    assert problem(OB, x={"main_issue": "M"}, others={"M": {"main_issue": "X"}}) == ["price.circular"]


def test_a_money_market_funds_receipt_takes_its_shares_price():
    receipt = {"kind": "receipt", "issuer": "US", "currency": "USD", "underlying": "S", "multiplier": 4}
    tables = {"x": receipt, "others": {"S": {}}, "quotes": quotes(security="S") + quotes(venue="LSE", bid=98)}
    assert (line(MM, **tables).value, line(RE, **tables).value) == (100 * 4 * 101, 100 * 98 * 70)


def action(*rows):
    return "\n".join(["security, date, kind, old_quantity, new_quantity, new_security, share", *rows])


def values(*args, **tables):
    found = result(*args, operations=HELD, **tables)
    assert not found.problems
    return {row.security: (row.quantity, row.value) for row in found.lines if row.security}


@settings(max_examples=15, derandomize=True, deadline=None)
@given(
    rules=st.sampled_from([OB, RE, FF, MM]),
    old=st.sampled_from([1, 2, 4, 5, 10]),
    new=st.integers(1, 1000),
    new_code=st.sampled_from(["", "N"]),
)
def test_a_split_leaves_the_value_unchanged(rules, old, new, new_code):
    tables = {"others": {"N": {}}, "quotes": quotes(through="09-29", bid=100, close=100)}
    tables["indices"] = "date, code, close\n2021-09-29, IMOEX, 1\n2021-09-30, IMOEX, 1"
    found = values(rules, corporate_actions=action(f"X, 2021-09-30, split, {old}, {new}, {new_code}"), **tables)
    assert found == {new_code or "X": (Decimal(100) * new / old, 10_000)}


def test_a_division_shares_the_value_out_and_a_distribution_starts_at_zero():
    tables = {"others": {"A": {}, "B": {}}, "quotes": quotes()}
    divided = action("X, 2021-09-30, division, 1, 2, A, 30", "X, 2021-09-30, division, 5, 1, B, 70")
    assert values(OB, corporate_actions=divided, **tables) == {"A": (200, 3000), "B": (20, 7000)}
    spun_off = action("X, 2021-09-30, spin_off, 1, 1, A, 10", "X, 2021-09-30, distribution, 1, 1, B")
    assert values(OB, corporate_actions=spun_off, **tables) == {"X": (100, 10_000), "A": (100, 1000), "B": (100, 0)}


def test_a_carried_price_holds_for_a_day_or_for_thirty_by_the_rules():
    merged = {"others": {"N": {}}, "corporate_actions": action("X, 2021-08-31, merger, 2, 1, N")}
    merged["quotes"] = quotes(through="08-30")
    assert values(FF, **merged) == {"N": (50, 9900)}
    assert problem(FF, "10-01", key="security:N", operations=HELD, **merged)[0] == "price.none"
    assert problem(OB, key="security:N", operations=HELD, **merged)[0] == "price.none"


def test_a_price_carried_over_a_reorganisation_holds_until_the_first_quote():
    tables = {"others": {"N": {}}, "corporate_actions": action("X, 2021-08-30, merger, 2, 1, N")}
    tables |= {"prices": "date, security, source, price\n2021-09-30, N, NSD, 7", "quotes": quotes(through="08-27")}
    last_day = result(FF, "09-29", operations=HELD, **tables)
    assert values(FF, carried=last_day.carried, **tables) == {"N": (50, 9900)}
    once_quoted = Carried(date("09-29"), {"N": CarriedPrice(date("09-29"), Decimal(198), 2)})
    assert values(FF, carried=once_quoted, **tables) == {"N": (50, 350)}
    tables["quotes"] += quotes(1, security="N")
    assert values(FF, carried=last_day.carried, **tables) == {"N": (50, 4950)}


def test_a_stake_received_for_shares_takes_their_price_only_where_the_rules_say():
    tables = {"others": {"N": {"kind": "stake"}}, "corporate_actions": action("X, 2021-09-20, conversion, 100, 1, N")}
    tables |= {"quotes": quotes(through="09-17"), **report(5, subject="N")}
    assert (values(MM, **tables), values(RE, **tables)) == ({"N": (1, 10_100)}, {"N": (1, 5)})


def test_with_no_quotes_the_funds_last_price_is_carried_over_and_then_kept():
    tables = {"others": {"N": {}}, "corporate_actions": action("X, 2021-09-29, conversion, 1, 4, N")}
    before = Carried(date("09-28"), {"X": CarriedPrice(date("09-28"), Decimal(60), 3)})
    first = result(FF, "09-29", operations=HELD, carried=before, **tables)
    assert first.carried.prices["N"].price == 15
    assert values(FF, carried=first.carried, **tables) == {"N": (400, 6000)}


def test_a_bond_converted_into_shares_carries_its_accrued_coupon_too():
    tables = {"x": BOND, "others": {"N": {}}, "bond_events": EVENTS, "quotes": quotes(through="09-28")}
    found = values(OB, "09-29", corporate_actions=action("X, 2021-09-29, conversion, 1, 10, N"), **tables)
    assert found == {"N": (1000, Decimal("109973.00"))}  # 1,000 + 1,000 × 10% × 364 / 365 = 1,099.73


@pytest.mark.parametrize("rules", [OB, FF])
def test_a_report_made_before_a_split_is_for_the_old_pieces(rules):
    assert values(rules, corporate_actions=action("X, 2021-08-10, split, 1, 10"), **report(50, "2021-08-09")) == {
        "X": (1000, 5000)
    }


def test_a_money_market_funds_new_corporate_bond_stands_at_its_placement_price_before_any_model():
    tables = placed("09-20") | {"x": BOND | {"issue_date": "2021-09-20", "placement_price": "99.5"}}
    assert line(MM, "09-29", **tables).value == 99_500 + 247


@pytest.mark.parametrize("rules", [FF, MM])
def test_a_converted_share_follows_the_original_for_as_long_as_that_is_quoted(rules):
    tables = {"others": {"N": {}}, "corporate_actions": action("X, 2021-08-10, conversion, 1, 4, N")}
    tables |= report(1, subject="N")
    assert values(rules, quotes=quotes(bid=101), **tables) == {"N": (400, 10_100)}
    assert values(rules, quotes=quotes(through="09-29"), **tables) == {"N": (400, 400)}
