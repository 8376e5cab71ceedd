"""One calculation or approval at a time for each fund."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error, connection

_NAV_LOCKS = 0x4E41


@contextmanager
def fund_lock(fund_id: int) -> Iterator[None]:
    """Held across transactions, and re-entrant. The database frees it if the process or its connection dies."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, %s)", [_NAV_LOCKS, fund_id])
    try:
        yield
    finally:
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [_NAV_LOCKS, fund_id])
