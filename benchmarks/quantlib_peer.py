"""The peer: QuantLib on the same flows, curve and spreads."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import QuantLib as ql

from benchmarks.data.market import TODAY, curve_of
from benchmarks.data.securities import FACE, PERIOD, Paper
from valuation.engine.facts.market import GCurve
from valuation.engine.market.curve import ZeroCurve

#: Per cent over the curve, by rating group. Bonds take them in turn.
SPREADS = [Decimal(spread) for spread in ("1.1042", "2.2975", "4.0150", "5.0025")]
ACTUAL_365, NO_HOLIDAYS = ql.Actual365Fixed(), ql.NullCalendar()


def todays_curve() -> ZeroCurve:
    return ZeroCurve(GCurve(TODAY, *map(Decimal, curve_of(TODAY))))


def _date(day: dt.date) -> Any:
    return ql.Date(day.day, day.month, day.year)


class Peer:
    """The rules round the curve's rate for each term, so QuantLib is given a node on each day, free of charge."""

    def __init__(self, papers: Sequence[Paper]) -> None:
        self.papers, self.bonds = papers, list[Any]()
        ql.Settings.instance().evaluationDate = today = _date(TODAY)
        terms, ours = range((max(paper.matures_on for paper in papers) - TODAY).days + 1), todays_curve()
        nodes = [today + days for days in terms], [float(ours.at_days(days)) / 100 for days in terms]
        curve = ql.YieldTermStructureHandle(
            ql.ZeroCurve(*nodes, ACTUAL_365, NO_HOLIDAYS, ql.Linear(), ql.Compounded, ql.Annual)
        )
        self._spreads = [ql.SimpleQuote(float(spread) / 100) for spread in SPREADS]
        over = (
            ql.ZeroSpreadedTermStructure(curve, ql.QuoteHandle(spread), ql.Compounded, ql.Annual)
            for spread in self._spreads
        )
        self._engines = [ql.DiscountingBondEngine(ql.YieldTermStructureHandle(each)) for each in over]

    def build(self) -> None:
        # In weeks: QuantLib walks a period given in days one day at a time, which makes building ten times slower.
        period = ql.Period(PERIOD.days // 7, ql.Weeks)
        rule = (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Forward, False)
        for number, paper in enumerate(self.papers):
            schedule = ql.Schedule(_date(paper.issued_on), _date(paper.matures_on), period, NO_HOLIDAYS, *rule)
            bond = ql.FixedRateBond(0, float(FACE), schedule, [float(paper.rate or 0) / 100], ACTUAL_365)
            bond.setPricingEngine(self._engines[number % len(SPREADS)])
            self.bonds.append(bond)

    def prices(self) -> list[float]:
        """Dirty, for one bond."""
        return [bond.NPV() for bond in self.bonds]

    def forget_prices(self) -> None:
        """QuantLib keeps a price until something that it depends on moves."""
        for spread in self._spreads:
            value = spread.value()
            spread.setValue(0)
            spread.setValue(value)

    def yields(self, prices: Sequence[float]) -> list[float]:
        """In per cent, from dirty prices in per cent of the face."""
        return [
            100 * bond.bondYield(ql.BondPrice(price, ql.BondPrice.Dirty), ACTUAL_365, ql.Compounded, ql.Annual)
            for bond, price in zip(self.bonds, prices, strict=True)
        ]
