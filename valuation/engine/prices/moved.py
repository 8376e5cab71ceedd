"""A share's last price moved with the market: by CAPM, or in step with an index."""

import datetime as dt
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.securities.markets import Venue
from funds.rules.securities.steps import CapmStep, IndexStep
from navsite.dates import DAY
from navsite.money import HUNDRED, r8, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.facts.history import CarriedPrice
from valuation.engine.market import fx
from valuation.engine.market.curve import zero_rate
from valuation.engine.market.series import Point, closes, oldest_foreign, reference_rate
from valuation.engine.market.trading_days import is_russian, last_regular_day, trading_days
from valuation.engine.prices.activity import eligible_venues
from valuation.engine.prices.exchange import earlier, first_day_within, last_level_one, none_recent
from valuation.engine.prices.priced import (
    Outcome,
    Priced,
    assets_left,
    from_quote,
    has_russian_issuer,
    is_debt,
    split_ratio,
)
from valuation.engine.prices.quotes import quotes_of, venues

CAPM = Phrase("method.capm", "CAPM")
INDEX = Phrase("method.index", "Last price moved with the index")

CARRIED = Phrase("moved.carried", "The price in this fund's NAV of {day:date}: {price:n}.")
MARKET = Phrase("moved.market", "The index {code} went from {then:n6} on {start:date} to {now:n6} on {end:date}.")
IN_CURRENCY = Phrase("moved.in_currency", "The index is converted from {index} to {currency} at each day's rates.")
BY_INDEX = Phrase("moved.by_index", "{start:n} × {now:n6} / {then:n6} = {price:n}.")
ZERO_RATE = Phrase("moved.zero_rate", "Risk-free rate: the one-year zero-coupon yield, {rate:n}%.")
FOREIGN_RATE = Phrase("moved.foreign_rate", "Risk-free rate: {code} of {day:date}, {rate:n}%.")
BETA = Phrase(
    "moved.beta",
    "β = covariance of the returns / variance of the index's = {beta:n}, from closes on {venue:publisher}.",
    columns=[(N_("Date"), "date"), (N_("Closing price"), "n8"), (N_("Index"), "n6")],
)
BY_CAPM = Phrase(
    "moved.by_capm",
    "Rf′ = {rate:n}% / 365 × {days} = {free:n10}; Rm = {market:n10}; "
    "{start:n} × (1 + Rf′ + β × (Rm − Rf′)) = {price:n}.",
)
NO_INDEX = Phrase("moved.no_index", "The ruleset names no index for {venue:publisher}.", rejects=True)
NO_BETA = Phrase(
    "moved.no_beta",
    "β cannot be worked out from {count} closes in {days} trading days on {venue:publisher}.",
    rejects=True,
)
NOT_POSITIVE = Phrase("moved.not_positive", "The model gives {price:n}, which is no price.", rejects=True)

#: How far back a missing index value looks for the last one.
REPEAT = dt.timedelta(days=14)


class Index(NamedTuple):
    """A venue's index, in the currency of the price that it moves."""

    book: Book
    code: str
    convert: tuple[str, str] | None

    def on(self, day: dt.date, oldest: dt.date | None = None) -> Point:
        date, value = closes(self.book, self.code).latest(day, oldest or day - REPEAT)
        if self.convert:
            own, wanted = (fx.rate_on(self.book, currency, day).value for currency in self.convert)
            value = value * own / wanted
        return date, value


class Move(NamedTuple):
    start: Priced
    benchmark: Index
    then: Decimal
    now: Decimal
    reasons: tuple[Reason, ...]


def carried_price(book: Book, code: str) -> CarriedPrice | None:
    """A security's price in this fund's previous NAV."""
    return book.inputs.carried.prices.get(code) if book.inputs.carried else None


def _start(book: Book, security: Security, last: Priced) -> tuple[Priced, tuple[Reason, ...]]:
    """The later of the last level-1 price and this fund's price at its previous NAV.

    A price that was only carried over a corporate action has not followed the market, so it is no start.
    """
    carried = carried_price(book, security.code)
    if carried is None or not carried.price or carried.converted or not last.date < carried.date < book.date:
        return last, (earlier(last),)
    reason = CARRIED(day=carried.date, price=carried.price)
    start = from_quote(book, security, carried.price, carried.date, carried.level, CARRIED, reason)
    start = start._replace(venue=last.venue, currency=carried.currency or security.currency, quoted_on=last.date)
    return start, (earlier(last._replace(reasons=())), *start.reasons)


def _index_venue(book: Book, security: Security, step: CapmStep | IndexStep, priced_on: str) -> Venue:
    """The venue whose index moves the price."""
    if isinstance(step, CapmStep) and step.underlying_index and security.underlying:
        listed, home = eligible_venues(book, book.securities[security.underlying]), book.rules.securities.home_venue
        priced_on = min(listed, key=lambda venue: venue != home, default=priced_on)
    return venues(book)[priced_on]


