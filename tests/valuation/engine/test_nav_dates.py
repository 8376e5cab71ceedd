import datetime as dt

import pytest

from funds.rules import presets
from navsite.dates import Calendar, built_in_exceptions
from navsite.reasons import Missing
from valuation.engine.nav_dates import nav_dates

day = dt.date.fromisoformat


def dates(preset, first, last, formed_on="2019-07-23", operations=(), events=()):
    found = nav_dates(
        presets.load(preset),
        Calendar(built_in_exceptions()),
        day(first),
        day(last),
        formed_on=day(formed_on),
        operation_days=list(map(day, operations)),
        event_days=list(map(day, events)),
    )
    return [f"{date:%m-%d}" for date in found]


def test_an_open_fund_follows_working_saturdays_and_moved_holidays():
    assert dates("open-bond", "2024-12-27", "2025-01-09", operations=["2024-12-30"]) == ["12-27", "12-28", "01-09"]


def test_a_closed_fund_has_formation_month_ends_and_events():
    found = dates("money-market", "2024-09-01", "2024-12-31", formed_on="2024-10-15", events=["2024-11-12"])
    assert found == ["10-15", "10-31", "11-12", "11-29", "12-28"]


def test_formation_on_a_day_off_is_a_nav_date():
    assert dates("open-bond", "2024-02-15", "2024-02-19", formed_on="2024-02-17") == ["02-17", "02-19"]


def test_pension_reserves_add_days_with_operations_and_calendar_month_ends():
    found = dates("pension-reserves", "2024-12-28", "2025-01-08", operations=["2025-01-03"])
    assert found == ["12-28", "12-31", "01-03"]


def test_an_unconfirmed_year_has_no_dates_to_give():
    with pytest.raises(Missing, match="2028"):
        dates("open-bond", "2027-12-30", "2028-01-10")
