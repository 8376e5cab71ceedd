"""Level-1 prices: today's, and the last one that passed its own day's test."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.base import Days
from funds.rules.securities.markets import Outside, Pick, PriceCheck, QuoteStep
from funds.rules.securities.steps import ExchangeStep, LastPriceStep
from navsite.dates import DAY
from navsite.money import HUNDRED
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.market import Quote
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.market.trading_days import is_russian
from valuation.engine.prices.activity import eligible_venues, main_market
from valuation.engine.prices.priced import Outcome, Priced, from_quote, in_todays_pieces, is_debt
from valuation.engine.prices.quotes import (
    figure,
    has_price,
    quotes_of,
    recent_days,
    require_loaded,
    trading_days_between,
)

EXCHANGE = Phrase("method.exchange", "Exchange price")
LAST_PRICE = Phrase("method.last_price", "Last exchange price")

TAKEN = Phrase("quote.taken", "{field:QuoteField} on {venue:publisher} on {day:date}: {price:n}.")
PICKED = Phrase("quote.picked", "{pick:Pick} of that and {other:n} ({field:QuoteField}): {price:n}.")
HAS_VOLUME = Phrase("quote.has_volume", "The day has volume: {volume:n}.")
WITHIN = Phrase("quote.within", "{check:PriceCheck}: from {low:n} to {high:n}.")
MOVED = Phrase("quote.moved", "It is outside {low:n} to {high:n} ({check:PriceCheck}), so {price:n} is taken.")
ABSENT = Phrase("quote.absent", "{field:QuoteField}: none.", rejects=True)
NO_VOLUME = Phrase("quote.no_volume", "{field:QuoteField} {price:n} is rejected: the day has no volume.", rejects=True)
NO_BOUNDS = Phrase(
    "quote.no_bounds",
    "{field:QuoteField} {price:n} is rejected: the figures for its check ({check:PriceCheck}) are not there.",
    rejects=True,
)
OUTSIDE = Phrase(
    "quote.outside",
    "{field:QuoteField} {price:n} is rejected: it is outside {low:n} to {high:n} ({check:PriceCheck}).",
    rejects=True,
)
CROSSED = Phrase(
    "quote.crossed",
    "{field:QuoteField} {price:n} is rejected: its lower bound, {low:n}, is above its upper, {high:n}.",
    rejects=True,
)
TOO_WIDE = Phrase(
    "quote.too_wide",
    "{field:QuoteField} {price:n} is rejected: the spread, {low:n} to {high:n}, is wider than {widest:n}%.",
    rejects=True,
)
JUDGED_INACTIVE = Phrase("quote.judged_inactive", "Judgement No. {number} declares its market inactive.", rejects=True)
NONE_TODAY = Phrase("quote.none", "There is no level-1 price.", rejects=True)
EARLIER = Phrase("quote.earlier", "The last level-1 price, of {day:date}: {price:n}.")
NONE_RECENT = Phrase("quote.none_recent", "There is no level-1 price in {days} {kind:DayKind}.", rejects=True)
NONE_THIS_MONTH = Phrase("quote.none_this_month", "There is no level-1 price in this calendar month.", rejects=True)
SUPERSEDED = Phrase("quote.superseded", "An expert opinion is later than the last level-1 price.", rejects=True)


class Taken(NamedTuple):
    price: Decimal
    reason: Reason


def _bounds(check: PriceCheck, quote: Quote | None) -> tuple[Decimal | None, Decimal | None]:
    if quote is None:
        return None, None
    if check is PriceCheck.WITHIN_RANGE:
        return quote.low, quote.high
    if check is PriceCheck.WITHIN_SPREAD_OR_CLOSE:
        return quote.bid or quote.close, quote.offer or quote.close
    return quote.bid, quote.offer


def _too_wide(step: QuoteStep, price: Decimal, quote: Quote | None) -> Reason | None:
    if step.widest_spread is None:
        return None
    check = step.check if step.check is PriceCheck.WITHIN_SPREAD_OR_CLOSE else PriceCheck.WITHIN_SPREAD
    low, high = _bounds(check, quote)
    if not low or not high:
        return NO_BOUNDS(field=step.take, price=price, check=check, clause=step.clause)
    if (high - low) * HUNDRED > high * step.widest_spread:
        return TOO_WIDE(field=step.take, price=price, low=low, high=high, widest=step.widest_spread, clause=step.clause)
    return None


def _checked(step: QuoteStep, price: Decimal, quote: Quote | None) -> tuple[Decimal, list[Reason]] | Reason:
    """`price` after the step's check against the day's figures."""
    if refusal := _too_wide(step, price, quote):
        return refusal
    if step.check is PriceCheck.NONE:
        return price, []
    if step.check is PriceCheck.TRADED:
        volume = quote and (quote.value if quote.volume is None else quote.volume)
        if not volume:
            return NO_VOLUME(field=step.take, price=price, clause=step.clause)
        return price, [HAS_VOLUME(volume=volume)]
    low, high = _bounds(step.check, quote)
    if not low or not high:
        return NO_BOUNDS(field=step.take, price=price, check=step.check, clause=step.clause)
    if low > high:
        return CROSSED(field=step.take, price=price, low=low, high=high, clause=step.clause)
    if low <= price <= high:
        return price, [WITHIN(check=step.check, low=low, high=high)]
    handling, edge = (step.below, low) if price < low else (step.above, high)
    if handling is Outside.REJECT:
        return OUTSIDE(field=step.take, price=price, low=low, high=high, check=step.check, clause=step.clause)
    moved = edge if handling is Outside.EDGE else (low + high) / 2
    return moved, [MOVED(check=step.check, low=low, high=high, price=moved)]


def _take(book: Book, security: Security, step: QuoteStep, source: Quote, today: Quote | None) -> Taken | Reason:
    """One step's price from `source`, which may be of an earlier day than the figures that check it."""
    if (first := figure(source, step.take)) is None:
        return ABSENT(field=step.take, clause=step.clause)
    price, details = first, []
    if step.compare_with:
        if (other := figure(source, step.compare_with)) is None:
            return ABSENT(field=step.compare_with, clause=step.clause)
        price = (max if step.pick is Pick.HIGHER else min)(price, other)
        details.append(PICKED(pick=step.pick, other=other, field=step.compare_with, price=price))
    if today and today is not source and today.date == book.date and not is_debt(book, security):
        price, split = in_todays_pieces(book, security.code, price, source.date)
        details += split
    checked = _checked(step, price, today)
    if isinstance(checked, Reason):
        return checked
    shown = {"field": step.take, "venue": source.venue, "day": source.date, "price": first}
    return Taken(checked[0], TAKEN(clause=step.clause, details=details + checked[1], rows=(), **shown))


