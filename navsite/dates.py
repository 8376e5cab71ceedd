"""The Russian production calendar, and date arithmetic."""

import calendar
import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from navsite.reasons import Missing, Phrase

DAY = dt.timedelta(days=1)

#: The years for which the `holidays` package has been checked against the published calendars.
BUILT_IN_YEARS = range(2015, 2028)
#: The Labour Code's holidays, as (month, day).
HOLIDAYS = [*((1, day) for day in range(1, 9)), (2, 23), (3, 8), (5, 1), (5, 9), (6, 12), (11, 4)]

NO_CALENDAR = Phrase("calendar.missing", "The production calendar for {year} is not loaded.", fix="calendar")


def days(first: dt.date, last: dt.date) -> Iterator[dt.date]:
    """Every day from `first` through `last`."""
    return map(dt.date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def month_end(day: dt.date) -> dt.date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def add_months(day: dt.date, months: int) -> dt.date:
    """The same day of another month, or that month's last if it is shorter."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return dt.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def days_in_year(year: int) -> int:
    return 366 if calendar.isleap(year) else 365


@cache
def built_in_exceptions() -> dict[int, tuple[dt.date, ...]]:
    """For each built-in year, its weekdays off and its working weekend days."""
    from holidays.countries.russia import Russia  # slow to import

    official = Russia(years=BUILT_IN_YEARS)
    return {
        year: tuple(
            day
            for day in sorted({*official, *official.weekend_workdays})
            if day.year == year and official.is_working_day(day) != (day.weekday() < 5)
        )
        for year in BUILT_IN_YEARS
    }


class Calendar:
    """Working days of the confirmed years. Counting those of any other year raises `Missing`."""

    def __init__(self, exceptions: Mapping[int, Iterable[dt.date]]) -> None:
        self._exceptions = {year: frozenset(listed) for year, listed in exceptions.items()}

    def is_working(self, day: dt.date) -> bool:
        exceptions = self._exceptions.get(day.year)
        if exceptions is None:
            raise Missing(NO_CALENDAR(year=day.year))
        return (day.weekday() < 5) != (day in exceptions)

    def working_days(self, first: dt.date, last: dt.date) -> list[dt.date]:
        """From `first` through `last`."""
        return [day for day in days(first, last) if self.is_working(day)]

    def working_days_in_year(self, year: int) -> int:
        return len(self.working_days(dt.date(year, 1, 1), dt.date(year, 12, 31)))

    def working_days_after(self, start: dt.date, through: dt.date) -> int:
        """How many working days follow `start`, up to and including `through`."""
        return len(self.working_days(start + DAY, through))

    def shift(self, day: dt.date, count: int) -> dt.date:
        """The `count`-th working day after `day`, or before it if negative."""
        step = DAY if count > 0 else -DAY
        for _ in range(abs(count)):
            day += step
            while not self.is_working(day):
                day += step
        return day

    def on_or_before(self, day: dt.date) -> dt.date:
        return day if self.is_working(day) else self.shift(day, -1)

    def payable_on(self, day: dt.date) -> dt.date:
        """A sum due on a day off may be paid on the next working day. A year with no calendar rests at weekends."""
        while (day.weekday() < 5) == (day in self._exceptions.get(day.year, ())):
            day += DAY
        return day

    def last_working_day_of_month(self, day: dt.date) -> dt.date:
        return self.on_or_before(month_end(day))

    def exceeds(self, start: dt.date, today: dt.date, limit: int, *, working: bool) -> bool:
        """Whether a limit of days from `start` has run out. It holds through its last day.

        Counts back from today, so an old start needs no old calendars.
        """
        if not working:
            return (today - start).days > limit
        counted = 0
        while today > start and counted <= limit:
            counted += self.is_working(today)
            today -= DAY
        return counted > limit
