"""What a backup says of the books, and what it gives away."""

import io
import zipfile
from importlib import import_module

import pytest
from django.apps import apps
from django.core.management import call_command
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from funds.models import Counterparty
from navsite.backups.encryption import make_key
from navsite.backups.restore import restore
from navsite.backups.write import back_up
from navsite.imports import archive
from navsite.imports.models import Upload
from navsite.people import second_factor
from navsite.text import Refusal
from tests import company
from tests.databases import connected_to, empty_database, url_of
from tests.navsite.imports.loading import load
from valuation.nav.verify import verify


@pytest.mark.django_db(transaction=True)
def test_a_backup_is_written_but_fails_and_names_each_damaged_upload(tmp_path, settings):
    settings.MEDIA_ROOT = tmp_path / "files"
    for code in ("GONE", "ALTERED", "SOUND"):
        load(counterparties=f"code,name,kind\n{code},{code},company")
    gone, altered, _sound = (archive.path_of(row.files[0]["digest"]) for row in Upload.objects.order_by("pk"))
    gone.unlink()
    altered.write_text("other")
    out, err = io.StringIO(), io.StringIO()
    with pytest.raises(SystemExit, match="1"):
        call_command("backup", tmp_path / "books.zip", stdout=out, stderr=err)
    said = dict(line.split(": ", 1) for line in err.getvalue().splitlines()[1:])
    assert len(said) == 2
    assert "is not on the server's disk" in said[gone.relative_to(tmp_path).as_posix()]
    assert "has been altered" in said[altered.relative_to(tmp_path).as_posix()]
    manifest = zipfile.ZipFile(tmp_path / "books.zip").read("manifest.json").decode()
    assert (gone.name in manifest, out.getvalue().split()[-1] in manifest) == (True, True)


@pytest.mark.django_db(transaction=True)
def test_an_encrypted_backup_opens_only_whole_and_with_its_key(tmp_path, settings):
    settings.MEDIA_ROOT = tmp_path / "files"
    company.fund()
    key, other, backup = tmp_path / "key", tmp_path / "other", tmp_path / "books.zip.age"
    public, _other = make_key(key), make_key(other)
    with pytest.raises(Refusal, match="never replaces"):
        make_key(key)
    with pytest.raises(Refusal, match="begins with age1"):
        back_up(backup, [key.read_text().split()[-1]])
    head = back_up(backup, [public]).head
    assert (b"tables/" in backup.read_bytes(), key.stat().st_mode & 0o077) == (False, 0)
    (cut := tmp_path / "cut.age").write_bytes(backup.read_bytes()[:-1])
    for file, with_key, why in (
        (backup, None, "is encrypted"),
        (backup, other, "not its key"),
        (backup, backup, "no secret key"),
        (backup, tmp_path / "absent", "cannot be read"),
        (cut, key, "is damaged"),
    ):
        with pytest.raises(Refusal, match=why):
            restore(file, with_key)
    key.write_text(key.read_text(), "utf-16")
    with empty_database(url_of()) as name, connected_to(name):
        restore(backup, key)
        company.counterparty("AFTER")
        assert (Counterparty.objects.filter(code="DEPO").count(), verify(None, heads=[head]).faults) == (1, "")


def test_recovery_codes_are_stored_hashed_and_those_of_an_earlier_release_still_work(db):
    old, new = company.person("auditor"), company.person("auditor")
    TOTPDevice.objects.bulk_create(TOTPDevice(user=user) for user in (old, new))
    StaticToken.objects.create(device=StaticDevice.objects.create(user=old), token="abcdefghjk")
    codes = {old: "abcdefghjk", new: second_factor._new_recovery_codes(new)[0].replace("-", "")}
    import_module("navsite.people.migrations.0002_hash_recovery_codes").hash_codes(apps, None)
    assert not StaticToken.objects.filter(token__in=codes.values()).exists()
    assert [second_factor.accepts(user, code) for user, code in [*codes.items()] * 2] == [True, True, False, False]
