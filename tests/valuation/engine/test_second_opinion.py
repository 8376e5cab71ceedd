"""A bond's terms against the exchange's accrued coupon and face."""

import datetime as dt
import json
from collections import Counter
from decimal import Decimal
from statistics import median

import pytest

from funds.ledger.securities import BondEvent, BondEventKind, Security, SecurityKind
from navsite.tables.sheets import Document
from tests.shared import shared
from tests.valuation.engine.prices.market import BOND, given, line, problem, quotes, source, warned
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE
from valuation.engine.bonds import Schedule, schedule
from valuation.engine.book import Book
from valuation.engine.facts.market import BondDay
from valuation.market.publishers import read_published
from valuation.market.publishers.known import Known, Listed

#: On 30 September 91 days of 184 have run: 24.93 by the rate, 24.73 by the period, and 24.72 by 30/360.
TERMS = BOND | {"issue_date": "2021-01-01"}


def events(coupon="50,10", end="2022-01-01"):
    rows = ["X,2021-07-01,coupon,50,10", f"X,{end},coupon,{coupon}", f"X,{end},redemption,,"]
    return "\n".join(["security,date,kind,amount,rate", *rows])


def market(*published, x=None, coupon="50,10", end="2022-01-01", **more):
    days = "\n".join(["security,date,accrued,face_value,currency", *(f"X,2021-{row}" for row in published)])
    return {"x": TERMS | (x or {}), "bond_events": events(coupon, end), "bond_days": days, "quotes": quotes()} | more


@pytest.mark.parametrize(
    ("tables", "accrued", "warning"),
    [
        (market("09-30,24.93,1000"), "24.93", None),
        (market("09-30,30.01,1000", coupon=","), "30.01", None),
        (market("09-29,18,1000", coupon=","), "18.20", None),
        (market("09-15,18,1000", coupon=","), "24.93", None),
        (market("09-30,0,1000"), "0", "exchange_flat"),
        (market("09-28,0,1000"), "0", "exchange_flat"),
        (market("09-29,24.44,1000"), "24.72", "exchange_count_found"),
        (market("09-30,24.72,1000", x={"accrual": "act/365"}), "24.93", "differs_by_count"),
        (market("09-30,24.94,1000"), "24.93", "differs_by_rounding"),
        (market("09-30,25.48,1000"), "24.93", "differs_by_dates"),
        (market("09-29,24.66,1000", "09-30,0,1000", end="2021-10-01"), "24.93", "differs_by_dates"),
        (market("09-30,37.40,1000"), "24.93", "differs_by_rate"),
        (market("09-30,24.60,1000", coupon="50,"), "24.73", "differs_unevenly"),
        (market("09-30,24.93,750"), "24.93", "differs_by_face"),
    ],
)
def test_the_exchanges_figure_is_taken_only_where_the_terms_cannot_give_one(tables, accrued, warning):
    assert line(OB, **tables).accrued == Decimal(accrued)
    assert [code for code in warned(OB, **tables) if code.startswith("bond.")] == [f"bond.{warning}"] * bool(warning)


def test_a_replacement_bonds_first_coupon_accrues_from_before_its_issue():
    whole = "security,date,kind,amount,rate\nX,2022-01-01,coupon,50,10\nX,2022-01-01,redemption,,"
    tables = market("09-29,24.66,1000", x={"issue_date": "2021-09-20"}, bond_events=whole)
    assert line(OB, **tables).accrued == Decimal("24.93")
    assert "bond.exchange_early_start" in warned(OB, **tables)


@pytest.mark.parametrize("rules", [OB, RE, FF, MM])
def test_a_grown_face_is_the_exchanges_under_any_preset(rules):
    tables = market("09-30,30,1200", prices=source("BGN"))
    found = line(rules, **tables)
    assert found.value == 100 * (found.price * 12 + 30)
    assert warned(rules, **tables) == ["bond.face_grown"]


def test_an_indexed_face_is_the_days_own_or_on_a_day_off_the_last_sessions():
    indexed = {"indexed": "true"}
    assert problem(PR, **market("09-29,30,1200", x=indexed)) == ["bond.no_indexed_face"]
    saturday = given(OB, "10-02", **market("10-01,30,1200", x=indexed))
    assert schedule(Book(saturday), "X").face(saturday.date) == 1200
    entered = market("09-30,30,1200", x=indexed, indexed_faces="security,date,face_value\nX,2021-09-30,1100")
    assert warned(OB, **entered) == ["bond.differs_by_index"]


