"""Production calendars that users load."""

import datetime as dt
from collections import defaultdict

from django.db import models
from django.utils.translation import gettext_lazy as _

from navsite.dates import HOLIDAYS, built_in_exceptions
from navsite.facts.base import Observed, one_current_per
from navsite.facts.fields import Day
from navsite.text import day


class CalendarDay(Observed):
    # A day moved late in the year changes the divisor of every NAV in it.
    table, key, affects_from = "calendar", ("date",), ""

    date = Day(_("Date"))
    working = models.BooleanField(_("Working day"), default=False)

    class Meta:
        verbose_name, verbose_name_plural = _("Day of the production calendar"), _("Production calendar")
        constraints = one_current_per("date")
        ordering = ["-date"]

    def __str__(self) -> str:
        return day(self.date)


def calendar_exceptions() -> dict[int, tuple[dt.date, ...]]:
    """The built-in years with the loaded days laid over them, and each other year that is loaded whole.

    A list for a year that lacks the fixed holidays is a correction, not a whole calendar.
    """
    loaded: dict[int, dict[dt.date, bool]] = defaultdict(dict)
    for date, working in CalendarDay.current().values_list("date", "working"):
        loaded[date.year][date] = working
    years = dict(built_in_exceptions())
    for year, listed in loaded.items():
        holidays = (dt.date(year, *month_day) for month_day in HOLIDAYS)
        if year in years or all(holiday in listed or holiday.weekday() > 4 for holiday in holidays):
            kept = {date for date in years.get(year, ()) if date not in listed}
            years[year] = tuple(sorted(kept | {date for date in listed if listed[date] != (date.weekday() < 5)}))
    return dict(sorted(years.items()))
