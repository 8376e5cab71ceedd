"""Which days each daily source has data for, however it was loaded. The number of queries is fixed."""

import datetime as dt
from typing import Any

from django.db.models import QuerySet

from navsite.dates import Calendar, days
from valuation.market.feeds.models import DataSource
from valuation.market.feeds.tasks import rate_day
from valuation.market.models import FxRate, GCurve, IndexValue, KeyRate, Quote, VenueClosure
from valuation.market.models.calendar import calendar_exceptions
from valuation.market.publishers.boards import VENUE
from valuation.market.venues import loaded_days

#: True: there is data. False: there should be, and is not. None: none is due.
Coverage = dict[DataSource, bool | None]


def _dates(rows: QuerySet[Any], first: dt.date, last: dt.date) -> set[dt.date]:
    return set(rows.filter(date__range=(first, last)).order_by().values_list("date", flat=True).distinct())


def coverage(first: dt.date, last: dt.date) -> dict[dt.date, Coverage]:
    """Raises `Missing` for a year with no production calendar."""
    calendar, quotes = Calendar(calendar_exceptions()), Quote.current().filter(venue=VENUE)
    traded = {
        DataSource.HISTORY: {day for _, day in loaded_days([VENUE], first, last)},
        DataSource.CLOSING: _dates(quotes.exclude(bid=None, offer=None), first, last),
        DataSource.CURVE: _dates(GCurve.current(), first, last),
        DataSource.INDICES: _dates(IndexValue.current().exclude(code="SOFR"), first, last),
    }
    closed = _dates(VenueClosure.current().filter(venue=VENUE), first, last)
    rates = _dates(FxRate.current().filter(base="RUB"), rate_day(calendar, first), last)
    key_rate_since = KeyRate.current().order_by("date").values_list("date", flat=True).first() or dt.date.max
    found = {}
    for day in days(first, last):
        working = calendar.is_working(day)
        absent = False if working and day not in closed else None
        in_force = {
            DataSource.FX_RATES: not rates.isdisjoint(days(rate_day(calendar, day), day)),
            DataSource.KEY_RATE: key_rate_since <= day,
        }
        found[day] = {source: True if day in dates else absent for source, dates in traded.items()} | in_force
    return found


def sources_on(day: dt.date) -> dict[DataSource, bool]:
    """Whether each source has what a NAV of that day reads: on a day off, the exchange's last trading day."""
    recent = list(reversed(coverage(day - dt.timedelta(days=14), day).values()))
    return {
        source: next((one[source] for one in recent if one[source] is not None), False) or False for source in recent[0]
    }
