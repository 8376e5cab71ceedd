"""Keeping the database's tables in step with the code."""

import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from django.apps import apps
from django.core.management import call_command
from django.db import connection

from navsite.text import Refusal

SCHEMA_LOCK = 0x6E6176_01


def prepare(*, upgrade: bool) -> None:
    """Create the tables in an empty database. Bring older ones up to date if `upgrade`, else refuse to use them."""
    if not unapplied_migrations():
        return
    with schema_lock():
        if not unapplied_migrations():
            return
        if applied_migrations() and not upgrade:
            raise Refusal("The database is older than this release. Back it up, then run: navsite migrate")
        require_russian()
        with redirect_stdout(sys.stderr):
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def require_russian() -> None:
    """A database's locale cannot be changed once it holds books."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT getdatabaseencoding()")
        if cursor.fetchone()[0] == "UTF8":
            cursor.execute("SELECT upper('я') = 'Я'")
            if cursor.fetchone()[0]:
                return
    raise Refusal(
        "Search would miss Russian text in this database. Create it with: "
        "createdb --template=template0 --encoding=UTF8 --locale=C.UTF-8 NAME"
    )


@contextmanager
def schema_lock() -> Iterator[None]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [SCHEMA_LOCK])
    try:
        yield
    finally:
        if connection.is_usable():
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [SCHEMA_LOCK])


def unapplied_migrations() -> set[tuple[str, str]]:
    """Judged by file names, which is far quicker than loading the migrations."""
    return known_migrations() - applied_migrations()


def known_migrations() -> set[tuple[str, str]]:
    return {
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path, "migrations"))])
        if not module.ispkg and module.name[0] not in "_~"
    }


def applied_migrations() -> set[tuple[str, str]]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT to_regclass('django_migrations')")
        if cursor.fetchone()[0] is None:
            return set()
        cursor.execute("SELECT app, name FROM django_migrations")
        return set(cursor.fetchall())
