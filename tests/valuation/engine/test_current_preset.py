"""The preset for a fund starting today values bonds and debts from national-scale data alone."""

from decimal import Decimal

import pytest

from tests.valuation.engine.credit import debtors
from tests.valuation.engine.prices.market import index, line
from tests.valuation.engine.prices.test_bond_models import LISTED, at, rated
from tests.valuation.engine.tiny import lines

YIELDS = {"RUGBITR3Y": 7, "RUCBTRAAANS": 8, "RUCBTRAANS": 9, "RUCBTRANS": 10, "RUCBTRBBBNS": 13, "RUCBTRNS": 11}


@pytest.mark.parametrize(
    ("rating", "suspended", "rate"),
    [
        ("ACRA, AAA(RU)", "", 8),
        ("EXPERT_RA, ruAA-", "", 9),
        ("NKR, A+.ru", "", 10),
        ("NKR, A+.ru", "RUCBTRANS", 11),
        ("NRA, BBB-|ru|", "", 13),
        ("MOODYS, Aaa", "", 16),
    ],
)
def test_a_bond_takes_its_national_ratings_index(rating, suspended, rate):
    known = [row for code, level in YIELDS.items() if code != suspended for row in index(code, rate=level)]
    assert line("current", x=LISTED, ratings=rated(f"CO, {rating}"), indices=known).value == at(rate)


@pytest.mark.parametrize(("ratings", "expected"), [("D, NRA, 2021-01-01, A|ru|", 980000), ("", 950000)])
def test_a_loan_takes_a_russian_agencys_default_rate(ratings, expected):
    rates = "NRA, 2020-02-02, A|ru|, 2\nEXPERT_RA, 2020-02-02, ruBB, 5"
    found = lines(debtors.fund(rules="current", ratings=ratings, default_rates=rates))
    assert found["contract:L"].value == Decimal(expected)
