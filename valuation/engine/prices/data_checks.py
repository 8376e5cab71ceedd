"""Warnings about a held security's market data: what disagrees, has gone quiet, or is missed by the rules."""

import datetime as dt
from collections.abc import Collection, Iterator
from contextlib import suppress
from difflib import get_close_matches

from funds.ledger.securities import Security, SecurityKind
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.bonds import exchange_warnings, is_russian_state
from valuation.engine.book import Book, remembered
from valuation.engine.facts.market import Quote
from valuation.engine.market.trading_days import is_loaded, trading_days
from valuation.engine.prices.activity import eligible_venues
from valuation.engine.prices.classes import class_of
from valuation.engine.prices.quotes import has_results, listed_anywhere, quotes_of, require_covered, venues
from valuation.engine.prices.source_gaps import last_prices, source_doubts

VANISHED = Phrase(
    "market.vanished",
    "The results of {venue:publisher} for {day:date} do not name it. Its ticker may have changed, or it may have been "
    "delisted, converted or redeemed early. If the ticker has changed, enter the new one and load the results again.",
    fix="tickers",
)
HALTED = Phrase(
    "market.halted",
    "It traded on {venue:publisher} every day until {last:date}, and has not since. Trading may be suspended for a "
    "split, a conversion, a redemption or a default.",
    fix="corporate_actions",
)
STRANGE_SOURCE = Phrase(
    "source.strange",
    "It has a price from “{name}”, which the rules do not name, so that price is not used. "
    "Is {source:publisher} meant?",
    fix="prices",
)
STRANGE_VENUE = Phrase(
    "market.strange",
    "It is listed on “{name}”, which the rules do not name, so those quotes are not used. Is {venue:publisher} meant?",
    fix="quotes",
)
NOT_ITS_VENUE = Phrase(
    "market.not_its_venue",
    "It has a quote of {venue:publisher} for {day:date}, and its card does not name that venue. The quote may be "
    "another security's with the same ticker. Withdraw such quotes, or add the venue to the card.",
    fix="quotes",
)
NEVER_QUOTED = Phrase(
    "market.never_quoted",
    "It has no quote of {venue:publisher} and no ticker, so it is valued as unlisted. The exchange's history names "
    "shares and state bonds by ticker, not by ISIN. If it is listed, enter its ticker and load the results again.",
    fix="securities",
)

#: Trading days in a row that make a security's silence worth a word.
_REGULAR = 5


def _traded(quote: Quote | None) -> bool:
    return quote is not None and bool(quote.volume or quote.close if quote.trades is None else quote.trades)


def _quiet(book: Book, security: Security, venue: str) -> Reason | None:
    quotes, [day] = quotes_of(book, security.code, venue), trading_days(book, venue, book.date, 1)
    if _traded(quotes.get(day)) or not is_loaded(book, venue, day) or (security.issue_date or day) > day:
        return None
    require_covered(book, security.code, venue, day, day)

    def regular(dates: Collection[dt.date]) -> bool:
        """It had each loaded day of the run that ends with the last of these."""
        run = trading_days(book, venue, max(dates), _REGULAR)
        return all(date in dates or date < oldest or not is_loaded(book, venue, date) for date in run)

    oldest = trading_days(book, venue, day, 2 * _REGULAR)[0]  # older quotes may not be among the inputs
    named = {date for date, quote in quotes.items() if has_results(quote)}
    if day not in named and (not named or regular(named)):
        return VANISHED(venue=venue, day=day)
    traded = {date for date, quote in quotes.items() if date >= oldest and _traded(quote)}
    return HALTED(venue=venue, last=max(traded)) if len(traded) > 2 and regular(traded) else None


def _identity(book: Book, security: Security) -> Reason | None:
    """Where its card and the home venue's quotes disagree on whether that venue lists it."""
    home = book.rules.securities.home_venue
    if security.venues and home not in security.venues.split() and not security.listing_level:
        [day] = trading_days(book, home, book.date, 1)
        return NOT_ITS_VENUE(venue=home, day=day) if _traded(quotes_of(book, security.code, home).get(day)) else None
    if security.ticker or not security.isin or security.currency != "RUB" or listed_anywhere(book, security):
        return None
    state = security.kind is SecurityKind.BOND and is_russian_state(book, security)
    if state or (security.kind is SecurityKind.SHARE and security.code == security.isin):
        return NEVER_QUOTED(venue=home) if is_loaded(book, home, trading_days(book, home, book.date, 1)[0]) else None
    return None


def _look_alike(name: str, known: Collection[str]) -> str | None:
    """The known name of which this one may be a misspelling."""
    return None if name in known else next(iter(get_close_matches(name, sorted(known), 1, 0.75)), None)


@remembered
def _meant_source(book: Book, name: str) -> str | None:
    return _look_alike(name, {getattr(step, "source", "") for step in book.rules.securities.all_steps()})


@remembered
def _meant_venue(book: Book, name: str) -> str | None:
    return _look_alike(name, venues(book))


def data_warnings(book: Book, security: Security, *, quoted: bool) -> Iterator[Reason]:
    """After its price has been sought. `quoted`: it has a level-1 price."""
    with suppress(Missing):  # that blocks the line, and says so itself
        yield from exchange_warnings(book, security.code)
    if book.inputs.coverage is None:
        return
    yield from source_doubts(book).get(security.code, {}).values()
    for row in last_prices(book).get(security.code, ()):
        if meant := _meant_source(book, row.source):
            yield STRANGE_SOURCE(name=row.source, source=meant)
    for name in listed_anywhere(book, security):
        if meant := _meant_venue(book, name):
            yield STRANGE_VENUE(name=name, venue=meant)
    with suppress(Missing):
        yield from filter(None, [_identity(book, security)])
        if not quoted and any(step.method == "exchange" for step in class_of(book, security).all_steps()):
            yield from filter(None, (_quiet(book, security, venue) for venue in eligible_venues(book, security)))
