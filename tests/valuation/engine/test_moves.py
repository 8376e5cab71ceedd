"""What should not move the NAV does not, or the NAV says so."""

import datetime as dt
from decimal import Decimal
from itertools import pairwise

import pytest

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts import books
from tests.valuation.engine.prices.market import BOND, COLUMNS, quotes, result
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE
from valuation.engine.facts.history import Carried
from valuation.engine.value import value


def moves(found):
    assert found.problems == ()
    told = [row for row in found.warnings if row.key.startswith("operation:")]
    tiny.worded(row.reason for row in told)
    return [(row.key, row.reason.figures["move"]) for row in told]


def after(day):
    return Carried(dt.date.fromisoformat(f"2021-{day}"))


@pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR])
@pytest.mark.parametrize(
    ("amount", "warns"), [(9800, False), (10300, False), (10301, False), (10302, True), (990, True)]
)
def test_a_trade_warns_only_outside_the_prices_of_its_day(rules, amount, warns):
    found = result(rules, quotes=quotes(), operations=f"{COLUMNS}T, 2021-09-30, buy, RUB, X, 100, {amount},")
    assert moves(found) == [("operation:T", found.nav)] * warns


@pytest.mark.parametrize(("rules", "day"), [(OB, "09-28"), (FF, "09-30")])
def test_it_warns_once_on_the_day_that_it_enters_the_nav(rules, day):
    trade = f"{COLUMNS}T, 2021-09-28, buy, RUB, X, 100, 100000, 2021-09-30"
    days = ["09-27", "09-28", "09-29", "09-30", "10-01"]
    warned = [
        today
        for last, today in pairwise(days)
        if moves(result(rules, today, quotes=quotes(20, "10-01"), operations=trade, carried=after(last)))
    ]
    assert warned == [day]


def test_a_market_that_moved_before_settlement_is_no_fault():
    fallen = [
        *quotes(10, "09-29"),
        *quotes(1, low=50, high=51, close=50, waprice=50, bid=50, offer=51, market_price2=50),
    ]
    trade = f"{COLUMNS}T, 2021-09-28, buy, RUB, X, 100, 10200, 2021-09-30"
    assert moves(result(FF, quotes=fallen, operations=trade, carried=after("09-29"))) == []


@pytest.mark.parametrize(("amount", "warns"), [(109_970, False), (100_000, True)])
def test_a_bond_s_amount_includes_its_accrued_coupon(amount, warns):
    flat = quotes(10, "09-29", low=100, high=100, close=100, bid=100, offer=100, market_price2=100)
    found = result(OB, "09-29", x=BOND, quotes=flat, operations=f"{COLUMNS}T, 2021-09-29, buy, RUB, X, 100, {amount},")
    assert bool(moves(found)) is warns


@pytest.mark.parametrize(("dollars", "wanted"), [(10000, []), (9999, []), (9900, [("operation:1", -7000)])])
def test_an_exchange_is_held_against_official_rates(dollars, wanted):
    journal = books.journal(f"2021-09-30, exchange, RUB, 700000, , , , USD, {dollars}")
    assert moves(value(books.given(OB, operations=journal))) == wanted


def dealing(kind, amount, /, navs="2021-09-28, 99000000\n2021-09-29, 100500000", **fund):
    entries = ["2019-07-23, opening_units, , , , , 100000", "2021-09-29, subscription, RUB, 2000000"]
    journal = books.journal(*entries, f"2021-09-30, {kind}, , {amount}, , , 100")
    given = books.given(OB, operations=journal, earlier_navs=f"date, nav\n{navs}", fund=fund, carried=after("09-29"))
    return moves(value(given))


@pytest.mark.parametrize(
    ("kind", "sign"),
    [("units_issued", 1), ("units_exchanged_in", 1), ("units_redeemed", -1), ("units_exchanged_out", -1)],
)
def test_units_are_dealt_at_the_price_of_the_working_day_before(kind, sign):
    assert dealing(kind, 100500) == dealing(kind, Decimal("100509.99")) == []
    assert dealing(kind, 99000) == [("operation:3", sign * -1500)]


def test_other_prices_that_apply():
    assert dealing("units_issued", 100000) == []  # the day's own
    assert dealing("units_issued", 99000, kind="interval") == []
    assert dealing("units_issued", 5000, formed_on="2021-09-30") == []
    assert dealing("units_issued", 99500, navs="2021-08-31, 99000000") == []
    assert dealing("units_issued", 98000, navs="2021-08-31, 99000000") == [("operation:3", -1000)]


def test_securities_paid_in_are_held_against_their_value():
    paid = f"{COLUMNS}T, 2021-09-30, securities_paid_in, , X, 100, 12000,"
    found = result(OB, quotes=quotes(), operations=paid)
    assert moves(found) == [("operation:T", found.nav)]
