"""Fast and exact discounting agree, and price and yield invert each other."""

import datetime as dt
import subprocess
import sys
from decimal import Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from navsite.money import EXACT, round_to
from navsite.reasons import Missing
from valuation.engine.discounting import Basis, Payments, effective_rate, exact_value, present_value
from valuation.engine.discounting_arrays import Schedules

seeded = settings(max_examples=60, derandomize=True, deadline=None)
amounts = st.decimals("0.01", "1000000000000", places=2)
rates = st.decimals("-20", "200", places=4)
flows = st.lists(
    st.tuples(st.integers(1, 11_000), amounts, rates), min_size=1, max_size=12, unique_by=lambda flow: flow[0]
)
payments = st.lists(st.tuples(st.integers(1, 11_000), st.decimals("1", "1000", places=2)), min_size=1, max_size=12)


TODAY = dt.date(2021, 9, 30)


def dated(stream):
    return Payments([TODAY + dt.timedelta(days) for days, *_ in stream], [amount for _, amount, *_ in stream])


def present_values(streams, places):
    """Each in a batch, on a curve and a spread that add up to its rates."""

    def batch(stream, spread=Decimal("3.7")):
        basis = Basis(TODAY, places, {days: rate - spread for days, _, rate in stream}.__getitem__)
        return Schedules([dated(stream), dated([]), dated(stream)]).present_values(basis, [spread] * 3)[2]

    return list(map(batch, streams))


@seeded
@given(st.lists(flows, min_size=1, max_size=3), st.sampled_from([2, 4, 8]))
def test_fast_and_exact_discounting_round_alike(streams, places):
    exact = [round_to(exact_value(stream), places) for stream in streams]
    assert present_values(streams, places) == [present_value(stream, places) for stream in streams] == exact


@seeded
@given(payments, rates, st.sampled_from([2, 8]), st.integers(11, 22), st.sampled_from([-1, 1]))
def test_they_round_alike_a_hair_from_a_boundary(paid, rate, places, nearness, side):
    with localcontext(EXACT):
        stream = [(days, amount, rate) for days, amount in paid]
        below, step = round_to(exact_value(stream), places), Decimal(1).scaleb(-places)
        target = below + step / 2 + side * Decimal(1).scaleb(-nearness)
        stream.append((0, target - exact_value(stream), rate))
        expected = below + step if side > 0 else below
    assert present_values([stream], places) == [present_value(stream, places)] == [expected]


def test_exactly_half_rounds_away_from_zero():
    for sign in (1, -1):
        stream = [(730, sign * Decimal("121.00605"), Decimal(10))]  # 100.005
        assert present_values([stream], 2) == [present_value(stream, 2)] == [sign * Decimal("100.01")]


@seeded
@given(payments, rates)
def test_price_and_yield_invert_each_other(paid, rate):
    price = exact_value([(days, amount, rate) for days, amount in paid])
    assert round_to(effective_rate(paid, price), 15) == rate
    rough = Schedules([dated(paid)]).yields(TODAY, [price])
    assert rough == [pytest.approx(float(rate), abs=1e-7)]


@pytest.mark.parametrize(("paid", "price"), [([], 1), ([(10, Decimal(5))], 0), ([(1, Decimal(1000))], 1)])
def test_an_impossible_yield_is_a_missing_input(paid, price):
    with pytest.raises(Missing, match="No yield"):
        effective_rate(paid, Decimal(price))


def test_a_rate_of_minus_a_hundred_is_refused():
    with pytest.raises(Missing, match="Nothing can be discounted"):
        present_values([[(10, Decimal(1), Decimal(-100))]], 2)


def test_a_small_nav_does_not_import_numpy():
    code = (
        "import sys; from tests.valuation.engine.prices.market import *;"
        "assert line('money-market', x=BOND | {'issuer': 'STATE'}).level == 2; assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
