import pytest

from tests.valuation.engine.fees.chain import codes, fund
from tests.valuation.engine.tiny import inputs, lines, worded
from valuation.engine.value import value


def book(journal):
    return fund(
        "fund-of-funds", "2025-01-09", "2025-01-09", "\n".join(f"2025-01-09, {row}" for row in journal), cash="100000"
    )


@pytest.mark.parametrize(
    ("journal", "owed", "units", "nav"),
    [
        (["subscription, RUB, 1010"], {"to_issue": -1010}, 1000, 100000),
        (["subscription, RUB, 1010", "subscription_returned, RUB, 1010"], {}, 1000, 100000),
        (["subscription, RUB, 1010", "premium,, 10", "units_issued,, 1000,, 10"], {"to_agents": -10}, 1010, 101000),
        (
            ["units_redeemed,, 1000,, 10", "discount,, 20", "redemption_tax,, 13", "redemption_paid, RUB, 900"],
            {"to_pay": -67, "to_agents": -20, "holder_tax": -13},
            990,
            99000,
        ),
        (["units_redeemed,, 1000,, 10", "discount,, 20", "agent_paid, RUB, 20"], {"to_pay": -980}, 990, 99000),
        (
            [
                "units_redeemed,, 1000,, 10",
                "manager_loan, RUB, 800",
                "redemption_paid, RUB, 1000",
                "manager_loan_repaid, RUB, 50",
            ],
            {"to_manager": -750},
            990,
            99000,
        ),
        (["units_exchanged_out,, 500,, 5", "units_exchange_paid, RUB, 200"], {"to_exchange": -300}, 995, 99500),
        (["units_exchanged_in,, 500,, 5", "units_exchange_received, RUB, 200"], {"from_exchange": 300}, 1005, 100500),
        (
            [
                "holder_income,, 700",
                "holder_income_tax,, 91",
                "holder_income_paid, RUB, 600",
                "holder_tax_paid, RUB, 90",
            ],
            {"to_holders": -9, "holder_tax": -1},
            1000,
            99300,
        ),
    ],
)
def test_what_is_owed_on_units_follows_the_journal(journal, owed, units, nav):
    result = value(book(journal))
    assert {line.key[6:]: line.signed for line in result.lines if line.key.startswith("units:")} == owed
    assert (result.units, result.nav) == (units, nav)


def test_money_for_an_exchange_that_arrives_before_the_units_are_credited_is_owed():
    assert lines(book(["units_exchange_received, RUB, 200"]))["units:from_exchange"].signed == -200


def test_the_reasons_list_the_operations_since_nothing_was_owed():
    line = lines(book(["subscription, RUB, 77", "units_issued,, 77,, 1", "subscription, RUB, 30"]))["units:to_issue"]
    assert "Money received for units 30.00" in worded(line.trace)
    assert "77" not in worded(line.trace)


@pytest.mark.parametrize(
    ("journal", "key", "problem"),
    [
        (["units_issued,, 1000,, 10"], "units:to_issue", "units.overdrawn"),
        (["units_redeemed,, 5,, 1001"], "units", "units.negative"),
        (["subscription, USD, 10"], "units:to_issue", "units.not_roubles"),
    ],
)
def test_an_impossible_journal_blocks_the_nav(journal, key, problem):
    assert codes(value(book(journal)).problems)[key] == problem


def paid_in(valued_on, amount):
    return inputs(
        "closed-real-estate",
        "2025-01-31",
        {"formed_on": "2025-01-31"},
        contracts="code, kind, currency, start, amount\nHOUSE, property, RUB, 2025-01-31, 9000",
        appraisers="code, name, practising_since\nA, Appraiser, 2010-01-01",
        appraisals=f"subject, valued_on, received_on, value, appraiser\nHOUSE, {valued_on}, 2025-01-20, 9000, A",
        operations=f"id, date, kind, contract, amount\n1, 2025-01-31, property_paid_in, HOUSE, {amount}",
    )


def test_property_paid_in_is_an_asset_owed_as_units():
    assert {key: line.signed for key, line in lines(paid_in("2024-10-31", 9000)).items()} == {
        "contract:HOUSE": 9000,
        "units:to_issue": -9000,
    }


@pytest.mark.parametrize(
    ("valued_on", "amount", "warned"),
    [("2024-10-31", 9000, False), ("2024-10-30", 9000, True), ("2024-10-31", 9001, True)],
)
def test_property_is_taken_at_an_appraisal_of_the_last_three_months(valued_on, amount, warned):
    assert ("units.not_appraised" in codes(value(paid_in(valued_on, amount)).warnings).values()) == warned