def _move(book: Book, security: Security, step: CapmStep | IndexStep) -> Move | Reason | None:
    abroad_only = isinstance(step, IndexStep) and step.foreign_venues_only
    listed = [venue for venue in eligible_venues(book, security) if not (abroad_only and is_russian(book, venue))]
    if not listed or is_debt(book, security):
        return None
    last = last_level_one(book, security, first_day_within(book, step.limit), book.date - DAY)
    if last is None:
        return none_recent(step.limit, step.clause)
    if last.venue not in listed:
        return None
    (start, reasons), venue = _start(book, security, last), _index_venue(book, security, step, last.venue)
    oldest = last_regular_day(book, venue.code, book.date) if venue.russian else oldest_foreign(book, book.date)
    named = [code for code in (venue.index, step.fallback_index) if code]
    if not named:
        return NO_INDEX(venue=venue.code, clause=step.clause)
    code = next((code for code in named if closes(book, code).find(book.date, oldest)), named[0])
    own = venue.index_currency if code == venue.index else None
    index = Index(book, code, (own, start.currency) if own and own != start.currency else None)
    (end, now), (began, then) = index.on(book.date, oldest), index.on(start.date)
    details = [IN_CURRENCY(index=own, currency=start.currency)] if index.convert else []
    moved = MARKET(code=code, then=then, start=began, now=now, end=end, details=details)
    return Move(start, index, then, now, (*reasons, moved))


def _priced(book: Book, move: Move, price: Decimal, method: Phrase, *reasons: Reason) -> Priced:
    moved = Priced(price, price, move.start.currency, 2, method.code, (*move.reasons, *reasons), book.date)
    return moved._replace(quoted_on=move.start.quoted_on or move.start.date)


def by_index(book: Book, security: Security, step: IndexStep) -> Outcome:
    move = _move(book, security, step)
    if not isinstance(move, Move):
        return move
    price = r8(move.start.quoted * move.now / move.then)
    working = BY_INDEX(start=move.start.quoted, now=move.now, then=move.then, price=price, clause=step.clause)
    return _priced(book, move, price, INDEX, working)


def _beta(book: Book, security: Security, move: Move, step: CapmStep) -> tuple[Decimal | None, Reason]:
    venue, home = move.start.venue, book.rules.securities.home_venue
    if has_russian_issuer(book, security) and is_russian(book, venue):
        venue = home if home in eligible_venues(book, security) else venue
    code, quotes = security.code, quotes_of(book, security.code, venue)
    rows = [
        (day, close * assets_left(book, code, day) / split_ratio(book, code, day), move.benchmark.on(day)[1])
        for day in trading_days(book, venue, book.date - DAY, step.beta_days)
        if day in quotes and (close := quotes[day].close)
    ]
    returns = [(after[1] / before[1] - 1, after[2] / before[2] - 1) for before, after in pairwise(rows)]
    count, own_sum, market_sum = len(returns), total(own for own, _ in returns), total(each for _, each in returns)
    variance = count * total(market * market for _, market in returns) - market_sum * market_sum
    if count < 2 or not round_to(variance, 20):
        return None, NO_BETA(count=len(rows), days=step.beta_days, venue=venue, clause=step.clause)
    covariance = count * total(own * market for own, market in returns) - own_sum * market_sum
    beta = round_to(covariance / variance, step.beta_places)
    return beta, BETA(beta=beta, venue=venue, rows=rows)


def _risk_free(book: Book, security: Security, venue: str, step: CapmStep) -> tuple[Decimal, Reason]:
    if has_russian_issuer(book, security) and is_russian(book, venue):
        rate = zero_rate(book, fx.RUB, 365)
        return rate, ZERO_RATE(rate=rate)
    day, rate = reference_rate(book, step.foreign_rate)
    return rate, FOREIGN_RATE(code=step.foreign_rate, day=day, rate=rate)


def by_capm(book: Book, security: Security, step: CapmStep) -> Outcome:
    move = _move(book, security, step)
    if not isinstance(move, Move):
        return move
    beta, beta_reason = _beta(book, security, move, step)
    if beta is None:
        return beta_reason
    (rate, rate_reason), days = _risk_free(book, security, move.start.venue, step), (book.date - move.start.date).days
    free, market = rate / HUNDRED / 365 * days, move.now / move.then - 1
    price = r8(move.start.quoted * (1 + free + beta * (market - free)))
    if price <= 0:
        return NOT_POSITIVE(price=price, clause=step.clause)
    shown = {"free": round_to(free, 12), "market": round_to(market, 12), "start": move.start.quoted, "price": price}
    working = BY_CAPM(rate=rate, days=days, clause=step.clause, details=(), rows=(), **shown)
    return _priced(book, move, price, CAPM, beta_reason, rate_reason, working)
