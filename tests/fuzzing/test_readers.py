"""A short seeded run. For a longer one, see docs/importing.md."""

import io
import json
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from django.db import transaction

from funds.statements.brokers import extracts
from funds.statements.brokers.accounts import BrokerAccount
from funds.statements.brokers.layout import built_in
from navsite.backups.encryption import make_key
from navsite.backups.restore import restore
from navsite.backups.write import back_up
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.funds.statements.brokers import reports
from tests.fuzzing import samples, trying
from tests.fuzzing.trying import fuzz, outcome
from tests.navsite.tables.saving import as_csv, as_xlsx
from tests.valuation.nav.closing import THURSDAY, Office
from valuation.nav import package, packing


@transaction.atomic
def imported(content):
    import_files(None, [Document("sample", content)])
    transaction.set_rollback(True)


@pytest.mark.django_db
@pytest.mark.parametrize("kind", samples.IMPORTED)
def test_an_import(kind, tmp_path):
    samples.books()
    fuzz(imported, samples.IMPORTED[kind](), 25, tmp_path)


@pytest.mark.parametrize("kind", ["delimited", "xlsx", "ods", "xls"])
def test_the_cells_of_a_file(kind, tmp_path):
    """Without a database, many more files are read in the same time."""

    def read(content):
        for sheet in Document("sample", content).sheets:
            assert sheet.count_below(0, 10**6) >= 0
            "".join("".join(cells) for _number, cells in sheet.rows()).encode()

    fuzz(read, samples.IMPORTED[kind](), 100, tmp_path)


def test_the_text_of_a_brokers_report(tmp_path):
    """Damage to a workbook's bytes seldom gets as far as its cells, so here they are a CSV's."""
    story, layouts = reports.Story(), built_in()
    accounts = [BrokerAccount("F", "B-RUB", "BROKER", "RUB", reports.AGREEMENT, "")]
    rows = ([row.get(at, "") for at in range(6)] if isinstance(row, dict) else row for row in reports.vtb_rows(story))

    def read(content):
        for extract in extracts.read(Document("sample", content), layouts, accounts) or ():
            assert all(map(str, (*extract.notes, *extract.warnings)))

    fuzz(read, [as_csv(rows, ";"), reports.sber(story)], 60, tmp_path)


def resealed(parts):
    with suppress(ValueError, TypeError, LookupError):
        manifest = json.loads(parts[package.MANIFEST])
        manifest["parts"] = {name: packing.digest(parts[name]) for name in manifest["parts"]}
        parts[package.MANIFEST] = json.dumps(manifest).encode()
    return parts | {package.SEAL: packing.digest(parts[package.MANIFEST]).encode()}


@pytest.mark.django_db
def test_a_package(tmp_path, contained_faults):
    def read(content):
        checked = package.check_package(io.BytesIO(content))
        if findings := [*checked.faults, *checked.corrections]:
            raise Refusal("{findings}", findings=" ".join(map(str, findings)))

    office = Office(samples.books())
    import_files(None, [Document("book.xlsx", as_xlsx({"contracts": samples.HELD}))])
    fuzz(read, [package.pack(office.close(THURSDAY))], 60, tmp_path, mend=resealed)
    assert not any(isinstance(error, MemoryError) for error in contained_faults)
    contained_faults.clear()  # Inputs that no books could give do make the engine fail, and that is worded.


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("encrypted", [False, True])
def test_a_backup(encrypted, tmp_path, settings, monkeypatch):
    """Into the tables that are there, since building them takes seconds."""
    settings.MEDIA_ROOT = tmp_path / "files"
    samples.books()
    import_files(None, [Document("sample", samples.IMPORTED["delimited"]()[0])])
    key, source = tmp_path / "key", tmp_path / "backup"
    back_up(source, [make_key(key)] * encrypted)
    for name in ("_clear_unused_tables", "_build_tables", "schema.prepare"):
        monkeypatch.setattr(f"navsite.backups.restore.{name}", lambda *given, **more: None)

    @transaction.atomic
    def read(content):
        source.write_bytes(content)
        shutil.rmtree(settings.MEDIA_ROOT, ignore_errors=True)
        restore(source, key)
        transaction.set_rollback(True)

    fuzz(read, [source.read_bytes()], 12, tmp_path)


def test_the_caps_and_a_crash_are_noticed(monkeypatch, tmp_path):
    def endless(content):
        with suppress(BaseException):
            while content:
                pass

    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        fuzz(lambda content: 1 / (content == b"sound"), [b"sound"], 5, tmp_path)
    if Path("/proc/self/statm").exists():
        with pytest.raises(MemoryError):
            outcome(bytearray, 2 * trying.MOST_MEGABYTES * 2**20)
    monkeypatch.setattr(trying, "MOST_SECONDS", 0.01)
    with pytest.raises(TimeoutError):
        outcome(endless, b"x")
