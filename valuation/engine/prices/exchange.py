"""Exchange prices: today's, the last one that passed its own day's test, and the most advantageous market's."""

import datetime as dt

from funds.ledger.securities import Security
from funds.rules.base import Days
from funds.rules.securities.steps import BestMarketStep, ExchangeStep, LastPriceStep
from navsite.dates import DAY, month_end
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.market import Quote
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.market import fx
from valuation.engine.prices.activity import Market, eligible_venues, main_market, session
from valuation.engine.prices.price_order import price_on
from valuation.engine.prices.priced import Outcome, Priced
from valuation.engine.prices.quotes import (
    has_price,
    quotes_of,
    require_covered,
    require_loaded,
    trading_days_between,
    window_days,
)

BEST_MARKET = Phrase("method.best_market", "Price of the most advantageous market")
LAST_PRICE = Phrase("method.last_price", "Last exchange price")

NONE_TODAY = Phrase("quote.none", "There is no level-1 price.", rejects=True)
EARLIER = Phrase("quote.earlier", "The last level-1 price, of {day:date}: {price:n}.")
NONE_RECENT = Phrase("quote.none_recent", "There is no level-1 price in {days} {kind:DayKind}.", rejects=True)
NONE_THIS_MONTH = Phrase("quote.none_this_month", "There is no level-1 price in this calendar month.", rejects=True)
MONTH_END = Phrase(
    "quote.month_end", "On the month's last day an earlier exchange price no longer holds.", rejects=True
)
HIGHEST = Phrase(
    "quote.highest",
    "No venue discloses volumes, so the one with trades on the date and the highest price is taken: {venue:publisher}.",
    columns=[(N_("Venue"), ""), (N_("Price"), "n"), (N_("Currency"), "")],
)
SUPERSEDED = Phrase("quote.superseded", "An expert opinion is later than the last level-1 price.", rejects=True)


@remembered
def level_one(book: Book, code: str, day: dt.date) -> Priced | Reason:
    """The level-1 price of `day`, for a piece as it is on the NAV date."""
    security = book.securities[code]
    found = price_on(book, security, main_market(book, security, day), day)
    return (
        found if isinstance(found, Priced) else NONE_TODAY(clause=book.rules.securities.level_1.clause, details=found)
    )


def first_day_within(book: Book, limit: Days) -> dt.date:
    """The earliest start from which `limit` has not run out."""
    return _first_day(book, limit.days, limit.working)


@remembered
def _first_day(book: Book, count: int, working: bool) -> dt.date:
    return book.calendar.shift(book.date + DAY, -count - 1) if working else book.date - dt.timedelta(days=count)


def last_level_one(book: Book, security: Security, first: dt.date, last: dt.date) -> Priced | None:
    """The latest level-1 price of the days from `first` through `last`."""
    venues = eligible_venues(book, security)
    priced_days = {
        day
        for venue in venues
        for day, quote in quotes_of(book, security.code, venue).items()
        if first <= day <= last and has_price(quote)
    }
    tried = (level_one(book, security.code, day) for day in sorted(priced_days, reverse=True))
    found = next((each for each in tried if isinstance(each, Priced) and each.date >= first), None)
    for venue in venues:
        require_covered(book, security.code, venue, found.date if found else first, last)
    return found


def earlier(found: Priced, clause: str = "") -> Reason:
    return EARLIER(day=found.date, price=found.quoted, details=found.reasons, clause=clause)


def none_recent(limit: Days, clause: str) -> Reason:
    return NONE_RECENT(days=limit.days, kind=limit.kind, clause=clause)


def by_exchange(book: Book, security: Security, step: ExchangeStep) -> Outcome:
    return level_one(book, security.code, book.date)


def _hides_volumes(book: Book, security: Security, venue: str) -> bool:
    window = window_days(book, venue, book.date, book.rules.securities.main_venue.window)
    rows = filter(None, map(quotes_of(book, security.code, venue).get, window))
    return all(row.volume is None and row.value is None for row in rows)


def _had_trades(quote: Quote | None) -> bool:
    return quote is not None and bool(quote.high or quote.waprice if quote.trades is None else quote.trades)


def by_best_market(book: Book, security: Security, step: BestMarketStep) -> Outcome:
    if not (venues := eligible_venues(book, security)):
        return None
    day, open_ = session(book, book.date, *venues)
    traded = [venue for venue in open_ if _had_trades(quotes_of(book, security.code, venue).get(day))]
    if not traded or not all(_hides_volumes(book, security, venue) for venue in venues):
        return None
    if judgement(book, JudgementKind.MARKET_INACTIVE, security=security.code):
        return None
    tried = (price_on(book, security, Market(venue, day, (), active=False), book.date) for venue in traded)
    if not (prices := [found for found in tried if isinstance(found, Priced)]):
        return None
    best = max(prices, key=lambda found: found.clean * fx.rate(book, found.currency).value)
    rows = [(found.venue, found.quoted, found.currency) for found in prices]
    return best.after([HIGHEST(venue=best.venue, rows=rows, clause=step.clause)])._replace(method=BEST_MARKET.code)


def by_last_price(book: Book, security: Security, step: LastPriceStep) -> Outcome:
    venues, first = eligible_venues(book, security), first_day_within(book, step.limit)
    if not venues:
        return None
    if step.ends_at_month_end and book.date == month_end(book.date):
        return MONTH_END(clause=step.clause)
    if step.same_month:
        first = max(first, book.date.replace(day=1))
    found = last_level_one(book, security, first, book.date - DAY)
    if found is None:
        for venue in venues:
            require_loaded(book, venue, trading_days_between(book, venue, first, book.date), security.code)
        return NONE_THIS_MONTH(clause=step.clause) if step.same_month else none_recent(step.limit, step.clause)
    opinion = judgement(book, JudgementKind.EXPERT_PRICE, security=security.code)
    if step.same_month and opinion and opinion.starts_on >= found.date:
        return SUPERSEDED(clause=step.clause)
    return found._replace(level=2, method=LAST_PRICE.code, reasons=(earlier(found, step.clause),))
