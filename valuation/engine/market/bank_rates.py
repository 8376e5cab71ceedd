"""The Bank of Russia's weighted-average rates, brought up to date, and the bands of market rates around them."""

import datetime as dt
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from funds.rules.contracts.common import Band, MarketRate, PointsBand, RateAdjustment, RelativeBand
from navsite.dates import add_months, days, month_end
from navsite.money import HUNDRED, round_to, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.market import BankRate, BankRateKind, RepoRate
from valuation.engine.market.fx import RUB
from valuation.engine.market.key_rate import key_rate
from valuation.engine.market.series import reference_rate

HOME = "RU"
#: A month is published within two months of its end, so the latest one began at most this many months ago.
_USUAL_AGE = 4

PUBLISHED = Phrase(
    "bank_rate.published",
    "Published rate ({kind:BankRateKind}, {currency}, from {days_from} to {days_to} days, for a term of {days}) "
    "for the month from {month:date}: {rate:n}%.",
)
PUBLISHED_LONGEST = Phrase(
    "bank_rate.published_longest",
    "Published rate ({kind:BankRateKind}, {currency}, from {days_from} days, for a term of {days}) "
    "for the month from {month:date}: {rate:n}%.",
)
RECENT = Phrase("bank_rate.recent", "That month ended within a month of {day:date}, so the rate is not adjusted.")
BY_DIFFERENCE = Phrase(
    "bank_rate.by_difference",
    "Adjusted by the key or reference rate: {published:n} + ({now:n} on {day:date} − the month's mean {mean:n10}) "
    "= {rate:n10}%.",
)
IN_PROPORTION = Phrase(
    "bank_rate.in_proportion",
    "Adjusted by the key or reference rate: {published:n} × {now:n} on {day:date} / the month's mean {mean:n10} "
    "= {rate:n10}%.",
)
COUNTRY = Phrase("bank_rate.country", "Country risk: + {own:n} ({country}) − {home:n} (Russia) = {rate:n10}%.")
VOLATILITY = Phrase("bank_rate.volatility", "K = ({high:n} − {low:n}) / {low:n} over the last {months} months.")
AT_MARKET = Phrase("bank_rate.at_market", "{rate:n6}% is a market rate: it is within {low:n6}–{high:n6}%.")
OFF_MARKET = Phrase(
    "bank_rate.off_market", "{rate:n6}% is not a market rate: it is outside {low:n6}–{high:n6}%.", rejects=True
)
NO_RATE = Phrase(
    "bank_rate.missing",
    "No weighted-average rate ({kind:BankRateKind}, {currency}, {days} days) published by {day:date} is loaded.",
    fix="bank_rates",
)
SHORT_HISTORY = Phrase(
    "bank_rate.short_history",
    "The test needs {months} months of weighted-average rates above zero ({kind:BankRateKind}, {currency}, "
    "from {days_from} days); {loaded} are loaded.",
    fix="bank_rates",
)
ZERO_MEAN = Phrase(
    "bank_rate.zero_mean",
    "The key or reference rate averaged zero in the month from {month:date}, so nothing is in proportion to it.",
    fix="key_rate",
)
STALE = Phrase(
    "bank_rate.stale",
    "The latest weighted-average rate loaded for {day:date} ({kind:BankRateKind}, {currency}) is for the month from "
    "{month:date}. Later months should have been published by then.",
    fix="bank_rates",
)
NO_PREMIUM = Phrase(
    "bank_rate.no_premium", "No country-risk premium of {country} on {day:date} is loaded.", fix="country_premiums"
)


class Published(NamedTuple):
    #: One bucket's months, newest first.
    months: list[BankRate]
    reason: Reason


class Rate(NamedTuple):
    value: Decimal
    reasons: tuple[Reason, ...]


class Tested(NamedTuple):
    low: Decimal
    high: Decimal
    at_market: bool
    reason: Reason


def holds_term(row: BankRate | RepoRate, term: int) -> bool:
    return row.days_from <= term and (row.days_to is None or term <= row.days_to)


@remembered
def _tables(book: Book) -> dict[tuple[BankRateKind, str], list[BankRate]]:
    newest_first = sorted(book.inputs.bank_rates, key=lambda row: (row.month, row.published_on), reverse=True)
    return grouped(newest_first, lambda row: (row.kind, row.currency))


@remembered
def stale_rates(book: Book) -> dict[tuple[BankRateKind, str], Reason]:
    """The published rates used so far that look out of date."""
    return {}


