"""The fair prices of securities. `chain` tries the ruleset's methods in order; the other modules are the methods."""

from decimal import Decimal

from navsite.reasons import Reason
from valuation.engine.book import Book
from valuation.engine.prices.amounts import amount_of
from valuation.engine.prices.chain import price_of
from valuation.engine.prices.exchange import level_one
from valuation.engine.prices.priced import Priced

__all__ = ["Priced", "level_one_price", "price_of", "worth"]


def level_one_price(book: Book, code: str) -> Priced | None:
    found = level_one(book, code, book.date)
    return found if isinstance(found, Priced) else None


def worth(book: Book, code: str, quantity: Decimal) -> tuple[Decimal, tuple[Reason, ...]]:
    """The fair value of a quantity of any security, accrued coupon included, in roubles; and the working."""
    priced = price_of(book, code)
    found = amount_of(book, book.securities[code], priced, quantity, book.date)
    return found.value, (*priced.reasons, *found.reasons)
