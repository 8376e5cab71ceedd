"""The G-curve, and curves from published points."""

import csv
import datetime as dt
from decimal import Decimal

import pytest

from navsite.money import r2
from navsite.reasons import Missing
from tests.shared import shared
from tests.valuation.engine.prices.market import given, index
from tests.valuation.engine.tiny import OB
from valuation.engine.book import Book
from valuation.engine.facts.market import GCurve
from valuation.engine.market.curve import ZeroCurve, zero_rate

POINTS = "date, currency, country, years, rate\n2021-09-23, USD, US, 1, 1\n2021-09-23, USD, US, 3, 2"


def test_the_curve_reproduces_the_banks_table_except_on_two_known_days():
    lines = shared("public-data/moex/gcurve_params_2014-2026.csv").read_text("utf-8").splitlines()[3:]
    curves = {}
    for day, _time, *figures in (line.replace(",", ".").split(";") for line in lines if line):
        date = dt.date(*map(int, reversed(day.split("."))))
        curves[str(date)] = ZeroCurve(GCurve(date, *map(Decimal, figures)))
    table = csv.DictReader(shared("public-data/published/zero_curve_yields.csv").read_text("utf-8").splitlines())
    compared = [
        (row["date"], curves[row["date"]].at_years(Decimal(name[1:])) == Decimal(cell))
        for row in table
        if row["date"] in curves
        for name, cell in row.items()
        if name != "date"
    ]
    assert (len(compared), sum(same for _, same in compared)) == (36_912, 36_890)
    assert {day for day, same in compared if not same} == {"2017-02-14", "2018-11-12"}


def test_floats_and_decimals_give_the_same_curve():
    figures = "783.1 -140.7 -83 1.46 -5.4 0.97 4.99 5.15 -5.89 4.5 -0.31 2 1"
    curve = ZeroCurve(GCurve(dt.date(2021, 9, 30), *map(Decimal, figures.split())))
    assert all(curve.at_days(days) == r2(curve.exact(Decimal(days) / 365)) for days in range(1, 11_000, 97))


def test_a_foreign_curve_is_interpolated_from_the_overnight_rate_and_level_at_its_end():
    book = Book(given(OB, curve_points=POINTS, indices=index("SOFR", 1, rate="0.05")))
    assert [zero_rate(book, "USD", days) for days in (1, 365, 730, 5000)] == [Decimal("0.05"), 1, Decimal("1.5"), 2]


def test_a_foreign_curve_holds_for_a_week():
    with pytest.raises(Missing, match="No state yield curve in USD"):
        zero_rate(Book(given(OB, "10-01", curve_points=POINTS)), "USD", 365)
