"""Last prices, CAPM, index adjustment, named sources and people's prices."""

from decimal import Decimal

import pytest

from tests.valuation.engine.prices.market import (
    BOND,
    FOREIGN,
    codes,
    date,
    index,
    last_days,
    line,
    opinion,
    price,
    problem,
    quotes,
    report,
    result,
    source,
)
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended
from valuation.engine.facts.history import Carried, CarriedPrice
from valuation.engine.facts.market import IndexValue


def swinging(code="IMOEX", venue="MOEX", through="09-24"):
    """The index goes 1000, 1100, 990, 1089 and the share moves twice as far each day, so β is 2. Today: 1110.78."""
    days = last_days(4, through)
    closes = zip(days, (100, 120, 96, "115.2"), strict=True)
    rows = [row for day, close in closes for row in quotes(1, str(day), venue=venue, close=close)]
    values = [IndexValue(day, code, Decimal(at)) for day, at in zip(days, (1000, 1100, 990, 1089), strict=True)]
    return {"quotes": rows, "indices": values + index(code, 1, close="1110.78")}


def test_capm():
    # 100 × (1 + Rf′ + 2 × (2% − Rf′)), with Rf′ = 7% / 365 × 6 days.
    found = line(OB, **swinging())
    assert (found.price, found.level) == (Decimal("103.88493151"), 2)


def test_capm_starts_from_the_previous_nav_when_that_is_later():
    tables = swinging()
    tables["indices"] += index("IMOEX", 1, "09-29", close="1110.78")
    carried = Carried(date("09-29"), {"X": CarriedPrice(date("09-29"), Decimal(200), 2)})
    # The index has not moved since, so 200 × (1 − Rf′), with Rf′ = 7% / 365.
    assert price(OB, carried=carried, **tables) == Decimal("199.96164384")


def test_a_nav_hands_its_prices_on():
    assert result(OB, **swinging()).carried.prices == {"X": CarriedPrice(date("09-30"), Decimal("103.88493151"), 2)}


def test_capm_holds_through_the_tenth_working_day():
    assert line(OB, **swinging(through="09-16"), **report(1)).method == "method.capm"
    assert line(OB, **swinging(through="09-15"), **report(1)).method == "method.appraisal"


def test_beta_repeats_a_missing_index_value():
    tables = swinging()
    del tables["indices"][2]  # the index returns become 10%, 0, −1% against the share's 20%, −20%, 20%
    [beta] = [reason for reason in line(OB, **tables).trace if reason.code == "moved.beta"]
    assert beta.figures["beta"] == Decimal("1.62162")  # 0.012 / 0.0074


def test_capm_abroad_takes_the_venues_index_and_the_named_rate():
    tables = swinging("NDX", "NASDAQ")
    assert problem(RE, x=FOREIGN, **tables) == ["series.no_yield"]
    tables["indices"] += index("LIBOR1Y", 1, "09-28", rate="3.65")
    # From the bid: 99 × (1 + 0.06% + 2 × (2% − 0.06%)).
    assert price(RE, x=FOREIGN, **tables) == Decimal("102.9006")


@pytest.mark.parametrize(("rules", "start"), [(OB, 100), (RE, 99)])
def test_a_foreign_issuers_share_on_a_russian_venue_takes_the_foreign_rate(rules, start):
    tables = swinging()
    tables["indices"] += index("LIBOR1Y", 1, rate="3.65")
    assert price(rules, x={"issuer": "US"}, **tables) == start * Decimal("1.0394")  # 1 + 0.06% + 2 × (2% − 0.06%)


def test_a_receipt_may_follow_the_index_of_what_it_represents():
    rules = amended(RE, {"securities.classes.0.steps.4.underlying_index": True})
    tables = swinging("IMOEX", "LSE") | {"x": FOREIGN | {"kind": "receipt", "underlying": "S"}}
    tables |= {"others": {"S": {"venues": "MOEX"}}, "indices": tables["indices"] + index("LIBOR1Y", 1, rate=0)}
    assert price(rules, **tables) == Decimal("102.96")  # 99 × (1 + 2 × 2%)
    assert problem(RE, **tables) == ["series.no_close"]


