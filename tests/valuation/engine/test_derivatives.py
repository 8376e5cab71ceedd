"""Futures and options. The fund is short of three contracts of ten roubles a point, with 30,000 posted."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import (
    COLUMNS,
    LOADED,
    date,
    flat,
    line,
    opinion,
    problem,
    quotes,
    report,
    result,
    source,
    warned,
)
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE

JOURNAL = f"""{COLUMNS}1, 2021-09-01, opening_cash, RUB,,, 100000
    2, 2021-09-28, collateral_posted, RUB, X,, 30000
    3, 2021-09-28, derivative_sell,, X, 5
    4, 2021-09-29, derivative_buy,, X, 2
    5, 2021-09-29, margin_paid, RUB, X,, 700"""


def short(kind="future", operations=JOURNAL, **terms):
    x = {"kind": kind, "multiplier": 10, "expires_on": "2021-12-16"} | terms
    return {"x": {name: cell for name, cell in x.items() if cell}, "operations": operations, "key": "derivative:X"}


def test_variation_margin_is_in_the_account_and_collateral_in_the_line():
    found = line(RE, **short())
    assert (line(RE, **short() | {"key": "account:RUB"}).value, found.value, found.quantity) == (69_300, 30_000, -3)


@pytest.mark.parametrize(
    ("day", "close", "value"), [("09-30", 101, 29_970), ("09-29", None, 30_000), ("04-01", 102, 29_940)]
)
def test_a_pension_fund_adds_the_last_close_less_that_days_clearing_price(day, close, value):
    assert line(PR, quotes=quotes(1, day, close=close, clearing_price=100), **short()).value == value


def test_a_missing_clearing_price_or_trading_day_blocks():
    yesterday = quotes(1, "09-29", clearing_price=100)
    assert problem(PR, quotes=yesterday + quotes(1), **short()) == ["derivative.no_clearing"]
    loaded = [row for row in LOADED if row.date < date("09-30")]
    assert problem(PR, quotes=yesterday, venue_days=loaded, **short()) == ["market.not_loaded"]
    assert "derivative.no_price" in problem(PR, **short())


@pytest.mark.parametrize("terms", [short(deliverable="true"), short("option")])
def test_a_deliverable_future_and_a_margined_option_are_worth_their_collateral(terms):
    assert line(PR, quotes=quotes(1, clearing_price=100), **terms).value == 30_000


def test_a_contract_that_is_not_settled_daily_needs_an_active_market():
    def worth(**tables):
        return line(PR, judgements=opinion("09-01"), **short("option", unmargined="true"), **tables).value

    assert worth(quotes=quotes(2, trades=1)) == 30_000 - 3 * 101 * 10
    assert worth(quotes=quotes(2, value="999999.99"), prices=source("BVAL")) == 30_000 - 3 * 90 * 10
    assert worth(quotes=quotes(10, "09-29"), prices=source("BVAL", "09-29")) == 30_000 - 3 * 77 * 10


def test_an_unmargined_future_is_measured_from_its_last_clearing():
    tables = {"quotes": quotes(1, "09-01", clearing_price=100), "prices": source("BVAL")}
    assert line(PR, **tables, **short(unmargined="true")).value == 30_000 + 3 * 10 * 10


def test_a_sold_option_can_be_a_liability_and_never_goes_without_a_price():
    sold = short("option", f"{COLUMNS}1, 2021-09-28, derivative_sell,, X, 3", unmargined="true")
    assert line(RE, **sold, **report(40)).signed == -1200
    assert problem(RE, **sold)[0] == problem(MM, **sold)[0] == "price.none"


def test_a_position_cannot_outlive_its_contract_unnoticed():
    assert warned(RE, **short(expires_on="2021-09-30")) == []
    assert problem(RE, **short(expires_on="2021-09-29")) == ["derivative.expired"]
    assert warned(RE, **short(expires_on=None)) == ["derivative.no_expiry"]
    closed = f"{JOURNAL}\n6, 2021-09-29, derivative_buy,, X, 3"
    assert warned(RE, **short(operations=closed, expires_on="2021-09-29")) == ["derivative.still_posted"]
    released = f"{closed}\n7, 2021-09-29, collateral_released, RUB, X,, "
    assert warned(RE, **short(operations=f"{released}30001")) == ["derivative.over_released"]
    assert [row.key for row in result(RE, x={"kind": "future"}, operations=f"{released}30000").lines] == ["account:RUB"]


@pytest.mark.parametrize(
    ("rules", "event", "impairment"),
    [
        (RE, "bankruptcy", 30_000),
        (OB, "bankruptcy", 30_000),
        (MM, "licence_revoked", 30_000),
        (FF, "liquidation", None),
    ],
)
def test_collateral_is_lost_as_the_money_on_its_account_is(rules, event, impairment):
    found = line(rules, credit_events=f"counterparty, date, kind\nBANK, 2021-09-29, {event}", **short())
    assert (found.value, found.impairment) == (0, impairment)


def pledging(rules, *pledges, **more):
    head = "id, date, kind, security, quantity, derivative\nH, 2021-09-01, opening_holding, S, 100"
    rows = (f"{n}, 2021-09-28, securities_{kind}, S, {count}, X" for n, (kind, count) in enumerate(pledges))
    tables = {"x": {"kind": "future"}, "others": {"S": {}}, "quotes": quotes(security="S", bid=100)}
    found = result(rules, operations="\n".join([head, *rows]), **tables, **more)
    assert all(reason.text for row in found.lines for reason in flat(row.trace))
    return {row.key: row.value for row in found.lines} | {row.key: row.reason.code for row in found.problems}


def test_pledged_securities_move_to_the_derivatives_line_where_the_rules_say():
    some = (("pledged", 50), ("released", 10))
    assert pledging(PR, *some) == {"security:S": 6030, "derivative:X": 4020}
    assert pledging(RE, *some) == {"security:S": 10_000, "derivative:X": 0}
    assert pledging(PR, ("pledged", 100)) == {"derivative:X": 10_050}
    assert pledging(PR, ("pledged", 101)) == {"security:S": 10_050, "derivative:X": "derivative.pledge_not_held"}


def test_pledged_pieces_are_split_with_the_rest():
    split = "security, date, kind, old_quantity, new_quantity\nS, 2021-09-29, split, 1, 10"
    found = pledging(PR, ("pledged", 40), corporate_actions=split)
    assert found == {"security:S": 600 * Decimal("100.5"), "derivative:X": 400 * Decimal("100.5")}
