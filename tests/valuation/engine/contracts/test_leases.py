from decimal import Decimal

import pytest

from tests.valuation.engine.contracts.books import DAY, contract, given, journal, money, present, problems, valued
from tests.valuation.engine.tiny import FF, RE, amended
from valuation.engine.book import Book
from valuation.engine.contracts.outstanding import debts, delays


def let(start, *entries, date=DAY, rules=FF, more=None, end="", **fields):
    tenancy = contract("tenancy", start, end, **{"amount": 30000} | fields)
    return valued(rules, date, contracts=tenancy, operations=journal(*entries), **more or {})


def rented(*entries, date="2021-09-15", end="2021-12-31", more=None, **fields):
    lease = contract("lease", "2021-09-01", end, amount=30000, **{"period_months": 1} | fields)
    return valued(RE, date, contracts=lease, operations=journal(*entries), **more or {})


def test_rent_accrues_by_days_from_the_contract_alone():
    assert let("2021-09-01", date="2021-09-10")["contract:C"].value == 10000
    assert let("2021-08-22", due_day=10)["contract:C"].value == money(30000 * 10 / 31) + 30000


@pytest.mark.parametrize(("whole", "earned"), [(True, 31000), (False, 29000)])
def test_the_days_off_that_end_a_period_accrue_on_its_last_working_day(whole, earned):
    rules = amended(FF, {"contracts.leases.whole_on_last_working_day": whole})
    assert let("2021-10-01", date="2021-10-29", rules=rules, amount=31000)["contract:C"].value == earned


def test_a_quarterly_rent_is_spread_over_the_calendar_quarter():
    assert let("2021-07-01", date="2021-07-23", period_months=3, amount=92000)["contract:C"].value == 23000


def test_rent_stops_when_the_lease_ends():
    ended = {"contract_changes": "contract, date, end\nC, 2021-09-05, 2021-09-12"}
    assert let("2021-09-01", end="2030-01-01", more=ended)["contract:C"].value == 12000


def test_an_agreed_rent_and_indexation_apply_from_their_day():
    raised = {"contract_changes": "contract, date, rent\nC, 2021-09-21, 60000"}
    assert let("2021-09-01", more=raised)["contract:C"].value == 20000 + 20000
    year_paid = "2021-08-31, offset,, 360000, C"
    assert let("2020-09-01", year_paid, indexation=4)["contract:C"].value == 31200


def test_rent_paid_in_advance_is_owed_back_until_it_is_earned():
    found = let("2021-09-01", "2021-09-03, receive, RUB, 30000, C", date="2021-09-10", in_advance=True, due_day=5)
    assert "contract:C" not in found
    assert (found["prepaid:C"].side, found["prepaid:C"].value) == ("liability", 20000)


@pytest.mark.parametrize(("date", "since"), [("2021-09-24", "None"), ("2021-09-27", "2021-09-10")])
def test_a_tenant_is_overdue_ten_working_days_after_the_oldest_unpaid_rent(date, since):
    tenancy = contract("tenancy", "2021-07-01", amount=30000, due_day=10)
    book = Book(given(RE, date, contracts=tenancy, operations=journal("2021-08-30, receive, RUB, 30000, C")))
    [debt] = [debt for debt in debts(book) if debt.contract]
    assert str(debt.overdue_since) == since
    assert [(str(delay.due), str(delay.paid_on)) for delay in delays(book)] == [("2021-08-10", "2021-08-30")]


def test_a_security_deposit_is_a_liability_until_it_is_returned_or_set_against_rent():
    found = let(
        "2021-09-01",
        "2021-09-01, security_deposit_received, RUB, 60000, C",
        "2021-09-29, security_deposit_applied,, 25000, C",
        "2021-09-29, security_deposit_returned, RUB, 1000, C",
    )
    assert (found["security_deposit:C"].value, found["contract:C"].value) == (34000, 5000)


def test_a_security_deposit_covers_a_defaulted_tenants_rent():
    held = "2021-04-01, security_deposit_received, RUB, 60000, C"
    assert let("2021-04-01", rules=RE)["contract:C"].value == 0
    assert let("2021-04-01", held, rules=RE)["contract:C"].value == 60000


def test_more_cannot_be_returned_than_was_deposited():
    operations = journal("2021-09-29, security_deposit_returned, RUB, 1, C")
    found = problems(FF, contracts=contract("tenancy", "2021-09-01"), operations=operations)
    assert found == {"security_deposit:C": "contract.deposit_overdrawn"}


@pytest.mark.parametrize(("fields", "rate"), [({}, 9.5), ({"rate": 12}, 12)])
def test_the_fund_as_tenant_has_a_right_of_use_and_owes_the_running_period_too(fields, rate):
    to_come = present(rate, *((due, 30000) for due in ("2021-10-31", "2021-11-30", "2021-12-31")), day="2021-09-15")
    found = rented(**fields)
    assert (found["contract:C"].value, found["contract:C"].level) == (to_come, 3)
    assert (found["lease:C"].side, found["lease:C"].value) == ("liability", to_come + 15000)


