"""Fail an action at each of its SQL statements in turn, and accept only the old state or the new."""

from contextlib import contextmanager, suppress
from unittest import mock

import psycopg
from django.db import DatabaseError, connection, transaction

from navsite.database import catalogue
from navsite.text import Refusal


def assert_all_or_nothing(action, *, ignore=()):
    """`action()` must, wherever it is cut short, change either nothing or all that it changes when left alone.

    Use it in an ordinary database test. Every attempt is rolled back, so `action` must fetch afresh any
    model instance that it changes. `ignore` names tables that may record the failure itself.
    Returns the number of statements tried.
    """
    tables = [name for name in catalogue.tables() if name not in ignore]
    before = contents(tables)

    def attempt(failing):
        with transaction.atomic():
            with _statements(failing) as sent, suppress(*((DatabaseError, psycopg.Error, Refusal) if failing else ())):
                action()
            # A write outside any transaction of the action's own would have been committed: keep it in sight.
            connection.needs_rollback = False
            changes = {
                name: rows for name, (rows, digest) in contents(tables).items() if (rows, digest) != before[name]
            }
            transaction.set_rollback(True)
        return sent, changes

    attempt(failing=None)  # Fills caches, so that each later run sends the same statements.
    statements, whole = attempt(failing=None)
    assert whole, "The action changes nothing."
    for number in range(1, len(statements) + 1):
        sent, changes = attempt(failing=number)
        assert len(sent) >= number, "The action sends different statements each time."
        assert changes in ({}, whole), f"Failing at {sent[number - 1]!r} left {changes}; the whole action is {whole}."
    return len(statements)


def contents(tables):
    """Each table's number of rows, and a digest of them."""
    digest = "SELECT %s, count(*), sum(hashtextextended(t::text, 0)) FROM {} t"
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(digest.format(catalogue.quoted(name)) for name in tables), tables)
        return {name: (rows, digest) for name, rows, digest in cursor.fetchall()}


@contextmanager
def _statements(failing):
    """Watched at the driver, below Django, so that COPY counts too."""
    sent = []

    def watched(name):
        send = getattr(psycopg.Cursor, name)

        def send_or_fail(cursor, statement, *args, **kwargs):
            sent.append(str(statement)[:200])
            if len(sent) == failing:
                raise psycopg.OperationalError("injected failure")
            return send(cursor, statement, *args, **kwargs)

        return send_or_fail

    with mock.patch.multiple(psycopg.Cursor, **{name: watched(name) for name in ("execute", "executemany", "copy")}):
        yield sent
