"""Stored facts as the engine's records."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import repeat
from typing import Any, TypeVar

import msgspec
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Field, Lookup, QuerySet

from navsite.facts.base import Fact
from navsite.facts.fields import ChoiceOf
from navsite.records import Record

R = TypeVar("R", bound=Record)


@cache
def lookups(model: type[Fact], kind: type[Record]) -> dict[str, Any]:
    """For each of the record's fields, where the model keeps it. A reference becomes its target's code."""
    # The primary key comes first, so a field whose column is called `id` takes its place.
    stored = {model.column_names.get(field.name, field.name): field for field in model._meta.fields}
    found = {}
    for wanted in msgspec.structs.fields(kind):
        if field := stored.get(wanted.encode_name):
            found[wanted.name] = f"{field.name}__code" if field.is_relation else field.name
    return found


def records(rows: QuerySet[Any], kind: type[R], order: Sequence[str] = ()) -> tuple[R, ...]:
    """In the order of the model's key, so that the same facts always make the same inputs."""
    model: Any = rows.model
    where = lookups(model, kind)
    found = _fetched(rows.order_by(*(order or _key_order(model))).values_list(*where.values()))
    if not found:
        return ()
    columns: dict[str, Iterable[Any]] = dict(zip(where, zip(*found, strict=True), strict=True))
    for name, members in _choices(model, kind).items():
        columns[name] = map(members.get, columns[name], columns[name])
    return tuple(map(kind, *(columns.get(name) or repeat(default) for name, default in _defaults(kind).items())))


def _fetched(values: QuerySet[Any, Any]) -> list[tuple[Any, ...]]:
    """As the driver gives them: Django's conversion of each row costs more than the query."""
    try:
        statement = values.query.get_compiler(connection=connection).as_sql()
    except EmptyResultSet:
        return []
    with connection.cursor() as cursor:
        cursor.execute(*statement)
        return cursor.fetchall()


def _key_order(model: type[Fact]) -> list[str]:
    return [model._meta.get_field(name).attname for name in model.key] or ["pk"]  # type: ignore[union-attr]


@cache
def _defaults(kind: type[Record]) -> dict[str, Any]:
    return {field.name: field.default for field in msgspec.structs.fields(kind)}


@cache
def _choices(model: type[Fact], kind: type[Record]) -> dict[str, dict[str, Any]]:
    """What each choice's stored text stands for. One left blank is the record's default."""
    fields = {field.name: field for field in model._meta.fields if isinstance(field, ChoiceOf)}
    return {
        name: {"": _defaults(kind)[name]} | {member.value: member for member in fields[stored].vocabulary}
        for name, stored in lookups(model, kind).items()
        if stored in fields
    }


@Field.register_lookup
class AnyOf(Lookup):
    """`code__any=codes` is `code__in=codes` sent as one array, which for thousands is far quicker."""

    lookup_name, prepare_rhs = "any", False

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} = ANY (%s)", (*parameters, sorted(map(str, self.rhs)))
