"""Why a price that follows the rules may still be out of step with the holding."""

from collections.abc import Iterator

from funds.ledger.securities import Dividend, Security
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.prices.new_issues import CONVERSION, NOT_MOVED
from valuation.engine.prices.priced import Priced

WITH_DIVIDEND = Phrase(
    "security.with_dividend",
    "Its price comes from {quoted:date}, before the dividend of {day:date}, and the rules do not lower it. "
    "The NAV may count that dividend twice: {amount:n} {currency:currency} a piece.",
    fix="prices",
)


@remembered
def _dividends(book: Book) -> dict[str, list[Dividend]]:
    return grouped((row for row in book.inputs.dividends if row.record_date <= book.date), lambda row: row.security)


def price_doubts(book: Book, security: Security, priced: Priced) -> Iterator[Reason]:
    if priced.method == CONVERSION.code:
        yield from (reason for reason in priced.reasons if reason.code == NOT_MOVED.code)
    quoted = priced.quoted_on or priced.date
    for row in _dividends(book).get(security.code, ()) if priced.level == 2 else ():
        if quoted < (row.ex_date or row.record_date) <= book.date:
            yield WITH_DIVIDEND(quoted=quoted, day=row.record_date, amount=row.amount, currency=row.currency)
