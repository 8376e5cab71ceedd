import datetime as dt
from decimal import Decimal

import pytest

from tests.valuation.engine.contracts.books import DAY, contract, event, given, journal
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended, worded
from valuation.engine.contracts.expected import expected_payments
from valuation.engine.value import value

SECURITIES = """
    code, name, kind, issuer, currency, face_value, issue_date
    B, Bond, bond, CO, RUB, 1000, 2021-01-01
    EURO, Eurobond, bond, INC, USD, 1000, 2021-01-01
    S, Share, share, CO, RUB
    US, Foreign share, share, INC, USD
    ETF, Foreign fund, fund_unit, INC, USD"""
HELD = [f"2021-01-01, opening_holding,,,, {code}, 100" for code in ("B", "EURO", "S", "US", "ETF")]


def income(rules, *entries, date=DAY, events="", dividends="", **tables):
    """The lines of income due. The holdings have no prices here, which is no concern of these lines."""
    result = value(
        given(
            rules,
            date,
            securities=SECURITIES,
            bond_events=f"security, date, kind, amount\n{events}",
            dividends=f"security, record_date, amount, currency, declared_on, tax, ex_date, fee\n{dividends}",
            operations=journal(*HELD, *entries),
            **tables,
        )
    )
    found = [line for line in result.lines if line.key.startswith(("coupon", "redemption", "dividend"))]
    worded(reason for line in found for reason in line.trace)
    return {line.key: line.signed for line in found}


@pytest.mark.parametrize(
    ("rules", "code", "kind", "last_day"),
    [
        (OB, "B", "redemption", "2021-09-08"),
        (FF, "B", "redemption", "2021-09-11"),
        (FF, "EURO", "redemption", "2021-10-01"),
        (FF, "B", "coupon", "2021-10-01"),
        (MM, "B", "redemption", "2021-09-12"),  # the eighth working day is a Monday
        (MM, "EURO", "coupon", "2021-09-15"),
        (PR, "B", "coupon", "2021-09-15"),
    ],
)
def test_a_claim_stands_through_its_last_day_and_keeps_its_line_at_zero(rules, code, kind, last_day):
    events, key = f"{code}, 2021-09-01, {kind}, 400", f"{kind}:{code}:2021-09-01"
    next_day = dt.date.fromisoformat(last_day) + dt.timedelta(days=1)
    assert income(rules, date=last_day, events=events) == {key: 40000 * (70 if code == "EURO" else 1)}
    assert income(rules, date=next_day, events=events) == {key: 0}


def test_a_pension_funds_redemption_stands_until_it_is_provided_for():
    assert income(PR, events="B, 2021-02-01, redemption, 1000") == {"redemption:B:2021-02-01": 100000}


def test_a_limit_can_be_in_working_or_calendar_days():
    working = amended(OB, {"contracts.income.coupon.russian": {"days": 7, "kind": "working"}})
    assert [income(rules, events="B, 2021-09-21, coupon, 40")["coupon:B:2021-09-21"] for rules in (OB, working)] == [
        0,
        4000,
    ]


def test_the_quantity_is_what_was_held_on_the_eve_of_the_due_date():
    trades = "2021-09-27, buy, RUB, 1,, B, 50,,, 2021-09-28", "2021-09-28, buy, RUB, 1,, B, 7,,, 2021-09-29"
    assert income(FF, *trades, events="B, 2021-09-28, coupon, 40") == {"coupon:B:2021-09-28": 4000}
    assert income(FF, *trades, events="B, 2021-09-29, coupon, 40") == {"coupon:B:2021-09-29": 6000}


def test_receipts_clear_the_oldest_claim_of_their_kind_first():
    events = "B, 2021-09-05, coupon, 40\nB, 2021-09-25, coupon, 40\nB, 2021-09-25, redemption, 100"
    found = income(FF, "2021-09-27, coupon, RUB, 5000,, B", events=events)
    assert found == {"coupon:B:2021-09-25": 3000, "redemption:B:2021-09-25": 10000}


def test_a_receipt_larger_than_its_claim_does_not_pay_the_next_one():
    dividends = "S, 2021-06-01, 10, RUB\nS, 2021-09-25, 10, RUB"
    assert income(FF, "2021-06-10, dividend, RUB, 1500,, S", dividends=dividends) == {"dividend:S:2021-09-25": 1000}


def test_tax_withheld_is_settled_without_cash():
    entries = "2021-09-28, dividend, RUB, 850,, S", "2021-09-28, claim_offset,, 150,, S"
    assert income(FF, *entries, dividends="S, 2021-09-25, 10, RUB") == {}


def test_a_coupon_received_early_is_not_counted_twice():
    early, events = f"{DAY}, coupon, RUB, 4000,, B", "B, 2021-10-02, coupon, 40"
    assert income(FF, early, events=events) == {"coupon:B:2021-10-02": -4000}
    assert income(FF, early, events=events, date="2021-10-04") == {}
    strict = amended(FF, {"contracts.income.early_receipt_days": 0})
    assert income(strict, early, events=events, date="2021-10-04") == {"coupon:B:2021-10-02": 4000}