def test_an_index_in_another_currency_is_converted():
    tables = swinging("FTSE100", "LSE")
    tables["indices"] += index("LIBOR1Y", 1, rate=0)
    days = [f"2021-09-{day}" for day in range(20, 31)]
    rates = [f"{day}, USD, 70\n{day}, GBP, {110 if day == days[-1] else 100}" for day in days]
    # In dollars the index gained 1.02 × 1.1 − 1 = 12.2%.
    assert price(OB, x=FOREIGN, fx_rates="date, currency, rate\n" + "\n".join(rates), **tables) == Decimal("123.156")


def test_too_few_closes_for_beta_pass_to_the_next_method():
    tables = {"quotes": quotes(2, "09-24"), "indices": index("IMOEX", close=1000)}
    assert "moved.no_beta" in problem(OB, **tables)


def test_a_missing_index_blocks_and_never_becomes_zero_unless_there_is_a_fallback():
    tables = swinging("MOEXBMI")
    assert problem(MM, **tables) == ["series.no_close"]
    fallback = amended(MM, {"securities.classes.0.steps.3.fallback_index": "MOEXBMI"})
    assert price(fallback, **tables) == Decimal("117.504")  # 115.2 × 1.02


def test_a_last_price_holds_through_the_thirtieth_day():
    assert price(FF, quotes=quotes(1, "08-31"), **report(1)) == 99
    assert price(FF, quotes=quotes(1, "08-30"), **report(1)) == 1


def test_a_past_price_must_have_passed_its_own_days_test():
    tables = swinging()
    tables["quotes"] = tables["quotes"][-1:]
    assert line(MM, **tables).method == "method.zero"


@pytest.mark.parametrize(
    ("traded", "opined", "expected"),
    [("09-01", "08-31", ("100.5", 2)), ("09-01", "09-29", ("77", 3)), ("08-31", "08-31", ("77", 3))],
)
def test_a_pension_funds_last_price_holds_in_its_month_until_an_expert_opinion(traded, opined, expected):
    found = line(PR, "09-29", quotes=quotes(2, traded), judgements=opinion(opined))
    assert (str(found.price), found.level) == expected


def test_a_pension_funds_share_needs_a_new_opinion_at_the_months_end():
    earlier = {"quotes": quotes(2, "09-01"), "judgements": opinion("08-31")}
    assert {"quote.month_end", "expert.not_renewed"} <= {*problem(PR, **earlier)}
    assert price(PR, **earlier | {"judgements": opinion("09-30")}) == 77
    assert price(PR, "07-31", judgements=opinion("07-30")) == 77  # a Saturday takes Friday's


def test_an_expert_opinion_lapses_after_the_next_month_end():
    assert "expert.none" in problem(PR, judgements=opinion("07-31"))


def test_an_opinion_that_the_rules_cannot_use_is_pointed_out():
    found = result(OB, quotes=quotes(), judgements=opinion("09-30"))
    assert [row.reason.code for row in found.warnings if row.key == "security:X"] == ["security.judgement_unused"]


def test_special_control_prices_a_security_until_its_market_is_active():
    listed = "security, listed_on, calculated_on, price\nX, 2021-07-01, 2021-08-31, 80"
    assert line(PR, x=BOND, special_control=listed).value == 80_000
    assert line(PR, x=BOND, special_control=listed, quotes=quotes()).level == 1
    stale = listed.replace("08-31", "07-31")
    assert problem(PR, x=BOND, special_control=stale) == ["special_control.not_calculated"]


@pytest.mark.parametrize(
    ("rules", "day", "score", "level"),
    [
        (OB, "09-30", 6, 2),
        (OB, "09-30", 5, None),
        (OB, "09-29", 9, None),
        (PR, "08-27", 8, 1),
        (PR, "09-30", 7, 2),
        (PR, "09-30", 4, 2),
        (PR, "09-30", 3, None),
        (PR, "09-30", "", None),
        (PR, "08-26", 9, None),
    ],
)
def test_bval_by_age_and_score(rules, day, score, level):
    found = result(rules, x=BOND | FOREIGN, prices=source("BVAL", day, score))
    assert next((row.level for row in found.lines if row.key == "security:X"), None) == level


def test_a_day_off_takes_the_last_trading_days_price_where_the_rules_say():
    assert price(RE, "10-02", x=BOND | FOREIGN, prices=source("BGN", "10-01")) == 90


