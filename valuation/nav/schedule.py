"""A stored fund's NAV dates, across its ruleset versions."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress

from funds.models import Fund, Operation, RulesetVersion
from funds.rules.general import NavDay
from navsite.dates import DAY, Calendar
from navsite.reasons import Missing
from valuation.engine.nav_dates import nav_dates


def first_date(fund: Fund) -> dt.date:
    return fund.first_nav_date or fund.formed_on


def due_dates(
    fund: Fund, versions: Sequence[RulesetVersion], calendar: Calendar, first: dt.date, last: dt.date
) -> list[dt.date]:
    """A year with no confirmed calendar has none; a NAV asked for in it is blocked by name."""
    first = max(first, first_date(fund))
    found = {first_date(fund)} if max(first, fund.formed_on) <= first_date(fund) <= last else set()
    operation_days: set[dt.date] = set()
    if any(NavDay.OPERATION_DAYS in version.rules.nav.dates for version in versions):
        booked = Operation.current().filter(fund=fund, date__range=(first, last))
        operation_days = set(booked.order_by().values_list("date", flat=True).distinct())
    starts = [first, *(version.effective_from for version in versions[1:]), last + DAY]
    for version, since, until in zip(versions, starts, starts[1:], strict=False):
        since, until = max(since, first), min(until - DAY, last)
        for year in range(since.year, until.year + 1):
            span = max(since, dt.date(year, 1, 1)), min(until, dt.date(year, 12, 31))
            with suppress(Missing):
                found.update(
                    nav_dates(version.rules, calendar, *span, formed_on=fund.formed_on, operation_days=operation_days)
                )
    return sorted(found)