@remembered
def published(book: Book, kind: BankRateKind, currency: str, term: int, day: dt.date) -> Published:
    """The latest month known on `day` for a term in days. Where buckets overlap, the narrowest."""
    known = [row for row in _tables(book).get((kind, currency), ()) if row.published_on <= min(day, book.date)]
    holding = [row for row in known if holds_term(row, max(term, 1))]
    if not holding:
        raise Missing(NO_RATE(kind=kind, currency=currency, days=term, day=day))
    latest = (row for row in holding if row.month == holding[0].month)
    row = min(latest, key=lambda row: (row.days_to is None, (row.days_to or 0) - row.days_from))
    months: dict[dt.date, BankRate] = {}
    for other in holding:
        if (other.days_from, other.days_to) == (row.days_from, row.days_to):
            months.setdefault(other.month, other)
    reason = (PUBLISHED_LONGEST if row.days_to is None else PUBLISHED)(
        kind=kind,
        currency=currency,
        days_from=row.days_from,
        days_to=row.days_to,
        days=term,
        month=row.month,
        rate=row.rate,
    )
    if row.month < add_months(day, -_USUAL_AGE):
        stale_rates(book).setdefault((kind, currency), STALE(day=day, kind=kind, currency=currency, month=row.month))
    return Published(list(months.values()), reason)


def _driver(book: Book, series: str) -> Callable[[dt.date], Decimal]:
    return (lambda day: reference_rate(book, series, day)[1]) if series else partial(key_rate, book)


@remembered
def _month_sum(book: Book, series: str, month: dt.date) -> Decimal:
    return total(map(_driver(book, series), days(month.replace(day=1), month_end(month))))


def _adjusted(book: Book, rule: MarketRate, row: BankRate, day: dt.date, since: dt.date) -> Rate:
    series = next((listed.series for listed in rule.reference_rates if listed.currency == row.currency), "")
    if rule.adjustment is RateAdjustment.NONE or (row.currency != RUB and not series):
        return Rate(row.rate, ())
    driver, recent = _driver(book, series), rule.skip_if_recent and month_end(row.month) >= add_months(since, -1)
    if recent and (since == day or driver(since) == driver(day)):
        return Rate(row.rate, (RECENT(day=since, clause=rule.clause),))
    now, summed, length = driver(day), _month_sum(book, series, row.month), month_end(row.month).day
    if rule.adjustment is RateAdjustment.DIFFERENCE:
        phrase, rate = BY_DIFFERENCE, row.rate + now - summed / length
    elif summed:
        phrase, rate = IN_PROPORTION, row.rate * now * length / summed
    else:
        raise Missing(ZERO_MEAN(month=row.month))
    mean = round_to(summed / length, 12)
    return Rate(
        rate, (phrase(published=row.rate, now=now, day=day, mean=mean, rate=round_to(rate, 12), clause=rule.clause),)
    )


def _premium(book: Book, country: str, day: dt.date) -> Decimal:
    known = [row for row in book.inputs.country_premiums if row.country == country and row.date <= day]
    if not known:
        raise Missing(NO_PREMIUM(country=country, day=day))
    return max(known, key=lambda row: row.date).premium


def market_rate(
    book: Book, rule: MarketRate, source: Published, day: dt.date, country: str = HOME, since: dt.date | None = None
) -> Rate:
    """The published rate as adjusted on `day`, unrounded. `country` is the debtor's.

    A rate that was chosen earlier, on `since`, and was recent then, stays unadjusted until the key rate moves.
    """
    rate, reasons = _adjusted(book, rule, source.months[0], day, since or day)
    if rule.country_premium and country != HOME:
        own, home = _premium(book, country, day), _premium(book, HOME, day)
        rate += own - home
        reasons += (COUNTRY(own=own, country=country, home=home, rate=round_to(rate, 12), clause=rule.clause),)
    return Rate(rate, (source.reason, *reasons))


def within(rate: Decimal, low: Decimal, high: Decimal, clause: str, details: tuple[Reason, ...] = ()) -> Tested:
    inside = low <= rate <= high
    phrase = AT_MARKET if inside else OFF_MARKET
    reason = phrase(
        rate=round_to(rate, 12), low=round_to(low, 12), high=round_to(high, 12), clause=clause, details=details
    )
    return Tested(low, high, inside, reason)


def check_rate(rate: Decimal, band: Band, market: Rate, source: Published) -> Tested:
    """Whether a contract's rate lies in the band around the market rate."""
    row, details = source.months[0], market.reasons
    if isinstance(band, PointsBand):
        width = band.roubles if row.currency == RUB else band.other_currencies
    elif isinstance(band, RelativeBand):
        width = abs(market.value) * band.per_cent / HUNDRED
    else:
        history = [month.rate for month in source.months[: band.months] if month.rate > 0]
        if len(history) < band.months:
            raise Missing(
                SHORT_HISTORY(
                    months=band.months,
                    kind=row.kind,
                    currency=row.currency,
                    days_from=row.days_from,
                    loaded=len(history),
                )
            )
        low, high = min(history), max(history)
        width = abs(market.value) * (high - low) / low
        details += (VOLATILITY(high=high, low=low, months=band.months),)
    return within(rate, market.value - width, market.value + width, band.clause, details)
