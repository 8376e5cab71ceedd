"""Indices and reference rates by day."""

import datetime as dt
from bisect import bisect_left, bisect_right
from decimal import Decimal
from operator import itemgetter

from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, remembered

NO_CLOSE = Phrase("series.no_close", "The value of the index {code} for {day:date} is not loaded.", fix="indices")
NO_YIELD = Phrase("series.no_yield", "The yield or rate {code} for {day:date} is not loaded.", fix="indices")

Point = tuple[dt.date, Decimal]
_DAY = itemgetter(0)


class Series:
    """One figure of one index, up to the NAV date."""

    def __init__(self, code: str, points: dict[dt.date, Decimal], absent: Phrase) -> None:
        self.code, self.by_day, self._absent = code, points, absent
        self._points = sorted(points.items())

    def on(self, day: dt.date) -> Decimal:
        if day not in self.by_day:
            raise Missing(self._absent(code=self.code, day=day))
        return self.by_day[day]

    def find(self, day: dt.date, oldest: dt.date) -> Point | None:
        """The last value from `oldest` through `day`, with its date."""
        position = bisect_right(self._points, day, key=_DAY)
        return self._points[position - 1] if position and self._points[position - 1][0] >= oldest else None

    def latest(self, day: dt.date, oldest: dt.date) -> Point:
        if found := self.find(day, oldest):
            return found
        raise Missing(self._absent(code=self.code, day=day))

    def between(self, first: dt.date, last: dt.date) -> list[Point]:
        return self._points[bisect_left(self._points, first, key=_DAY) : bisect_right(self._points, last, key=_DAY)]


@remembered
def _figures(book: Book) -> tuple[dict[str, dict[dt.date, Decimal]], dict[str, dict[dt.date, Decimal]]]:
    values: dict[str, dict[dt.date, Decimal]] = {}
    rates: dict[str, dict[dt.date, Decimal]] = {}
    for row in book.inputs.indices:
        if row.date <= book.date:
            if row.close:
                values.setdefault(row.code, {})[row.date] = row.close
            if row.yield_ is not None:
                rates.setdefault(row.code, {})[row.date] = row.yield_
    return values, rates


@remembered
def closes(book: Book, code: str) -> Series:
    return Series(code, _figures(book)[0].get(code, {}), NO_CLOSE)


@remembered
def yields(book: Book, code: str) -> Series:
    """An index's yield, or a reference rate such as SOFR."""
    return Series(code, _figures(book)[1].get(code, {}), NO_YIELD)


def oldest_foreign(book: Book, day: dt.date) -> dt.date:
    """Foreign holidays are not known, so a foreign rate or curve holds for a number of days."""
    return day - dt.timedelta(days=book.rules.securities.curves.foreign_days)


def reference_rate(book: Book, code: str, day: dt.date | None = None) -> Point:
    """A foreign reference rate in force on a day, with the date it was published for."""
    day = day or book.date
    return yields(book, code).latest(day, oldest_foreign(book, day))
