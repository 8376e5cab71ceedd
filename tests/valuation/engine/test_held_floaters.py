"""A bond held to maturity whose coupon is fixed anew. 100 were bought at par, and pay once a year."""

from decimal import Decimal
from itertools import permutations

import pytest

from tests.valuation.engine.prices.market import BOND, COLUMNS, codes, kopecks, line, problem, quotes, warned
from tests.valuation.engine.prices.test_bond_models import LISTED, indices
from tests.valuation.engine.tiny import OB, PR

HELD = "id, kind, starts_on, security\n9, held_to_maturity, 2020-09-30, X"
AT_PAR = f"{COLUMNS}1, 2020-09-30, buy, RUB, X, 100, 100000"


def coupons(*rates):
    """A rate may come with the day on which it was fixed."""
    rows = [f"X, {2021 + year}-09-30, coupon, {rate}" for year, rate in enumerate(rates)]
    return "\n".join(["security, date, kind, rate, fixed_on", *rows, f"X, {2020 + len(rates)}-09-30, redemption"])


def held(*rates, **tables):
    return {"x": BOND, "bond_events": coupons(*rates), "operations": AT_PAR, "judgements": HELD} | tables


@pytest.mark.parametrize("rates", [(6, 16, ""), (6, "16, 2021-09-25", ""), (6, "16, 2021-09-30")])
def test_a_par_floater_stays_at_par_and_its_past_stands(rates):
    assert line(PR, "09-28", **held(*rates)).value == line(PR, "09-28", **held(6, "", "")).value
    assert line(PR, **held(*rates)).value == 100_000
    later = line(PR, "10-29", **held(*rates))
    assert (later.value, "held.reset" in codes(later)) == (kopecks(100_000 * 1.16 ** (29 / 365)), True)


def test_a_coupon_fixed_during_its_period_starts_the_rate_again_from_that_day():
    tables, before = held(6, "16, 2021-10-15", ""), held(6, "", "")
    for day in ("10-14", "10-15"):
        assert line(PR, day, **tables).value == line(PR, day, **before).value
    assert line(PR, "10-18", **tables).value > line(PR, "10-18", **before).value


def test_a_discount_is_still_written_up_after_a_reset():
    cheap = {"operations": AT_PAR.replace("100000", "90000")}
    assert line(PR, **held(6, 16, "", **cheap)).value == line(PR, **held(6, "", "", **cheap)).value < 94_000


def test_a_short_floater_starts_its_straight_line_again():
    events = """security, date, kind, rate, fixed_on
        X, 2021-09-30, coupon, 7.3
        X, 2021-11-19, coupon, 14.6, 2021-09-30
        X, 2021-11-19, redemption"""
    tables = {"x": BOND | {"issue_date": "2021-08-11"}, "operations": AT_PAR.replace("2020-09-30", "2021-08-11")}
    assert line(PR, "10-10", bond_events=events, judgements=HELD, **tables).value == 100_400


def test_steps_known_from_the_issue_have_one_rate_and_say_so_unless_they_are_dated():
    stepped, dated = held(6, 16), held(6, "16, 2020-09-30")
    assert line(PR, **stepped).value == line(PR, **dated).value > 104_000
    assert (warned(PR, **stepped), warned(PR, **dated), warned(PR, **held(6, 6))) == (["held.undated_step"], [], [])


def test_a_model_does_not_know_a_coupon_before_it_is_fixed():
    def modelled(*rates):
        return line(OB, x=LISTED, bond_events=coupons(*rates), indices=indices()).value

    assert modelled(6, 6, "16, 2021-10-01") == modelled(6, 6, "") < modelled(6, 6, "16, 2021-09-30")


def test_coupons_that_stop_short_of_maturity_block():
    events = coupons(6, 6).replace("2022-09-30, redemption", "2023-09-30, redemption")
    assert problem(PR, **held(bond_events=events)) == ["bond.cut_short"]


@pytest.mark.parametrize("judgements", [HELD, ()])
def test_the_order_of_a_days_deals_does_not_matter(judgements):
    deals = ["buy, RUB, X, 3, 2700", "buy, RUB, X, 5, 5100", "buy, RUB, X, 2, 1800", "sell, RUB, X, 4, 4000"]
    tables = {"x": BOND, "judgements": judgements, "quotes": quotes(market_price2="100.0005")}

    def worth(order):
        rows = (f"{number}, 2021-03-01, {deal}" for number, deal in enumerate(order))
        return line(PR, operations=COLUMNS + "\n".join(rows), **tables).value

    assert len(set(map(worth, permutations(deals)))) == 1


def test_the_cost_of_an_ineligible_bond_falls_as_its_face_is_repaid():
    events = "security, date, kind, amount\nX, 2021-09-25, redemption, 400\nX, 2022-09-25, redemption, 600"
    tables = {"x": BOND | {"ineligible": "true", "issuer": "US", "currency": "USD"}, "bond_events": events}
    found = line(PR, operations=f"{COLUMNS}1, 2021-09-01, buy, USD, X, 100, 90000", **tables)
    assert (found.method, found.amount) == ("method.cost", Decimal(54_000))
