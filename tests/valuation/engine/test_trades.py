"""Unsettled trades, and bonds held to maturity."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import BOND, COLUMNS, FF, OB, PR, RE, kopecks, line, problem, quotes, result


def bought(settles, amount=9000, account="RUB"):
    return f"{COLUMNS}T, 2021-09-30, buy, {account}, X, 100, {amount}, 2021-{settles}"


@pytest.mark.parametrize(
    ("rules", "settles", "valued"),
    [(OB, "10-01", True), (PR, "10-04", False), (PR, "10-05", True), (FF, "10-06", False), (FF, "10-07", True)],
)
def test_some_rules_value_only_long_trades(rules, settles, valued):
    found = result(rules, quotes=quotes(), operations=bought(settles))
    assert [row.key for row in found.lines if row.security] == ["trade:T"] * valued


def test_accrued_coupon_is_of_the_nav_date_or_the_settlement_date():
    tables = {"x": BOND, "quotes": quotes(bid=100), "operations": bought("10-04", 100_050), "key": "trade:T"}
    assert (line(OB, **tables).signed, line(RE, **tables).signed) == (-50, 60)  # 1,000 × 10% × 4 / 365 = 1.10


def test_a_trade_in_one_currency_is_netted_before_conversion_and_in_two_after():
    tables = {"x": {"issuer": "US", "currency": "USD"}, "quotes": quotes(venue="LSE"), "key": "trade:T"}
    found = line(OB, operations=bought("10-04", 9000, "USD"), **tables)
    assert (found.amount, found.value) == (900, 63_000)
    assert line(OB, operations=bought("10-04", 700_000), **tables).signed == 693_000 - 700_000


HELD = "id, kind, starts_on, security\n9, held_to_maturity, 2020-09-30, X"


def test_each_lot_is_amortised_at_its_own_effective_rate():
    at_twelve = 100 / 1.12 + 1100 / 1.12**2
    lots = f"""{COLUMNS}1, 2020-09-30, buy, RUB, X, 30, 30000
        2, 2021-09-30, buy, RUB, X, 100000000, {100_000_000 * at_twelve:.2f}
        3, 2021-10-01, sell, RUB, X, 10, 1"""
    found = line(PR, "10-29", x=BOND, operations=lots, judgements=HELD, quotes=quotes(through="10-29"))
    first, second = (reason.figures["value"] for reason in found.trace if reason.code == "held.lot")
    assert first == kopecks(20 * 1000 * 1.1 ** (29 / 365))
    assert abs(second - kopecks(100_000_000 * at_twelve * 1.12 ** (29 / 365))) <= Decimal("0.01")
    assert (found.value, found.level, found.judgements) == (first + second, None, (9,))


@pytest.mark.parametrize(
    ("maturity", "cost", "expected"),
    [
        ("2022-03-31", 900, 100 * (900 + 100 * 183 / 365)),
        ("2022-04-01", 900, 100 * 900 * (1000 / 900) ** (183 / 366)),
        ("2022-03-31", 500, 100 * 500 * 2 ** (183 / 365)),  # the straight line would be 6% higher
    ],
)
def test_a_short_bond_is_amortised_in_a_straight_line_if_that_is_close(maturity, cost, expected):
    tables = {"bond_events": f"security, date, kind\nX, {maturity}, redemption", "judgements": HELD}
    found = line(PR, x=BOND, operations=f"{COLUMNS}1, 2021-03-31, buy, RUB, X, 100, {cost * 100}", **tables)
    assert found.value == kopecks(expected)


def test_a_lot_with_no_cost_blocks_and_other_rules_ignore_the_classification():
    assert problem(PR, x=BOND, judgements=HELD) == ["cost.missing"]
    assert line(OB, x=BOND, judgements=HELD, quotes=quotes()).level == 1
