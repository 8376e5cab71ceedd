"""Which venues list a security, and which days a venue has data for. Both step through indexes, and scan no history."""

import datetime as dt
from collections.abc import Collection, Sequence

from django.db import connection

from funds.models import Security
from valuation.market.models import BoardDay, Quote, VenueDay

_CURRENT = f"FROM {Quote._meta.db_table} quote WHERE quote.superseded_at IS NULL"

_LISTINGS = f"""
    WITH RECURSIVE found (code, security, venue) AS (
        SELECT code, id, (SELECT min(venue) {_CURRENT} AND security_id = wanted.id)
        FROM {Security._meta.db_table} wanted WHERE code = ANY (%s)
        UNION ALL
        SELECT code, security,
            (SELECT min(quote.venue) {_CURRENT} AND security_id = security AND quote.venue > found.venue)
        FROM found WHERE venue IS NOT NULL
    )
    SELECT code, venue, (SELECT min(date) {_CURRENT} AND security_id = security AND quote.venue = found.venue)
    FROM found WHERE venue IS NOT NULL
"""

# A row with nothing but a bid or an offer was captured before the day's results came out.
_LOADED_DAYS = f"""
    SELECT venues.code, %(first)s::date + step
    FROM unnest(%(venues)s::text[]) venues (code), generate_series(0, %(days)s) step
    WHERE (
        SELECT 1 {_CURRENT} AND quote.date = %(first)s::date + step AND quote.venue = venues.code
        AND (num_nonnulls(trades, volume, value, close, waprice, market_price2) > 0 OR num_nonnulls(bid, offer) = 0)
        LIMIT 1
    ) IS NOT NULL
    UNION
    SELECT venue, date FROM {VenueDay._meta.db_table}
    WHERE superseded_at IS NULL AND venue = ANY (%(venues)s::text[]) AND date BETWEEN %(first)s AND %(last)s
    UNION
    SELECT venue, date FROM {BoardDay._meta.db_table}
    WHERE superseded_at IS NULL AND venue = ANY (%(venues)s::text[]) AND date BETWEEN %(first)s AND %(last)s
    AND tickers <> ''
"""

# A quote that came in a table, or before files' coverage was kept, has no board. It speaks for the whole venue.
_WHOLE_DAYS = f"""
    SELECT code, day FROM unnest(%s::text[], %s::date[]) asked (code, day)
    WHERE (
        SELECT 1 FROM {VenueDay._meta.db_table} WHERE superseded_at IS NULL AND venue = code AND date = day
    ) IS NOT NULL OR (
        SELECT 1 {_CURRENT} AND quote.date = day AND quote.venue = code AND board = '' AND NOT alone
        AND (num_nonnulls(trades, volume, value, close, waprice, market_price2) > 0
            OR num_nonnulls(bid, offer, negotiated_trades, negotiated_volume, negotiated_value) = 0)
        LIMIT 1
    ) IS NOT NULL
"""


def listings(codes: Collection[str]) -> list[tuple[str, str, dt.date]]:
    """Each security with each venue on which it has a quote row, and the day of the first."""
    with connection.cursor() as cursor:
        cursor.execute(_LISTINGS, [list(codes)])
        return sorted(cursor.fetchall())


def loaded_days(venues: Collection[str], first: dt.date, last: dt.date) -> list[tuple[str, dt.date]]:
    with connection.cursor() as cursor:
        cursor.execute(
            _LOADED_DAYS, {"venues": list(venues), "first": first, "last": last, "days": (last - first).days}
        )
        return sorted(cursor.fetchall())


def whole_days(days: Sequence[tuple[str, dt.date]]) -> set[tuple[str, dt.date]]:
    """Those of these venues' days for which all the results count as loaded."""
    with connection.cursor() as cursor:
        cursor.execute(_WHOLE_DAYS, [[venue for venue, _ in days], [day for _, day in days]])
        return set(cursor.fetchall())
