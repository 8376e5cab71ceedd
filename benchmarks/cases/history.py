"""Today's NAV of the same holdings, in an installation with one year behind it and in another with ten."""

import datetime as dt
import os
from collections.abc import Iterator
from unittest.mock import patch

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.history import seed_approved, seed_changes
from benchmarks.data.market import CALENDAR, NEW_YEAR, TODAY, seed_market
from benchmarks.data.tables import settle
from benchmarks.installation import new_home
from benchmarks.measuring import Figure, apart, duration, scaled, timed
from benchmarks.navs import calculated, forget, nav_times
from navsite.cli import database
from valuation.nav.models import Checkpoint

#: It makes two installations of its own.
NEEDS_DATABASE = False


def _times(years: int, holdings: int) -> tuple[float, float]:
    """On a usual day, and on the one in a quarter when the history is folded again."""
    since, yesterday = dt.date(NEW_YEAR.year + 1 - years, 1, 1), CALENDAR.shift(TODAY, -1)
    with database():
        seed_market(since)
        fund = mixed_fund("OLD", seed_universe(holdings, since), since, first_nav=yesterday)
        seed_changes(fund.pk, since)
        settle()
        seed_approved(calculated(fund, yesterday), since)
        settle()
        [usual] = nav_times(fund, runs=15)
        forget(fund)
        Checkpoint.objects.all().delete()
        return usual, timed(lambda: calculated(fund))[0]


def _in_new_home(years: int, holdings: int) -> tuple[float, float]:
    with new_home() as environment, patch.dict(os.environ, environment):
        return apart(_times, years, holdings)


def run(scale: float) -> Iterator[Figure]:
    (young, _), (old, folding) = (_in_new_home(years, scaled(300, scale)) for years in (1, 10))
    yield Figure(
        "Today's NAV with ten years of history, against one year",
        "at most a fifth slower",
        f"{old / young - 1:+.0%}: {duration(old)} against {duration(young)}; {duration(folding)} on the day of folding",
        old <= 1.2 * young,
    )
