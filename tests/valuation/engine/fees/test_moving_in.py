import pytest

from tests.valuation.engine.fees.chain import codes, fees, fund
from valuation.engine.book import Book
from valuation.engine.fees.opening import opening
from valuation.engine.value import value

RATES = "recipient, date, rate\nmanager, 2024-01-01, 1"
NAVS = "date, nav\n2025-01-09, 246990000"
OPENING = "date, recipient, accrued, reserve, payable\n"


def moved(day="2025-01-10", operations="", **tables):
    return value(
        fund("fund-of-funds", day, "2019-07-23", operations, first_nav_date=day, **{"fee_rates": RATES} | tables)
    )


def test_fees_continue_from_the_loaded_balances_whatever_the_journals_history():
    history = "2025-01-09, fee_invoice,, 4000, manager"
    result = moved(
        operations=history, earlier_navs=NAVS, opening_fees=OPENING + "2025-01-09, manager, 10000, 6000, 4000"
    )
    assert fees(result) == {"reserve:manager": "15999.19", "fee:manager": "4000.00"}


def test_a_disallowed_expense_from_before_the_move_is_still_owed():
    history = "2025-01-09, disallowed_expense, RUB, 700\n2025-01-09, manager_refund, RUB, 200"
    result = moved(operations=history, earlier_navs=NAVS, opening_fees=OPENING + "2025-01-09, manager, 10000, 10000, 0")
    assert fees(result).get("fee:excess") == "-500.00"


@pytest.mark.parametrize(
    ("history", "owed", "set_off"),
    [
        ("2025-01-09, manager_refund, RUB, 600", "-400.00", [600]),
        ("2025-01-09, manager_refund, RUB, 600\n2025-01-09, disallowed_expense, RUB, 70", "-470.00", [530]),
        ("2024-06-03, manager_refund, RUB, 600\n2025-01-09, disallowed_expense, RUB, 70", "-1070.00", []),
        ("2025-01-08, manager_refund, RUB, 1500\n2025-01-09, disallowed_expense, RUB, 70", "-70.00", [1500]),
    ],
)
def test_a_refund_from_before_the_move_counts_against_the_excess_of_its_own_year(history, owed, set_off):
    """The cap is nil, and 1,000 was spent."""
    result = moved(
        operations=f"2025-01-09, expense, RUB, 1000\n{history}",
        earlier_navs=NAVS,
        opening_fees=OPENING + "2025-01-09, manager, 10000, 10000, 0",
        fee_caps="kind, date, rate\nexpenses, 2024-01-01, 0",
    )
    assert fees(result)["fee:excess"] == owed
    assert [row.reason.figures["amount"] for row in result.warnings if row.key == "fee:excess"] == set_off


def test_where_an_excess_is_owed_only_next_year_a_refund_before_the_move_was_for_last_year():
    journal = "2025-01-09, expense, RUB, 1000\n2025-01-09, manager_refund, RUB, 600"
    tables = {
        "earlier_navs": "date, nav\n2024-12-28, 247000000\n2025-11-28, 247000000",
        "opening_fees": OPENING + "2025-11-28, manager, 0, 0, 0",
        "fee_caps": "kind, date, rate\nexpenses, 2024-01-01, 0",
    }
    given = fund("money-market", "2025-12-30", "2019-07-23", journal, first_nav_date="2025-12-30", **tables)
    _since, balances = opening(Book(given))
    assert (balances.claim, balances.refunded) == (0, 0)


def test_a_new_year_needs_no_history():
    assert fees(moved("2025-01-09")) == {"reserve:manager": "10000.00"}


def test_last_years_loaded_reserve_is_released_and_its_payable_stays():
    result = moved("2025-01-09", cash="247000800", opening_fees=OPENING + "2024-12-28, manager, 9000, 500, 800")
    assert fees(result) == {"reserve:manager": "10000.00", "fee:manager": "800.00"}


@pytest.mark.parametrize("rates", ["recipient, date, rate", "recipient, date, rate\nmanager, 2024-01-01, 0"])
def test_a_fund_with_no_fee_by_rate_needs_no_earlier_navs(rates):
    result = moved(fee_rates=rates)
    assert (result.nav, result.average_nav) == (247_000_000, None)
    assert codes(result.warnings) == {"average_nav": "year.navs_unknown"}


@pytest.mark.parametrize(
    ("tables", "problem"),
    [
        ({}, "year.navs_unknown"),
        ({"earlier_navs": "date, nav\n2024-12-28, 5"}, "year.navs_unknown"),
        ({"earlier_navs": NAVS}, "fees.no_opening"),
        ({"earlier_navs": NAVS, "opening_fees": OPENING + "2024-12-28, manager, 0, 0, 0"}, "fees.no_opening"),
        ({"earlier_navs": NAVS, "opening_fees": OPENING + "2025-01-09, others, 0, 0, 0"}, "fees.no_opening_row"),
        ({"fee_rates": (), "opening_fees": OPENING + "2025-01-09, manager, 1, 1, 0"}, "fees.no_terms"),
        (
            {"fee_rates": (), "fixed_fees": "recipient, date, amount, period\nauditor, 2024-01-01, 9, year"},
            "fees.no_opening",
        ),
        ({"day": "2025-01-09", "operations": "2024-05-06, fee_payment, RUB, 5, manager"}, "fees.no_opening"),
    ],
)
def test_unknown_history_blocks_the_fees_and_never_counts_as_zero(tables, problem):
    result = moved(**tables)
    assert (result.nav, codes(result.problems)) == (None, {"fees": problem})


def test_last_years_balances_must_be_those_of_its_last_nav():
    result = moved("2025-01-09", opening_fees=OPENING + "2024-11-29, manager, 9000, 500, 800")
    assert codes(result.problems) == {"fees": "fees.no_opening"}


@pytest.mark.parametrize("november_is_complete", [True, False])
def test_a_blocked_december_blocks_january_rather_than_losing_its_fee(november_is_complete):
    fixed = "recipient, date, amount, period\nregistrar, 2024-01-01, 900, month"
    november = value(fund("closed-real-estate", "2024-11-29", "2024-11-29", fixed_fees=fixed))
    carried = november.carried if november_is_complete else None
    january = value(fund("closed-real-estate", "2025-01-31", "2024-11-29", fixed_fees=fixed, carried=carried))
    assert codes(january.problems) == {"fees": "fees.year_not_closed"}
