"""A regular schedule of interest and principal from a contract's terms."""

import datetime as dt
from collections.abc import Iterator
from decimal import ROUND_DOWN, Decimal
from itertools import count

from funds.ledger.terms import Interest
from navsite.dates import add_months, month_end
from navsite.money import ZERO


def period_start(day: dt.date, months: int) -> dt.date:
    """Of the calendar month, quarter, half-year or year that holds the day."""
    return day.replace(month=day.month - (day.month - 1) % months, day=1)


def payment_dates(start: dt.date, end: dt.date, months: int, *, month_ends: bool) -> Iterator[dt.date]:
    """Every so many months from the start, or on the ends of calendar periods; and the end."""
    anchor = period_start(start, months)
    for step in count(months, months):
        day = month_end(add_months(anchor, step - 1)) if month_ends else add_months(start, step)
        if day >= end:
            break
        if day > start:
            yield day
    yield end


def regular_schedule(
    start: dt.date, dates: list[dt.date], amount: Decimal, rate: Decimal, *, instalments: bool
) -> Iterator[tuple[dt.date, Decimal, Decimal]]:
    """Each date with its principal and interest. Principal is repaid at the end, or in equal parts."""
    part = (amount / len(dates)).quantize(Decimal("0.01"), ROUND_DOWN) if instalments else ZERO
    for day in dates:
        principal = amount if day == dates[-1] else part
        yield day, principal, Interest(start, [(start, rate)], amount).run_to(day)
        start, amount = day, amount - principal
