"""Writing invented rows straight into their tables, as imports would have left them."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from django.db import connection
from django.db.models import Model


def put(model: type[Model], columns: str, rows: Iterable[Sequence[Any]]) -> None:
    """`columns` are field names with spaces between; a reference is given as an id. The rest take their defaults."""
    named: list[Any] = [model._meta.get_field(name) for name in columns.split()]
    rest: list[Any] = [field for field in model._meta.fields if field not in named and not field.primary_key]
    rest = [field for field in rest if not field.has_db_default()]
    defaults = [field.get_prep_value(field.get_default()) for field in rest]
    listed = ", ".join(connection.ops.quote_name(field.column) for field in chain(named, rest))
    with connection.cursor() as cursor, cursor.copy(f"COPY {model._meta.db_table} ({listed}) FROM STDIN") as copy:
        for row in rows:
            copy.write_row((*row, *defaults))


def ids(model: type[Model], **conditions: Any) -> dict[str, int]:
    """By code."""
    return dict(model._default_manager.filter(**conditions).values_list("code", "pk"))


def settle() -> None:
    """What autovacuum would have done long before anybody asked for a NAV."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")