@pytest.mark.parametrize("published", ["2100", "30"])
def test_a_rouble_boards_figure_is_read_in_the_currency_that_fits(published):
    tables = market(f"09-30,{published},1000,RUB", x={"currency": "USD"}, coupon=",")
    assert line(OB, **tables).accrued == 30


def test_offers_and_redemptions_pay_their_price():
    table = "security,date,kind,amount,price\nX,2022-01-01,redemption,400,101\nX,2022-06-01,offer,,99"
    inputs = given(OB, x=TERMS, bond_events=f"{table}\nX,2023-01-01,redemption,,103.7")
    bond = schedule(Book(inputs), "X")
    assert bond.flows(inputs.date).amounts == [404, 594]
    assert [face for _, face in bond.flows(inputs.date).principal] == [400, 600]
    assert bond.redemption(dt.date(2023, 1, 1)) == Decimal("622.20")


def terms_of(row, currency):
    """The current coupon, as the snapshot gives it. A face that changes between payments is indexed."""
    settled, face = dt.date.fromisoformat(row["SETTLEDATE"]), Decimal(row["FACEVALUE"])
    changed, coupons, start = row["FACEVALUEONSETTLEDATE"] not in (None, face), [], None
    if row["COUPONPERIOD"] and row["NEXTCOUPON"] != "0000-00-00":
        end = dt.date.fromisoformat(row["NEXTCOUPON"])
        start = end - dt.timedelta(row["COUPONPERIOD"])
        figures = [Decimal(row[name]) if row[name] else None for name in ("COUPONVALUE", "COUPONPERCENT")]
        coupons = [BondEvent("X", end, BondEventKind.COUPON, *figures)]
        changed = changed and end > settled
    terms = {"face_value": face, "issue_date": start, "indexed": changed}
    redemption = BondEvent("X", dt.date(2100, 1, 1), BondEventKind.REDEMPTION)
    return Security("X", "", SecurityKind.BOND, "", currency, **terms), [*coupons, redemption], settled


def test_the_whole_market_agrees_or_is_taken_or_has_a_named_cause():
    path = shared("public-data/moex/bonds_all_2024-02-15.json")
    block = json.loads(path.read_bytes(), parse_float=Decimal)["securities"]
    rows = [dict(zip(block["columns"], row, strict=True)) for row in block["data"]]
    rows = [row for row in rows if row["BOARDID"].startswith("TQ")]
    own = {row["SECID"]: row for row in rows if row["FACEUNIT"] == row["CURRENCYID"]}
    bonds = {row["SECID"]: row for row in rows} | own
    currencies = {code: row["FACEUNIT"].replace("SUR", "RUB") for code, row in bonds.items()}
    known = Known(dt.date.max, [Listed(code, "", "", currency) for code, currency in currencies.items()])
    published, ratios = {}, {}
    for extract in read_published(Document(path.name, path), known):
        for _, row in extract.rows if extract.table == "bond_days" else ():
            published.setdefault(row["security"], []).append(BondDay(**row | {"currency": row.get("currency") or ""}))
    for row in rows:  # the official rates, from the bonds that have both boards
        if (twin := own.get(row["SECID"], row)) is not row and twin["ACCRUEDINT"]:
            ratios.setdefault(row["FACEUNIT"], []).append(Decimal(twin["ACCRUEDINT"]) / row["ACCRUEDINT"])

    everything, fixed = Counter(), Counter()
    for code, row in bonds.items():
        security, payments, settled = terms_of(row, currencies[code])
        rate = median(ratios.get(security.currency, [0]))
        state = row["SECTYPE"] == "3"
        bond = Schedule(security, payments, state=state, published=published[code], convert=lambda *_, rate=rate: rate)
        found = bond.opinion.verdict(settled)
        outcome = found[1].reason.code.removeprefix("bond.") if found else "no_rate"
        everything[outcome] += 1
        if code in own and row["COUPONVALUE"] and row["NEXTCOUPON"] > row["SETTLEDATE"]:
            fixed[outcome] += 1
    taken = {"flat": 430, "not_fixed": 147, "count_found": 67, "early_start": 11, "indexed": 8}
    causes = {"by_dates": 4, "by_rounding": 3, "unevenly": 3, "by_rate": 1}
    assert everything == {
        **{"exchange_agrees": 1720, "no_rate": 4},
        **{f"exchange_{name}": count for name, count in taken.items()},
        **{f"differs_{name}": count for name, count in causes.items()},
    }
    assert (fixed.total(), sum(count for name, count in fixed.items() if name.startswith("exchange_"))) == (2140, 2133)
