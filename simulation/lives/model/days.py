"""Working days and months."""

import calendar
import datetime as dt
from functools import cache

from holidays.countries.russia import Russia

DAY = dt.timedelta(1)


@cache
def working_year(year: int) -> frozenset[dt.date]:
    official = Russia(years=[year - 1, year, year + 1])
    return frozenset(filter(official.is_working_day, every_day(dt.date(year, 1, 1), dt.date(year, 12, 31))))


def is_working(day: dt.date) -> bool:
    return day in working_year(day.year)


def every_day(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + DAY * count for count in range((last - first).days + 1)]


def working_days(first: dt.date, last: dt.date) -> list[dt.date]:
    return [day for day in every_day(first, last) if is_working(day)]


def next_working(day: dt.date) -> dt.date:
    """The day itself if it is one."""
    while not is_working(day):
        day += DAY
    return day


def last_working(day: dt.date) -> dt.date:
    """The day itself if it is one."""
    while not is_working(day):
        day -= DAY
    return day


def working_after(day: dt.date, count: int) -> dt.date:
    for _ in range(count):
        day = next_working(day + DAY)
    return day


def month_end(day: dt.date) -> dt.date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def ends_month(day: dt.date) -> bool:
    """Whether it is the month's last working day."""
    return day == last_working(month_end(day))


def months_after(day: dt.date, count: int) -> dt.date:
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return dt.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
