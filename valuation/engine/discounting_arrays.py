"""Discounting a whole portfolio at once. Importing this brings in numpy.

The streams lie end to end in flat arrays, and `sizes` says how many flows each has.
"""

from collections.abc import Callable
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from navsite.money import EXACT, round_to
from valuation.engine.discounting import EPSILON


def present_values(
    *,
    sizes: ArrayLike,
    years: ArrayLike,
    amounts: ArrayLike,
    rates: ArrayLike,
    places: int,
    exact: Callable[[int], Decimal],
) -> list[Decimal]:
    """Each stream's rounded present value. `exact(position)` redoes one that is too near a boundary to call."""
    counts, per_cent = np.asarray(sizes, dtype=np.intp), np.asarray(rates, dtype=float)
    owner = np.repeat(np.arange(len(counts)), counts)
    with np.errstate(all="ignore"):
        powers = np.log1p(np.where(per_cent > -50, per_cent, np.nan) / 100) * np.asarray(years, dtype=float)
        terms = np.asarray(amounts, dtype=float) * np.exp(-powers)
        values = np.bincount(owner, terms, len(counts)) * 10.0**places
        slack = np.abs(terms) * (10 + 6 * np.abs(powers) + counts[owner] / 2)
        errors = np.bincount(owner, slack, len(counts)) * EPSILON * 10.0**places
        clear = np.abs(np.abs(values) % 1 - 0.5) > errors
    wholes = np.where(clear, np.rint(values), 0).astype(np.int64).tolist()
    quantum, multiply = Decimal(1).scaleb(-places), EXACT.multiply
    found = [multiply(whole, quantum) for whole in wholes]
    for position in np.flatnonzero(~clear).tolist():
        found[position] = round_to(exact(position), places)
    return found


def yields(*, sizes: ArrayLike, years: ArrayLike, amounts: ArrayLike, prices: ArrayLike) -> list[float]:
    """Each stream's yield in per cent, for display and screening; NaN where it has none. No stream is empty."""
    counts = np.asarray(sizes, dtype=np.intp)
    if not len(counts):
        return []
    starts, terms, cash = np.cumsum(counts) - counts, np.asarray(years, dtype=float), np.asarray(amounts, dtype=float)
    with np.errstate(all="ignore"):
        targets, logs, weights = np.log(np.asarray(prices, dtype=float)), np.zeros(len(counts)), cash
        for _ in range(50):
            values = np.add.reduceat(weights, starts)
            steps = (np.log(values) - targets) * values / np.add.reduceat(weights * terms, starts)
            logs += steps
            if not (np.abs(steps) > 1e-8).any():  # the error left is about the square of the last step
                break
            weights = cash * np.exp(-np.repeat(logs, counts) * terms)
        return (np.expm1(logs) * 100).tolist()
