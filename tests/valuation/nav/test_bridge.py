import datetime as dt
from decimal import Decimal
from pathlib import Path

import pytest
from msgspec.structs import replace

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts import books
from tests.valuation.engine.prices import market
from tests.valuation.engine.tiny import FF, PR
from valuation.engine.facts.portfolios import Portfolio
from valuation.engine.results import Side
from valuation.engine.value import value
from valuation.nav.bridge import Span, bridge

CASES = Path(__file__).parents[2] / "cases"
BEFORE, AFTER = "2021-09-29", "2021-09-30"
HEAD = "id, date, kind, account, amount, quantity, security, contract, to_account, to_amount"
OPENING = f"""{HEAD}
    1, 2021-09-01, opening_cash, RUB, 1000000
    2, 2021-09-01, opening_units, , , 1000
"""
RATES = f"date, currency, rate\n{BEFORE}, USD, 70\n{AFTER}, USD, 72"


def span(operations, preset=FF, **tables):
    given = {"counterparties": books.PARTIES, "accounts": books.ACCOUNTS, "fx_rates": RATES} | tables
    first, second = (tiny.inputs(preset, day, operations=OPENING + operations, **given) for day in (BEFORE, AFTER))
    return Span(first, value(first), second, value(second))


def causes(own, portfolios=None):
    steps = bridge(own, portfolios)
    assert sum(step.amount for step in steps) == own.after.nav - own.before.nav
    return {step.cause.value: step.amount for step in steps if step.amount}


def test_flows_income_and_transfers():
    operations = f"""3, {AFTER}, subscription, RUB, 5000
        4, {AFTER}, units_issued, , 3000, 3
        5, {AFTER}, expense, RUB, 70
        6, {AFTER}, transfer, RUB, 900, , , , SECOND"""
    assert causes(span(operations)) == {"flows": 3000, "other": -70}


def test_pension_contributions_and_payments_are_flows():
    operations = f"""3, {AFTER}, pension_contribution, RUB, 5000
        4, {AFTER}, pension_payment, RUB, 1200
        5, {AFTER}, portfolio_in, RUB, 40
        6, {AFTER}, portfolio_out, RUB, 300
        7, {AFTER}, income, RUB, 7"""
    assert causes(span(operations, PR, fund={"kind": "pension"})) == {"flows": 3540, "other": 7}


def test_currency_takes_the_rates_move_and_the_cost_of_exchange():
    operations = f"""3, 2021-09-01, opening_cash, USD, 100
        4, {AFTER}, exchange, RUB, 730, , , , USD, 10
        5, {AFTER}, income, USD, 1"""
    assert causes(span(operations)) == {"currency": 200 - 10, "other": 72}


def test_a_bonds_price_is_told_from_its_coupon_even_when_more_is_bought():
    days = [day for day in (dt.date(2021, 8, 1) + dt.timedelta(n) for n in range(61)) if day.weekday() < 5]
    quotes = ["date, security, venue, trades, volume, value, low, high, close, waprice, market_price2, bid, offer"]
    for day in days:
        price = 101 if str(day) == AFTER else 100
        quotes.append(f"{day}, B, MOEX, 50, 9000, 9000000" + f", {price}" * 7)
    found = span(
        f"3, 2021-09-01, opening_holding, , , 100, B\n4, {AFTER}, buy, RUB, 10190, 10, B",
        securities="code, name, kind, issuer, currency, face_value, issue_date\n"
        "B, Bond, bond, CO, RUB, 1000, 2021-09-20",
        bond_events="security, date, kind, amount\nB, 2021-12-29, coupon, 100\nB, 2021-12-29, redemption, 1000",
        quotes="\n".join(quotes),
    )
    # A rouble a day accrues on each bond. The ten were bought at 1 009 clean, with 10 accrued.
    assert causes(found) == {"prices": 100 * 10 + 10 * 1, "interest": 100}
    # Once it is valued as a whole, as an impaired bond is, its accrued coupon has not been lost.
    whole = tuple(replace(line, interest=None) for line in found.after.lines)
    assert causes(found._replace(after=replace(found.after, lines=whole))) == {
        "prices": 110 * 1020 - 100 * 1009 - 10190
    }


