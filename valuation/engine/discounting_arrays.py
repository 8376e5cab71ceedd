"""Discounting a whole portfolio at once. Importing this brings in numpy."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain, repeat

import numpy as np

from navsite.dates import days_in_year
from navsite.money import EXACT
from valuation.engine.discounting import EPSILON, Basis, Payments


class Schedules:
    """Many bonds' payments, end to end in flat arrays. They hold for any day before the first payment."""

    def __init__(self, bonds: Sequence[Payments]) -> None:
        self._bonds = bonds
        self._sizes = np.array([len(bond.dates) for bond in bonds], dtype=np.intp)
        self._ordinals = np.fromiter(map(dt.date.toordinal, chain.from_iterable(row.dates for row in bonds)), np.intp)
        self._amounts = np.fromiter(map(float, chain.from_iterable(row.amounts for row in bonds)), float)

    def _by_term(self, basis: Basis, days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The curve's rate as a fraction, and the years, indexed by days. Only the terms that occur are filled in."""
        terms = np.flatnonzero(np.bincount(days))
        rates, years = np.zeros((2, days.max(initial=0) + 1))
        rates[terms] = np.fromiter(map(float, map(basis.curve, terms.tolist())), float) / 100
        dates = map(dt.date.fromordinal, (terms + basis.today.toordinal()).tolist())
        years[terms] = terms / np.array([days_in_year(date.year) for date in dates] if basis.actual_year else 365)
        return rates, years

    def _sums(self, figures: np.ndarray) -> np.ndarray:
        """For each bond."""
        sums, paying = np.zeros(len(self._sizes)), self._sizes > 0
        sums[paying] = np.add.reduceat(figures, (np.cumsum(self._sizes) - self._sizes)[paying])
        return sums

    def present_values(self, basis: Basis, spreads: Sequence[Decimal]) -> list[Decimal]:
        """`basis.present_value` of each bond, which redoes any that is too near a rounding boundary to call."""
        days, scale = self._days(basis.today), 10.0**basis.places
        rates, years = self._by_term(basis, days)
        fractions = {spread: float(spread) / 100 for spread in set(spreads)}
        over, years = np.fromiter(map(fractions.__getitem__, spreads), float), years[days]
        with np.errstate(all="ignore"):
            terms = self._amounts * np.exp(-np.log1p(rates[days] + np.repeat(over, self._sizes)) * years)
            values, sizes = self._sums(terms) * scale, np.abs(terms)
            # A rate's error grows with the term. Above -50%, it is at most this many epsilons a year.
            yearly = 12 * (np.abs(rates).max() + np.abs(over))
            errors = (self._sums(sizes) * (10 + self._sizes / 2) + self._sums(sizes * years) * yearly) * EPSILON * scale
            clear = (np.abs(np.abs(values) % 1 - 0.5) > errors) & (rates.min() + over > -0.5)
        wholes = np.where(clear, np.rint(values), 0).astype(np.int64).tolist()
        found = list(map(EXACT.multiply, wholes, repeat(Decimal(1).scaleb(-basis.places))))
        for position in np.flatnonzero(~clear).tolist():
            found[position] = basis.present_value(self._bonds[position], spreads[position])
        return found

    def _days(self, today: dt.date) -> np.ndarray:
        return self._ordinals - today.toordinal()

    def yields(self, today: dt.date, prices: Sequence[Decimal]) -> list[float]:
        """In per cent, from dirty prices, for display and screening; NaN where there is none. No bond may be empty."""
        sizes, years, weights = self._sizes, self._days(today) / 365, self._amounts
        if not len(sizes):
            return []
        starts, logs = np.cumsum(sizes) - sizes, np.zeros(len(sizes))
        with np.errstate(all="ignore"):
            targets = np.log(np.fromiter(map(float, prices), float, len(sizes)))
            for _ in range(50):
                values = np.add.reduceat(weights, starts)
                steps = (np.log(values) - targets) * values / np.add.reduceat(weights * years, starts)
                logs += steps
                if not (np.abs(steps) > 1e-8).any():  # the error left is about the square of the last step
                    break
                weights = self._amounts * np.exp(-np.repeat(logs, sizes) * years)
            return (np.expm1(logs) * 100).tolist()
