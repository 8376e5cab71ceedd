"""Whether a venue is an active market for a security, and which venue is its main one."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import Security
from funds.rules.securities.markets import Threshold, VenueChoice
from navsite.dates import DAY, add_months
from navsite.money import HUNDRED, ZERO, r2
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.market import fx
from valuation.engine.market.trading_days import is_russian, is_trading, trading_days
from valuation.engine.prices.priced import has_russian_issuer, is_foreign
from valuation.engine.prices.quotes import (
    has_price,
    listed_anywhere,
    listed_on,
    quotes_of,
    require_loaded,
    trading_days_between,
    window_days,
)

ACTIVE = Phrase("market.active", "{venue:publisher} is an active market.")
INACTIVE = Phrase("market.inactive", "{venue:publisher} is not an active market.", rejects=True)
NO_PRICE = Phrase("market.no_price", "There is no price on {day:date}.", rejects=True)
TRADES = Phrase("market.trades", "Trades from {first:date} to {last:date}: {trades:n2}; at least {least:n} are needed.")
OVER = Phrase("market.turnover_over", "Turnover: {turnover:money} RUB; more than {least:money} is needed.")
AT_LEAST = Phrase("market.turnover_from", "Turnover: {turnover:money} RUB; at least {least:money} is needed.")
SHARE = Phrase("market.share_of_issue", "Traded: {volume:n} of {size:n} pieces, {share:n4}%; {least:n}% is enough.")
BUSIEST = Phrase(
    "market.busiest",
    "{venue:publisher} is the main venue: it traded the most.",
    columns=[(N_("Venue"), "publisher"), (N_("Pieces"), "n"), (N_("Turnover, RUB"), "money"), (N_("Trades"), "n2")],
)
JUDGED = Phrase("market.judged_inactive", "Judgement No. {number} declares its market inactive.", rejects=True)
CLOSED = Phrase("market.closed", "Its venues were closed on {day:date}, so {traded:date} stands in.")
UNLISTED = Phrase("market.unlisted", "It is not listed on any venue that counts for it.", rejects=True)
ONLY_VENUE = Phrase(
    "market.only_venue", "The issuer is foreign and listed only on {venue:publisher}, so that is its main venue."
)
NO_ISSUE_SIZE = Phrase(
    "market.issue_size_unknown",
    "The issue size of {security} is not entered, so the test of the share traded fails. With it the market might "
    "be active.",
    rejects=True,
    fix="securities",
)
NO_NEGOTIATED = Phrase(
    "market.negotiated_not_loaded",
    "The rules count negotiated deals, and none are loaded from {venue:publisher} for some days of the test (days: "
    "{count}). With them the market might be active.",
    fix="quotes",
)


class Totals(NamedTuple):
    trades: Decimal
    #: None if a day with trading does not disclose it.
    volume: Decimal | None
    turnover: Decimal


class Market(NamedTuple):
    """The main venue, or None, and the trading day that stands for the day asked about."""

    venue: str | None
    day: dt.date
    reasons: tuple[Reason, ...]
    active: bool = True


def _totals(book: Book, security: Security, venue: str, window: Sequence[dt.date], day: dt.date) -> Totals:
    rules, quotes = book.rules.securities.active_market, quotes_of(book, security.code, venue)
    counted, estimated, volume, disclosed, negotiated = 0, ZERO, ZERO, True, rules.negotiated_deals
    values: dict[str, Decimal] = {}
    for quote in filter(None, map(quotes.get, window)):
        value = quote.value or ZERO
        if quote.trades is not None:
            counted += quote.trades
        elif rules.estimate_trades and quote.close:
            estimated += value / quote.close
        if quote.volume is not None:
            volume += quote.volume
        elif value:
            disclosed = False
        if negotiated:
            counted += quote.negotiated_trades or 0
            volume += quote.negotiated_volume or 0
            value += quote.negotiated_value or 0
        if value:
            currency = quote.currency or security.currency
            values[currency] = values.get(currency, ZERO) + value
    turnover = sum([value * fx.rate_on(book, currency, day).value for currency, value in values.items()], ZERO)
    return Totals(counted + estimated, volume if disclosed else None, turnover)


@remembered
def doubts(book: Book) -> dict[str, Reason]:
    """The securities so far whose market failed its test only for want of a figure."""
    return {}


def _size_test(
    book: Book, security: Security, found: Totals, rule: Threshold, decisive: bool
) -> tuple[bool, list[Reason]]:
    """Either the turnover or the share of the issue is enough. `decisive`: the other conditions are met."""
    passed, reasons = rule.turnover is None and rule.share_of_issue is None, []
    if rule.turnover is not None:
        passed = found.turnover >= rule.turnover if rule.turnover_inclusive else found.turnover > rule.turnover
        reasons.append((AT_LEAST if rule.turnover_inclusive else OVER)(turnover=found.turnover, least=rule.turnover))
    if rule.share_of_issue is not None and not passed and found.volume:
        if security.issue_size:
            share = found.volume * HUNDRED / security.issue_size
            passed = share >= rule.share_of_issue
            reasons.append(SHARE(volume=found.volume, size=security.issue_size, share=share, least=rule.share_of_issue))
        elif decisive:
            reasons.append(doubts(book).setdefault(security.code, NO_ISSUE_SIZE(security=security.code)))
    return passed, reasons


def _is_active(book: Book, security: Security, venue: str, day: dt.date, traded: dt.date) -> tuple[bool, Reason]:
    rules = book.rules.securities.active_market
    window, details = window_days(book, venue, day, rules.window), []
    rule = next((row for row in rules.thresholds if not row.kinds or security.kind in row.kinds), None)
    needs_price = rules.price_on_date or (rule and rule.price_on_date)
    priced = not needs_price or has_price(quotes_of(book, security.code, venue).get(traded))
    if day == book.date:
        require_loaded(book, venue, [traded], security.code)
    if not priced:
        details.append(NO_PRICE(day=traded))
    passed = priced
    if rule and (priced or day == book.date):
        found = _totals(book, security, venue, window, day)
        first = min(window, default=day)
        details += [TRADES(first=first, last=day, trades=r2(found.trades), least=rule.trades)] if rule.trades else []
        passed = priced and found.trades >= rule.trades
        large, sizes = _size_test(book, security, found, rule, passed)
        passed, details = passed and large, details + sizes
    # On an earlier day with no price, no missing day could have changed the answer.
    if not passed and (priced or day == book.date):
        require_loaded(book, venue, window, security.code)
    if priced and not passed and day == book.date and venue == book.rules.securities.home_venue:
        lacking = set(book.inputs.coverage.without_negotiated if book.inputs.coverage else ()).intersection(window)
        if lacking:
            doubts(book).setdefault(security.code, NO_NEGOTIATED(venue=venue, count=len(lacking)))
    return passed, (ACTIVE if passed else INACTIVE)(venue=venue, clause=rules.clause, details=details)


def _busiest(book: Book, security: Security, windows: dict[str, Sequence[dt.date]], day: dt.date) -> tuple[str, Reason]:
    """By pieces, or by money if any venue hides them; a tie goes to the one with more trades."""
    found = {venue: _totals(book, security, venue, window, day) for venue, window in windows.items()}
    by_pieces = all(row.volume is not None for row in found.values())

    def rank(venue: str) -> tuple[Decimal, ...]:
        trades, volume, turnover = found[venue]
        return (volume or ZERO) if by_pieces else turnover, trades, turnover

    venue = max(found, key=rank)
    rows = [(name, row.volume, r2(row.turnover), r2(row.trades)) for name, row in found.items()]
    return venue, BUSIEST(venue=venue, rows=rows, clause=book.rules.securities.main_venue.clause)


def venue_choice(book: Book, security: Security) -> VenueChoice:
    rules = book.rules.securities.main_venue
    russian = has_russian_issuer(book, security) if rules.by_issuer else not is_foreign(book, security)
    return rules.russian if russian else rules.foreign


def eligible_venues(book: Book, security: Security) -> list[str]:
    return _eligible(book, venue_choice(book, security), *listed_on(book, security))


@remembered
def _eligible(book: Book, choice: VenueChoice, *listed: str) -> list[str]:
    if choice is VenueChoice.HOME_ONLY:
        return [venue for venue in listed if venue == book.rules.securities.home_venue]
    return [venue for venue in listed if choice is not VenueChoice.HOME_THEN_RUSSIAN or is_russian(book, venue)]


def _of_the_quarter(book: Book, security: Security, venues: list[str], day: dt.date) -> tuple[str, Reason]:
    """With no trading in the previous quarter, the first day of this one with any decides."""
    start = day.replace(month=(day.month - 1) // 3 * 3 + 1, day=1)
    first = add_months(start, -3)
    rows = (row for venue in venues for row in quotes_of(book, security.code, venue).values())
    traded = (row.date for row in rows if row.value or row.volume)
    last = max(start - DAY, min((date for date in traded if first <= date <= day), default=day))
    return _busiest(book, security, {venue: trading_days_between(book, venue, first, last) for venue in venues}, day)


@remembered
def session(book: Book, day: dt.date, *venues: str) -> tuple[dt.date, list[str]]:
    """The last day by `day` on which any of the venues traded, and those that did: the home exchange first."""
    traded, home = max(trading_days(book, venue, day, 1)[0] for venue in venues), book.rules.securities.home_venue
    return traded, sorted(
        (venue for venue in venues if is_trading(book, venue, traded)), key=lambda venue: venue != home
    )


def _has_only_home(book: Book, security: Security) -> bool:
    rules = book.rules.securities
    if not rules.main_venue.home_if_only_listing or has_russian_issuer(book, security):
        return False
    return listed_anywhere(book, security) == [rules.home_venue]


def main_market(book: Book, security: Security, day: dt.date) -> Market:
    rules, choice, venues = book.rules.securities, venue_choice(book, security), eligible_venues(book, security)
    inactive = judgement(book, JudgementKind.MARKET_INACTIVE, security=security.code)
    if inactive and inactive.starts_on <= day:
        return Market(None, day, (JUDGED(number=inactive.id, clause=rules.active_market.clause),), active=False)
    if not venues:
        return Market(None, day, (UNLISTED(clause=rules.main_venue.clause),), active=False)
    reasons = []
    if choice is VenueChoice.LAST_QUARTER and len(venues) > 1:
        venue, reason = _of_the_quarter(book, security, venues, day)
        venues, reasons = [venue], [reason]
    traded, open_ = session(book, day, *venues)
    if traded != day:
        reasons.append(CLOSED(day=day, traded=traded))
    active = []
    for venue in open_:
        passed, reason = _is_active(book, security, venue, day, traded)
        reasons.append(reason)
        if passed:
            active.append(venue)
            if venue == rules.home_venue and choice is not VenueChoice.BUSIEST:
                break
    if len(active) > 1:
        windows = {venue: window_days(book, venue, day, rules.main_venue.window) for venue in active}
        venue, reason = _busiest(book, security, dict(windows), day)
        return Market(venue, traded, (*reasons, reason))
    if not active and _has_only_home(book, security):
        only = ONLY_VENUE(venue=rules.home_venue, clause=rules.main_venue.clause)
        return Market(rules.home_venue, traded, (*reasons, only), active=False)
    return Market(active[0] if active else None, traded, tuple(reasons), bool(active))
