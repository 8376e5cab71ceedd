import datetime as dt
import json
import zipfile
from pathlib import Path

import pytest
from django.db import Error, connection

from funds.models import Counterparty, Operation
from navsite.backups.restore import restore
from navsite.backups.write import back_up
from navsite.database import catalogue, schema
from navsite.text import Refusal
from tests.company import DAY, counterparty, fund, person
from tests.databases import connected_to, empty_database, url_of
from tests.faults import contents
from valuation.nav.calculation import calculate

NO_TABLES = {
    "format": 1,
    "made_at": "2026-01-01T00:00:00Z",
    "migrations": [],
    "tables": [],
    "sequences": {},
    "files": [],
}


def edited(source, change):
    """A copy of the backup with its manifest changed."""
    target = source.with_name(f"{change.__name__}.zip")
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        manifest = json.loads(old.read("manifest.json"))
        change(manifest)
        for name in old.namelist():
            new.writestr(name, json.dumps(manifest) if name == "manifest.json" else old.read(name))
    return target


def older(manifest):
    """As made by a release from before sessions had a table."""
    manifest["migrations"] = [key for key in manifest["migrations"] if key[0] != "sessions"]
    manifest["tables"] = [table for table in manifest["tables"] if table["name"] != "django_session"]


def short(manifest):
    manifest["tables"][-1]["rows"] += 1


@pytest.mark.django_db(transaction=True)
def test_an_older_backup_restores_exactly_or_not_at_all(tmp_path, settings, client):
    settings.MEDIA_ROOT = tmp_path / "old files"
    (settings.MEDIA_ROOT / "отчёты").mkdir(parents=True)
    (settings.MEDIA_ROOT / "отчёты" / "оценка.pdf").write_bytes(b"\0report")
    calculate(None, fund(), DAY + dt.timedelta(1))
    counterparty("ODD", name='«Табуляция»\t\\. \\N "\n')
    deleted = counterparty("GONE").pk
    Counterparty.objects.filter(pk=deleted).delete()
    client.force_login(person("accountant"))
    backup = tmp_path / "books.zip"
    back_up(backup)
    books = [name for name in catalogue.tables() if name != "django_session"]
    before = contents(books)
    assert backup.stat().st_mode & 0o077 == 0
    assert zipfile.ZipFile(backup).read("tables/django_session") == b""

    settings.MEDIA_ROOT = tmp_path / "new files"
    with empty_database(url_of()) as name, connected_to(name):
        with pytest.raises(Refusal, match="damaged"):
            restore(edited(backup, short))
        assert (catalogue.tables(), settings.MEDIA_ROOT.exists()) == ({}, False)

        restore(edited(backup, older))
        assert contents(books) == before
        assert not schema.unapplied_migrations()
        assert (settings.MEDIA_ROOT / "отчёты" / "оценка.pdf").read_bytes() == b"\0report"
        assert counterparty("NEW").pk > deleted
        with pytest.raises(Error, match="pgtrigger"), connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {Operation._meta.db_table}")


@pytest.mark.parametrize(
    ("manifest", "why"),
    [
        (NO_TABLES, "already holds books"),
        (NO_TABLES | {"migrations": [["funds", "9999_future"]]}, "later release"),
        (NO_TABLES | {"format": 2}, "later release"),
        (NO_TABLES | {"files": ["../secret-key"]}, "damaged"),
        ({"other": 1}, "not a backup"),
    ],
)
def test_a_refused_restore_changes_nothing(db, tmp_path, manifest, why):
    counterparty("KEPT")
    with zipfile.ZipFile(tmp_path / "backup.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest))
    with pytest.raises(Refusal, match=why):
        restore(tmp_path / "backup.zip")
    assert Counterparty.objects.get().code == "KEPT"


def test_a_file_that_is_no_backup_is_named(db, tmp_path):
    for file in (Path(__file__), tmp_path / "absent.zip"):
        with pytest.raises(Refusal, match=file.name):
            restore(file)


@pytest.mark.parametrize(("offset", "byte"), [(6, 99), (8, 1), (8, 32), (10, 14), (10, 99)])
def test_an_archive_with_a_damaged_version_flag_or_method_is_refused(db, tmp_path, offset, byte):
    with zipfile.ZipFile(tmp_path / "books.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps(NO_TABLES))
    content = bytearray((tmp_path / "books.zip").read_bytes())
    content[content.index(b"PK\x01\x02") + offset] = byte
    (tmp_path / "books.zip").write_bytes(content)
    with pytest.raises(Refusal, match="is damaged"):
        restore(tmp_path / "books.zip")


def test_a_backup_replaces_no_file_and_makes_no_folder(tmp_path):
    (tmp_path / "old.zip").write_text("old")
    with pytest.raises(Refusal, match="already exists"):
        back_up(tmp_path / "old.zip")
    with pytest.raises(Refusal, match="Cannot write"):
        back_up(tmp_path / "absent" / "new.zip")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.django_db(transaction=True)
def test_a_database_in_which_russian_search_would_fail_is_refused_while_still_empty():
    with empty_database(url_of(), "LOCALE_PROVIDER libc LOCALE 'C'") as name, connected_to(name):
        with pytest.raises(Refusal, match="createdb"):
            schema.prepare(upgrade=False)
        assert catalogue.tables() == {}