@pytest.mark.parametrize(("rules", "arisen"), [(OB, False), (PR, False), (RE, True), (FF, False), (MM, True)])
def test_some_rules_wait_for_a_dividends_declaration(rules, arisen):
    assert bool(income(rules, dividends="S, 2021-09-25, 10, RUB, 2021-10-01")) is arisen


def test_a_late_declaration_does_not_lengthen_a_fund_of_funds_limit():
    dividends, key = "S, 2021-09-15, 10, RUB, 2021-09-28", "dividend:S:2021-09-15"
    assert [income(FF, date=day, dividends=dividends)[key] for day in ("2021-09-29", DAY)] == [1000, 0]


@pytest.mark.parametrize(("rules", "net"), [(OB, 830), (RE, 830), (MM, 1000)])
def test_a_dividend_is_net_of_fees_where_the_rules_say(rules, net):
    """100 × (10 less 15% − 0.20)."""
    assert income(rules, dividends="US, 2021-09-25, 10, RUB,, 15,, 0.2") == {"dividend:US:2021-09-25": net}


def test_a_foreign_dividend_arises_on_its_ex_date_for_the_shares_bought_before_it():
    trades = "2021-09-29, buy, USD, 1,, US, 20,,, 2021-10-01", f"{DAY}, buy, USD, 1,, US, 3,,, 2021-10-04"
    dividends = f"US, 2021-10-01, 1, USD,, 0, {DAY}"
    assert income(OB, *trades, dividends=dividends) == {"dividend:US:2021-10-01": 120 * 70}
    assert income(RE, *trades, dividends=dividends) == {}


@pytest.mark.parametrize(
    ("rules", "code", "tax", "net"),
    [
        (OB, "US", "", 700),
        (OB, "S", "", 1000),
        (OB, "ETF", "", 1000),
        (OB, "US", 15, 850),
        (RE, "US", "", 1000),
        (RE, "US", 15, 850),
        (MM, "US", 15, 1000),
    ],
)
def test_a_dividend_is_net_of_tax_where_the_rules_say(rules, code, tax, net):
    assert income(rules, dividends=f"{code}, 2021-09-25, 10, RUB,, {tax}") == {f"dividend:{code}:2021-09-25": net}


@pytest.mark.parametrize("rules", [FF, MM])
@pytest.mark.parametrize(("failure", "dividend"), [("bankruptcy", 0), ("default_published", 100)])
def test_an_issuers_failure_zeroes_its_claims_at_once(rules, failure, dividend):
    found = income(
        rules, events="B, 2021-09-29, coupon, 40", dividends="S, 2021-09-29, 1, RUB", credit_events=event("CO", failure)
    )
    assert found == {"coupon:B:2021-09-29": 0, "dividend:S:2021-09-29": dividend}


def test_a_late_dividend_goes_to_credit_risk():
    [kept] = income(
        OB,
        dividends="US, 2021-08-25, 10, RUB,, 0",
        counterparties="""
        code, name, kind, country, revenue
        BANK, B, bank
        OTHER, O, bank
        BROKER, R, broker
        CO, C, company
        INC, I, company, US, 9000000000""",
        default_rates="agency, date, rating, pd\nMOODYS, 2021-01-01, SG, 8",
    ).values()
    # 36 of 45 days: PD = 0.08 + 36 / 46 × 0.92 = 0.8, and one day's discount at 7%.
    assert kept == Decimal("199.96")


@pytest.mark.parametrize(("rules", "roubles"), [(OB, "8641.97"), (FF, "8642.20")])
def test_a_foreign_coupon_is_converted_per_bond_where_the_rules_say(rules, roubles):
    assert income(rules, events="EURO, 2021-09-29, coupon, 1.234567") == {"coupon:EURO:2021-09-29": Decimal(roubles)}


def test_the_calendar_lists_what_is_late_and_what_is_coming():
    inputs = given(
        RE,
        securities=SECURITIES,
        bond_events="security, date, kind, amount\n" + "\n".join(f"B, 2021-{n:02}-28, coupon, 40" for n in (9, 10, 11)),
        contracts=contract("tenancy", "2021-08-01", amount=300, due_day=10)
        + "\nP, payable, 2021-09-01, 2021-10-05, 70, CO, RUB",
        operations=journal(HELD[0], f"{DAY}, sell, RUB, 9,, B, 1,,, 2021-10-01"),
    )
    calendar = expected_payments(inputs, dt.date(2021, 10, 31))
    assert [(str(p.date), p.kind, p.incoming, p.amount, p.days_late, p.overdue) for p in calendar.payments] == [
        ("2021-09-10", "tenancy", True, 300, 20, True),
        ("2021-09-28", "coupon", True, 4000, 2, False),
        ("2021-10-01", "sell", True, 9, 0, False),
        ("2021-10-05", "payable", False, 70, 0, False),
        ("2021-10-10", "tenancy", True, 300, 0, False),
        ("2021-10-28", "coupon", True, 4000, 0, False),
    ]
