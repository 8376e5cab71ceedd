"""The dates on which a fund's NAV is due."""

import datetime as dt
from collections.abc import Callable, Collection

from funds.rules.general import NavDay
from funds.rules.schema import Ruleset
from navsite.dates import Calendar, days, month_end


def nav_dates(
    rules: Ruleset,
    calendar: Calendar,
    first: dt.date,
    last: dt.date,
    *,
    formed_on: dt.date,
    operation_days: Collection[dt.date] = (),
    event_days: Collection[dt.date] = (),
) -> list[dt.date]:
    """From `first` through `last`. The day formation ends is one, and no earlier day is.

    Raises `Missing` for a year whose calendar is not confirmed.
    """
    tests: dict[NavDay, Callable[[dt.date], bool]] = {
        NavDay.WORKING_DAYS: calendar.is_working,
        NavDay.LAST_WORKING_DAY: lambda day: day == calendar.last_working_day_of_month(day),
        NavDay.MONTH_END: lambda day: day == month_end(day),
        NavDay.OPERATION_DAYS: frozenset(operation_days).__contains__,
        NavDay.EVENTS: frozenset(event_days).__contains__,
    }
    chosen = [tests[kind] for kind in rules.nav.dates]
    return [day for day in days(max(first, formed_on), last) if day == formed_on or any(due(day) for due in chosen)]
