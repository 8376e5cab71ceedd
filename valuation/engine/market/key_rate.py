"""The Bank of Russia's key rate."""

import datetime as dt
from bisect import bisect_right
from decimal import Decimal
from itertools import pairwise

from navsite.money import ZERO
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, remembered
from valuation.engine.facts.market import KeyRate

NO_KEY_RATE = Phrase("key_rate.missing", "No key rate in force on {day:date} is loaded.", fix="key_rate")


@remembered
def history(book: Book) -> list[KeyRate]:
    """Oldest first, up to the NAV date."""
    return sorted((row for row in book.inputs.key_rate if row.date <= book.date), key=lambda row: row.date)


def key_rate(book: Book, day: dt.date) -> Decimal:
    rows = history(book)
    position = bisect_right(rows, day, key=lambda row: row.date)
    if not position:
        raise Missing(NO_KEY_RATE(day=day))
    return rows[position - 1].rate


def largest_step(book: Book, after: dt.date) -> tuple[Decimal, dt.date | None]:
    """The key rate's largest single move since a day, in points, and when it was."""
    key_rate(book, after)
    steps = ((abs(row.rate - before.rate), row.date) for before, row in pairwise(history(book)) if row.date > after)
    return max(steps, default=(ZERO, None))
