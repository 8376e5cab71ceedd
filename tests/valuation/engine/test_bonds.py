"""Schedules: face, accrued coupon and flows."""

import csv
import datetime as dt
from decimal import Decimal

import pytest

from funds.ledger.securities import BondEvent, BondEventKind, Security
from navsite.reasons import Missing
from tests.shared import shared
from tests.valuation.engine.prices.market import BOND, date, given, problem, quotes, result
from tests.valuation.engine.tiny import OB, amended
from valuation.engine.bonds import Schedule, schedule
from valuation.engine.book import Book


def terms(*events, faces=(), rules=OB, **fields):
    table = "\n".join(["security, date, kind, amount, rate", *(f"X, {event}" for event in events)])
    bond = BOND | {"issue_date": "2021-01-31"} | fields
    return schedule(Book(given(rules, x=bond, bond_events=table, indexed_faces=faces)), "X")


@pytest.mark.parametrize(
    ("fields", "coupon", "expected"),
    [
        ({}, "50, 10", "16.16"),  # 1,000 × 10% × 59 / 365
        ({"issuer": "STATE"}, "50, 10", "16.30"),  # 50 × 59 / 181
        ({}, "50,", "16.30"),
        ({"accrual": "period"}, "50, 10", "16.30"),
        ({"issuer": "STATE", "accrual": "act/365"}, "50, 10", "16.16"),
        ({"accrual": "30/360"}, "50, 10", "16.67"),  # 1,000 × 10% × 60 / 360
    ],
)
def test_accrued_coupon_follows_the_terms_of_issue(fields, coupon, expected):
    bond = terms(f"2021-07-31, coupon, {coupon}", "2021-07-31, redemption", **fields)
    assert bond.accrued(date("03-31")) == Decimal(expected)
    assert bond.accrued(date("07-31")) == bond.accrued(date("01-31")) == 0


def test_flows_run_to_the_next_offer_with_unfixed_coupons_at_the_last_rate():
    bond = terms(
        "2021-07-31, coupon, 49.59, 10",
        "2021-07-31, redemption, 400",
        "2021-07-31, offer",
        "2022-01-31, coupon",
        "2022-01-31, offer",
        "2022-07-31, coupon",
        "2022-07-31, redemption, 600",
    )
    assert bond.face(date("07-31")) == 600
    assert bond.flows(date("07-31")).from_day(date("07-31")) == [(184, Decimal("630.25"))]  # 600 × 10% × 184 / 365
    assert bond.flows(date("07-30")).amounts == [Decimal("1049.59")]


def test_an_offer_between_coupons_pays_the_accrued_coupon_where_the_rules_say():
    events = ("2021-04-14, offer", "2022-01-31, coupon, 100, 10", "2022-01-31, redemption")
    with_accrued = amended(OB, {"securities.accrued_at_offer": True})
    assert terms(*events).flows(date("03-01")).amounts == [1000]
    assert terms(*events, rules=with_accrued).flows(date("03-01")).amounts == [1020]  # 73 days at 10%


def test_an_indexed_face_of_the_date_stands_for_all_later_ones():
    events = ("2022-01-31, coupon,, 2.5", "2022-01-31, redemption, 1000")
    bond = terms(*events, indexed="true", faces="security, date, face_value\nX, 2021-09-30, 1200\nX, 2021-10-01, 9")
    assert (bond.face(date("09-30")), bond.accrued(date("09-30"))) == (1200, Decimal("19.89"))
    assert bond.flows(date("09-30")).amounts == [1230]
    with pytest.raises(Missing, match="indexed face"):
        terms(*events, indexed="true").face(date("09-30"))


@pytest.mark.parametrize(
    ("events", "code"),
    [
        ("", "bond.cut_short"),
        ("X, 2021-03-30, coupon, 50", "bond.cut_short"),
        ("X, 2022-03-30, coupon,", "bond.no_coupon"),
        ("X, 2021-09-01, redemption,", "price.redeemed"),
    ],
)
def test_a_gap_in_the_schedule_never_becomes_zero(events, code):
    assert problem(OB, x=BOND, quotes=quotes(), bond_events=f"security, date, kind, amount\n{events}") == [code]


def test_full_redemption_turns_the_holding_into_a_claim():
    found = result(OB, x=BOND, bond_events="security, date, kind\nX, 2021-09-30, redemption")
    assert {row.key: row.value for row in found.lines if row.security} == {"redemption:X:2021-09-30": 100_000}


def test_accrued_coupon_equals_every_figure_the_exchange_published():
    def table(name):
        return list(csv.DictReader(shared(f"public-data/published/{name}").read_text("utf-8").splitlines()))

    coupons, bonds = table("ofz_coupons.csv"), {}
    for code in {row["secid"] for row in coupons}:
        own = [row for row in coupons if row["secid"] == code]
        events = [
            BondEvent(
                code, date(row["coupondate"]), BondEventKind.COUPON, Decimal(row["value"]), Decimal(row["valueprc"])
            )
            for row in own
        ]
        issued = min(dt.date.fromisoformat(row["startdate"]) for row in own)
        bond = Security(code, code, "bond", "MINFIN", "RUB", face_value=Decimal(1000), issue_date=issued)
        bonds[code] = Schedule(bond, events, state=True)
    published = table("ofz_accrued_2021-2025.csv")
    assert len(published) == 6355
    assert [row for row in published if bonds[row["secid"]].accrued(date(row["date"])) != Decimal(row["accint"])] == []
