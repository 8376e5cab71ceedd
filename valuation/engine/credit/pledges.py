"""The collateral in force, and the clearing house's discounts on securities."""

import datetime as dt

from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.market import Haircut
from valuation.engine.facts.risk import Collateral

#: The clearing house publishes its discounts daily. One older than this is no longer taken to hold.
HAIRCUT_DAYS = 31


@remembered
def _in_force(book: Book) -> dict[str | None, list[Collateral]]:
    rows = (
        row for row in book.inputs.collateral if (row.starts_on or book.date) <= book.date <= (row.ends_on or book.date)
    )
    return grouped(rows, lambda row: row.contract)


def in_force_on(book: Book, contract: str | None) -> list[Collateral]:
    """All of a contract's collateral, whatever it secures."""
    return _in_force(book).get(contract, [])


def pledged(book: Book, contract: str | None, guarantor: str | None = None) -> list[Collateral]:
    """What secures a contract, or one guarantor's guarantee of it."""
    return [row for row in in_force_on(book, contract) if row.backs == guarantor]


@remembered
def haircuts(book: Book) -> dict[str | None, Haircut]:
    """The latest of each security."""
    oldest = book.date - dt.timedelta(HAIRCUT_DAYS)
    recent = (row for row in book.inputs.haircuts if oldest <= row.date <= book.date)
    return {row.security: row for row in sorted(recent, key=lambda row: row.date)}