def test_collateral_earns_its_coupon_and_its_currency_s_move():
    operations = """id, date, kind, account, amount, quantity, security, derivative
        1, 2021-09-01, opening_cash, USD, 10
        2, 2021-09-01, opening_holding,,, 100, B
        3, 2021-09-28, collateral_posted, USD, 10,, F
        4, 2021-09-30, securities_pledged,,, 40, B, F"""
    tables = {
        "counterparties": books.PARTIES,
        "accounts": books.ACCOUNTS,
        "fx_rates": RATES,
        "securities": """code, name, kind, issuer, currency, face_value, issue_date
            B, Bond, bond, CO, RUB, 1000, 2021-09-20
            F, Future, future, CO, RUB""",
        "bond_events": "security, date, kind, amount\nB, 2021-12-29, coupon, 100\nB, 2021-12-29, redemption, 1000",
        "quotes": market.quotes(security="B"),
        "venue_days": market.LOADED,
    }
    first, second = (tiny.inputs(PR, day, operations=operations, **tables) for day in (BEFORE, AFTER))
    # A rouble a day accrues on each bond, pledged or not, and the dollar rises by two.
    assert causes(Span(first, value(first), second, value(second))) == {"interest": 100, "currency": 20}


@pytest.mark.parametrize(
    ("dates", "interest"), [("2021-09-30, 2021-10-01", 10 * (10 - 11)), ("2021-09-29, 2021-09-30", 10 * (10 - 9))]
)
def test_coupon_bought_on_the_trade_date_method_is_not_earned(dates, interest):
    """A rouble a day accrues on each bond: 10 by the later NAV. The deal pays for what accrues until it settles."""
    rules = tiny.amended(PR, {"securities.trades.on_trade_date_within": 2})
    tables = {
        "x": market.BOND | {"issue_date": "2021-09-20"},
        "bond_events": "security, date, kind, amount\nX, 2021-12-29, coupon, 100\nX, 2021-12-29, redemption, 1000",
        "quotes": market.quotes(),
        "operations": f"id,date,settle_date,kind,account,security,quantity,amount\n1, {dates}, buy, RUB, X, 10, 1",
    }
    first, second = (market.given(rules, day, **tables) for day in (BEFORE, AFTER))
    assert causes(Span(first, value(first), second, value(second)))["interest"] == interest


def test_an_opening_lot_s_cost_is_in_its_security_s_currency():
    own = span(
        f"3, {AFTER}, opening_holding, , 50, 10, S",
        securities="code, name, kind, issuer, currency\nS, Share, share, CO, USD",
        prices=f"date, security, source, price\n{AFTER}, S, NSD, 5",
    )
    assert causes(own) == {"flows": 50 * 72}


def test_impairment_is_taken_out_of_its_line():
    own = span("")
    (line,) = own.after.lines
    impaired = replace(line, value=line.value - 400, impairment=Decimal(400))
    assert causes(own._replace(after=replace(own.after, lines=(impaired,), nav=impaired.value))) == {"impairment": -400}


def test_a_fee_is_a_cost_when_it_is_owed_and_not_when_it_is_paid():
    own = span(f"3, {AFTER}, income, RUB, 1", PR)
    invoice = tiny.record(
        tiny.TABLES["operations"],
        {"id": "4", "date": AFTER, "kind": "fee_invoice", "amount": "50", "recipient": "manager"},
    )
    payment = replace(invoice, id="5", kind=type(invoice.kind)("fee_payment"), account="RUB", amount=Decimal(20))
    inputs = replace(own.inputs, operations=(*own.inputs.operations, invoice, payment))
    assert causes(own._replace(inputs=inputs, after=value(inputs))) == {"fees": -50, "other": 1}
    ahead = replace(own.inputs, operations=(*own.inputs.operations, payment))
    assert causes(own._replace(inputs=ahead, after=value(ahead))) == {"other": 1}


def test_an_expense_that_the_manager_owes_back_is_no_fee_and_neither_is_its_refund():
    operations = f"3, {AFTER}, disallowed_expense, RUB, 700\n4, {AFTER}, manager_refund, RUB, 200"
    assert causes(span(operations)) == {}


def test_a_pension_total_takes_its_portfolios_causes():
    part, own = span("3, 2021-09-01, opening_cash, USD, 100", PR), span("", PR)
    first = replace(own.inputs_before, portfolios=(Portfolio("P1", "One", part.before.lines),))
    second = replace(own.inputs, portfolios=(Portfolio("P1", "One", part.after.lines),))
    assert causes(Span(first, value(first), second, value(second)), {"P1": part}) == {"currency": 200}


@pytest.mark.parametrize(("case", "fund"), [("first-nav", "OB"), ("claims", "RE"), ("credit-risk", "RE")])
def test_it_adds_up_from_an_empty_fund_to_a_worked_case(case, fund):
    inputs = tiny.case_inputs(CASES / case, fund, AFTER)
    after = value(inputs)
    nothing = replace(after, lines=(), nav=Decimal(0))
    found = causes(Span(replace(inputs, operations=()), nothing, inputs, after))
    impaired = sum(line.impairment or 0 for line in after.lines if line.side is Side.ASSET)
    assert found.get("impairment", 0) == -impaired
