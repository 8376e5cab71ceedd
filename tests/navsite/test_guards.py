"""What would erase the books, or change them with no trace."""

import pytest
from django.contrib.auth.management.commands import changepassword
from django.core.management import call_command, get_commands
from django.db import DatabaseError, connection, transaction

from navsite import cli
from navsite.database import catalogue
from navsite.people.models import AuditEntry, Event
from navsite.text import Refusal
from tests import company


def test_no_table_of_the_books_can_be_truncated(db):
    books = [name for name in catalogue.tables() if not name.startswith(catalogue.HOUSEKEEPING)]
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'never_truncated'")
        assert sorted(name for (name,) in cursor.fetchall()) == sorted(books)
        for name in ("nav_nav", "people_auditentry", "funds_operation", "chain_link"):
            with pytest.raises(DatabaseError, match="cannot be emptied"), transaction.atomic():
                cursor.execute(f"TRUNCATE {name} CASCADE")


def is_refused(*words):
    try:
        cli._Commands(["navsite", *words]).fetch_command(words[0])
    except Refusal:
        return True
    return False


def test_commands_that_go_round_the_guards_are_refused():
    assert {name for name in get_commands() if is_refused(name)} == {
        *("flush", "loaddata", "createsuperuser", "addstatictoken", "pgtrigger"),
        *("axes_reset", "axes_reset_ip", "axes_reset_ip_username", "axes_reset_username"),
    }
    assert [verb for verb in ("ls", "disable", "uninstall", "prune") if not is_refused("pgtrigger", verb)] == ["ls"]


def test_migrations_are_not_undone_or_faked_on_books(db):
    company.counterparty("KEPT")
    for words, why in ((["nav", "zero"], "erase books"), (["nav", "0001", "--fake"], "--fake")):
        with pytest.raises(Refusal, match=why):
            call_command("migrate", *words, verbosity=0, skip_checks=True)


def test_a_password_changed_by_the_operator_is_in_the_audit_log(db, monkeypatch):
    user = company.person("auditor")
    monkeypatch.setattr(changepassword.Command, "_get_pass", lambda self, prompt="": "a long new secret")
    call_command("changepassword", user.username)
    assert AuditEntry.objects.filter(event=Event.PASSWORD, subject_id=user.pk).count() == 1
