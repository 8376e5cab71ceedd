from decimal import Decimal

import pytest
from pydantic import ValidationError

from tests.valuation.engine.contracts.books import (
    DAY,
    contract,
    event,
    given,
    grown,
    journal,
    money,
    present,
    problems,
    valued,
)
from tests.valuation.engine.tiny import FF, MM, OB, PR, RE, amended
from valuation.engine.book import Book
from valuation.engine.contracts.outstanding import debts, delays

AT_FACE, ADJUSTED = "contract.at_face", "credit.adjusted"


def owed(rules, start, end, *entries, kind="receivable", more=None, **fields):
    tables = {"contracts": contract(kind, start, end, **fields), "operations": journal(*entries)}
    return valued(rules, **tables, **more or {})["contract:C"]


def overdue_since(rules, start, end, **fields):
    book = Book(given(rules, contracts=contract("receivable", start, end, **fields)))
    return str(debts(book)[0].overdue_since)


@pytest.mark.parametrize(
    ("purpose", "start", "end", "method"),
    [
        ("trade", "2021-09-20", "2021-09-27", AT_FACE),
        ("trade", "2021-09-20", "2021-09-24", ADJUSTED),
        ("trade", "2021-09-20", "2021-10-11", AT_FACE),  # a term of 15 working days
        ("trade", "2021-09-20", "2021-10-12", ADJUSTED),
        ("advance", "2021-09-20", "2031-09-20", ADJUSTED),  # far beyond any calendar
        ("rent", "2021-09-10", "2021-09-16", AT_FACE),
        ("rent", "2021-09-10", "2021-09-15", ADJUSTED),
        ("service_advance", "2021-01-11", "2021-08-26", AT_FACE),
        ("service_advance", "2021-01-11", "2021-08-25", ADJUSTED),
        ("manager", "2021-08-26", "", AT_FACE),
        ("manager", "2021-08-25", "2021-12-01", ADJUSTED),
        ("stake_income", "2021-09-20", DAY, AT_FACE),
        ("stake_income", "2021-09-20", "2021-09-29", ADJUSTED),
        ("other", "2021-09-20", "2021-10-01", ADJUSTED),
        ("tax", "2019-09-20", "2019-10-01", AT_FACE),
    ],
)
def test_a_receivable_stands_at_face_only_while_operational(purpose, start, end, method):
    assert owed(RE, start, end, purpose=purpose).method == method


def test_a_grace_can_be_in_calendar_days():
    rules = amended(RE, {"contracts.receivables.purposes.0.grace": {"days": 10, "kind": "calendar"}})
    assert owed(rules, "2021-09-10", "2021-09-16", purpose="rent").value < 1000000


def test_past_its_grace_a_delay_counts_from_the_due_date():
    assert overdue_since(RE, "2021-09-10", "2021-09-16", purpose="rent") == "None"
    assert overdue_since(RE, "2021-09-10", "2021-09-15", purpose="rent") == "2021-09-15"


def test_a_court_award_with_no_term_is_overdue_after_fourteen_days():
    assert overdue_since(OB, "2021-09-16", "", purpose="court") == "None"
    assert overdue_since(OB, "2021-09-15", "", purpose="court") == "2021-09-29"


def test_a_judgement_can_waive_a_late_advance_for_services():
    waiver = "id, kind, starts_on, counterparty, contract, sign\n7, dismiss_sign, 2021-09-01, CO, C, overdue"
    line = owed(RE, "2021-01-11", "2021-06-01", purpose="service_advance", more={"judgements": waiver})
    assert (line.value, line.judgements) == (1000000, (7,))


def test_a_judgement_dates_a_claim_that_has_no_term():
    expected = "id, kind, starts_on, contract, day\n3, expected_term, 2021-09-01, C, 2023-01-01"
    line = owed(MM, "2021-09-01", "", more={"judgements": expected})
    assert (line.value, line.judgements) == (present(10.5, ("2023-01-01", 1000000)), (3,))
    assert owed(MM, "2021-09-01", "").value == 1000000


def test_credit_risk_needs_to_know_the_debtor():
    nameless = contract("receivable", "2021-09-01", counterparty="")
    assert problems(RE, contracts=nameless) == {"contract:C": "claim.no_debtor"}


