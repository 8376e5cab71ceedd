import io
import zipfile
from unittest.mock import patch

import pytest
from django.core.management import call_command
from django.db import transaction
from msgspec.structs import replace

from navsite.text import Refusal
from tests import company
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, Office, behind_the_triggers
from valuation.engine.value import value
from valuation.nav import package, packing, replay
from valuation.nav.verify import _manifest, verify

pytestmark = pytest.mark.django_db
ON_FRIDAY = "WHERE date = '2021-10-01'"
FRIDAYS = "NAV of F on 01.10.2021, revision 1: "


def run(*arguments):
    out = io.StringIO()
    try:
        call_command(*arguments, stdout=out)
    except SystemExit as stop:
        return stop.code, out.getvalue()
    return 0, out.getvalue()


def test_the_command_names_a_row_altered_behind_the_triggers():
    Office().close(MONDAY)
    assert run("verify") == (0, "NAVs checked: 3. Faults found: 0.\n")
    with behind_the_triggers() as cursor:
        cursor.execute(f"UPDATE nav_nav SET unit_price = 1000.01 {ON_FRIDAY}")
    status, text = run("verify")
    assert status == 1
    assert text.splitlines()[0] == f"{FRIDAYS}Unit price: sealed as 1\xa0000, but now stored as 1\xa0000.01."


def test_each_kind_of_alteration_is_named():
    Office().close(FRIDAY)
    for statement, named in [
        (f"UPDATE nav_navline SET value = 1 WHERE nav_id = (SELECT id FROM nav_nav {ON_FRIDAY})", "sealed: the lines"),
        (f"UPDATE nav_nav SET packed_inputs = packed_result {ON_FRIDAY}", "sealed: the inputs"),
        (f"UPDATE nav_nav SET packed_result = 'x' {ON_FRIDAY}", "damaged or gone"),
        (f"UPDATE nav_nav SET approved_by_id = calculated_by_id {ON_FRIDAY}", "who approved it"),
        (f"UPDATE nav_nav SET manifest = replace(manifest, '1000000', '2') {ON_FRIDAY}", "does not match its manifest"),
        (f"UPDATE nav_nav SET state = 'superseded' {ON_FRIDAY}", "status does not agree"),
        (f"UPDATE nav_nav SET packed_flags = 'x' {ON_FRIDAY}", "sealed: its warnings"),
        (f"UPDATE nav_nav SET flag_count = 7 {ON_FRIDAY}", "sealed: its warnings"),
        ("UPDATE funds_rulesetversion SET document = document || ' '", "sealed: the ruleset version"),
    ]:
        with transaction.atomic():
            with behind_the_triggers() as cursor:
                cursor.execute(statement)
            faults = verify(None).faults.splitlines()
            transaction.set_rollback(True)
        assert [line for line in faults if line.startswith(FRIDAYS) and named in line], statement


def test_a_warning_taken_off_an_approved_nav_is_named():
    office = Office()
    office.book("expense", THURSDAY, 1_000_100)
    nav = office.close(THURSDAY)
    assert nav.result.warnings
    assert verify(None).faults == ""
    with behind_the_triggers() as cursor:
        cursor.execute("UPDATE nav_nav SET packed_flags = %s, flag_count = 0", [packing.pack(())])
    assert verify(None).faults.endswith("This is not what was sealed: its warnings.")


def test_what_cannot_be_checked_is_a_fault_and_the_other_funds_are_still_checked(contained_faults):
    for code in ("A", "B"):
        Office(company.fund(code)).close(THURSDAY)
    with behind_the_triggers() as cursor:
        cursor.execute("UPDATE nav_nav SET unit_price = 5")
    with patch("valuation.nav.verify._manifest", lambda nav: 1 / 0 if nav.fund.code == "A" else _manifest(nav)):
        check = verify(None)
    contained_faults.clear()
    order, nav, other = check.faults.splitlines()
    assert order.startswith("A: The order of its seals could not be checked: an internal error")
    assert nav.startswith("A: The NAV for 30.09.2021 could not be checked: an internal error")
    assert other.startswith("NAV of B on 30.09.2021, revision 1: Unit price")
    assert check.head == ""


@pytest.mark.parametrize(("date", "faults"), [(FRIDAY, 2), (MONDAY, 1)])
def test_a_deleted_nav_is_named_even_at_the_end_of_the_chain(date, faults):
    Office().close(MONDAY)
    with behind_the_triggers() as cursor:
        cursor.execute("DELETE FROM nav_watch; DELETE FROM nav_nav WHERE date = %s", [date])
    found = verify(None).faults.splitlines()
    assert len(found) == faults
    assert f"{date:%d.%m.%Y}: The audit log shows it approved, but it is gone" in found[-1]


def test_a_release_may_change_wording_but_not_figures(monkeypatch):
    Office().close(THURSDAY)

    def release(**changes):
        def changed(inputs):
            result = value(inputs)
            return replace(result, trace=(), lines=tuple(replace(line, **changes) for line in result.lines))

        monkeypatch.setattr(replay, "value", changed)
        return verify(None).faults

    assert release(trace=(), method="another", name="Another") == ""
    assert "BANK, RUB: sealed as 1\xa0000\xa0000, but the replay gives 5" in release(value=5)


def rezipped(content, name, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(out, "w") as target:
        for entry in source.namelist():
            if (data := change(source.read(entry)) if entry == name else source.read(entry)) is not None:
                target.writestr(entry, data)
    return out


def test_a_package_replays_with_no_database(tmp_path, django_assert_num_queries):
    nav, path = Office().close(FRIDAY), tmp_path / "nav.zip"
    assert run("package", "F", "2021-10-01", "--out", str(path)) == (0, f"{nav.seal}\n")
    with django_assert_num_queries(0):
        status, text = run("replay", str(path))
    assert (status, nav.seal in text, "is intact" in text) == (0, True, True)
    path.write_bytes(rezipped(path.read_bytes(), "inputs.json", lambda data: data + b" ").getvalue())
    status, text = run("replay", str(path))
    assert (status, "not what was sealed: the inputs" in text) == (1, True)


def test_what_is_no_package_is_refused_by_name(monkeypatch):
    office = Office()
    content = package.pack(office.close(THURSDAY))
    for file, why in (
        (io.BytesIO(content[:-30]), "not a ZIP file"),
        (rezipped(content, "result.json", lambda data: None), "has no result.json"),
        (rezipped(content, "manifest.json", lambda data: data.replace(b'"1000.00"', b'"NaN"')), "cannot be read"),
        (rezipped(content, "manifest.json", lambda data: b"[]"), "manifest cannot be read"),
        (rezipped(content, "manifest.json", lambda data: data.replace(b'"format":1', b'"format":2')), "later release"),
    ):
        with pytest.raises(Refusal, match=why):
            package.replay_package(file)
    monkeypatch.setattr(package, "LARGEST_MB", 0)
    with pytest.raises(Refusal, match="unpacks to more"):
        package.replay_package(io.BytesIO(content))
    with pytest.raises(Refusal, match="is not approved"):
        package.pack(office.calculate(FRIDAY))
