"""An estimate says so."""

import pytest

from tests.valuation.engine import tiny
from tests.valuation.engine.contracts import books
from tests.valuation.engine.prices.market import BOND, COLUMNS, FOREIGN, quotes, result
from tests.valuation.engine.tiny import OB, PR, RE
from valuation.engine.value import value

HELD = "id, date, kind, security, quantity, amount\n1, 2021-09-01, opening_holding, X, 100, 109000"
CURVE = next(step for step in tiny.presets.load(OB).securities.all_steps() if step.method == "curve").model_dump(
    mode="json", by_alias=True
)


def estimates(found):
    """By line: the kind that the warning gives, and what the line's own reasons add."""
    assert found.problems == ()
    said = {line.key: [row.code for row in line.trace if row.code.startswith("estimate.")] for line in found.lines}
    told = [row.reason for row in found.warnings if row.key == "estimates"]
    tiny.worded([*told, *(reason for line in found.lines for reason in line.trace)])
    return {key: [reason.code, *said[key]] for reason in told for key in reason.figures["lines"]}


def floater(*amounts):
    coupons = (f"X, {year}-09-30, coupon, {amount}" for year, amount in enumerate(amounts, 2021))
    return "\n".join(["security, date, kind, amount", *coupons, "X, 2023-09-30, redemption, 1000"])


@pytest.mark.parametrize(("amounts", "said"), [((100, 100, ""), False), ((100, "", ""), True)])
def test_a_quoted_bond_is_an_estimate_only_while_it_accrues_such_a_coupon(amounts, said):
    found = result(OB, "10-01", x=BOND, quotes=quotes(through="10-01"), bond_events=floater(*amounts))
    assert estimates(found) == ({"security:X": ["estimates.coupons", "estimate.accruing"]} if said else {})


def test_so_is_the_claim_for_one():
    events = f"{floater('', 100, 100)}\nX, 2021-03-30, coupon, 50"
    found = result(OB, x=BOND, quotes=quotes(), bond_events=events, operations=HELD)
    assert estimates(found) == {"coupon:X:2021-09-30": ["estimates.coupons", "estimate.coupon"]}


@pytest.mark.parametrize(
    ("rules", "tables"),
    [
        (PR, {"judgements": "id, kind, starts_on, security\n1, held_to_maturity, 2021-09-01, X"}),
        (OB, {"x": BOND | {"issuer": "STATE"}}),
    ],
)
def test_and_a_value_from_payments_that_include_one(rules, tables):
    rules = rules if rules == PR else tiny.amended(OB, {"securities.classes": [{"steps": [CURVE]}]})
    tables = {"x": BOND, "operations": HELD} | tables
    assert estimates(result(rules, bond_events=floater(100, 100, ""), **tables)) == {
        "security:X": ["estimates.coupons", "estimate.flows"]
    }
    assert estimates(result(rules, bond_events=floater(100, 100, 100), **tables)) == {}


@pytest.mark.parametrize(("tax", "said"), [("", True), (10, False)])
def test_an_assumed_tax_on_a_dividend(tax, said):
    sold = f"{COLUMNS}1, 2021-09-01, opening_holding, , X, 100\n2, 2021-09-29, sell, USD, X, 100, 10000"
    dividends = f"security, record_date, amount, currency, tax\nX, 2021-09-27, 2, USD, {tax}"
    found = result(OB, x=FOREIGN, operations=sold, dividends=dividends)
    assert estimates(found) == ({"dividend:X:2021-09-27": ["estimates.tax", "estimate.tax"]} if said else {})


@pytest.mark.parametrize(("unset", "said"), [("2021-09-01", True), ("2022-01-01", False)])
def test_a_forecast_rent(unset, said):
    lease = books.contract("tenancy", "2021-09-01", "2023-08-31", 30000, period_months=3, rent_unset_from=unset)
    forecasts = "contract, date, asset_value, multiplier\nC, 2021-08-01, 1000000, 10"
    found = value(books.given(RE, contracts=lease, rent_forecasts=forecasts, operations=books.journal()))
    assert estimates(found) == ({"contract:C": ["estimates.rent"]} if said else {})
