"""The curve models, the adequacy test and analogues. The curve is flat at 7% unless a test bends it."""

from datetime import timedelta
from decimal import Decimal

import pytest

from funds.ledger.securities import BondEvent, BondEventKind
from tests.valuation.engine.prices.market import (
    BOND,
    DAY,
    EVENTS,
    FOREIGN,
    codes,
    date,
    flat,
    index,
    kopecks,
    last_days,
    line,
    problem,
    quotes,
    report,
    result,
)
from tests.valuation.engine.tiny import MM, OB, PR, amended, record, rows
from valuation.engine.facts.market import IndexValue
from valuation.engine.prices import chain

LISTED = BOND | {"venues": "MOEX"}
YIELDS = {"RUGBICP3Y": 7, "RUCBICPBBB3Y": 8, "RUCBICPBB3Y": 9, "RUCBICPB3Y": 10, "RUCBICPL2": 11, "RUCBICPL3": 12}
YIELDS |= {"RUGBITR3Y": 7, "RUCBITRBBB3Y": 8, "RUCBITRBB3Y": 9, "RUCBITRB3Y": 10, "RUMBITRBBB3Y": 7.5, "RUMBITRBB3Y": 8}


def indices(**changes):
    return [row for code, rate in (YIELDS | changes).items() if rate for row in index(code, rate=rate)]


def at(rate):
    """100 of the two-year bond at a yield."""
    return kopecks(100 * (100 / (1 + rate / 100) + 1100 / (1 + rate / 100) ** 2))


def rated(*ratings):
    return "\n".join(["subject, agency, rating, date", *(f"{rating}, 2021-01-01" for rating in ratings)])


@pytest.mark.parametrize(
    ("rules", "x", "ratings", "rate"),
    [
        (OB, {}, ["CO, ACRA, AAA(RU)"], 8),
        (OB, {}, ["CO, ACRA, BBB+(RU)", "CO, MOODYS, B3"], 9),
        (OB, {}, ["CO, EXPERT_RA, ruBB"], 10),
        (OB, {}, ["CO, ACRA, BB-(RU)"], 12),
        (OB, {"listing_level": 2}, [], 11),
        (OB, {}, ["X, EXPERT_RA, ruBB", "CO, ACRA, AAA(RU)"], 10),
        (OB, {}, ["X, NKR, BB.ru", "CO, ACRA, AAA(RU)"], 8),
        (OB, {"guarantor": "BANK"}, ["CO, ACRA, BB(RU)", "BANK, SP, BBB-"], 8),
        (OB, {"issuer": "STATE"}, [], 7),
        (MM, {}, ["X, EXPERT_RA, ruBB", "CO, ACRA, AAA(RU)"], 8.5),
        (MM, {}, ["CO, ACRA, BB-(RU)"], 10),
        (MM, {}, [], 11.5),
        (PR, {}, ["CO, ACRA, A-(RU)"], 9),
        (PR, {}, ["CO, ACRA, BBB+(RU)"], 10),
        (PR, {}, [], 13),
        (PR, {}, ["CO, SP, R"], 13),
        (PR, {"issuer": "REGION"}, ["REGION, ACRA, AAA(RU)"], 7.5),
        (PR, {"issuer": "REGION"}, ["REGION, ACRA, BBB+(RU)"], 9),
    ],
)
def test_a_bond_is_discounted_at_its_rating_groups_spread(rules, x, ratings, rate):
    assert line(rules, x=LISTED | x, ratings=rated(*ratings), indices=indices()).value == at(rate)


@pytest.mark.parametrize(
    ("rules", "currency", "rate"), [(MM, "RUB", 8.5), (MM, "", 8.5), (MM, "USD", 11.5), (PR, "USD", 8)]
)
def test_an_issues_rating_counts_in_the_currency_of_its_face(rules, currency, rate):
    ratings = f"subject, agency, rating, date, currency\nX, SP, BBB, 2021-01-01, {currency}"
    assert line(rules, x=LISTED, ratings=ratings, indices=indices()).value == at(rate)


