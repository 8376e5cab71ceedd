"""The log that tells a fresh NAV from one that may be stale, without gathering its inputs."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from django.db import models
from django.db.models import Count, Q, Value
from django.db.models.functions import Greatest


class Change(models.Model):
    """Some statement touched facts. Written by triggers, and never removed."""

    #: None: facts that any fund may use.
    fund_id = models.BigIntegerField(null=True, db_index=True)
    #: None: facts that any date may use.
    since = models.DateField(null=True)


def changes_behind(fund_id: int, first: dt.date = dt.date.min) -> Callable[[dt.date], int]:
    """For any date from `first`, how many changes so far could matter to the fund's NAV.

    A count, unlike the latest id, also grows when an older transaction commits late.
    """
    relevant = Change.objects.filter(Q(fund_id=None) | Q(fund_id=fund_id))
    counts = sorted(relevant.values_list(Greatest("since", Value(first))).annotate(changes=Count("*")))
    dates, totals = [since for since, _ in counts], [0, *accumulate(n for _, n in counts)]
    return lambda day: totals[bisect_right(dates, day)]
