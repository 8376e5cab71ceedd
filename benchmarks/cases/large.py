"""A whole NAV of many bonds, against QuantLib only building and pricing them."""

from collections import Counter
from collections.abc import Iterator

from benchmarks.data.bonds import bond_fund, bonds
from benchmarks.data.tables import settle
from benchmarks.measuring import Figure, apart, check, duration, medians, scaled
from benchmarks.navs import calculated, forget, memory_of_nav
from benchmarks.quantlib_peer import Peer


def run(scale: float) -> Iterator[Figure]:
    papers = bonds(2 * scaled(5_000, scale))
    fund, peer = bond_fund(papers), Peer(papers)
    settle()
    methods = Counter(calculated(fund).lines.values_list("method", flat=True))
    check(methods["method.exchange"] == methods["method.curve"] == len(papers) / 2, f"The methods are {methods}.")

    def build_and_price() -> None:
        peer.build()
        peer.prices()

    def afresh() -> None:
        peer.bonds.clear()
        forget(fund)

    ours, theirs = medians(lambda: calculated(fund), build_and_price, runs=3, before=afresh)
    work = f"A whole NAV of {len(papers):,} bonds, half by quote and half by model"
    yield Figure(
        work,
        "at most 2× the time QuantLib takes to build and price them",
        f"{ours / theirs:.1f}×: {duration(ours)} against {duration(theirs)}",
        ours <= 2 * theirs,
    )
    memory = apart(memory_of_nav, fund.pk)
    yield Figure("Its memory", "under 1 GB", f"{memory:.0f} MB", memory < 1000)
