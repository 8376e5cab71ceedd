"""A property fund whose receivables are each adjusted for their tenant's credit risk."""

from collections.abc import Iterator

from benchmarks.data.tables import settle
from benchmarks.data.tenants import EACH_OWES, property_fund
from benchmarks.measuring import Figure, check, duration, scaled
from benchmarks.navs import calculated, nav_times


def run(scale: float) -> Iterator[Figure]:
    tenants = scaled(1000, scale)
    fund = property_fund(tenants)
    settle()
    [seconds] = nav_times(fund, runs=3)
    owed = calculated(fund).lines.filter(key__startswith="contract:R").count()
    check(owed == tenants * EACH_OWES, f"{owed} receivables were valued.")
    work = f"A property fund with {owed:,} receivables from {tenants:,} tenants"
    yield Figure(work, "3 s", duration(seconds), seconds <= 3)