@pytest.mark.parametrize(("method", "expected"), [(1, 90), (2, 90), ("", 90), (3, 1)])
def test_only_the_depositorys_named_methods_count(method, expected):
    assert price(RE, x=BOND, prices=source("NSD", method=method), **report(10)) == expected


def test_an_unlisted_share_is_appraised_before_the_depositorys_price_is_looked_at():
    tables = {"prices": source("NSD"), **report(1)}
    assert (price(OB, **tables), price(OB, x={"venues": "MOEX"}, **tables)) == (1, 90)


@pytest.mark.parametrize(("rules", "own"), [(FF, {"quotes": quotes(bid=98)}), (RE, {"prices": source("NSD")})])
def test_a_russian_companys_bond_in_dollars_is_no_eurobond_while_it_has_a_russian_price(rules, own):
    vendor = source("BGN").replace("90", "70")
    both = own | {"prices": own.get("prices", vendor) + "\n" + vendor.splitlines()[1]}
    assert price(rules, x=BOND | {"currency": "USD"}, **both) == (98 if rules == FF else 90)
    assert price(rules, x=BOND | {"currency": "USD"}, prices=vendor) == 70
    assert price(rules, x=BOND | {"currency": "USD", "issuer": "STATE"}, **both) == 70


def test_any_named_source_can_be_a_step():
    rules = amended(OB, {"securities.classes.1.steps.5": {"method": "source", "source": "CBONDS", "level": 3}})
    found = line(rules, prices=source("CBONDS"))
    assert (found.price, found.level) == (90, 3)


@pytest.mark.parametrize(
    ("pick", "prices", "expected"), [("lower", True, 90), ("higher", True, 100), ("lower", False, 100)]
)
def test_the_higher_or_lower_of_two_methods(pick, prices, expected):
    steps = [{"method": "exchange"}, {"method": "source", "source": "NSD"}]
    rules = amended(OB, {"securities.classes.0.steps": [{"method": "either", "pick": pick, "steps": steps}]})
    assert price(rules, quotes=quotes(), prices=source("NSD") if prices else ()) == expected


def test_a_stake_over_a_fifth_is_appraised_even_with_a_market():
    assert price(OB, x={"issue_size": 500}, quotes=quotes()) == 100
    assert price(OB, x={"issue_size": 499}, quotes=quotes(), **report(130)) == 130
    assert price(OB, x={"issue_size": 499, "preferred": "true"}, quotes=quotes()) == 100
    assert problem(OB, x={"issue_size": 499}, quotes=quotes()) == ["appraisal.none", "stake.large"]


def test_an_ineligible_asset_with_no_price_stands_at_the_cost_of_its_remaining_lots():
    trades = """
        id, date,       kind, account, security, quantity, amount
        1,  2021-09-01, buy,  RUB,     X,        100,      1000
        2,  2021-09-02, buy,  RUB,     X,        100,      3000
        3,  2021-09-03, sell, RUB,     X,        50,       1"""
    found = line(PR, x={"ineligible": "true"}, operations=trades)
    assert (found.value, found.level) == (3500, 3)
    assert problem(PR, operations=trades)[0] == "price.none"
    assert problem(PR, x={"ineligible": "true"}) == ["cost.missing"]
    assert "cost.taken" in codes(found)


@pytest.mark.parametrize("rules", [FF, MM, PR])
def test_the_last_unit_value_may_be_years_old(rules):
    assert (
        price(rules, x={"kind": "fund_unit"}, prices="date, security, source, price\n2019-12-31, X, UNIT_VALUE, 7") == 7
    )


@pytest.mark.parametrize(("venue", "code", "expected"), [("LSE", "SPX", "117.504"), ("MOEX", "IMOEX", 90)])
def test_a_money_market_fund_moves_a_units_close_with_the_index_only_abroad(venue, code, expected):
    tables = {"x": FOREIGN | {"kind": "fund_unit"}, "prices": source("UNIT_VALUE", "09-29")}
    assert price(MM, **tables, **swinging(code, venue)) == Decimal(expected)


def test_a_money_market_funds_bill_takes_a_vendors_price_before_zero():
    assert price(MM, x={"kind": "bill"}, prices=source("BVAL")) == 90