def test_a_withdrawal_that_names_no_currency_ends_the_rating_in_any():
    rated_once = "subject, agency, rating, date, currency\nX, SP, BBB, 2021-01-01, RUB"
    withdrawn = f"{rated_once}\nX, SP, withdrawn, 2021-06-01"
    rated_value, withdrawn_value, unrated_value = (
        line(OB, x=LISTED, ratings=ratings, indices=indices()).value for ratings in (rated_once, withdrawn, ())
    )
    assert withdrawn_value == unrated_value < rated_value


def test_a_perpetual_bond_is_discounted_over_the_years_that_the_rules_take():
    coupons = {"x": LISTED | {"issuer": "STATE", "perpetual": "true"}, "bond_events": EVENTS.rpartition("\n")[0]}
    # The last period has 365 days, so the fifth year ends a day before the limit, and a sixth coupon is taken.
    six_years = sum(100 / 1.07**year for year in range(1, 7)) + 1000 / 1.07**6
    found = line(amended(MM, {"securities.perpetual_years": 5}), **coupons)
    assert (found.value, figure(found, "bond.perpetual", "day")) == (
        kopecks(100 * round(six_years, 4)),
        date("2027-09-29"),
    )
    assert line(amended(PR, {"securities.perpetual_years": 2}), **coupons).value == at(7)


def test_a_perpetual_bond_stops_at_its_offer_and_needs_its_running_coupon():
    x, coupons = LISTED | {"issuer": "STATE", "perpetual": "true"}, EVENTS.rpartition("\n")[0]
    assert line(PR, x=x, bond_events=f"{coupons}\nX, 2023-09-30, offer").value == at(7)
    assert problem(PR, "10-01", x=x, bond_events=coupons.rsplit("\n", 2)[0]) == ["bond.coupons_end"]
    assert problem(PR, x=x | {"perpetual": "false"}, bond_events=coupons) == ["bond.cut_short"]


def test_rating_tables_and_indices_are_data():
    groups = [
        {"name": "A", "down_to": [{"agency": "NKR", "rating": "A.ru"}], "spread": {"indices": ["RUCBTRANS"]}},
        {"name": "B", "spread": {"indices": ["RUCBTRANS"], "times": 3}},
    ]
    rules, known = amended(OB, {"securities.spreads.groups": groups}), indices(RUCBTRANS=9)
    assert line(rules, x=LISTED, ratings=rated("CO, NKR, A.ru"), indices=known).value == at(9)
    assert line(rules, x=LISTED, ratings=rated("CO, NKR, A-.ru"), indices=known).value == at(13)


def test_the_spread_is_a_median_or_a_mean_of_twenty_days():
    uneven = [
        IndexValue(day, "RUCBITRB3Y", None, Decimal(30 if n in (0, 1) else 10)) for n, day in enumerate(last_days(21))
    ]
    tables = {"x": LISTED, "ratings": rated("CO, ACRA, BB(RU)"), "indices": indices(RUCBITRB3Y=None) + uneven}
    assert (line(MM, **tables).value, line(PR, **tables).value) == (at(10), at(11))


def test_a_missing_index_day_blocks_unless_a_fallback_has_every_day():
    known = indices(RUCBICPL3=None, OTHER=15) + index("RUCBICPL3", 19, rate=12)
    assert problem(OB, x=LISTED, indices=known, **report(1)) == ["series.no_yield"]
    rules = amended(OB, {"securities.spreads.groups.4.spread.fallback_index": "OTHER"})
    assert line(rules, x=LISTED, indices=known).value == at(15)
    rules = amended(OB, {"securities.spreads.fallback_index": "OTHER"})
    assert line(rules, x=LISTED, indices=indices(RUGBICP3Y=None, OTHER=11)).value == at(8)


def test_yesterdays_curve_is_not_todays():
    stale = "date, b1, b2, b3, t1, g1, g2, g3, g4, g5, g6, g7, g8, g9\n2021-09-29, 700, 0, 0, 1" + ", 0" * 9
    assert problem(MM, x=BOND | {"issuer": "STATE"}, gcurve=stale) == ["curve.no_g"]


