"""The exchange's prices of futures and options."""

import datetime as dt
from collections.abc import Iterable

from funds.ledger.securities import Security
from funds.rules.securities.steps import ClearingStep
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.facts.market import Quote
from valuation.engine.prices.activity import main_market, session
from valuation.engine.prices.price_order import EXCHANGE
from valuation.engine.prices.priced import Outcome, from_quote
from valuation.engine.prices.quotes import listed_anywhere, quotes_of, require_loaded

CLOSE = Phrase("derivative.close", "The close on {venue:publisher} on {day:date}: {price:n}.")
CLEARING = Phrase(
    "derivative.clearing", "There is no close. The clearing price on {venue:publisher} on {day:date}: {price:n}."
)
NO_PRICE = Phrase(
    "derivative.no_price", "There is no close or clearing price from {first:date} on.", rejects=True, fix="quotes"
)
INACTIVE = Phrase("derivative.inactive", "It has no active market.", rejects=True)


def first_searched(book: Book) -> dt.date:
    return book.date - dt.timedelta(days=book.rules.securities.derivatives.within_days - 1)


def latest_first(book: Book, security: Security, venues: Iterable[str]) -> list[Quote]:
    first = first_searched(book)
    rows = (row for venue in venues for row in quotes_of(book, security.code, venue).values() if row.date >= first)
    return sorted(rows, key=lambda row: row.date, reverse=True)


def by_clearing(book: Book, security: Security, step: ClearingStep) -> Outcome:
    if not security.kind.derivative:
        return None
    reasons: tuple[Reason, ...] = ()
    venues, traded = listed_anywhere(book, security), book.date
    if step.tests_activity and (security.deliverable or security.unmargined):
        venue, traded, reasons, active = main_market(book, security, book.date)
        if not (venue and active):
            return INACTIVE(clause=step.clause, details=reasons)
        venues = [venue]
    elif venues:
        traded, open_ = session(book, book.date, *venues)
        for venue in open_:
            require_loaded(book, venue, [traded], security.code)
    for row in latest_first(book, security, venues):
        if (price := row.close or row.clearing_price) is not None:
            taken = (CLOSE if row.close else CLEARING)(venue=row.venue, day=row.date, price=price, clause=step.clause)
            level = 1 if row.date == traded else 2
            return from_quote(book, security, price, row.date, level, EXCHANGE, *reasons, taken)
    return NO_PRICE(first=first_searched(book), clause=step.clause)
