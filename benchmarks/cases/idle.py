"""The `nav` command when the NAV is up to date, from starting Python to its exit."""

import subprocess
from collections.abc import Iterator

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.market import NEW_YEAR, TODAY, seed_market
from benchmarks.installation import NAVSITE
from benchmarks.measuring import Figure, duration, medians, scaled
from benchmarks.navs import calculated
from navsite.cli import database

#: It starts and stops the database itself.
NEEDS_DATABASE = False
#: What "about a second and a half" is taken to allow.
LONGEST = 1.65


def _command() -> None:
    subprocess.run([*NAVSITE, "nav", "IDLE", str(TODAY)], stdout=subprocess.DEVNULL, check=True)


def run(scale: float) -> Iterator[Figure]:
    with database():
        seed_market(NEW_YEAR)
        calculated(mixed_fund("IDLE", seed_universe(scaled(300, scale), NEW_YEAR), NEW_YEAR, first_nav=TODAY))
        [warm] = medians(_command, runs=3)
    [cold] = medians(_command, runs=3)
    yield Figure(
        "A command that has nothing to calculate",
        "about 1.5 s",
        f"{duration(cold)} with starting and stopping the database; {duration(warm)} if it is running",
        cold <= LONGEST,
    )
