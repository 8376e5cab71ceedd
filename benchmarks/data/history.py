"""The traces that years of daily closing leave: approved NAVs with their lines, and the log of changes."""

import datetime as dt

from django.db import connection

from benchmarks.data.market import working_days
from benchmarks.data.tables import put
from navsite.dates import DAY
from navsite.facts.models import Change
from valuation.nav import seals
from valuation.nav.models import Nav, NavLine, NavState, Watch

#: Statements a day that touch facts: of market data, and of the fund's own books.
COMMON, OWN = 15, 5


def seed_changes(fund_id: int, since: dt.date) -> None:
    put(Change, "fund_id since", ((of, day) for day in working_days(since) for of in [None] * COMMON + [fund_id] * OWN))


def seed_approved(like: Nav, since: dt.date) -> None:
    """Copies of one NAV's totals and lines for each earlier day. Nothing reads their inputs, so they have none."""
    days = working_days(since, like.date - DAY)
    same = {field.attname: getattr(like, field.attname) for field in Nav._meta.fields if field.name not in Nav.PACKED}
    copies = Nav.objects.bulk_create(Nav(**same | {"id": None, "date": day}) for day in days)
    columns = ", ".join(field.name for field in NavLine._meta.fields if field.name not in ("id", "nav"))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO nav_navline (nav_id, {columns}) SELECT copy, {columns} "
            "FROM unnest(%s::bigint[]) copy, nav_navline WHERE nav_id = %s ORDER BY copy",
            [[copy.pk for copy in copies], like.pk],
        )
        cursor.execute(
            "UPDATE nav_nav SET state = %s, seal = 'invented', seal_number = id WHERE fund_id = %s AND date < %s",
            [NavState.APPROVED.value, like.fund_id, like.date],
        )
    counts = seals.change_counts(like.fund_id)
    Watch.objects.bulk_create(
        Watch(nav=copy, engine_version=like.engine_version, **counts(copy.date)) for copy in copies
    )
