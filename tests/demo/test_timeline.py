import datetime as dt

import pytest

from demo.timeline import Timeline
from navsite.dates import BUILT_IN_YEARS


@pytest.mark.parametrize(
    ("today", "last"),
    [
        ("2025-10-15", "2025-10-14"),
        ("2025-10-19", "2025-10-17"),
        ("2025-10-20", "2025-10-17"),
        ("2025-01-09", "2024-12-28"),
        ("2025-01-10", "2025-01-09"),
    ],
)
def test_the_day_being_closed_is_the_working_day_before_today(today, last):
    assert Timeline(dt.date.fromisoformat(today)).last == dt.date.fromisoformat(last)


def test_beyond_the_built_in_calendars_it_ends_on_their_last_working_day():
    when = Timeline(dt.date(BUILT_IN_YEARS[-1] + 3, 5, 17))
    assert when.calendar.working_days(when.last, dt.date(BUILT_IN_YEARS[-1], 12, 31)) == [when.last]


def test_a_history_too_short_for_the_story_is_refused():
    with pytest.raises(ValueError, match="at least 4"):
        Timeline(dt.date(2025, 10, 15), history=3)
