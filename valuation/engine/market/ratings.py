"""The ratings in force."""

import datetime as dt

from funds.rules.ratings import WITHDRAWN
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.market import Rating


@remembered
def _by_subject(book: Book) -> dict[str, list[Rating]]:
    known = (row for row in book.inputs.ratings if row.date <= book.date)
    return grouped(sorted(known, key=lambda row: (row.date, row.agency, row.currency)), lambda row: row.subject)


def rating_history(book: Book, subject: str) -> list[Rating]:
    """Oldest first, withdrawals included."""
    return _by_subject(book).get(subject, [])


def current_ratings(book: Book, subject: str, day: dt.date | None = None) -> list[Rating]:
    """Each agency's latest rating, unless it was withdrawn. One with no currency replaces those in any."""
    latest: dict[tuple[str, str], Rating] = {}
    for row in rating_history(book, subject):
        if row.date <= (day or book.date):
            if not row.currency:
                latest = {key: old for key, old in latest.items() if old.agency != row.agency or not old.currency}
            latest[row.agency, row.currency] = row
    return [row for row in latest.values() if row.rating != WITHDRAWN]
