"""What the database holds, by its own account: it may be older than the models."""

from django.db import connection

# Tables that fill up merely by starting the site; rows in any other are somebody's books.
HOUSEKEEPING = ("auth_permission", "axes_", "django_", "jobs_")
COLUMNS = """
    SELECT relname, array_agg(attname::text ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND relname <> 'django_migrations'
        AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname
"""
SEQUENCES = """
    SELECT sequencename, last_value FROM pg_sequences
    WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'django_migrations_id_seq'
"""


def tables() -> dict[str, list[str]]:
    """Each table's stored columns."""
    with connection.cursor() as cursor:
        cursor.execute(COLUMNS)
        return dict(cursor.fetchall())


def sequences() -> dict[str, int]:
    with connection.cursor() as cursor:
        cursor.execute(SEQUENCES)
        return dict(cursor.fetchall())


def holds_books() -> bool:
    tests = [f"EXISTS (SELECT FROM {quoted(name)})" for name in tables() if not name.startswith(HOUSEKEEPING)]
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {' OR '.join(tests) or 'false'}")
        return cursor.fetchone()[0]


def quoted(*names: str) -> str:
    return ", ".join('"' + name.replace('"', '""') + '"' for name in names)
