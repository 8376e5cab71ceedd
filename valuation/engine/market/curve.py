"""Risk-free rates by term: the exchange's G-curve for roubles, and published points for other currencies."""

import datetime as dt
import math
from bisect import bisect_left
from decimal import Decimal, localcontext
from functools import cached_property
from itertools import accumulate

from navsite.money import ONE, r2
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.discounting import FINE, rounded_if_clear
from valuation.engine.facts.market import GCurve
from valuation.engine.market.fx import RUB
from valuation.engine.market.series import oldest_foreign, yields
from valuation.engine.market.trading_days import last_regular_day

G_CURVE = Phrase(
    "curve.g",
    "Zero-coupon curve of {day:date}: B1 {b1:n}, B2 {b2:n}, B3 {b3:n}, T1 {t1:n}, G1 {g1:n}, G2 {g2:n}, G3 {g3:n}, "
    "G4 {g4:n}, G5 {g5:n}, G6 {g6:n}, G7 {g7:n}, G8 {g8:n}, G9 {g9:n}.",
)
POINTS = Phrase("curve.points", "State yield curve in {currency} ({country}) of {day:date}, interpolated linearly.")
NO_G_CURVE = Phrase("curve.no_g", "The zero-coupon curve of {day:date} is not loaded.", fix="gcurve")
NO_POINTS = Phrase(
    "curve.no_points", "No state yield curve in {currency} ({country}) is loaded for {day:date}.", fix="curve_points"
)

_WIDTHS = [Decimal("0.6") * Decimal("1.6") ** power for power in range(9)]
_CENTRES = [Decimal(0), *accumulate(_WIDTHS[:-1])]


class ZeroCurve:
    """The G-curve of one day, as annual yields in per cent rounded to 2 places."""

    def __init__(self, row: GCurve) -> None:
        self.row = row
        heights = (row.g1, row.g2, row.g3, row.g4, row.g5, row.g6, row.g7, row.g8, row.g9)
        self._bumps = [bump for bump in zip(heights, _CENTRES, _WIDTHS, strict=True) if bump[0]]
        self._rough_bumps = [(float(height), float(centre), float(width)) for height, centre, width in self._bumps]
        self._rough = (float(row.b1), float(row.b2), float(row.b3), float(row.t1))
        self._by_days: dict[int, Decimal] = {}

    @cached_property
    def reason(self) -> Reason:
        return G_CURVE(day=self.row.date, **{name: getattr(self.row, name) for name in self.row.__struct_fields__[1:]})

    def at_days(self, days: int) -> Decimal:
        if (rate := self._by_days.get(days)) is None:
            if (rate := self._if_clear(max(days, 1) / 365)) is None:
                rate = r2(self.exact(FINE.divide(max(days, 1), 365)))
            self._by_days[days] = rate
        return rate

    def at_years(self, years: Decimal) -> Decimal:
        clear = self._if_clear(float(years))
        return r2(self.exact(years)) if clear is None else clear

    def _if_clear(self, t: float) -> Decimal | None:
        b1, b2, b3, t1 = self._rough
        points = b1 - (b2 + b3) * t1 / t * math.expm1(-t / t1) - b3 * math.exp(-t / t1)
        for height, centre, width in self._rough_bumps:
            away = (t - centre) / width
            points += height * math.exp(-away * away)
        return rounded_if_clear(100 * math.expm1(points / 10000), 1e-9, 2)

    def exact(self, years: Decimal) -> Decimal:
        row = self.row
        with localcontext(FINE):
            decay = (-years / row.t1).exp()
            points = row.b1 + (row.b2 + row.b3) * row.t1 / years * (ONE - decay) - row.b3 * decay
            points += sum(height * (-(((years - centre) / width) ** 2)).exp() for height, centre, width in self._bumps)
            return 100 * ((points / 10000).exp() - ONE)


class PointCurve:
    """Straight lines between published points, and level beyond the first and the last. Not rounded."""

    def __init__(self, points: dict[Decimal, Decimal], reason: Reason) -> None:
        self._points, self.reason = sorted(points.items()), reason

    def at_days(self, days: int) -> Decimal:
        return self.at_years(FINE.divide(days, 365))

    def at_years(self, years: Decimal) -> Decimal:
        position = bisect_left(self._points, (years,))
        if position in (0, len(self._points)):
            return self._points[-1 if position else 0][1]
        (near, low), (far, high) = self._points[position - 1 : position + 1]
        return low + (high - low) * (years - near) / (far - near)


Curve = ZeroCurve | PointCurve


@remembered
def g_curve(book: Book, day: dt.date) -> ZeroCurve:
    due = last_regular_day(book, book.rules.securities.home_venue, day)
    rows = [row for row in book.inputs.gcurve if due <= row.date <= min(day, book.date)]
    if not rows:
        raise Missing(NO_G_CURVE(day=due))
    return ZeroCurve(max(rows, key=lambda row: row.date))


@remembered
def foreign_curve(book: Book, currency: str, country: str, day: dt.date) -> PointCurve:
    """A blank `country` is the one that the ruleset takes as free of risk in the currency, or the only one loaded."""
    rule = next((row for row in book.rules.securities.curves.risk_free if row.currency == currency), None)
    country = country or (rule.country if rule else "")
    oldest = oldest_foreign(book, day)
    rows = [
        row
        for row in book.inputs.curve_points
        if row.currency == currency and country in ("", row.country) and oldest <= row.date <= min(day, book.date)
    ]
    if len({row.country for row in rows}) != 1:
        raise Missing(NO_POINTS(currency=currency, country=country, day=day))
    latest, rows = max(grouped(rows, lambda row: row.date).items())
    points = {row.years: row.rate for row in rows}
    if rule and rule.country == country and (overnight := yields(book, rule.overnight_rate).find(day, oldest)):
        points[FINE.divide(1, 365)] = overnight[1]
    return PointCurve(points, POINTS(currency=currency, country=rows[0].country, day=latest))


def curve(book: Book, currency: str, day: dt.date | None = None) -> Curve:
    """The risk-free curve in a currency. Its `reason` says which one it is."""
    return g_curve(book, day or book.date) if currency == RUB else foreign_curve(book, currency, "", day or book.date)


def zero_rate(book: Book, currency: str, days: int, day: dt.date | None = None) -> Decimal:
    """The risk-free rate for a term, on the NAV date or an earlier `day`."""
    return curve(book, currency, day).at_days(days)
