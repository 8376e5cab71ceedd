"""Writing checked records in bulk, with their history."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from operator import attrgetter
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction
from django.db.models import BooleanField
from django.db.models.expressions import RawSQL

from navsite.facts.base import Added, Edited
from navsite.facts.services import attribute
from navsite.imports.load import Entry, Load
from navsite.imports.models import Upload
from navsite.text import Refusal

_BATCH = 1000


def quoted(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))


def one_of(field: Any, values: Iterable[Any]) -> RawSQL:
    """A filter like `__in`, with the values sent as one array: Django prepares a long list slowly."""
    condition = f"{quoted(field.model._meta.db_table)}.{quoted(field.column)} = ANY(%s)"
    return RawSQL(condition, [list(map(field.get_prep_value, values))], BooleanField())


def copy_texts(table: str, columns: Mapping[str, Iterable[str]], never_null: Iterable[str]) -> None:
    """A blank is NULL, unless its column is `never_null`. A file's cells need no quoting; other text is `escaped`."""
    options = f"FORMAT csv, DELIMITER E'\\t', QUOTE E'\\x01', FORCE_NOT_NULL ({quoted(*never_null)})"
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {quoted(table)} ({quoted(*columns)}) FROM STDIN ({options})") as copy,
    ):
        lines = map("\t".join, zip(*columns.values(), strict=True))
        while batch := list(islice(lines, _BATCH)):  # the database works on one while the next is joined
            copy.write("\n".join(batch) + "\n")


def escaped(text: str) -> str:
    return "\x01" + text.replace("\x01", "\x01\x01") + "\x01" if text else ""


def write(load: Load, model: Any, entries: Sequence[Entry]) -> None:
    """If the database refuses the lot, the rows are tried one by one to name those at fault."""
    if not entries:
        return
    try:
        with transaction.atomic():
            _write(load, model, entries)
    except IntegrityError:
        for entry in entries:
            if entry.new:
                entry.row.pk, entry.row._state.adding = None, True
        if len(entries) == 1:
            load.refuse(entries[0].part, entries[0].number, _clash(entries[0].row))
            return
        write(load, model, entries[: len(entries) // 2])
        write(load, model, entries[len(entries) // 2 :])


def _clash(row: Any) -> ValidationError | Refusal:
    try:
        row.validate_unique()
        row.validate_constraints()
    except ValidationError as error:
        return error
    return Refusal("The row clashes with a stored record.")


def _write(load: Load, model: Any, entries: Sequence[Entry]) -> None:
    new = [entry.row for entry in entries if entry.new]
    changed = [entry.row for entry in entries if not entry.new]
    if issubclass(model, Added):
        for row in new:
            row.added_at, row.reason = load.at, load.upload.reason
            row.added_by_id, row.upload_id = load.upload.user_id, load.upload.pk
    _insert(model, new)
    if not issubclass(model, Edited):
        return
    reason = load.reason(entries[0].part)
    for entry in entries:
        attribute(entry.row, load.user, reason)
    for row in changed:
        row.version += 1
    names = [field.name for field in model._meta.concrete_fields if not field.primary_key]
    model.objects.bulk_update(changed, names, _BATCH // 10)
    _insert(model.history.model, [*_history(load, new, "+", reason), *_history(load, changed, "~", reason)])


def _history(load: Load, rows: list[Any], kind: str, reason: str) -> Iterator[Any]:
    for row in rows:
        past = type(row).history.model
        values = {field.attname: getattr(row, field.attname) for field in past.tracked_fields}
        about = {"history_user_id": load.upload.user_id, "history_change_reason": reason}
        yield past(history_date=load.at, history_type=kind, **about, **values)


def _insert(model: Any, rows: list[Any]) -> None:
    """By COPY, with ids drawn beforehand. Models with fields that need Django to adapt them go the usual way."""
    fields = model._meta.concrete_fields
    if any(
        field.get_internal_type() in ("JSONField", "FileField") or getattr(field, "auto_now_add", 0) for field in fields
    ):
        model.objects.bulk_create(rows, _BATCH)
        return
    if not rows:
        return
    table, pk = model._meta.db_table, model._meta.pk
    read = attrgetter(*(field.attname for field in fields))
    with connection.cursor() as cursor, connection.wrap_database_errors:
        ids = "SELECT nextval((SELECT pg_get_serial_sequence(%s, %s)::regclass)) FROM generate_series(1, %s)"
        cursor.execute(ids, [table, pk.column, len(rows)])
        for row, (number,) in zip(rows, cursor.fetchall(), strict=True):
            row.__dict__[pk.attname], row._state.adding, row._state.db = number, False, connection.alias
        with cursor.copy(f"COPY {quoted(table)} ({quoted(*(field.column for field in fields))}) FROM STDIN") as copy:
            for row in rows:
                copy.write_row(read(row))


def corrected_by_hand(model: Any, entries: Sequence[Entry]) -> list[Entry]:
    """Entries that would only put back what an import once loaded and a person has changed since."""
    if not entries:
        return []
    versions = defaultdict(list)
    for version in model.history.filter(id__in=[entry.row.pk for entry in entries]).order_by("history_id"):
        versions[version.id].append(version)
    moments = {version.history_date for found in versions.values() for version in found}
    imported = set(Upload.objects.filter(loaded_at__in=moments).values_list("loaded_at", flat=True))

    def undoes(entry: Entry) -> bool:
        names = [model._meta.get_field(name).attname for name in entry.before]
        found = versions[entry.row.pk]
        by_hand = max((at for at, version in enumerate(found) if version.history_date not in imported), default=0)
        loaded = (version for version in found[:by_hand] if version.history_date in imported)
        return any(all(getattr(old, name) == getattr(entry.row, name) for name in names) for old in loaded)

    return list(filter(undoes, entries))
