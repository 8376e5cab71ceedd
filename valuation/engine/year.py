"""The year so far: the working days and earlier NAVs from which average annual NAV and fees follow."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.events import last_nav_date
from navsite.dates import DAY
from navsite.money import r2, total
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, remembered
from valuation.engine.nav_dates import nav_dates

UNKNOWN = Phrase(
    "year.navs_unknown",
    "Average annual NAV is unknown: there is no NAV for {first:date} (dates without one: {count}). "
    "Load the NAVs that were determined before the fund moved here.",
    fix="earlier_navs",
)
NOT_CALCULATED = Phrase(
    "year.navs_not_calculated",
    "Average annual NAV is unknown: the NAV for {first:date} is not calculated (dates without one: {count}). "
    "Complete it first.",
)
LAST_YEAR_UNKNOWN = Phrase(
    "year.last_nav_unknown",
    "Average annual NAV is unknown: {day:date} has no NAV and takes the last one before it, which is not here. "
    "Calculate or load that NAV.",
    fix="earlier_navs",
)


class Year(NamedTuple):
    #: D: the working days of the whole year.
    length: int
    #: The T working days from the year's start, or from formation, through the NAV date.
    days: list[dt.date]
    #: ΣN: the sum of NAV over those days, before the NAV date.
    earlier: Decimal
    #: Whether the NAV date is one of those days.
    counts_today: bool

    def summed(self, nav: Decimal) -> Decimal:
        """The sum over all T days, if today's NAV is `nav`."""
        return self.earlier + nav if self.counts_today else self.earlier

    def average(self, nav: Decimal) -> Decimal:
        return r2(self.summed(nav) / self.length)


@remembered
def year_so_far(book: Book) -> Year:
    """Raises `Missing` unless every NAV that was due this year is known."""
    start = max(dt.date(book.date.year, 1, 1), book.inputs.fund.formed_on)
    navs = {row.date: row.nav for row in book.inputs.earlier_navs if row.date < book.date}
    _require_due(book, start, book.date - DAY, navs)
    days, known = book.calendar.working_days(start, book.date), sorted(navs)
    before = [day for day in days if day < book.date]
    if before:
        _require_stand_in(book, before[0], known)
    earlier = total(navs[known[bisect_right(known, day) - 1]] for day in before)
    return Year(book.calendar.working_days_in_year(start.year), days, earlier, len(before) < len(days))


def _require_due(book: Book, first: dt.date, last: dt.date, navs: Collection[dt.date]) -> None:
    """A day that was no NAV date takes the last NAV; one that was due and is absent is unknown."""
    fund = book.inputs.fund
    first = max(first, book.inputs.nav_dates_since or first)
    last = min(last, last_nav_date(book.inputs.fund_events))
    due = nav_dates(book.rules, book.calendar, first, last, formed_on=fund.formed_on)
    if absent := [day for day in due if day not in navs and book.calendar.is_working(day)]:
        kept_here = absent[0] >= fund.kept_from
        raise Missing((NOT_CALCULATED if kept_here else UNKNOWN)(first=absent[0], count=len(absent)))


def _require_stand_in(book: Book, day: dt.date, known: list[dt.date]) -> None:
    """The first working day has a NAV to take, and it is the last that was due."""
    earlier = [date for date in known if dt.date(day.year - 1, 12, 1) <= date <= day]
    if not earlier:
        raise Missing(LAST_YEAR_UNKNOWN(day=day))
    _require_due(book, earlier[-1] + DAY, day, known)
