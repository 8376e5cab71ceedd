import pytest

from tests.valuation.engine.contracts.books import (
    DAY,
    contract,
    event,
    journal,
    money,
    present,
    problems,
    valued,
    warnings,
)
from tests.valuation.engine.tiny import MM, OB, RE, amended

SHARE = {
    "securities": "code, name, kind, issuer, currency\nS, Share, share, CO, RUB",
    "prices": f"date, security, source, price\n{DAY}, S, NSD, 250",
}
BILL = {
    "securities": "code, name, kind, issuer, currency, face_value\nV, Bill, bill, OTHER, RUB, 107000",
    "bond_events": "security, date, kind\nV, 2022-08-02, redemption",
}


def reports(*rows):
    return {
        "appraisers": "code, name, practising_since\nA, Appraiser, 2010-01-01",
        "appraisals": "\n".join(["subject, valued_on, received_on, value, appraiser", *rows]),
    }


@pytest.mark.parametrize(("kind", "side"), [("receivable", "asset"), ("payable", "liability")])
def test_a_debt_in_securities_is_worth_what_is_still_to_be_delivered(kind, side):
    owed = contract(kind, "2021-09-20", "2021-12-01", amount=20000, in_kind=True, security="S", quantity=100)
    line = valued(OB, contracts=owed, operations=journal("2021-09-25, offset,, 5000, C"), **SHARE)["contract:C"]
    assert (line.side, line.value) == (side, 75 * 250)


def test_pieces_that_a_contract_names_follow_a_split():
    split = {"corporate_actions": "security, date, kind, old_quantity, new_quantity\nS, 2021-09-27, split, 1, 10"}
    owed = contract("receivable", "2021-09-20", "2021-12-01", in_kind=True, security="S", quantity=100)
    assert valued(OB, contracts=owed, **SHARE, **split)["contract:C"].value == 1000 * 250
    loan = contract("securities_borrowed", "2021-09-20", "2021-12-01", security="S", quantity=40)
    sold = journal("2021-09-21, sell, RUB, 100000,, S, 40")
    assert valued(OB, contracts=loan, operations=sold, **SHARE, **split)["borrowed:S"].value == 400 * 250


@pytest.mark.parametrize("entered", [False, True])
def test_what_borrowed_pieces_pay_is_asked_for_until_it_is_a_payable(entered):
    loan = contract("securities_borrowed", "2021-09-20", "2021-12-01", security="S", quantity=40)
    tables = {
        "contracts": loan + "\nP, payable, 2021-09-28, 2021-12-01, 400, CO, RUB" * entered,
        "dividends": "security, record_date, amount, currency\nS, 2021-09-28, 10, RUB",
    }
    assert (("contract:C", "contract.lenders_income") in warnings(OB, **tables, **SHARE)) is not entered


def test_a_debt_in_property_needs_its_appraisal():
    owed = contract("payable", "2021-09-20", in_kind=True)
    assert valued(MM, contracts=owed, **reports("C, 2021-09-01, 2021-09-10, 777, A"))["contract:C"].value == 777
    assert problems(MM, contracts=owed) == {"contract:C": "appraisal.none"}


def test_a_right_of_use_is_appraised_from_the_first_report_on():
    lease = contract("lease", "2021-01-01", "2021-12-31", amount=100, period_months=1, rate=0)
    assert valued(RE, contracts=lease, **reports("C, 2021-09-01, 2021-10-01, 777, A"))["contract:C"].value == 300
    assert valued(RE, contracts=lease, **reports("C, 2021-09-01, 2021-09-10, 777, A"))["contract:C"].value == 777
    stale = reports("C, 2021-01-01, 2021-01-10, 777, A")
    assert problems(RE, contracts=lease, **stale) == {"contract:C": "appraisal.none"}


@pytest.mark.parametrize(("sold", "blocked"), [(40, {}), (41, {"borrowed:S": "contract.sold_short"})])
def test_borrowed_securities_once_sold_are_owed_at_fair_value(sold, blocked):
    loan = contract("securities_borrowed", "2021-09-20", "2021-12-01", security="S", quantity=40)
    tables = SHARE | {"contracts": loan, "operations": journal(f"2021-09-25, sell, RUB, 9000,, S, {sold}")}
    assert problems(OB, **tables) == blocked
    if not blocked:
        line = valued(OB, **tables)["borrowed:S"]
        assert (line.side, line.value, line.level) == ("liability", 10000, 2)


def test_a_banks_bill_is_valued_lot_by_lot_as_a_deposit():
    # 7% a year is a market rate, and the second lot's 13.2% is not.
    lots = journal("2021-08-02, buy, RUB, 200000,, V, 2", "2021-09-01, buy, RUB, 95400,, V, 1")
    line = valued(OB, operations=lots, **BILL)["security:V"]
    assert line.value == 200000 + money(14000 * 59 / 365) + present(6.5, ("2022-08-02", 107000))
    assert valued(OB, operations=lots, credit_events=event("OTHER", "bankruptcy"), **BILL)["security:V"].value == 0
    as_securities = amended(OB, {"contracts.bank_bills.as_deposits": False})
    assert "security:V" in problems(as_securities, operations=lots, **BILL)


def test_a_certificate_of_deposit_is_a_deposit_where_the_rules_say():
    bought = {"operations": journal("2021-08-02, buy, RUB, 200000,, V, 2")}
    certificate = BILL | bought | {"securities": BILL["securities"].replace("bill", "deposit_certificate")}
    for rules in (OB, "money-market", "pension-reserves"):
        assert valued(rules, **certificate)["security:V"].value == 200000 + money(14000 * 59 / 365)
    assert valued("money-market", **BILL, **bought)["security:V"].value == 0  # a bill there needs an appraisal
    assert "security:V" in problems(RE, **certificate)


def test_a_bill_brought_in_needs_its_cost():
    brought_in = journal("2021-08-02, opening_holding,,,, V, 2")
    assert problems(OB, operations=brought_in, **BILL) == {"security:V": "bill.no_cost"}