def test_a_schedule_gives_a_leases_periods():
    flows = "contract, date, principal, interest\nC, 2021-09-20, 2000, 0\nC, 2021-12-31, 9000, 0"
    found = rented(rate=10, period_months="", more={"contract_flows": flows})
    assert found["lease:C"].value == 1500 + present(10, ("2021-12-31", 9000), day="2021-09-15")


def test_rent_that_the_fund_paid_ahead_is_an_asset_and_is_not_discounted_again():
    found = rented("2021-09-02, pay, RUB, 90000, C", rate=10)
    assert found["prepaid:C"].value == Decimal(75000)
    assert found["lease:C"].value == present(10, ("2021-12-31", 30000), day="2021-09-15")


def test_land_valued_with_its_building_leaves_only_the_rent_earned():
    found = rented(in_property=True, end="")
    assert {key: line.value for key, line in found.items() if line.contract} == {"lease:C": 15000}


def test_a_lease_with_no_end_needs_a_judgement():
    assert problems(RE, contracts=contract("lease", "2021-09-01")) == {"lease:C": "lease.no_end"}
    expected = {"judgements": "id, kind, starts_on, contract, day\n4, expected_term, 2021-09-01, C, 2021-12-31"}
    line = rented(end="", more=expected)["lease:C"]
    assert (line.value, line.judgements) == (rented()["lease:C"].value, (4,))


def forecasts(*rows):
    return {"rent_forecasts": "\n".join(["contract, date, year, annual_rent, asset_value, multiplier", *rows])}


def test_rent_that_is_not_set_takes_its_years_forecast_or_the_assets_value_over_the_multiplier():
    """The later forecast for 2022 is not known yet, and 4,800,000 / 8 / 12 is 50,000."""
    more = forecasts("C, 2021-09-01,,, 4800000, 8", "C, 2021-09-01, 2021, 480000", "C, 2021-09-16, 2022, 12")
    found = rented(end="2022-01-31", rate=10, rent_unset_from="2021-12-01", more=more)
    rents = ("2021-10-31", 30000), ("2021-11-30", 30000), ("2021-12-31", 40000), ("2022-01-31", 50000)
    assert found["lease:C"].value == 15000 + present(10, *rents, day="2021-09-15")


def test_a_year_with_no_forecast_blocks_the_lease():
    lease = contract("lease", "2021-09-01", "2022-01-31", rent_unset_from="2021-12-01")
    assert problems(RE, contracts=lease, **forecasts("C, 2021-09-01, 2021, 480000")) == {"lease:C": "rent.no_forecast"}


def test_a_forecast_follows_the_scheduled_rent():
    more = forecasts("C, 2021-09-01,, 120000") | {
        "contract_flows": "contract, date, principal, interest\nC, 2021-11-30, 9100, 0"
    }
    found = rented(rate=10, rent_unset_from="2021-12-01", more=more)
    assert found["lease:C"].value == 1500 + present(10, ("2021-12-31", 10000), day="2021-09-15")


def test_turnover_rent_accrues_by_forecast_and_an_agreed_rent_holds_to_its_years_end():
    more = forecasts("C, 2020-11-01,, 120000") | {"contract_changes": "contract, date, rent\nC, 2020-12-01, 17000"}
    found = let(
        "2020-11-01", "2021-01-11, receive, RUB, 25000, C", date="2021-01-31", rent_unset_from="2020-11-01", more=more
    )
    assert found["contract:C"].value == 10000 + 17000 + 10000 - 25000


@pytest.mark.parametrize("year", ["", 2021])
def test_a_revised_forecast_does_not_put_rent_already_paid_in_arrears(year):
    """10,000 a month is paid from November to March, and April's is 15,000."""
    more = forecasts("C, 2020-11-01,, 120000", f"C, 2021-04-01, {year}, 180000")
    paid = "2020-11-01, offset,, 50000, C"
    found = let("2020-11-01", paid, date="2021-04-30", rent_unset_from="2020-11-01", more=more)
    assert found["contract:C"].value == 15000


def test_the_first_forecast_reaches_back_and_a_revision_leaves_an_agreed_rent_alone():
    more = forecasts("C, 2021-02-01,, 120000", "C, 2021-04-01,, 180000")
    more["contract_changes"] = "contract, date, rent\nC, 2021-03-01, 11000"
    found = let(
        "2021-01-01", "2021-01-01, offset,, 31000, C", date="2021-04-30", rent_unset_from="2021-01-01", more=more
    )
    assert found["contract:C"].value == 10000 + 10000 + 11000 + 11000 - 31000
