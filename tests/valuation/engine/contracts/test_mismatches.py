"""Money that the terms do not account for never passes without a warning."""

import datetime as dt

import pytest

from tests.valuation.engine.contracts.books import DAY, contract, given, journal
from tests.valuation.engine.contracts.test_income import HELD, SECURITIES
from tests.valuation.engine.tiny import FF, worded
from valuation.engine.facts.history import Carried
from valuation.engine.value import value
from valuation.engine.warnings.write_downs import write_downs_among

EVENTS = "security, date, kind, amount\nB, 2021-09-25, coupon, 40\nB, 2021-09-25, redemption, 100"
DIVIDENDS = "security, record_date, amount, currency\nS, 2021-09-01, 10, RUB"


def warned(*entries, **tables):
    """Each warning's code, with its amount."""
    found = [row for row in value(given(FF, operations=journal(*entries), **tables)).warnings if ":" in row.key]
    worded(row.reason for row in found)
    return [(row.reason.code, row.reason.figures.get("amount")) for row in found if row not in write_downs_among(found)]


def on_securities(*entries, **more):
    return warned(*HELD, *entries, securities=SECURITIES, bond_events=EVENTS, dividends=DIVIDENDS, **more)


@pytest.mark.parametrize(
    ("kind", "code", "owed"), [("coupon", "B", 4000), ("redemption", "B", 10000), ("dividend", "S", 1000)]
)
def test_a_receipt_larger_than_its_claim_is_warned_of_with_the_difference(kind, code, owed):
    part = f"2021-09-27, {kind}, RUB, 600,, {code}"
    assert on_securities(part, f"{DAY}, {kind}, RUB, {owed - 600},, {code}") == []
    assert on_securities(part, f"{DAY}, {kind}, RUB, {owed},, {code}") == [("income.beyond_claim", 600)]


@pytest.mark.parametrize(
    ("day", "last_nav", "count"),
    [("2021-08-30", None, 1), ("2021-08-29", None, 0), ("2021-08-29", 28, 1), ("2021-08-29", 29, 0)],
)
def test_a_warning_lasts_a_month_and_reaches_at_least_one_nav(day, last_nav, count):
    carried = last_nav and Carried(dt.date(2021, 8, last_nav))
    assert on_securities(f"{day}, dividend, RUB, 4000,, S", carried=carried) == [("income.unclaimed", None)] * count


@pytest.mark.parametrize(
    ("kind", "start", "entries", "wanted"),
    [
        ("loan", "2021-09-01", ["pay, RUB, 1000", "receive, RUB, 1070"], ("contract.surplus", 70)),
        ("deposit", "2021-09-01", ["receive, RUB, 1070"], ("contract.surplus", 1070)),
        ("payable", "2021-09-01", ["receive, RUB, 1070"], ("contract.overfunded", 70)),
        ("receivable", "2021-09-01", ["pay, RUB, 1070"], ("contract.overfunded", 70)),
        ("payable", "2021-09-01", ["receive, RUB, 1000"], None),
        ("receivable", "2021-09-01", ["pay, RUB, 1000", "receive, RUB, 1070", "pay, RUB, 70"], None),
        ("property", "2021-09-01", ["receive, RUB, 500"], None),
    ],
)
def test_so_is_money_beyond_a_contract(kind, start, entries, wanted):
    dated = [f"2021-09-{20 + number}, {entry}, C" for number, entry in enumerate(entries)]
    assert warned(*dated, contracts=contract(kind, start, "2021-09-25", 1000)) == ([wanted] if wanted else [])


@pytest.mark.parametrize(("start", "kind"), [("2021-09-01", "receive"), ("2021-10-01", "pay")])
def test_and_money_for_property_whose_title_has_not_passed(start, kind):
    found = warned(f"{DAY}, {kind}, RUB, 500, C", contracts=contract("property", start, "2021-12-01"))
    assert found == [("contract.title_not_passed", None)]
