"""A venue's trading days: working days (Monday to Friday abroad), and days it has quotes for, less closures."""

import datetime as dt

from navsite.dates import DAY
from valuation.engine.book import Book, remembered


@remembered
def _loaded(book: Book) -> frozenset[tuple[str, dt.date]]:
    return frozenset((row.venue, row.date) for row in book.inputs.venue_days if row.date <= book.date)


@remembered
def _closed(book: Book) -> frozenset[tuple[str, dt.date]]:
    return frozenset((row.venue, row.date) for row in book.inputs.venue_closures)


def is_loaded(book: Book, venue: str, day: dt.date) -> bool:
    """Whether anything at all was loaded from the venue for the day."""
    return (venue, day) in _loaded(book)


@remembered
def is_russian(book: Book, venue: str) -> bool:
    return any(row.code == venue and row.russian for row in book.rules.securities.venues)


def is_regular(book: Book, venue: str, day: dt.date) -> bool:
    """Whether the venue was due to be open, whatever was loaded."""
    if (venue, day) in _closed(book):
        return False
    return book.calendar.is_working(day) if is_russian(book, venue) else day.weekday() < 5


@remembered
def is_trading(book: Book, venue: str, day: dt.date) -> bool:
    return (venue, day) not in _closed(book) and (is_loaded(book, venue, day) or is_regular(book, venue, day))


@remembered
def trading_days(book: Book, venue: str, through: dt.date, count: int) -> tuple[dt.date, ...]:
    """The last `count` trading days on or before `through`, oldest first."""
    found: list[dt.date] = []
    while len(found) < count:
        if is_trading(book, venue, through):
            found.append(through)
        through -= DAY
    return tuple(reversed(found))


@remembered
def last_regular_day(book: Book, venue: str, day: dt.date) -> dt.date:
    """Curves and indices are published for regular days, and not for a weekend session."""
    while not is_regular(book, venue, day):
        day -= DAY
    return day
