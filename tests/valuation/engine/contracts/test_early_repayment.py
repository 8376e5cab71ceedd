"""A million for 100 days from 1 September. It earns 1,000 a day, paid on 21 September and at the end."""

import datetime as dt

import pytest

from tests.valuation.engine.contracts.books import contract, given, journal, valued, warnings
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE
from valuation.engine.contracts.expected import expected_payments

FLOWS = "contract, date, principal, interest, agreed_on\nC, 2021-09-21, 0, 20000\nC, 2021-12-10, 1000000, 80000"


def books(*repaid, kind="loan", flows=FLOWS, **fields):
    out, back = ("receive", "pay") if kind == "payable" else ("pay", "receive")
    entries = (f"2021-09-{day}, {back}, RUB, {amount}, C" for day, amount in repaid)
    return {
        "contracts": contract(kind, "2021-09-01", "2021-12-10", **fields),
        "contract_flows": flows,
        "operations": journal(f"2021-09-01, {out}, RUB, 1000000, C", *entries),
    }


def warned(tables):
    return [code for key, code in warnings(FF, **tables) if key == "contract:C"]


@pytest.mark.parametrize("kind", ["loan", "receivable", "payable"])
@pytest.mark.parametrize(
    ("repaid", "left", "due"),
    [
        ([(11, 1004000)], 6000, "2021-09-21"),
        ([(21, 1000000)], 20000, "2021-09-21"),
        ([(21, 20000), (26, 1000000)], 5000, "2021-12-10"),
        ([(21, 20000), (26, 1000000), (29, 4000)], 1000, "2021-12-10"),
    ],
)
def test_interest_stops_with_the_principal_and_what_it_earned_keeps_its_date(kind, repaid, left, due):
    tables = books(*repaid, kind=kind)
    line = valued(FF, **tables)["contract:C"]
    assert (line.value, line.interest, warned(tables)) == (left, left, ["contract.interest_left"])
    payments = expected_payments(given(FF, **tables), dt.date(2022, 1, 1)).payments
    assert [(str(row.date), row.amount) for row in payments] == [(due, left)]


@pytest.mark.parametrize("rules", [OB, RE, FF, MM, PR])
def test_no_method_counts_a_deposits_later_interest(rules):
    tables = books((21, 20000), (26, 1000000), kind="deposit", counterparty="BANK", early_rate="36.5")
    # 5,000 is left, at the early rate too. Two presets discount it for 71 days, at under 45%.
    assert 4650 < valued(rules, **tables)["contract:C"].value <= 5000


def test_the_rest_of_the_interest_closes_it_whenever_it_comes():
    tables = books((11, 1000000), (20, 10000))
    assert ("contract:C" in valued(FF, **tables), warned(tables)) == (False, [])


def test_a_part_repaid_early_is_remarked_on_until_a_new_schedule_shows_it():
    repaid = (21, 20000), (26, 500000)
    assert warned(books(*repaid)) == ["due.repaid_early"]
    rows = ("09-21, 0, 20000", "09-26, 500000, 0", "12-10, 500000, 42500")
    new = "".join(f"\nC, 2021-{row}, 2021-09-26" for row in rows)
    assert warned(books(*repaid, flows=FLOWS + new)) == []


def test_an_instalment_that_comes_a_few_days_early_is_no_early_repayment():
    flows = "contract, date, principal, interest\nC, 2021-10-04, 500000, 33000\nC, 2021-12-10, 500000, 33500"
    assert warned(books((29, 533000), flows=flows)) == []
