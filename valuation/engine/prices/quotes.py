"""A security's quotes, and the venues that list it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from operator import attrgetter

from funds.ledger.securities import Security
from funds.rules.securities.markets import QuoteField, Venue, Window, WindowKind
from navsite.dates import days
from navsite.reasons import Missing, Phrase
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.facts.market import Quote
from valuation.engine.market.trading_days import is_loaded, is_trading, trading_days

NOT_LOADED = Phrase(
    "market.not_loaded",
    "Nothing is loaded from {venue:publisher} for {day:date}, a trading day. Load its results, or "
    "declare it closed on that day.",
    fix="quotes",
)
SOME_NOT_LOADED = Phrase(
    "market.some_not_loaded",
    "Nothing is loaded from {venue:publisher} for some trading days from {first:date} to "
    "{last:date}, so its market cannot be "
    "called inactive. Load their results, or declare it closed on those days.",
    columns=[(N_("Trading day with no data"), "date")],
    fix="quotes",
)
NOT_COVERED = Phrase(
    "market.not_covered",
    "What is loaded from {venue:publisher} does not cover {security} (trading days: {count}, the last on {day:date}). "
    "Load its results, or the files again if it was added after them. If it did not trade, enter a quote with no "
    "trades.",
    columns=[(N_("Trading day with no data"), "date")],
    fix="quotes",
)
NO_BOARD = Phrase(
    "market.no_board",
    "The results of {security} on the board {board}, lately its busiest, are not loaded for {day:date}. Load them: "
    "a quieter board does not stand in for it. If that board has closed, enter the day as a loaded trading day.",
    fix="quotes",
)

_NONE: Mapping[dt.date, Quote] = {}


@remembered
def _index(book: Book) -> dict[tuple[str, str], dict[dt.date, Quote]]:
    index: dict[tuple[str, str], dict[dt.date, Quote]] = defaultdict(dict)
    for quote in book.inputs.quotes:
        if quote.date <= book.date:
            index[quote.security, quote.venue][quote.date] = quote
    return index


def quotes_of(book: Book, code: str, venue: str) -> Mapping[dt.date, Quote]:
    return _index(book).get((code, venue), _NONE)


@remembered
def venues(book: Book) -> dict[str, Venue]:
    return {venue.code: venue for venue in book.rules.securities.venues}


@remembered
def _listings(book: Book) -> dict[str, tuple[str, ...]]:
    listings: dict[str, tuple[str, ...]] = {}
    for code, venue in dict.fromkeys((*_index(book), *map(attrgetter("security", "venue"), book.inputs.listings))):
        listings[code] = (*listings.get(code, ()), venue)
    return listings


def listed_anywhere(book: Book, security: Security) -> list[str]:
    """The venues that list the security, whether or not the ruleset names them."""
    return _listed(book, _listings(book).get(security.code, ()), security.venues, bool(security.listing_level))[0]


def listed_on(book: Book, security: Security) -> list[str]:
    """Those of the ruleset's venues that list the security."""
    return _listed(book, _listings(book).get(security.code, ()), security.venues, bool(security.listing_level))[1]


@remembered
def _listed(book: Book, quoted_on: tuple[str, ...], entered: str, at_home: bool) -> tuple[list[str], list[str]]:
    home = [book.rules.securities.home_venue] if at_home else []
    found = sorted({*quoted_on, *entered.split(), *home})
    return found, [venue for venue in found if venue in venues(book)]


def figure(quote: Quote | None, field: QuoteField) -> Decimal | None:
    """One of a day's prices. A zero is no price."""
    if quote is None:
        return None
    if field is QuoteField.MID:
        return (quote.bid + quote.offer) / 2 if quote.bid and quote.offer else None
    return getattr(quote, field) or None


def has_price(quote: Quote | None) -> bool:
    if quote is None:
        return False
    return bool(quote.close or quote.waprice or quote.market_price2 or quote.bid or quote.offer or quote.clearing_price)


def has_results(quote: Quote | None) -> bool:
    """As against only a bid and an offer, or only negotiated deals. A row with no figure at all says “no trades”."""
    if quote is None:
        return False
    if quote.trades is not None or quote.close or quote.waprice or quote.market_price2 or quote.clearing_price:
        return True
    return quote.volume is not None or all(each is None for each in (quote.bid, quote.offer, quote.negotiated_trades))


@remembered
def trading_days_between(book: Book, venue: str, first: dt.date, last: dt.date) -> tuple[dt.date, ...]:
    return tuple(day for day in days(first, last) if is_trading(book, venue, day))


def recent_days(book: Book, venue: str, day: dt.date, count: int) -> tuple[dt.date, ...]:
    """The trading days among the `count` calendar days that end with `day`, oldest first."""
    return trading_days_between(book, venue, day - dt.timedelta(days=count - 1), day)


def window_days(book: Book, venue: str, day: dt.date, window: Window) -> tuple[dt.date, ...]:
    return (trading_days if window.kind is WindowKind.TRADING else recent_days)(book, venue, day, window.days)


@remembered
def _gaps(book: Book, venue: str, needed: tuple[dt.date, ...]) -> list[dt.date]:
    return [day for day in needed if not is_loaded(book, venue, day)]


@remembered
def _unloaded(book: Book) -> dict[tuple[str, str], tuple[dt.date, ...]]:
    rows = book.inputs.coverage.unloaded if book.inputs.coverage else ()
    return {(row.security, row.venue): row.dates for row in rows}


def require_covered(book: Book, code: str, venue: str, first: dt.date, last: dt.date) -> None:
    """A day whose files were about other securities is not a quiet day."""
    unloaded = _unloaded(book).get((code, venue), ())
    if gaps := [day for day in unloaded if first <= day <= last and is_trading(book, venue, day)]:
        for row in book.inputs.coverage.missing_boards if book.inputs.coverage else ():
            if (row.security, row.date) == (code, gaps[-1]):
                raise Missing(NO_BOARD(security=code, board=row.board, day=row.date))
        rows = [(day,) for day in gaps]
        raise Missing(NOT_COVERED(venue=venue, security=code, count=len(gaps), day=gaps[-1], rows=rows))


def require_loaded(book: Book, venue: str, needed: Iterable[dt.date], code: str = "") -> None:
    """Nor is a trading day with no data at all. `needed` is a run of trading days, for the security `code`."""
    gaps = _gaps(book, venue, wanted := tuple(needed))
    if len(gaps) == 1:
        raise Missing(NOT_LOADED(venue=venue, day=gaps[0]))
    if gaps:
        raise Missing(SOME_NOT_LOADED(venue=venue, first=gaps[0], last=gaps[-1], rows=[(day,) for day in gaps]))
    if wanted:
        require_covered(book, code, venue, wanted[0], wanted[-1])
