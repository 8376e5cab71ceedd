"""When a job runs by itself. A schedule gives, for any moment, the latest time that it fell due."""

import datetime as dt
from collections.abc import Callable

from django.utils import timezone

Schedule = Callable[[dt.datetime], dt.datetime]


def daily(*times: str) -> Schedule:
    """Every day at these Moscow times: `daily("07:30", "19:00")`."""
    parsed = [dt.time.fromisoformat(time) for time in times]

    def latest(now: dt.datetime) -> dt.datetime:
        zone = timezone.get_default_timezone()
        today = now.astimezone(zone).date()
        moments = (dt.datetime.combine(day, time, zone) for day in (today - dt.timedelta(1), today) for time in parsed)
        return max(moment for moment in moments if moment <= now)

    return latest


def every(*, minutes: int) -> Schedule:
    return lambda now: dt.datetime.fromtimestamp(now.timestamp() // (minutes * 60) * minutes * 60, dt.UTC)
