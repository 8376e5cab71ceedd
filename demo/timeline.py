"""The demo's dates, counted back from today."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

from navsite.dates import BUILT_IN_YEARS, DAY, Calendar, add_months, built_in_exceptions

#: Working days of approved NAVs: two weeks, and the fewest that hold the whole story.
HISTORY, SHORTEST_HISTORY = 10, 4


@dataclass(frozen=True)
class Timeline:
    today: dt.date
    history: int = HISTORY

    def __post_init__(self) -> None:
        if self.history < SHORTEST_HISTORY:
            raise ValueError(f"The demo needs at least {SHORTEST_HISTORY} days of history")

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(built_in_exceptions())

    @cached_property
    def last(self) -> dt.date:
        """The day being closed: the working day before today, or the last one whose calendar is known."""
        return self.calendar.on_or_before(min(self.today - DAY, dt.date(BUILT_IN_YEARS[-1], 12, 31)))

    @property
    def first(self) -> dt.date:
        """The first NAV of a fund that has one every day."""
        return self.back(self.history)

    @property
    def first_of_pension(self) -> dt.date:
        """It has three NAVs a day, so half the history keeps the loading short."""
        return self.back(self.history // 2)

    @property
    def first_month_end(self) -> dt.date:
        """The first NAV of a fund that has one a month."""
        months = 2 if self.history >= HISTORY else 1
        return self.calendar.last_working_day_of_month(add_months(self.last, -months))

    @cached_property
    def market_days(self) -> list[dt.date]:
        """Enough for the longest look back from any NAV."""
        return self.calendar.working_days(self.calendar.shift(min(self.first, self.first_month_end), -50), self.last)

    def back(self, working_days: int) -> dt.date:
        return self.calendar.shift(self.last, -working_days)

    def ago(self, days: int) -> dt.date:
        return self.last - days * DAY

    def ahead(self, days: int) -> dt.date:
        return self.last + days * DAY

    def month(self, months: int) -> dt.date:
        """The first day of the month that is so many after the last day's."""
        return add_months(self.last.replace(day=1), months)

    def working_day_from(self, day: dt.date) -> dt.date | None:
        """That day or the next working one, if it comes before the last."""
        found = self.calendar.shift(day - DAY, 1) if day < self.last else self.last
        return found if found < self.last else None
