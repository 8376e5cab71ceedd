"""What the loaded market data say nothing about."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence

from funds.ledger.securities import Security, SecurityKind
from valuation.engine.bonds import is_russian_state
from valuation.engine.book import Book, grouped
from valuation.engine.facts.market import Coverage, LastPrice, Listing, SourceLoaded, Unloaded
from valuation.engine.needs import Needs
from valuation.engine.prices.quotes import has_results, listed_anywhere, quotes_of
from valuation.market.publishers.boards import VENUE
from valuation.market.sources import priced_days
from valuation.market.venues import whole_days
from valuation.nav.gather.exchange_files import files_of, names_on
from valuation.nav.gather.scope import Scope

#: A source that priced a security this lately is expected to go on. It spans the gap between quarterly NAVs.
EXPECTED_DAYS = 100
#: A source with any price this lately is in use.
IN_USE_DAYS = 14

#: Where to expect a security that no file has named.
_USUAL_BOARDS = {
    **{kind: {"TQBR"} for kind in (SecurityKind.SHARE, SecurityKind.RECEIPT)},
    **{kind: {"TQIF", "TQTF"} for kind in (SecurityKind.FUND_UNIT, SecurityKind.MORTGAGE_CERTIFICATE)},
    SecurityKind.BOND: {"TQCB"},
}


def _usual_boards(book: Book, security: Security) -> set[str]:
    state = security.kind is SecurityKind.BOND and is_russian_state(book, security) and security.currency == "RUB"
    return {"TQOB"} if state else _USUAL_BOARDS.get(security.kind, set())


def passed_over(scope: Scope, book: Book, codes: set[str], quoted: Sequence[Listing], days_back: int) -> list[Listing]:
    """The exchange lists what its files name, even if they were loaded before the books had it and gave it no quote."""
    unquoted = (
        book.securities[code] for code in sorted(codes - {row.security for row in quoted if row.venue == VENUE})
    )
    return [
        Listing(row.code, VENUE)
        for row in unquoted
        if row.kind in _USUAL_BOARDS and not row.venues and (row.currency == "RUB" or row.kind is SecurityKind.BOND)
        if any(found.boards_naming(names_on(scope, row, day)) for day, found in files_of(scope, days_back).items())
    ]


def _by_files(scope: Scope, book: Book, code: str, absent: list[dt.date], days_back: int) -> dict[dt.date, bool]:
    """For the days that the exchange's files settle: whether they show that it did not trade.

    A file that names it and gave it no quote was loaded before the books knew it by that name.
    """
    security, files = book.securities[code], files_of(scope, days_back)
    named_on = {day: found.boards_naming(names_on(scope, security, day)) for day, found in files.items()}
    boards = next(filter(None, reversed(named_on.values())), None) or _usual_boards(book, security)
    return {
        day: not named_on[day] for day in absent if day in files and (named_on[day] or boards & files[day].whole_boards)
    }


def _unloaded(
    scope: Scope, book: Book, since: Mapping[str, dt.date], days_back: int, loaded: Sequence[tuple[str, dt.date]]
) -> Iterator[Unloaded]:
    days = grouped(book.inputs.venue_days, lambda row: row.venue)
    for code in sorted(since):
        security = book.securities[code]
        start = max(since[code], security.issue_date or dt.date.min)
        for venue in listed_anywhere(book, security):
            quotes = quotes_of(book, code, venue)
            dates = (row.date for row in days.get(venue, ()))
            if not (absent := [day for day in dates if day >= start and not has_results(quotes.get(day))]):
                continue
            idle = _by_files(scope, book, code, absent, days_back) if venue == VENUE else {}
            whole = set()
            if len(idle) < len(absent):
                whole = scope.shelf.once(("whole days", days_back, *days), lambda: whole_days(loaded))
            if gaps := tuple(day for day in absent if not idle.get(day, (venue, day) in whole)):
                yield Unloaded(code, venue, gaps)


def _priced_days(scope: Scope, codes: set[str], need: Needs) -> dict[str, list[tuple[str, dt.date]]]:
    """By security; under a blank, the days of the sources themselves."""
    shelf = scope.shelf
    read: dict[str, list[tuple[str, dt.date]]] = shelf.once(("priced days", *sorted(need.prices)), dict)
    if unread := [code for code in codes if code not in read]:
        sources = () if "" in read else need.prices
        read.update({code: [] for code in (*unread, *({""} - read.keys()))})
        oldest, recent = (shelf.first - dt.timedelta(days) for days in (EXPECTED_DAYS, IN_USE_DAYS))
        for code, source, day in priced_days(unread, sources, oldest, recent, shelf.first, shelf.through):
            read[code].append((source, day))
    return read


def coverage(
    scope: Scope, book: Book, since: Mapping[str, dt.date], need: Needs, loaded: Sequence[tuple[str, dt.date]]
) -> Coverage:
    """`since` has each priced security, with the day from which `book` holds its quotes.

    `loaded` has the venues' days with any data, for the whole run of dates.
    """
    if not since:
        return Coverage()
    days, oldest = _priced_days(scope, set(since), need), scope.back(EXPECTED_DAYS)
    last = {(code, source): day for code in sorted(since) for source, day in days[code] if oldest <= day <= scope.date}
    files = files_of(scope, need.long) if scope.rules.securities.active_market.negotiated_deals else {}
    return Coverage(
        without_negotiated=tuple(day for day, found in files.items() if not found.has_negotiated),
        unloaded=tuple(_unloaded(scope, book, since, need.long, loaded)),
        last_prices=tuple(LastPrice(*key, day) for key, day in last.items()),
        source_days=tuple(SourceLoaded(*row) for row in days[""] if scope.back(IN_USE_DAYS) <= row[1] <= scope.date),
    )
