"""What the exchange's files call a security, and which stored quotes from them are not its day's results."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import Count
from django.db.models.functions import Concat

from funds import models
from funds.ledger.securities import Security
from valuation.engine.book import Book
from valuation.engine.facts.market import MissingBoard
from valuation.market.board_days import Files, files_by_day
from valuation.market.models import Quote, Ticker
from valuation.market.publishers.boards import VENUE
from valuation.market.publishers.known import Renamed
from valuation.market.venues import whole_days
from valuation.nav.gather.scope import Scope

#: For so long after it last gave the quote, a board is expected in each day's files.
BOARD_EXPECTED = dt.timedelta(days=14)


class SetAside(NamedTuple):
    #: By security and day: quotes that count as not loaded.
    quotes: set[tuple[str, dt.date]]
    #: The cause, for those of a quieter board.
    boards: list[MissingBoard]


def files_of(scope: Scope, days_back: int) -> dict[dt.date, Files]:
    shelf, first, oldest = scope.shelf, scope.shelf.first - dt.timedelta(days_back), scope.back(days_back)
    stored = shelf.once(("board days", first), lambda: files_by_day(first, shelf.through))
    return {day: found for day, found in stored.items() if oldest <= day <= scope.date}


def _dated(scope: Scope) -> dict[str, list[Renamed]]:
    def read() -> dict[str, list[Renamed]]:
        found = defaultdict(list)
        rows = Ticker.objects.filter(venue=VENUE).values_list("security__code", "ticker", "since", "until")
        for code, ticker, since, until in rows:
            found[code].append(Renamed(code, ticker.upper(), since, until))
        return found

    return scope.shelf.once("tickers", read)


def _holders(scope: Scope) -> dict[str, list[Renamed]]:
    """The same, by ticker."""

    def sort() -> dict[str, list[Renamed]]:
        found = defaultdict(list)
        for row in (row for rows in _dated(scope).values() for row in rows):
            found[row.ticker].append(row)
        return found

    return scope.shelf.once("holders of tickers", sort)


def _on_card(security: Security) -> str:
    return (security.ticker or security.code).upper()


def _ruled_out(scope: Scope, code: str, ticker: str, day: dt.date) -> bool:
    """Whether the dated tickers give it another on that day, or give this one to other days or another security."""
    own = _dated(scope).get(code, ())
    if any(row.ticker == ticker and row.holds_on(day) for row in own):
        return False
    taken = any(row.holds_on(day) for row in _holders(scope).get(ticker, ()))
    return taken or any(row.holds_on(day) or row.ticker == ticker for row in own)


def names_on(scope: Scope, security: Security, day: dt.date) -> set[str]:
    """What the exchange's files may call it on a day."""
    tickers = {_on_card(security), *(row.ticker for row in _dated(scope).get(security.code, ()))}
    names = {ticker for ticker in tickers if not _ruled_out(scope, security.code, ticker, day)}
    return names | {security.isin.upper()} if security.isin else names


def _renamed_cards() -> set[str]:
    versions = models.Security.history.values("id").annotate(names=Count(Concat("code", "ticker"), distinct=True))
    changed = versions.filter(names__gt=1).order_by().values("id")
    return set(models.Security.objects.filter(pk__in=changed).values_list("code", flat=True))


def _origins(scope: Scope, codes: set[str], days_back: int) -> dict[str, list[Any]]:
    """The day, board and ticker of each quote that a file gave, oldest first."""
    first = scope.shelf.first - dt.timedelta(days_back)
    read: dict[str, list[Any]] = scope.shelf.once(("origins of quotes", first), dict)
    if unread := codes - read.keys():
        read.update({code: [] for code in unread})
        quotes = Quote.current().filter(security__code__in=unread, venue=VENUE).exclude(board="")
        quotes = quotes.filter(date__range=(first, scope.shelf.through)).order_by("date")
        for row in quotes.values_list("security__code", "date", "board", "published_as", "trades", named=True):
            read[row.security__code].append(row)
    return read


def _is_anothers(scope: Scope, security: Security, quote: Any, files: Files) -> bool:
    """A ticker changed on the card may be a renaming, unless that day's files have a row under the new one."""
    names = names_on(scope, security, quote.date)
    if not quote.published_as or quote.published_as in names:
        return False
    return _ruled_out(scope, security.code, quote.published_as, quote.date) or bool(files.boards_naming(names))


def _missing_boards(code: str, quotes: list[Any], files: dict[dt.date, Files]) -> Iterator[MissingBoard]:
    """The days that have a board which was lately the quieter, and lack the one which was the busier."""
    busiest, quieter = None, set[str]()
    for quote in quotes:
        named = files[quote.date].boards_naming({quote.published_as})
        expected = busiest and quote.board in quieter and quote.date - busiest.date <= BOARD_EXPECTED
        if busiest and expected and busiest.board not in named | files[quote.date].whole_boards:
            yield MissingBoard(code, quote.date, busiest.board)
        elif quote.trades:
            busiest, quieter = quote, named - {quote.board}


def set_aside(scope: Scope, book: Book, codes: set[str], days_back: int) -> SetAside:
    """Quotes taken under a ticker that has since proved another's, or from a quiet board for want of the busy one."""
    found = SetAside(set(), [])
    if not codes or not (files := files_of(scope, days_back)):
        return found
    renamed = _dated(scope).keys() | scope.shelf.once("renamed cards", _renamed_cards)
    doubtful = _holders(scope).keys() | {name for each in files.values() for name in each.on_several_boards}
    securities = [book.securities[code] for code in sorted(codes)]
    securities = [row for row in securities if row.code in renamed or doubtful & {_on_card(row), row.isin.upper()}]
    origins, boards = _origins(scope, {row.code for row in securities}, days_back), list[MissingBoard]()
    for security in securities:
        own = []
        for quote in (quote for quote in origins[security.code] if quote.date in files):
            if _is_anothers(scope, security, quote, files[quote.date]):
                found.quotes.add((security.code, quote.date))
            else:
                own.append(quote)
        boards += _missing_boards(security.code, own, files)
    whole = whole_days(sorted({(VENUE, row.date) for row in boards})) if boards else set()
    found.boards.extend(row for row in boards if (VENUE, row.date) not in whole)
    found.quotes.update((row.security, row.date) for row in found.boards)
    return found
