"""Today's NAV of the same holdings, in an installation with one year behind it and in another with ten."""

import datetime as dt
import os
import statistics
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from unittest.mock import patch

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.history import seed_approved, seed_changes
from benchmarks.data.market import CALENDAR, NEW_YEAR, TODAY, seed_market
from benchmarks.data.tables import settle
from benchmarks.installation import new_home
from benchmarks.measuring import Figure, apart, duration, scaled, timed
from benchmarks.navs import calculated, forget, nav_times
from funds.models import Fund
from navsite.cli import database
from valuation.nav.models import Checkpoint

#: It makes two installations of its own.
NEEDS_DATABASE = False


def _seed(years: int, holdings: int) -> None:
    since, yesterday = dt.date(NEW_YEAR.year + 1 - years, 1, 1), CALENDAR.shift(TODAY, -1)
    with database():
        seed_market(since)
        fund = mixed_fund("OLD", seed_universe(holdings, since), since, first_nav=yesterday)
        seed_changes(fund.pk, since)
        settle()
        seed_approved(calculated(fund, yesterday), since)
        settle()


def _usual_day() -> float:
    with database():
        return nav_times(Fund.objects.get(), runs=5)[0]


def _day_of_folding() -> float:
    """Once a quarter the history is folded again."""
    with database():
        fund = Fund.objects.get()
        calculated(fund)
        forget(fund)
        Checkpoint.objects.all().delete()
        return timed(lambda: calculated(fund))[0]


def _in(home: Mapping[str, str], work: Callable[..., Any], *arguments: Any) -> Any:
    with patch.dict(os.environ, home):
        return apart(work, *arguments)


def run(scale: float) -> Iterator[Figure]:
    with new_home() as first, new_home() as second:
        for home, years in ((first, 1), (second, 10)):
            _in(home, _seed, years, scaled(300, scale))
        # In turns, so that a change in the machine's speed falls on both.
        turns = [(_in(first, _usual_day), _in(second, _usual_day)) for _ in range(5)]
        young, old = map(statistics.median, zip(*turns, strict=True))
        folding = _in(second, _day_of_folding)
    yield Figure(
        "Today's NAV with ten years of history, against one year",
        "at most a fifth slower",
        f"{old / young - 1:+.0%}: {duration(old)} against {duration(young)}; {duration(folding)} on the day of folding",
        old <= 1.2 * young,
    )
