"""Which purchases stand at the placement price, and for how long."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import BOND, COLUMNS, codes, given, line, price, quotes, report, source
from tests.valuation.engine.tiny import FF, MM, OB, RE
from valuation.engine.folding import Subjects, fold

PLACING = [OB, RE, FF, MM, "current"]
KEY_RATES = "date, rate\n2021-07-26, 6.5\n2021-09-20, 6.75"


def bought(day, amount, issued="09-20", **terms):
    """100 pieces. Where no placement price applies, an appraiser's 1 does."""
    tables = {"x": terms | {"issue_date": f"2021-{issued}"}, "key_rate": KEY_RATES, **report(1)}
    return tables | {"operations": f"{COLUMNS}1, 2021-{day}, buy, RUB, X, 100, {amount}"}


@pytest.mark.parametrize("rules", PLACING)
@pytest.mark.parametrize("kind", ["share", "fund_unit", "mortgage_certificate"])
def test_any_kind_is_placed_on_the_first_day_or_a_later_one(rules, kind):
    assert price(rules, **bought("09-20", 5000, kind=kind)) == 50
    assert price(rules, **bought("09-22", 5000, kind=kind, placement_price=50)) == 50


@pytest.mark.parametrize("rules", PLACING)
def test_a_bond_bought_at_par_on_the_second_day_was_placed(rules):
    assert line(rules, "09-29", **bought("09-21", 100_027, **BOND)).value == 100_247


def test_a_purchase_at_another_price_was_placed_only_if_the_placement_was_still_open():
    traded = line(RE, **bought("09-22", 4900, placement_price=50))
    assert (traded.price, "placement.not_placed" in codes(traded)) == (1, True)
    assert price(RE, **bought("09-22", 4900, placement_ends_on="2021-09-22")) == 49
    assert price(RE, **bought("09-22", 5000, placement_price=50, placement_ends_on="2021-09-21")) == 1


def test_the_limit_runs_from_the_purchase_or_from_the_issue_as_the_rules_say():
    tables = bought("09-16", 5000, issued="09-15", placement_price=50)
    assert (price(OB, **tables), price(RE, **tables)) == (Decimal("49.88290398"), 1)  # 50 × 1.065 / 1.0675
    tables = bought("08-31", 5000, issued="06-01", placement_ends_on="2021-12-01")
    assert (price(MM, **tables), price(MM, "10-01", **tables), price(FF, **tables)) == (50, 1, 1)


def test_the_key_rate_counts_from_the_issue_or_from_the_purchase_as_the_rules_say():
    tables = bought("09-21", 5000, issued="09-17", placement_price=50)
    assert (price(OB, **tables), price(RE, **tables)) == (Decimal("49.88290398"), 50)


def test_a_security_that_already_had_a_market_was_not_bought_at_its_placement():
    tables = bought("09-24", 100_110, **BOND)
    assert line(RE, "09-29", **tables).method == "method.placement"
    assert line(RE, "09-29", quotes=quotes(1, "09-22", trades=10), **tables).method == "method.appraisal"


def test_a_unit_value_comes_before_the_placement_price_only_where_the_rules_say():
    tables = bought("09-20", 5000, kind="fund_unit")
    tables["prices"] = source("UNIT_VALUE") + "\n2021-09-29, X, UNIT_VALUE, 90"
    assert [price(rules, **tables) for rules in (OB, MM, RE, FF)] == [90, 90, 50, 50]


def test_a_holding_brought_in_keeps_its_placement_price():
    tables = bought("09-20", 5000)
    tables["operations"] = """id, date, kind, security, quantity, amount, acquired_on
        1, 2021-09-29, opening_holding, X, 100, 5000, 2021-09-20"""
    assert price(MM, **tables) == 50


def test_a_purchase_is_not_folded_away_while_its_placement_price_may_hold():
    def kept(issued, **terms):
        return len(fold(given(MM, **bought("09-22", 5000, issued, **terms)), Subjects()).operations)

    assert (kept("09-20", placement_price=50), kept("01-11", placement_ends_on="2021-12-01")) == (1, 1)
    assert kept("01-11", placement_price=50) == 0
