"""One venue's price of a day: the first in the ruleset's order that passes its check."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.securities.markets import Outside, Pick, PriceCheck, QuoteStep
from navsite.money import HUNDRED
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.facts.market import Quote
from valuation.engine.market.trading_days import is_russian
from valuation.engine.prices.activity import Market
from valuation.engine.prices.priced import Priced, from_quote, in_todays_pieces, is_debt
from valuation.engine.prices.quotes import figure, quotes_of, recent_days

EXCHANGE = Phrase("method.exchange", "Exchange price")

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
    if today and today is not source and not is_debt(book, security):
        price, split = in_todays_pieces(book, security.code, price, source.date, today.date)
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


def price_on(book: Book, security: Security, market: Market, day: dt.date) -> Priced | list[Reason]:
    """Or why there is none. A price from a market that is not active is of level 2."""
    (venue, traded, found, active), rules = market, book.rules.securities.level_1
    reasons, level = list(found), 1 if active else 2
    if not venue:
        return reasons
    steps = rules.russian_venue if is_russian(book, venue) else rules.foreign_venue
    source = _source(book, security.code, venue, day, traded, steps)
    today = quotes_of(book, security.code, venue).get(traded)
    for step in steps:
        taken = _take(book, security, step, source, today)
        if isinstance(taken, Taken):
            priced = from_quote(book, security, taken.price, traded, level, EXCHANGE, *reasons, taken.reason)
            currency = security.currency if is_debt(book, security) else source.currency or security.currency
            return priced._replace(venue=venue, currency=currency)
        reasons.append(taken)
    return reasons