def test_the_open_bond_fund_counts_a_leap_year_as_366_days():
    zero = "security, date, kind\nX, 2024-09-30, redemption"
    found = line(OB, x=LISTED | {"issuer": "STATE"}, bond_events=zero)
    assert found.value == kopecks(100_000 / 1.07 ** (1096 / 366))


def figure(found, code, name):
    return next(reason.figures[name] for reason in flat(found.trace) if reason.code == code)


def test_the_term_is_weighted_by_repayments_up_to_the_offer():
    events = """
        security, date,       kind,       amount
        X,        2021-03-30, redemption, 200
        X,        2022-09-30, redemption, 200
        X,        2023-09-30, offer,
        X,        2030-09-30, redemption, 600"""
    found = line(MM, x=BOND | {"issuer": "STATE"}, bond_events=events)
    assert figure(found, "model.weighted_term", "years") == Decimal("1.75")  # (200 × 1 + 600 × 2) / 800
    assert found.value == kopecks(100 * round(200 / 1.07 + 600 / 1.07**2, 4))


@pytest.mark.parametrize(("maturity", "tenor"), [("2025-09-29", 3), ("2025-09-30", 5), ("2021-10-01", "0.25")])
def test_the_nearest_tenor_is_the_shorter_on_a_tie(maturity, tenor):
    found = line(PR, x=BOND | {"issuer": "STATE"}, bond_events=f"security, date, kind\nX, {maturity}, redemption")
    assert figure(found, "model.tenor", "years") == Decimal(tenor)


def test_the_adequacy_test_takes_the_latest_price_inside_the_band():
    # Group Б: from 7% + 2 × 2% to 7% + 1%, which is from 98.287477 to 103.566529.
    thin = {"trades": 1, "waprice": None}
    prices = quotes(1, market_price2="103.57", **thin) + quotes(1, "09-29", market_price2="98.28", **thin)
    tables = {"x": BOND, "ratings": rated("CO, ACRA, A(RU)"), "indices": indices()}
    assert line(PR, quotes=prices + quotes(1, "08-26", trades=1), **tables).value == at(9)
    found = line(PR, quotes=prices + quotes(1, "08-27", trades=1, market_price2=None, waprice="98.29"), **tables)
    assert (found.value, found.price_date, found.level) == (98_290, date("08-27"), 2)


def test_a_spread_outside_its_groups_range_is_brought_to_the_edge():
    found = line(PR, x=BOND, ratings=rated("CO, ACRA, A(RU)"), indices=indices(RUCBITRBBB3Y=9.5))
    assert found.value == at(9.5)


def test_a_default_rating_keeps_a_pension_funds_bond_from_the_model():
    for special in ("ACRA, D(RU)", "MOODYS, C"):
        assert "model.default_rating" in problem(PR, x=BOND, ratings=rated(f"CO, {special}"), indices=indices())
    for lowest in ("ACRA, C(RU)", "MOODYS, Ca"):
        assert line(PR, x=BOND, ratings=rated(f"CO, {lowest}"), indices=indices()).method == "method.curve"


def with_analogues(*names, **terms):
    events = [record(BondEvent, row | {"security": name}) for name in ("X", *names) for row in rows(EVENTS)]
    chosen = "\n".join(["security, analogue", *(f"X, {name}" for name in names)])
    return {"x": BOND | terms, "others": dict.fromkeys(names, BOND | terms), "bond_events": events, "analogues": chosen}


def priced(source, **rates):
    cells = (
        f"2021-09-30, {code}, {source}, {10 / (1 + r / 100) + 110 / (1 + r / 100) ** 2:.10f}"
        for code, r in rates.items()
    )
    return "\n".join(["date, security, source, price", *cells])


def test_an_unlisted_bond_takes_the_mean_yield_of_three_analogues():
    tables = with_analogues("A", "B", "C", "D")
    assert line(OB, prices=priced("NSD", A=8, B=9, C=13), **tables).value == at(10)
    assert "analogues.too_few" in problem(OB, prices=priced("NSD", A=8, B=9), **tables)
    abroad = with_analogues("A", "B", "C", issuer="US", currency="USD")
    assert line(OB, prices=priced("BGN", A=3, B=4, C=5), **abroad).amount == at(4)


