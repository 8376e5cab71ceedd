"""The collateral in force."""

from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.risk import Collateral


@remembered
def _in_force(book: Book) -> dict[tuple[str | None, str | None], list[Collateral]]:
    rows = (
        row for row in book.inputs.collateral if (row.starts_on or book.date) <= book.date <= (row.ends_on or book.date)
    )
    return grouped(rows, lambda row: (row.contract, row.backs))


def pledged(book: Book, contract: str | None, guarantor: str | None = None) -> list[Collateral]:
    """What secures a contract, or one guarantor's guarantee of it."""
    return _in_force(book).get((contract, guarantor), [])
