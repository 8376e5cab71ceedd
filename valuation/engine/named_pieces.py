"""Securities that a contract or a pledge names by their number, which corporate actions change."""

import datetime as dt
from decimal import Decimal

from funds.ledger.holdings import became
from navsite.money import total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.prices import worth

BECAME = Phrase("pieces.became", "The {quantity:n} pieces named on {day:date} have become {now:n} of “{security}”.")


def pieces_now(book: Book, code: str, quantity: Decimal, since: dt.date) -> dict[str, Decimal]:
    return became(code, quantity, since, book.date, book.inputs.corporate_actions)


def worth_since(book: Book, code: str, quantity: Decimal, since: dt.date) -> tuple[Decimal, tuple[Reason, ...]]:
    """In roubles."""
    pieces = pieces_now(book, code, quantity, since)
    valued = [worth(book, each, now) for each, now in pieces.items()]
    turned = [
        BECAME(quantity=quantity, day=since, now=now, security=book.securities[each].name)
        for each, now in pieces.items()
        if (each, now) != (code, quantity)
    ]
    return total(value for value, _ in valued), (*turned, *(reason for _, reasons in valued for reason in reasons))
