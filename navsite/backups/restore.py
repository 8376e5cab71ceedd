"""Restoring a backup into an empty installation, whole or not at all."""

import os
import shutil
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

import msgspec
import psycopg
from django.conf import settings
from django.db import DatabaseError, connection, transaction

from navsite.backups import FILES, FORMAT, MANIFEST, TABLES, Manifest, Table
from navsite.backups.encryption import decrypted
from navsite.database import catalogue, schema
from navsite.database.catalogue import quoted
from navsite.database.executor import QuickExecutor
from navsite.facts.guards import refuse_truncation
from navsite.os_errors import cause_of
from navsite.text import Refusal

CHUNK = 1 << 20
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, UnicodeError, RecursionError, msgspec.DecodeError)


def restore(source: Path, key_file: Path | None = None) -> Manifest:
    """Rebuild the tables as the backup's release had them, fill them, and migrate them to this release."""
    try:
        with decrypted(source, key_file) as file, _opened(file) as archive, schema.schema_lock():
            manifest = _read_manifest(archive)
            schema.require_russian()
            with transaction.atomic():
                _clear_unused_tables()
                _build_tables(manifest)
                _load_tables(archive, manifest)
                refuse_truncation()
                _unpack_files(archive, manifest)
    except _DAMAGE as error:
        raise Refusal("{file} is damaged, or is not a backup: {cause}", file=source, cause=error) from error
    except (OSError, DatabaseError, psycopg.Error) as error:
        cause = cause_of(error) if isinstance(error, OSError) else error
        raise Refusal("Nothing was restored from {file}: {cause}", file=source, cause=cause) from error
    schema.prepare(upgrade=True)
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE {quoted(*catalogue.tables())}")
    return manifest


def _opened(file: IO[bytes]) -> zipfile.ZipFile:
    """Read through once, so that whatever a damaged archive raises is raised here."""
    try:
        archive = zipfile.ZipFile(file)
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in archive.infolist()):
            raise zipfile.BadZipFile("compression")
        if damaged := archive.testzip():
            raise zipfile.BadZipFile(damaged)
    except (RuntimeError, ValueError, OverflowError) as error:
        raise zipfile.BadZipFile(error) from error
    return archive


def _read_manifest(archive: zipfile.ZipFile) -> Manifest:
    manifest = msgspec.json.decode(archive.read(MANIFEST), type=Manifest)
    if manifest.format > FORMAT or set(manifest.migrations) - schema.known_migrations():
        raise Refusal("This backup was made by a later release. Upgrade navsite, then restore it.")
    for name in manifest.files:
        if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
            raise zipfile.BadZipFile(name)
    return manifest


def _clear_unused_tables() -> None:
    tables = catalogue.tables()
    with connection.cursor() as cursor:
        if tables:
            cursor.execute(f"LOCK TABLE {quoted(*tables)} IN EXCLUSIVE MODE")
        if catalogue.holds_books():
            raise Refusal(
                "This database already holds books, and a restore never replaces them. "
                "Point NAVSITE_HOME at a new folder, or DATABASE_URL at an empty database."
            )
        cursor.execute(f"DROP TABLE IF EXISTS {quoted('django_migrations', *tables)} CASCADE")


def _build_tables(manifest: Manifest) -> None:
    executor = QuickExecutor(connection)
    wanted = set(manifest.migrations)
    graph = executor.loader.graph
    latest = [key for key, node in graph.node_map.items() if key in wanted and not wanted & set(node.children)]
    executor.migrate(latest)


def _load_tables(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """With our own guards off, which would refuse lines for a NAV already sealed; foreign keys are still checked."""
    names = [quoted(table.name) for table in manifest.tables]
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # Adding a column leaves its key immediate.
        cursor.execute("".join(f"ALTER TABLE {name} DISABLE TRIGGER USER;" for name in names))
        cursor.execute("".join(f"DELETE FROM {name};" for name in names))  # Whatever the migrations put there.
        for table in manifest.tables:
            _load_table(archive, table)
        connection.check_constraints()
        cursor.execute("".join(f"ALTER TABLE {name} ENABLE TRIGGER USER;" for name in names))
        for sequence, value in manifest.sequences.items():
            cursor.execute("SELECT setval(%s, %s)", [quoted(sequence), value])


def _load_table(archive: zipfile.ZipFile, table: Table) -> None:
    with connection.cursor() as cursor, archive.open(TABLES + table.name) as entry:
        with cursor.copy(f"COPY {quoted(table.name)} ({quoted(*table.columns)}) FROM STDIN") as copy:
            while chunk := entry.read(CHUNK):
                copy.write(chunk)
        if cursor.rowcount != table.rows:
            raise zipfile.BadZipFile(TABLES + table.name)


def _unpack_files(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """Before the rows are committed, so that no row ever names a missing file."""
    root = Path(settings.MEDIA_ROOT)
    for name in manifest.files:
        if (root / name).exists() and (root / name).read_bytes() != archive.read(FILES + name):
            raise Refusal("{file} already exists with other content.", file=root / name)
    for name in manifest.files:
        target = root / name
        target.parent.mkdir(parents=True, exist_ok=True)
        unfinished = target.with_name(".unfinished")
        with archive.open(FILES + name) as entry, unfinished.open("wb") as file:
            shutil.copyfileobj(entry, file, CHUNK)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(target)
