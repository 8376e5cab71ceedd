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
    """Each agency's latest rating of a counterparty or security, unless it was withdrawn."""
    latest = {
        (row.agency, row.currency): row for row in rating_history(book, subject) if row.date <= (day or book.date)
    }
    return [row for row in latest.values() if row.rating != WITHDRAWN]