def _source(book: Book, code: str, venue: str, day: dt.date, traded: dt.date, steps: Sequence[QuoteStep]) -> Quote:
    """The latest day in the look-back that has any of the steps' prices, or else the day itself."""
    quotes, reach = quotes_of(book, code, venue), book.rules.securities.level_1.look_back_days
    for earlier in reversed(recent_days(book, venue, day, reach)) if reach > 1 else ():
        if any(figure(quotes.get(earlier), step.take) for step in steps):
            return quotes[earlier]
    return quotes.get(traded) or Quote(traded, code, venue)


@remembered
def level_one(book: Book, code: str, day: dt.date) -> Priced | Reason:
    """The level-1 price of `day`, for a piece as it is on the NAV date."""
    rules, security = book.rules.securities.level_1, book.securities[code]
    inactive = judgement(book, JudgementKind.MARKET_INACTIVE, security=code)
    if inactive and inactive.starts_on <= day:
        return JUDGED_INACTIVE(number=inactive.id, clause=book.rules.securities.active_market.clause)
    venue, traded, found = main_market(book, security, day)
    reasons = list(found)
    if venue:
        steps = rules.russian_venue if is_russian(book, venue) else rules.foreign_venue
        source, today = _source(book, code, venue, day, traded, steps), quotes_of(book, code, venue).get(traded)
        for step in steps:
            taken = _take(book, security, step, source, today)
            if isinstance(taken, Taken):
                priced = from_quote(book, security, taken.price, traded, 1, EXCHANGE, *reasons, taken.reason)
                currency = security.currency if is_debt(book, security) else source.currency or security.currency
                return priced._replace(venue=venue, currency=currency)
            reasons.append(taken)
    return NONE_TODAY(clause=rules.clause, details=reasons)


def first_day_within(book: Book, limit: Days) -> dt.date:
    """The earliest start from which `limit` has not run out."""
    return _first_day(book, limit.days, limit.working)


@remembered
def _first_day(book: Book, count: int, working: bool) -> dt.date:
    return book.calendar.shift(book.date + DAY, -count - 1) if working else book.date - dt.timedelta(days=count)


def last_level_one(book: Book, security: Security, first: dt.date, last: dt.date) -> Priced | None:
    """The latest level-1 price of the days from `first` through `last`."""
    priced_days = {
        day
        for venue in eligible_venues(book, security)
        for day, quote in quotes_of(book, security.code, venue).items()
        if first <= day <= last and has_price(quote)
    }
    for day in sorted(priced_days, reverse=True):
        if isinstance(found := level_one(book, security.code, day), Priced) and found.date >= first:
            return found
    return None


def earlier(found: Priced, clause: str = "") -> Reason:
    return EARLIER(day=found.date, price=found.quoted, details=found.reasons, clause=clause)


def none_recent(limit: Days, clause: str) -> Reason:
    return NONE_RECENT(days=limit.days, kind=limit.kind, clause=clause)


def by_exchange(book: Book, security: Security, step: ExchangeStep) -> Outcome:
    return level_one(book, security.code, book.date)


def by_last_price(book: Book, security: Security, step: LastPriceStep) -> Outcome:
    venues, first = eligible_venues(book, security), first_day_within(book, step.limit)
    if not venues:
        return None
    if step.same_month:
        first = max(first, book.date.replace(day=1))
    found = last_level_one(book, security, first, book.date - DAY)
    if found is None:
        for venue in venues:
            require_loaded(book, venue, trading_days_between(book, venue, first, book.date))
        return NONE_THIS_MONTH(clause=step.clause) if step.same_month else none_recent(step.limit, step.clause)
    opinion = judgement(book, JudgementKind.EXPERT_PRICE, security=security.code)
    if step.same_month and opinion and opinion.starts_on >= found.date:
        return SUPERSEDED(clause=step.clause)
    return found._replace(level=2, method=LAST_PRICE.code, reasons=(earlier(found, step.clause),))
