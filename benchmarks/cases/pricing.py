"""The curve model and yields alone, from prepared schedules, against QuantLib on bonds that it has built."""

import gc
from collections.abc import Iterator
from decimal import Decimal
from itertools import cycle, islice

from benchmarks.data.bonds import FLOWS, bonds
from benchmarks.data.market import TODAY
from benchmarks.data.securities import FACE, Paper
from benchmarks.measuring import Figure, check, duration, medians, scaled
from benchmarks.quantlib_peer import SPREADS, Peer, todays_curve
from valuation.engine.discounting import Basis, Payments
from valuation.engine.discounting_arrays import Schedules

NEEDS_DATABASE = False


def _payments(paper: Paper) -> Payments:
    due = {day: each + (FACE if day == paper.matures_on else 0) for day, each in paper.income.items() if day > TODAY}
    return Payments(list(due), list(due.values()))


def _figure(work: str, least: int, ours: float, theirs: float, gap: str) -> Figure:
    measured = f"{theirs / ours:.1f}×: {duration(ours)} against {duration(theirs)}; they differ by at most {gap}"
    return Figure(work, f"{least}× faster than QuantLib", measured, theirs >= least * ours)


def run(scale: float) -> Iterator[Figure]:
    papers = bonds(scaled(10_000, scale))
    peer, schedules = Peer(papers), Schedules([_payments(paper) for paper in papers])
    peer.build()
    spreads = list(islice(cycle(SPREADS), len(papers)))

    def price() -> list[Decimal]:
        return schedules.present_values(Basis(TODAY, 8, todays_curve().at_days), spreads)

    def afresh() -> None:
        peer.forget_prices()
        gc.collect()

    prices = price()
    gap = max(abs(float(ours) - theirs) for ours, theirs in zip(prices, peer.prices(), strict=True))
    check(gap < 1e-8, f"A price differs from QuantLib's by {gap}.")
    times = medians(price, peer.prices, runs=7, before=afresh)
    work = f"Curve-model prices of {len(papers):,} bonds of {FLOWS} flows"
    yield _figure(work, 4, times[0], times[1], f"{gap:.0e} RUB")

    quoted = [float(each / FACE * 100) for each in prices]
    gap = max(
        abs(ours - theirs) for ours, theirs in zip(schedules.yields(TODAY, prices), peer.yields(quoted), strict=True)
    )
    check(gap < 1e-5, f"A yield differs from QuantLib's by {gap}.")
    times = medians(lambda: schedules.yields(TODAY, prices), lambda: peer.yields(quoted), runs=3)
    yield _figure("Their yields", 15, times[0], times[1], f"{gap:.0e} points")
