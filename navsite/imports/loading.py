"""Running an import's files into the books, table by table. The caller holds the transaction."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from django.db import connection

from navsite.facts.base import Observed
from navsite.imports.catalogue import PUBLISHERS, Importer, importers
from navsite.imports.load import Load, Part
from navsite.imports.observations import load_observations
from navsite.imports.records import Records
from navsite.imports.sorting import Sorter
from navsite.tables import limits
from navsite.tables.problems import BadInput
from navsite.tables.reading import Table, check_length
from navsite.text import Message

_LOCK = int.from_bytes(b"imports", "big")
#: Each looks over a load that is written, and gives warnings for its preview.
REVIEWS: list[Callable[[Load], Iterable[Message]]] = []


def wait_for_other_imports() -> None:
    """Imports run one at a time; the lock lasts to the end of the transaction."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])


@contextmanager
def _rare_collections() -> Iterator[None]:
    """A large table makes many objects and no garbage, so looking for it is wasted time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(500_000, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_rare_collections()
def run(load: Load) -> None:
    """Write everything, or raise `BadInput` with every problem."""
    sorter = Sorter(load)
    for table, importer in importers().items():
        if tables := [part.table for part in sorter.own(table)]:
            _check_length(load, importer, tables)
    looked_up = {model for publishers in PUBLISHERS for model in publishers.models}
    for table, importer in importers().items():
        parts = sorter.parts(table)
        if parts and _permitted(load, importer, parts):
            load.parts += parts
            if issubclass(importer.model, Observed):
                load_observations(load, importer, parts)
            else:
                with load.problems.catching(parts[0].table.place()):
                    Records(load, importer).load_parts(parts)
            if not load.problems:
                with load.problems.catching(parts[0].table.place()):
                    importer.finish(load, parts)
            if importer.model in looked_up and any(part.added or part.changed for part in parts):
                sorter.read_published_again()
    sorter.note_refusals()
    load.problems.refuse_if_any()
    sorter.note_unused_attachments()
    load.problems.refuse_if_any()
    load.notes += [str(warning) for review in REVIEWS for warning in review(load)]


def _check_length(load: Load, importer: Importer, tables: list[Table]) -> None:
    """A table that is too large ends the import before any other is loaded. Market data is limited by the sheet."""
    try:
        if issubclass(importer.model, Observed):
            for table in tables:
                check_length([table], limits.ROWS)
        else:
            check_length(tables, limits.RECORDS)
    except BadInput as refusal:
        raise BadInput([*load.problems.in_order(), *refusal.problems]) from None


def _permitted(load: Load, importer: Importer, parts: list[Part]) -> bool:
    if load.user is None or (load.user.is_active and load.user.role in importer.model.writers):
        return True
    for part in parts:
        cause = Message("Your role may not load the table “{table}”.", table=importer.layout.title)
        load.problems.add(part.table.place(), cause)
    return False