@pytest.mark.parametrize(("rules", "kept"), [(RE, 0), (MM, 0), (FF, 1000000), (PR, 1000000)])
def test_bankruptcy_zeroes_a_receivable_whatever_the_collateral(rules, kept):
    more = {"credit_events": event("CO", "bankruptcy"), "collateral": "contract, kind, value\nC, residential, 9000000"}
    assert owed(rules, "2021-09-20", "2021-10-01", purpose="trade", more=more).value == kept


def test_the_amount_first_due_is_what_was_unpaid_on_the_due_date_and_caps_at_what_is_owed():
    before, after = "2021-07-25, receive, RUB, 200000, C", "2021-09-01, receive, RUB, {}, C"
    assert owed(FF, "2021-07-01", "2021-08-01", before, after.format(100000)).value == 560000
    assert owed(FF, "2021-07-01", "2021-08-01", before, after.format(700000)).value == 100000


def test_any_overdue_scale_can_be_set():
    steps = [{"up_to": {"count": 10}, "per_cent": 95}, {"up_to": {"count": 2, "unit": "months"}, "per_cent": 33.3}]
    rules = amended(PR, {"contracts.receivables.impairment": {"method": "scale", "steps": steps, "afterwards": 5}})
    kept = [owed(rules, "2021-01-01", due).value for due in (DAY, "2021-09-20", "2021-07-30", "2021-07-29")]
    assert kept == [1000000, 950000, 333000, 50000]


def test_a_scale_must_lengthen():
    with pytest.raises(ValidationError, match="longer than the one before"):
        amended(FF, {"contracts.receivables.impairment.steps.1.up_to": {"count": 30}})


@pytest.mark.parametrize(("due", "kept"), [("2020-09-30", 500000), ("2020-09-29", 0)])
def test_half_is_kept_through_a_whole_year(due, kept):
    assert owed(MM, "2020-09-01", due).value == kept


def test_each_instalment_ages_by_itself():
    flows = (
        "contract, date, principal, interest\nC, 2021-03-01, 100, 0\nC, 2021-06-15, 1000, 0\nC, 2021-12-01, 10000, 0"
    )
    line = owed(MM, "2021-01-01", "2021-12-01", amount=11100, more={"contract_flows": flows})
    assert (line.value, line.impairment) == (50 + 700 + 10000, 350)


@pytest.mark.parametrize(
    ("purpose", "end", "kept"),
    [
        ("manager", "2021-02-01", 100),
        ("service_advance", "2021-02-01", 100),
        ("advance", "2023-01-01", 100),
        ("advance", "2021-02-01", 50),
    ],
)
def test_the_money_market_rules_spare_some_purposes(purpose, end, kept):
    assert owed(MM, "2021-01-01", end, purpose=purpose).value == kept * 10000


def test_the_term_above_which_a_claim_is_discounted_can_be_set():
    rules = amended(MM, {"contracts.receivables.discounting.above": {"count": 180}})
    assert owed(MM, "2021-09-01", "2022-09-01").value == 1000000
    assert owed(rules, "2021-09-01", "2022-09-01").value == present(9.5, ("2022-09-01", 1000000))


def test_a_new_schedule_replaces_the_old_from_the_day_it_was_agreed():
    flows = "contract, date, principal, interest, agreed_on\nC, 2021-02-01, 1000000, 0\nC, 2021-12-01, 1000000, 0, {}"
    values = [
        owed(MM, "2021-01-01", "2021-02-01", more={"contract_flows": flows.format(agreed)}).value
        for agreed in (DAY, "2021-10-01")
    ]
    assert values == [1000000, 500000]


def test_an_advance_is_cleared_by_what_it_paid_for():
    entries = "2021-09-01, pay, RUB, 1000000, C", "2021-09-20, offset,, 400000, C"
    assert owed(MM, "2021-09-01", "2021-12-01", *entries, purpose="advance").value == 600000


def test_a_payment_in_another_currency_clears_what_it_states_or_else_its_official_worth():
    stated, official = f"{DAY}, receive, RUB, 7100, C,,,, 100", f"{DAY}, receive, RUB, 14000, C"
    assert owed(FF, "2021-09-01", "2021-12-01", stated, official, currency="USD", amount=1000).amount == 700


