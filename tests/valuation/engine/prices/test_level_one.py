"""Active markets, main venues and the order of exchange prices."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import (
    BOND,
    FOREIGN,
    LOADED,
    codes,
    date,
    index,
    line,
    price,
    problem,
    quotes,
    report,
    result,
)
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended

QUIET = {"trades": 0, "volume": 0, "value": 0}


def without(*days, venue="MOEX"):
    return [row for row in LOADED if row.venue != venue or row.date not in map(date, days)]


def level(rules, **tables):
    return line(rules, indices=index("IMOEX", close=1), **report(1), **tables).level


@pytest.mark.parametrize(
    ("rules", "rows", "active"),
    [
        (OB, quotes(trades=1, value="50000.01"), True),
        (OB, quotes(trades=1, value=50000), False),
        (OB, quotes(9, trades=1), False),
        (OB, quotes(1, "09-16", trades=50) + quotes(1, trades=9), False),  # the 11th trading day is outside
        (OB, quotes(1, "09-17", trades=1) + quotes(1, trades=9), True),
        (PR, quotes(1, "08-27", trades=9, value=1) + quotes(1, trades=1, value=999_999), True),  # the 35th day
        (PR, quotes(1, "08-26", trades=9) + quotes(1, trades=1), False),
        (PR, quotes(1, trades=10, value="999999.99"), False),
        (PR, quotes(1, trades=1, value=1, negotiated_trades=9, negotiated_value=999_999), True),
        (OB, quotes(1, trades=1, negotiated_trades=9), False),
    ],
)
def test_thresholds_of_an_active_market(rules, rows, active):
    assert (level(rules, quotes=rows) == 1) == active


@pytest.mark.parametrize(
    ("volume", "value", "active"), [(500, 1, True), (499, 2_000_000, False), (499, "2000000.01", True)]
)
def test_a_pension_funds_bond_needs_a_share_of_the_issue_or_the_turnover(volume, value, active):
    rows = quotes(1, trades=10, volume=volume, value=value)
    assert (level(PR, x=BOND | {"issuer": "STATE"}, quotes=rows) == 1) == active


def test_an_unknown_issue_size_fails_its_test_and_warns_only_when_it_would_decide():
    bond = {name: cell for name, cell in BOND.items() if name != "issue_size"} | {"issuer": "STATE"}
    for trades, warned in [(10, ["market.issue_size_unknown"]), (9, [])]:
        found = result(PR, x=bond, quotes=quotes(1, trades=trades, value=1))
        assert [row.level for row in found.lines if row.key == "security:X"] == [2]
        assert [row.reason.code for row in found.warnings if row.key == "security:X"] == warned


def test_last_quarters_venue_stays_where_only_pieces_are_disclosed():
    june = quotes(1, "06-30", venue="LSE", volume=2, value=None) + quotes(
        1, "06-30", venue="NASDAQ", volume=1, value=None
    )
    today = quotes(1, venue="LSE", volume=1, value=None) + quotes(1, venue="NASDAQ", volume=9, value=None, bid=100)
    assert price(FF, x=FOREIGN, quotes=june + today) == 99


def test_undisclosed_trades_are_estimated_only_where_the_rules_say():
    rows = quotes(venue="LSE", trades=None, value=1000, close=101)  # 700,000 RUB, and 99 "trades"
    assert (level(OB, x=FOREIGN, quotes=rows), level(RE, x=FOREIGN, quotes=rows)) == (1, 3)


def test_a_venue_that_the_rules_do_not_list_does_not_count():
    assert (level(OB, quotes=quotes(venue="SPB")), level(RE, quotes=quotes(venue="SPB"))) == (3, 1)


@pytest.mark.parametrize(
    ("rules", "london", "expected"),
    [
        (RE, {"volume": 10_001}, 98),
        (RE, {"volume": 9_999, "value": 9_000_000}, 99),
        (RE, {"volume": None, "value": 1_000_001}, 98),
        (RE, {"trades": 6}, 98),
        (RE, {"trades": 4}, 99),
    ],
)
def test_the_main_venue_abroad_has_most_pieces_then_money_then_trades(rules, london, expected):
    assert price(rules, x=FOREIGN, quotes=quotes(venue="NASDAQ") + quotes(venue="LSE", bid=98, **london)) == expected


def test_a_money_market_fund_prefers_moex_and_otherwise_compares_thirty_days():
    london = quotes(20, venue="LSE", close=50)
    new_york = quotes(10, venue="NASDAQ", close=60, volume=15_000)
    assert price(MM, x=FOREIGN, quotes=london + new_york) == 50
    assert price(MM, x=FOREIGN, quotes=london + new_york + quotes(volume=1, close=70)) == 70
    assert price(RE, x=FOREIGN, quotes=quotes(20, venue="LSE", bid=98) + new_york) == 99


def test_a_fund_of_funds_keeps_last_quarters_venue():
    before = quotes(1, "06-30", venue="LSE", volume=2) + quotes(1, "06-30", venue="NASDAQ", volume=1)
    now = quotes(venue="LSE", volume=1, bid=98) + quotes(venue="NASDAQ")
    assert price(FF, x=FOREIGN, quotes=before + now) == 98
    assert price(FF, x=FOREIGN, quotes=now) == 99  # new this quarter: its first day decides


def test_the_last_trading_day_stands_in_when_every_venue_is_closed():
    closed = "venue, date\nMOEX, 2021-09-30"
    found = line(OB, quotes=quotes(through="09-29"), venue_closures=closed, venue_days=without("09-30"))
    assert (found.level, found.price, found.price_date) == (1, 100, date("09-29"))
    assert line(PR, "10-02", quotes=quotes(through="10-01")).price_date == date("10-01")


def test_only_the_open_venues_count_when_some_are_closed():
    rows = quotes(through="09-29") + quotes(venue="SPB", bid=98)
    assert price(RE, quotes=rows, venue_closures="venue, date\nMOEX, 2021-09-30") == 98


def test_a_day_with_nothing_loaded_is_not_a_quiet_day():
    assert problem(OB, quotes=quotes(through="09-29"), venue_days=without("09-30"), **report(1)) == [
        "market.not_loaded"
    ]
    gaps = without("09-20", "09-21")
    assert problem(OB, quotes=quotes(1), venue_days=gaps, **report(1)) == ["market.some_not_loaded"]
    assert level(OB, quotes=quotes(2), venue_days=gaps) == 1
    assert level(OB, quotes=quotes(1), venue_days=without("09-16")) == 3
    assert problem(FF, x={"venues": "MOEX"}, venue_days=without("09-01"), **report(1)) == ["market.not_loaded"]


def test_an_unlisted_security_needs_no_venue_and_a_listed_one_does():
    assert level(OB, venue_days=()) == 3
    assert problem(OB, x={"listing_level": 1}, venue_days=(), **report(1)) == ["market.not_loaded"]


def test_a_second_venue_is_not_needed_while_moex_is_active():
    rows = quotes() + quotes(1, "09-01", venue="SPB")
    assert level(RE, quotes=rows, venue_days=[row for row in LOADED if row.venue == "MOEX"]) == 1


def test_a_judgement_makes_a_market_inactive():
    declared = "id, kind, starts_on, security\n7, market_inactive, 2021-09-01, X"
    found = line(PR, x=BOND | {"issuer": "STATE"}, quotes=quotes(), judgements=declared)
    assert (found.level, found.method, found.judgements) == (2, "method.curve", (7,))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"waprice": 99}, 99),
        ({"waprice": 102}, 102),
        ({"waprice": "102.01"}, 101),
        ({"offer": None}, 101),
        ({"waprice": 0, "close": 0}, 99),
    ],
)
def test_bounds_are_inclusive_and_a_check_without_its_figures_fails(changes, expected):
    assert price(OB, quotes=quotes(**changes)) == expected


def test_a_close_needs_volume():
    found = line(OB, quotes=quotes(9, "09-29") + quotes(1, waprice=None, **QUIET))
    assert found.price == 99
    assert "quote.no_volume" in codes(found)


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        ({}, "100.5"),
        ({"bid": 101}, "101"),
        ({"bid": None, "offer": None, "close": 97}, "97"),
        ({"bid": 85, "offer": 100}, "100"),
        ({"bid": "84.99", "offer": 100}, None),
        ({"bid": 103}, None),
        ({"bid": None, "close": None}, None),
    ],
)
def test_a_pension_fund_brings_an_earlier_price_within_todays_range(today, expected):
    rows = quotes(5, "08-31") + quotes(1, **{"market_price2": None, "waprice": None, **QUIET, **today})
    found = line(PR, quotes=rows, **report(1))
    assert (found.level, found.price) == ((1, Decimal(expected)) if expected else (3, 1))


@pytest.mark.parametrize(
    ("step", "waprice", "expected"),
    [
        ({}, 98, 101),
        ({"below": "edge"}, 98, 99),
        ({"below": "edge"}, 103, 101),
        ({"below": "mid"}, 98, "100.5"),
        ({"above": "edge"}, 103, 102),
        ({"above": "mid"}, 103, "100.5"),
        ({"widest_spread": 3}, 100, 100),
        ({"widest_spread": "2.9"}, 100, 101),
        ({"compare_with": "bid", "pick": "lower"}, 100, 99),
        ({"compare_with": "offer", "pick": "higher"}, 100, 102),
        ({"take": "mid"}, 100, "100.5"),
    ],
)
def test_options_of_an_exchange_price(step, waprice, expected):
    rules = amended(OB, {f"securities.level_1.russian_venue.0.{name}": cell for name, cell in step.items()})
    assert price(rules, quotes=quotes(waprice=waprice)) == Decimal(expected)


def test_a_share_is_valued_in_the_currency_it_is_quoted_in():
    found = line(OB, x=FOREIGN, quotes=quotes(currency="RUB"))
    assert (found.currency, found.value) == ("RUB", 10_000)


def test_accrued_coupon_is_converted_per_bond_only_where_the_rules_say():
    rate = "date, currency, rate\n2021-10-01, USD, 72.1056"
    held = "id, date, kind, security, quantity\n1, 2021-10-01, opening_holding, X, 3"
    tables = {"x": BOND | FOREIGN, "fx_rates": rate, "operations": held}
    tables["prices"] = "date, security, source, price\n2021-10-01, X, BGN, 100.002"
    # Clean 3,000.06 USD is 216,321.126336 RUB, and 3 × 0.27 accrued is 58.405536 RUB.
    assert line(OB, "10-01", **tables).value == Decimal("216379.54")
    assert line(RE, "10-01", **tables).value == Decimal("216379.53")