def test_an_analogue_counts_only_on_its_days():
    tables = with_analogues("A", "B", "C")
    tables["analogues"] = "security, analogue, since, until\nX, A,,\nX, B, 2021-09-30,\nX, C,, 2021-09-29"
    assert "analogues.too_few" in problem(OB, prices=priced("NSD", A=8, B=9, C=13), **tables)


def test_a_foreign_currency_bond_takes_its_analogues_spread_over_the_state_curve():
    tables = with_analogues("A", issuer="US", currency="USD", venues="LSE")
    points = "date, currency, country, years, rate\n2021-09-29, USD, US, 0.5, 0.5\n2021-09-29, USD, US, 3, 3"
    assert "analogues.none_active" in problem(OB, curve_points=points, **tables)
    # The analogue yields 10% at par, 8% over the two-year point. The curve gives 1% and 2% for the two payments.
    found = line(OB, curve_points=points, quotes=quotes(1, security="A", venue="LSE", trades=10, close=100), **tables)
    assert found.amount == kopecks(100 * (100 / 1.09 + 1100 / 1.10**2))
    assert "model.not_roubles" in codes(line(MM, curve_points=points, **tables))


def spread_from(ratings=(), **analogues):
    """X repays its face in two years; the state curve is at zero. An analogue is its issuer, days and yield."""
    dollars = BOND | FOREIGN | {"venues": "LSE"}
    terms = {"X": 730} | {code: days for code, (_, days, _) in analogues.items()}
    closes = {code: f"{100 / (1 + rate / 100) ** (days / 365):.10f}" for code, (_, days, rate) in analogues.items()}
    found = result(
        OB,
        x=dollars,
        others={code: dollars | {"issuer": issuer} for code, (issuer, *_) in analogues.items()},
        bond_events=[BondEvent(code, DAY + timedelta(days), BondEventKind.REDEMPTION) for code, days in terms.items()],
        analogues="\n".join(["security, analogue", *(f"X, {code}" for code in analogues)]),
        quotes=[row for code in closes for row in quotes(1, security=code, venue="LSE", trades=10, close=closes[code])],
        curve_points="date, currency, country, years, rate\n2021-09-30, USD, US, 1, 0",
        ratings=rated(*ratings),
    )
    reasons = flat([*(row.reason for row in found.problems), *(each for row in found.lines for each in row.trace)])
    assert all(reason.text for reason in reasons)
    return next((reason.figures["spread"] for reason in reasons if reason.code == "analogues.spread"), None)


@pytest.mark.parametrize(
    ("analogues", "spread"),
    [
        ({"A": ("US", 820, 4), "B": ("US", 821, 9)}, 4),
        ({"A": ("US", 700, 4), "B": ("CO", 730, 9)}, 4),
        ({"A": ("US", 365, 4), "B": ("CO", 730, 9)}, 9),
        ({"A": ("US", 365, 4), "B": ("US", 1200, 9)}, 6.5),
        ({"A": ("US", 365, 4), "B": ("US", 1400, 9)}, None),
        ({"A": ("BANK", 730, 4)}, None),
    ],
)
def test_analogues_in_another_currency_must_be_near_in_duration_and_the_issuers_own_come_first(analogues, spread):
    assert spread_from(**analogues) == spread


def test_an_analogue_of_another_rating_group_is_left_out():
    assert spread_from(["A, SP, BBB"], A=("US", 730, 4), B=("US", 730, 9)) == 9


def test_a_portfolio_discounted_in_one_batch_comes_out_the_same(monkeypatch):
    tables = with_analogues("A", "B", venues="MOEX") | {"indices": indices(), "ratings": rated("A, ACRA, AAA(RU)")}
    held = (f"{code}, 2021-09-30, opening_holding, {code}, 100" for code in "XAB")
    tables["operations"] = "\n".join(["id, date, kind, security, quantity", *held])
    one_by_one = result(OB, **tables).lines
    monkeypatch.setattr(chain, "BATCH_FROM", 1)
    assert result(OB, **tables).lines == one_by_one
    assert [row.value for row in one_by_one if row.level] == [at(8), at(12), at(12)]
