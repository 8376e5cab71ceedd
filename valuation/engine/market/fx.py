"""Official exchange rates, and cross rates through the dollar."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from navsite.dates import DAY
from navsite.money import ONE, r2
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.market import FxRate

RUB, USD = "RUB", "USD"

OFFICIAL = Phrase(
    "fx.official", "Official rate in force from {since:date}: {rate:n} RUB for {nominal:n} {currency:currency}."
)
CROSS = Phrase(
    "fx.cross",
    "{currency} has no official rate, so it is crossed through the dollar: "
    "{leg:n} USD (of {since:date}) × {dollar:n} = {rate:n10} RUB.",
)
CONVERTED = Phrase("fx.converted", "{amount:money} {currency:currency} × {rate:n10} = {value:money} RUB.")
NO_RATE = Phrase("fx.missing", "No exchange rate of {currency} in force on {day:date} is loaded.", fix="fx_rates")


class Rate(NamedTuple):
    """Roubles for one unit of a currency."""

    currency: str
    value: Decimal
    reasons: tuple[Reason, ...] = ()

    def convert(self, amount: Decimal) -> tuple[Decimal, tuple[Reason, ...]]:
        """An amount, rounded in its own currency, in roubles; and the working."""
        amount = r2(amount)
        if self.currency == RUB:
            return amount, ()
        value = r2(amount * self.value)
        working = CONVERTED(amount=amount, currency=self.currency, rate=self.value, value=value, details=self.reasons)
        return value, (working,)


@remembered
def _rates(book: Book) -> dict[tuple[str, str], list[FxRate]]:
    newest_first = sorted(book.inputs.fx_rates, key=lambda row: row.date, reverse=True)
    return grouped(newest_first, lambda row: (row.currency, row.base))


def _latest(book: Book, currency: str, base: str, day: dt.date, oldest: dt.date) -> FxRate | None:
    found = next((row for row in _rates(book).get((currency, base), ()) if row.date <= day), None)
    return found if found and found.date >= oldest else None


@remembered
def rate_on(book: Book, currency: str, day: dt.date) -> Rate:
    if currency == RUB:
        return Rate(RUB, ONE)
    clause = book.rules.currencies.clause
    # The Bank sets a rate each working day, in force from the next day; an older one is missing.
    if row := _latest(book, currency, RUB, day, oldest=book.calendar.shift(day, -1) + DAY):
        reason = OFFICIAL(since=row.date, rate=row.rate, nominal=row.nominal, currency=currency, clause=clause)
        return Rate(currency, row.rate / row.nominal, (reason,))
    leg_day = day - DAY if book.rules.currencies.cross_leg_of_previous_day else day
    if currency != USD and (leg := _latest(book, currency, USD, leg_day, oldest=book.calendar.on_or_before(leg_day))):
        dollar, dollars = rate_on(book, USD, day), leg.rate / leg.nominal
        value = dollars * dollar.value
        reason = CROSS(currency=currency, leg=dollars, since=leg.date, dollar=dollar.value, rate=value, clause=clause)
        return Rate(currency, value, (*dollar.reasons, reason))
    raise Missing(NO_RATE(currency=currency, day=day))


def rate(book: Book, currency: str) -> Rate:
    return rate_on(book, currency, book.date)
