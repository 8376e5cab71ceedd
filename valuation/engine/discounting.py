"""Present values and yields. Rates are in per cent a year and compound yearly.

Floats do the work. Each float result comes with a bound on its error, and one that lands within that bound
of a rounding boundary is redone in `Decimal`, so every machine rounds alike.
"""

import datetime as dt
import math
import sys
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from navsite.dates import days_in_year
from navsite.money import EXACT, HUNDRED, ONE, ZERO, round_to
from navsite.reasons import Missing, Phrase

#: Days until a payment, its amount, and the rate that discounts it.
Flow = tuple[int, Decimal, Decimal]
#: Days until a payment, and its amount.
Payment = tuple[int, Decimal]

EPSILON = sys.float_info.epsilon
#: Logarithms and powers are taken to this many digits.
FINE = Context(prec=36)

BAD_RATE = Phrase("discounting.bad_rate", "Nothing can be discounted at {rate:n4}% a year. Check the rates behind it.")
NO_YIELD = Phrase("discounting.no_yield", "No yield makes the remaining payments worth {price:n}.", fix="bond_events")


@lru_cache(maxsize=4096)
def _log_growth(rate: Decimal) -> Decimal:
    if rate <= -HUNDRED:
        raise Missing(BAD_RATE(rate=rate))
    return FINE.ln(EXACT.add(ONE, EXACT.divide(rate, HUNDRED)))


def discounted(amount: Decimal, rate: Decimal, days: int, year: int = 365) -> Decimal:
    """`amount / (1 + rate)^(days / year)`, unrounded."""
    log = _log_growth(rate)
    if days % year == 0:  # a whole power can land exactly on a rounding boundary
        return EXACT.divide(amount, EXACT.power(EXACT.add(ONE, EXACT.divide(rate, HUNDRED)), days // year))
    return EXACT.divide(amount, FINE.exp(EXACT.divide(EXACT.multiply(log, days), year)))


def exact_value(flows: Sequence[Flow], years: Sequence[int] | None = None) -> Decimal:
    """The present value in `Decimal` alone. `years` gives each flow's days in the year, if not 365."""
    value = ZERO
    for (days, amount, rate), year in zip(flows, years or [365] * len(flows), strict=True):
        value = EXACT.add(value, discounted(amount, rate, days, year))
    return value


def rounded_if_clear(value: float, error: float, places: int) -> Decimal | None:
    """`value` rounded, unless an error of that size could change the result."""
    scale = 10.0**places
    scaled = abs(value) * scale
    if not math.isfinite(scaled) or abs(scaled % 1 - 0.5) <= error * scale + 4 * EPSILON * scaled:
        return None
    return EXACT.scaleb(round(value * scale), -places)


def present_value(flows: Sequence[Flow], places: int | None = None, years: Sequence[int] | None = None) -> Decimal:
    """`Σ amount / (1 + rate)^(days / 365)`. Give `places` where you can: it is far faster than rounding after."""
    if places is None:
        return exact_value(flows, years)
    terms, error = [], 0.0
    for (days, amount, rate), year in zip(flows, years or repeat(365), strict=False):
        if not -50 < (per_cent := float(rate)) < 1000:
            return round_to(exact_value(flows, years), places)
        power = math.log1p(per_cent / 100) * days / year
        terms.append(term := float(amount) * math.exp(-power if power > -600 else 600))
        error += abs(term) * (6 + 6 * abs(power))
    clear = rounded_if_clear(math.fsum(terms), error * EPSILON, places)
    return round_to(exact_value(flows, years), places) if clear is None else clear


class Payments(NamedTuple):
    """One bond's payments by date, as columns."""

    dates: Sequence[dt.date]
    amounts: Sequence[Decimal]


def _no_curve(days: int) -> Decimal:
    return ZERO


class Basis(NamedTuple):
    """What bonds that are discounted together have in common. Each adds its own spread to the curve."""

    today: dt.date
    places: int
    #: The rate for a term in days.
    curve: Callable[[int], Decimal] = _no_curve
    #: A payment's days are divided by those of its own year, and not by 365.
    actual_year: bool = False

    def flows(self, payments: Payments, spread: Decimal) -> tuple[list[Flow], list[int] | None]:
        """As `present_value` takes them, with their years."""
        days = [(date - self.today).days for date in payments.dates]
        rates = [EXACT.add(self.curve(term), spread) for term in days]
        years = [days_in_year(date.year) for date in payments.dates] if self.actual_year else None
        return list(zip(days, payments.amounts, rates, strict=True)), years

    def present_value(self, payments: Payments, spread: Decimal) -> Decimal:
        flows, years = self.flows(payments, spread)
        return present_value(flows, self.places, years)


def _rough_log_yield(payments: Sequence[Payment], price: Decimal) -> float:
    """Newton's method on the logarithm of the value, which is convex in `ln(1 + rate)` and so always converges."""
    terms = [(days / 365, math.log(amount)) for days, amount in payments if amount]
    target, log = math.log(price), 0.0
    for _ in range(100):
        powers = [size - log * years for years, size in terms]
        top = max(powers)
        weights = [math.exp(power - top) for power in powers]
        duration = sum(weight * years for weight, (years, _) in zip(weights, terms, strict=True)) / sum(weights)
        step = (top + math.log(sum(weights)) - target) / duration
        log += step
        if abs(step) < 1e-13:
            break
    return log


def effective_rate(payments: Sequence[Payment], price: Decimal) -> Decimal:
    """The rate at which payments, none negative or past, are worth `price`. Good to 20 places."""
    later = [(days, amount) for days, amount in payments if days > 0 and amount]
    rest = price - sum(amount for days, amount in payments if days == 0)
    if rest <= 0 or not later or any(days < 0 or amount < 0 for days, amount in payments):
        raise Missing(NO_YIELD(price=price))
    log = Decimal(_rough_log_yield(later, rest))
    if abs(log) > 30:
        raise Missing(NO_YIELD(price=price))
    for _ in range(2):
        daily = FINE.exp(EXACT.divide(-log, 365))
        value = slope = ZERO
        for days, amount in later:
            term = EXACT.multiply(amount, FINE.power(daily, days))
            value, slope = EXACT.add(value, term), EXACT.fma(term, days, slope)
        log = EXACT.fma(EXACT.divide(EXACT.subtract(value, rest), slope), 365, log)
    return round_to(EXACT.multiply(EXACT.subtract(FINE.exp(log), ONE), HUNDRED), 20)
