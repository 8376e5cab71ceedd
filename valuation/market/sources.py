"""The days for which a source's prices are loaded, and on which it priced a security."""

import datetime as dt
from collections.abc import Collection

from django.db import connection

from funds.models import Security
from valuation.market.models import Price

_CURRENT = f"FROM {Price._meta.db_table} price WHERE price.superseded_at IS NULL"

_PRICED_DAYS = f"""
    WITH wanted AS (SELECT id, code FROM {Security._meta.db_table} WHERE code = ANY (%(codes)s))
    SELECT code, source, date FROM wanted, LATERAL (
        SELECT source, date {_CURRENT} AND security_id = wanted.id AND date BETWEEN %(first)s AND %(last)s
        UNION ALL
        SELECT source, max(date) {_CURRENT} AND security_id = wanted.id AND date >= %(oldest)s AND date < %(first)s
        GROUP BY source
    ) found
    UNION ALL
    SELECT '', sources.code, %(recent)s::date + step
    FROM unnest(%(sources)s::text[]) sources (code), generate_series(0, %(last)s::date - %(recent)s::date) step
    WHERE (SELECT 1 {_CURRENT} AND source = sources.code AND date = %(recent)s::date + step LIMIT 1) IS NOT NULL
"""


def priced_days(
    codes: Collection[str], sources: Collection[str], oldest: dt.date, recent: dt.date, first: dt.date, last: dt.date
) -> list[tuple[str, str, dt.date]]:
    """Security, source and day of each price from `first` through `last`, and of the last before, back to `oldest`.

    With a blank security: each day from `recent` on for which one of `sources` has any price.
    """
    days = {"oldest": oldest, "recent": recent, "first": first, "last": last}
    with connection.cursor() as cursor:
        cursor.execute(_PRICED_DAYS, {"codes": list(codes), "sources": list(sources), **days})
        return sorted(cursor.fetchall())
