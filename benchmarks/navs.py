"""Calculating as users do, and making it necessary again."""

import datetime as dt
import gc

from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.data.market import TODAY
from benchmarks.measuring import check, medians, peak_megabytes
from funds.models import Fund
from valuation.nav.daily import calculate_and_look_back
from valuation.nav.models import Nav


def calculated(fund: Fund, date: dt.date = TODAY) -> Nav:
    nav = calculate_and_look_back(None, fund, date)
    if nav.nav is None:
        check(False, f"{nav} is blocked: {nav.result.problems[0].key}: {nav.result.problems[0].reason.text}")
    return nav


def forget(*funds: Fund) -> None:
    """Today's drafts, so that they have to be calculated from the facts."""
    Nav.objects.filter(fund__in=funds, date=TODAY).delete()
    gc.collect()


def nav_times(*funds: Fund, runs: int) -> list[float]:
    """For each fund, the median time of today's NAV: from the database to stored lines with reasons."""
    for fund in funds:
        calculated(fund)
    turns = iter(funds * runs)
    works = (lambda fund=fund: calculated(fund) for fund in funds)
    return medians(*works, runs=runs, before=lambda: forget(next(turns)))


def queries(fund: Fund) -> int:
    forget(fund)
    with CaptureQueriesContext(connection) as made:
        calculated(fund)
    return len(made)


def memory_of_nav(fund_id: int) -> float:
    """The peak of a process that does nothing else, in MB. Call it `apart`."""
    fund = Fund.objects.get(pk=fund_id)
    forget(fund)
    calculated(fund)
    return peak_megabytes()
