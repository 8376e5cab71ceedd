"""Making a backup, while people work."""

import os
import tempfile
import zipfile
from collections.abc import Collection
from pathlib import Path

import msgspec
from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from navsite.backups import FILES, FORMAT, MANIFEST, TABLES, Manifest, Table
from navsite.backups.encryption import encrypting
from navsite.chain.heads import head_of, head_of_books
from navsite.chain.models import COMMON
from navsite.database import catalogue, schema
from navsite.database.catalogue import quoted
from navsite.imports.inventory import damaged_files, named_files
from navsite.os_errors import cause_of
from navsite.text import Refusal

LEFT_EMPTY = {"django_session"}  # A backup must not sign its reader in.


def back_up(target: Path, encrypt_to: Collection[str] = ()) -> Manifest:
    """The file appears under its name only when it is whole, and only its owner can read it.

    `encrypt_to` are public keys. A damaged upload does not stop the books from being saved: the manifest names it.
    """
    if target.exists():
        raise Refusal("{file} already exists. A backup never replaces a file.", file=target)
    if target.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise Refusal("Keep the backup outside the folder of uploaded files.")
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".unfinished-backup-") as folder:
            unfinished = Path(folder, target.name)
            unfinished.touch(mode=0o600)
            with unfinished.open("wb") as file:
                with (
                    encrypting(file, encrypt_to) as clear,
                    zipfile.ZipFile(
                        clear, "w", zipfile.ZIP_DEFLATED, compresslevel=3, strict_timestamps=False
                    ) as archive,
                ):
                    manifest = _fill(archive)
                file.flush()
                os.fsync(file.fileno())
            unfinished.rename(target)
    except OSError as error:
        raise Refusal("Cannot write {file}: {cause}", file=target, cause=cause_of(error)) from error
    return manifest


def _fill(archive: zipfile.ZipFile) -> Manifest:
    head = _head()  # Before the rows are read, so that they hold it.
    with schema.schema_lock(), transaction.atomic(durable=True):
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; SET LOCAL DateStyle = ISO")
        migrations = sorted(schema.applied_migrations())
        if not migrations:
            raise Refusal("The database is empty: there is nothing to back up.")
        tables = [_add_table(archive, name, columns) for name, columns in catalogue.tables().items()]
        sequences, named = catalogue.sequences(), named_files()
    # A file is stored before the row that names it, so listing them after the rows misses none.
    files, damaged = _add_files(archive), [f"{FILES}{file.path}: {file.why}" for file in damaged_files(named)]
    manifest = Manifest(FORMAT, timezone.now(), migrations, tables, sequences, files, head, damaged)
    archive.writestr(MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


def _head() -> str:
    """Books of 0.1.0 have no chain, and a standby server cannot add the link that takes in the funds' heads."""
    if ("chain", "0002_join") not in schema.applied_migrations():
        return ""
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only")
        return head_of(COMMON) if cursor.fetchone()[0] == "on" else head_of_books()


def _add_table(archive: zipfile.ZipFile, name: str, columns: list[str]) -> Table:
    rows = f"SELECT {quoted(*columns)} FROM {quoted(name)}{' LIMIT 0' if name in LEFT_EMPTY else ''}"
    with connection.cursor() as cursor, archive.open(TABLES + name, "w", force_zip64=True) as entry:
        with cursor.copy(f"COPY ({rows}) TO STDOUT") as copy:
            for row in copy:
                entry.write(row)
        return Table(name, columns, cursor.rowcount)


def _add_files(archive: zipfile.ZipFile) -> list[str]:
    root = Path(settings.MEDIA_ROOT)
    names = []
    for folder, _folders, files in os.walk(root, onerror=_unless_gone, followlinks=True):
        for name in sorted(Path(folder, file).relative_to(root).as_posix() for file in files):
            try:
                archive.write(root / name, FILES + name)
                names.append(name)
            except OSError as error:
                _unless_gone(error)
    return names


def _unless_gone(error: OSError) -> None:
    """The scratch file of an upload in progress may vanish. An unreadable one fails the backup."""
    if not isinstance(error, FileNotFoundError):
        raise error
