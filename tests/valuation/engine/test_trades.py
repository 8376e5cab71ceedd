"""Unsettled trades, lots, and bonds held to maturity."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import (
    BOND,
    COLUMNS,
    EVENTS,
    codes,
    given,
    kopecks,
    line,
    problem,
    quotes,
    result,
)
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended
from valuation.engine.book import Book
from valuation.engine.credit import standing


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


OFF_EXCHANGE = COLUMNS.replace("\n", ", counterparty, due_date\n")
RATED = {
    "ratings": "subject, agency, date, rating\nUS, SP, 2020-01-01, BB",
    "default_rates": "agency, date, rating, pd\nSP, 2021-01-01, BB, 1\nSP, 2021-01-01, BB-, 10",
    "quotes": quotes(bid=100),
    "key": "trade:T",
}
FAILED = "counterparty, date, kind\nUS, 2021-09-20, bankruptcy"


def with_counterparty(amount=9000, due="", settles="10-29", party="US"):
    return f"{OFF_EXCHANGE}T, 2021-09-20, buy, RUB, X, 100, {amount}, 2021-{settles}, {party}, {due and f'2021-{due}'}"


@pytest.mark.parametrize(
    ("rules", "deal", "value"),
    [
        (OB, {}, 0),
        (OB, {"party": ""}, 1000),
        (OB, {"amount": 11_000}, -1000),
        (RE, {}, 1000),
        (RE, {"due": "09-30"}, 0),
        (MM, {"due": "09-21"}, 1100),
    ],
)
def test_a_gain_on_a_deal_off_the_exchange_bears_the_counterpartys_risk(rules, deal, value):
    assert line(rules, operations=with_counterparty(**deal), credit_events=FAILED, **RATED).signed == value


def test_a_missed_settlement_impairs_the_counterparty_after_the_grace():
    assert line(RE, operations=with_counterparty(due="09-27"), **RATED).value == 1000
    found = line(RE, operations=with_counterparty(due="09-24"), **RATED)
    # Six days late of the 90 allowed: PD is 1% + 6 / 91 × 99% = 0.075, on a flow taken as due in a day.
    assert (found.value, found.credit.stage, found.counterparty) == (kopecks(925 / 1.07 ** (1 / 365)), "impaired", "US")


@pytest.mark.parametrize(("settles", "stage"), [("09-24", "standard"), ("09-27", "impaired")])
def test_a_deal_that_settled_late_is_remembered(settles, stage):
    book = Book(given(RE, operations=with_counterparty(due="09-21", settles=settles)))
    assert standing(book, "US").stage == stage


def test_a_short_deal_has_a_line_once_it_is_late():
    found = result(PR, quotes=quotes(), operations=with_counterparty(due="09-21"))
    assert [row.value for row in found.lines if row.security] == [1050]


ON_TRADE_DATE = amended(PR, {"securities.trades.on_trade_date_within": 2})


def test_on_the_trade_date_method_a_standard_deal_moves_the_holding_and_is_owed_in_full():
    deals = f"""{COLUMNS}1, 2021-09-01, opening_holding,, X, 10
        B, 2021-09-30, buy, RUB, X, 100, 9000, 2021-10-04
        S, 2021-09-30, sell, RUB, X, 30, 3100, 2021-10-04
        LONG, 2021-09-30, buy, RUB, X, 2, 200, 2021-10-05"""
    found = {row.key: row.signed for row in result(ON_TRADE_DATE, quotes=quotes(), operations=deals).lines}
    assert found == {"security:X": 80 * Decimal("100.5"), "trade:B": -9000, "trade:S": 3100, "trade:LONG": 1}


@pytest.mark.parametrize(("subject", "value"), [("US,", 630), (", X", 1050)])
def test_a_deal_takes_the_provision_for_its_counterparty_and_not_for_its_security(subject, value):
    provision = f"id, kind, starts_on, value, counterparty, security\n4, provision, 2021-09-21, 40, {subject}"
    assert line(PR, quotes=quotes(), operations=with_counterparty(), judgements=provision, key="trade:T").value == value


def test_a_sale_of_what_is_not_yet_recognised_stays_on_settlement():
    deals = f"{COLUMNS}B, 2021-09-27, buy, RUB, X, 10, 1000, 2021-10-01\nS, 2021-09-30, sell, RUB, X, 10, 9, 2021-10-04"
    assert [row.key for row in result(ON_TRADE_DATE, quotes=quotes(), operations=deals).lines] == ["trade:B"]


def test_a_pension_fund_rounds_lot_by_lot():
    deals = f"""{COLUMNS}1, 2021-09-01, buy, RUB, X, 3, 1
        2, 2021-09-02, buy, RUB, X, 1, 1
        3, 2021-09-03, buy, RUB, X, 1, 1
        4, 2021-09-06, sell, RUB, X, 2, 1"""
    tables = {"quotes": quotes(market_price2="100.005", waprice="100.005"), "operations": deals}
    assert (line(PR, **tables).value, line(OB, **tables).value) == (3 * Decimal("100.01"), Decimal("300.02"))


def test_a_bonds_price_and_accrued_coupon_are_each_rounded_by_lot():
    deals = f"{COLUMNS}1, 2021-09-01, buy, RUB, X, 1, 1\n2, 2021-09-02, buy, RUB, X, 1, 1"
    found = line(PR, "10-01", x=BOND, quotes=quotes(through="10-01", market_price2="100.0005"), operations=deals)
    assert found.value == 2 * (Decimal("1000.01") + Decimal("0.27"))
    assert "amount.by_lot" in codes(found)


def test_lots_survive_a_split_and_a_short_sale():
    split = "security, date, kind, old_quantity, new_quantity\nX, 2021-09-10, split, 1, 10"
    deals = f"""{COLUMNS}1, 2021-09-01, sell, RUB, X, 5, 1
        2, 2021-09-02, buy, RUB, X, 15, 1500
        3, 2021-09-03, buy, RUB, X, 10, 3000
        4, 2021-09-13, sell, RUB, X, 50, 1"""
    found = line(PR, x={"ineligible": "true"}, operations=deals, corporate_actions=split)
    assert (found.quantity, found.value) == (150, 50 * 10 + 100 * 30)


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


def test_transaction_costs_enter_the_effective_rate_of_their_own_purchase():
    deals = f"""{COLUMNS}1, 2020-09-30, buy, RUB, X, 10, 7000
        2, 2020-10-01, purchase_costs, RUB, X,, 500
        3, 2021-09-30, buy, RUB, X, 1, 800"""
    zero = {"bond_events": "security, date, kind\nX, 2022-09-30, redemption", "judgements": HELD}
    # Halfway from 750 to 1,000 is their geometric mean.
    assert line(PR, x=BOND, operations=deals, **zero).value == kopecks(10 * (750 * 1000) ** 0.5) + 800


def test_a_lot_recognised_on_its_trade_date_stands_at_cost_until_it_settles():
    assert line(ON_TRADE_DATE, x=BOND, operations=bought("10-04", 97_000), judgements=HELD).value == 97_000


def test_a_perpetual_bond_is_not_held_to_maturity():
    tables = {"bond_events": EVENTS.rpartition("\n")[0], "operations": bought("09-30"), "judgements": HELD}
    assert problem(PR, x=BOND | {"perpetual": "true"}, **tables) == ["bond.no_maturity"]


def test_a_lot_with_no_cost_blocks_and_other_rules_ignore_the_classification():
    assert problem(PR, x=BOND, judgements=HELD) == ["cost.missing"]
    assert line(OB, x=BOND, judgements=HELD, quotes=quotes()).level == 1


class TestPaymentsThatStayWithTheSeller:
    """The bond has accrued 49.73 of a coupon that falls on 1 October, with a fifth of its face."""

    EVENTS = """
        security, date, kind, amount
        X, 2021-04-01, coupon, 50
        X, 2021-10-01, coupon, 50
        X, 2021-10-01, redemption, 200
        X, 2022-04-01, coupon, 40
        X, 2022-04-01, redemption, 800"""

    @pytest.mark.parametrize("rules", [OB, RE, amended(OB, {"securities.trades.on_trade_date_within": 3})])
    def test_a_purchase_at_the_market_price_moves_nothing(self, rules):
        bond = BOND | {"issue_date": "2020-10-01"}
        tables = {"x": bond, "bond_events": self.EVENTS, "quotes": quotes(bid=100, waprice=100, low=99, offer=101)}
        found = result(rules, operations=bought("10-01", 80_000), **tables)
        assert found.problems == ()
        assert sum(row.signed for row in found.lines if row.security) == 0

    @pytest.mark.parametrize(("settles", "worth"), [("10-05", 1000), ("10-06", 300)])
    def test_a_share_is_valued_without_a_dividend_recorded_before_it_settles(self, settles, worth):
        dividends = "security, record_date, amount, currency\nX, 2021-10-05, 7, RUB"
        assert line(OB, quotes=quotes(), operations=bought(settles), dividends=dividends, key="trade:T").signed == worth