@pytest.mark.parametrize(
    ("kind", "paid", "side"), [("receivable", "receive", "liability"), ("payable", "pay", "asset")]
)
def test_what_is_paid_beyond_the_debt_is_owed_back(kind, paid, side):
    back = "pay" if paid == "receive" else "receive"
    operations = journal(f"2021-09-10, {paid}, RUB, 1000300, C", f"2021-09-20, {back}, RUB, 100, C")
    found = valued(FF, contracts=contract(kind, "2021-09-01", "2021-12-01"), operations=operations)
    assert "contract:C" not in found
    assert (found["prepaid:C"].side, found["prepaid:C"].value) == (side, 200)


def test_a_payable_paid_before_it_starts_is_an_advance():
    found = valued(FF, contracts=contract("payable", "2021-10-05"), operations=journal("2021-09-10, pay, RUB, 30, C"))
    assert (found["prepaid:C"].side, found["prepaid:C"].value) == ("asset", 30)


@pytest.mark.parametrize(("rate", "discount"), [(10, 10), (15, 10.5)])
def test_a_long_payable_is_discounted_at_its_own_rate_if_that_is_a_market_rate(rate, discount):
    start, end = "2021-09-01", "2022-12-01"
    assert owed(RE, start, end, kind="payable", rate=rate).value == present(discount, (end, grown(rate, start, end)))
    assert owed(MM, start, end, kind="payable", rate=rate).value == grown(rate, start)


def test_tax_payable_is_never_discounted():
    assert owed(RE, "2021-09-01", "2023-09-01", kind="payable", purpose="tax").value == 1000000


@pytest.mark.parametrize(("rules", "stands"), [(RE, False), (MM, True)])
def test_a_payable_ends_with_its_creditor_only_where_the_rules_say(rules, stands):
    found = valued(rules, contracts=contract("payable", "2021-09-01"), credit_events=event("CO", "liquidation"))
    assert ("contract:C" in found) is stands


def test_interest_takes_each_day_by_its_own_year():
    line = owed(FF, "2020-12-21", "", "2020-12-21, pay, RUB, 1000000, C", kind="loan", rate=10)
    assert line.interest == money(Decimal(100000) * 10 / 366 + Decimal(100000) * 273 / 365)


@pytest.mark.parametrize(("paid_on", "late"), [("2021-08-13", []), ("2021-08-16", ["2021-07-30"])])
def test_a_payment_that_came_after_its_grace_is_remembered(paid_on, late):
    rent = contract("receivable", "2021-07-26", "2021-07-30", purpose="rent")
    book = Book(given(RE, contracts=rent, operations=journal(f"{paid_on}, receive, RUB, 1000000, C")))
    assert [str(delay.due) for delay in delays(book)] == late


@pytest.mark.parametrize(("repaid", "left"), [(1010000, None), (1009999, None), (1009000, 1000), (1000000, 10000)])
def test_a_scheduled_loan_that_is_repaid_early_earns_no_more(repaid, left):
    """It earns 1,000 a day, and is repaid on the tenth."""
    found = valued(
        FF,
        contracts=contract("loan", "2021-09-01", "2021-12-10"),
        contract_flows="contract, date, principal, interest\nC, 2021-12-10, 1000000, 100000",
        operations=journal("2021-09-01, pay, RUB, 1000000, C", f"2021-09-11, receive, RUB, {repaid}, C"),
    )
    assert {line.value for line in found.values() if line.contract} == ({left} if left else set())


def test_a_later_receipt_does_not_reopen_a_loan_that_was_repaid_early():
    repaid = "2021-09-11, receive, RUB, 1010000, C", "2021-09-20, receive, RUB, 5, C"
    found = valued(
        FF,
        contracts=contract("loan", "2021-09-01", "2021-12-10"),
        contract_flows="contract, date, principal, interest\nC, 2021-12-10, 1000000, 100000",
        operations=journal("2021-09-01, pay, RUB, 1000000, C", *repaid),
    )
    assert "contract:C" not in found
