"""One NAV of a mixed fund with a year of trades behind it, and how that grows with its holdings."""

from collections.abc import Iterator

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.market import CALENDAR, NEW_YEAR, TODAY, seed_market
from benchmarks.data.tables import settle
from benchmarks.measuring import Figure, apart, duration, scaled
from benchmarks.navs import memory_of_nav, nav_times, queries


def run(scale: float) -> Iterator[Figure]:
    seed_market(NEW_YEAR)
    sizes = [max(scaled(size, scale), 30) for size in (30, 300, 3000)]
    small, usual, large = (
        mixed_fund(prefix, seed_universe(size, NEW_YEAR, prefix), NEW_YEAR, first_nav=CALENDAR.shift(TODAY, -1))
        for prefix, size in zip("ABC", sizes, strict=True)
    )
    settle()
    _, seconds, longer = nav_times(small, usual, large, runs=5)
    few, many = queries(small), queries(usual)
    yield Figure(
        f"A NAV of {sizes[1]} mixed holdings",
        "0.3 s, with no more queries than for 30",
        f"{duration(seconds)}; {many} queries, and {few} for {sizes[0]}",
        seconds <= 0.3 and many <= few,
    )
    memory, more = apart(memory_of_nav, usual.pk), apart(memory_of_nav, large.pk)
    yield Figure(
        f"Ten times the holdings: {sizes[2]:,}",
        "at most 12× the time and memory",
        f"{longer / seconds:.1f}× the time ({duration(longer)}); "
        f"{more / memory:.1f}× the process's peak ({more:.0f} MB against {memory:.0f} MB)",
        longer <= 12 * seconds and more <= 12 * memory,
    )
