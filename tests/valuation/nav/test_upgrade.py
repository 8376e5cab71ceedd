"""NAVs that an older engine sealed, under one that gives other figures."""

import sys
from contextlib import contextmanager
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from msgspec.structs import replace

from navsite.text import Refusal
from tests.valuation.nav.closing import FRIDAY, THURSDAY, TUESDAY, Office, behind_the_triggers
from tests.valuation.nav.test_verify import FRIDAYS, ON_FRIDAY, rezipped, run
from valuation.engine import ENGINE_VERSION, totals
from valuation.engine.results import Problem, Result
from valuation.nav import corrections, package, packing, replay
from valuation.nav.approval import approve
from valuation.nav.recalculation import notice
from valuation.nav.staleness import stale
from valuation.nav.verify import verify

pytestmark = pytest.mark.django_db
OLDER, NEWER = ENGINE_VERSION - 1, ENGINE_VERSION + 1
CORRECTED = (
    f"Corrected since: engine version {OLDER} sealed a NAV of 1\xa0002\xa0000.00, "
    f"and version {ENGINE_VERSION} gives 1\xa0000\xa0000.00."
)


@contextmanager
def engine(version, error=2000, on=None):
    """A release that overstates the fund's cash, on every date or on one."""
    right = totals.result

    def overstated(book, sheet, carried):
        if on in (None, book.date):
            sheet.lines[0] = replace(sheet.lines[0], value=sheet.lines[0].value + error)
        return right(book, sheet, carried)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("valuation.engine.value.result", overstated)
        for name, module in list(sys.modules.items()):
            if name.startswith("valuation.") and hasattr(module, "ENGINE_VERSION"):
                patch.setattr(module, "ENGINE_VERSION", version)
        yield


def resealed(content, old, new):
    """A package whose manifest is edited, with a seal to match."""
    edited = rezipped(content, package.MANIFEST, lambda data: data.replace(old, new))
    seal = packing.digest(package._unpack(edited)[package.MANIFEST]).encode()
    return rezipped(edited.getvalue(), package.SEAL, lambda data: seal)


def test_an_intact_nav_of_an_older_engine_is_corrected_since(tmp_path, as_role):
    with engine(OLDER, on=FRIDAY):
        nav = Office().close(FRIDAY)
    status, text = run("verify")
    assert (status, text.splitlines()[0]) == (0, FRIDAYS + CORRECTED)
    assert "BANK, RUB: sealed as 1\xa0002\xa0000, but the replay gives 1\xa0000\xa0000." in text
    assert text.endswith("corrected since they were sealed: 1.\nNAVs checked: 2. Faults found: 0.\n")
    (path := tmp_path / "nav.zip").write_bytes(package.pack(nav))
    status, text = run("replay", str(path))
    assert (status, text.splitlines()[1]) == (0, CORRECTED)
    auditor = as_role("auditor")
    page = auditor.post(reverse("replay"), {"file": SimpleUploadedFile("nav.zip", path.read_bytes())}).text
    assert "Исправлено позднее: с расчётным модулем" in page
    assert CORRECTED in auditor.get(verify(auditor.user).get_absolute_url()).text


def test_it_is_corrected_since_when_todays_engine_blocks_it(monkeypatch):
    with engine(OLDER):
        Office().close(THURSDAY)
    blocked = Result(lines=(), problems=(Problem("unit_price", totals.NO_UNITS()),))
    monkeypatch.setattr(replay, "value", lambda inputs: blocked)
    status, text = run("verify")
    assert (status, "1\xa0002\xa0000.00" in text, "blocks it" in text, "no units" in text) == (0, True, True, True)


@pytest.mark.parametrize(("version", "said"), [(ENGINE_VERSION, "books are altered"), (NEWER, "Upgrade to replay it")])
def test_other_figures_from_the_same_or_a_newer_engine_are_faults(version, said):
    with engine(version):
        Office().close(THURSDAY)
    status, text = run("verify")
    assert (status, said in text, "Corrected since" in text) == (1, True, False)


@pytest.mark.parametrize(
    "edit",
    [
        f"engine_version = {OLDER}",
        f"""engine_version = {OLDER}, manifest = replace(manifest, 'n":{ENGINE_VERSION},"calc', 'n":{OLDER},"calc')""",
    ],
)
def test_naming_an_older_engine_does_not_disguise_an_alteration(edit):
    with engine(ENGINE_VERSION, on=FRIDAY):
        Office().close(FRIDAY)
    with behind_the_triggers() as cursor:
        cursor.execute(f"UPDATE nav_nav SET {edit} {ON_FRIDAY}")
    status, text = run("verify")
    assert (status, "names an older engine" in text, "Corrected since" in text) == (1, True, False)


def test_nor_does_resealing_it_and_its_entry_in_the_audit_log():
    with engine(ENGINE_VERSION):
        nav = Office().close(THURSDAY)
    manifest = nav.manifest.replace(f'"engine_version":{ENGINE_VERSION}', f'"engine_version":{OLDER}')
    seal = packing.digest(manifest.encode())
    with behind_the_triggers() as cursor:
        cursor.execute("UPDATE nav_nav SET engine_version = %s, manifest = %s, seal = %s", [OLDER, manifest, seal])
        cursor.execute("UPDATE people_auditentry SET note = %s WHERE note = %s", [seal, nav.seal])
    status, text = run("verify")
    assert (status, "it is not as it was recorded" in text, "orrected since" in text) == (1, True, False)


def test_a_long_list_of_corrections_is_counted(monkeypatch):
    with engine(OLDER):
        Office().close(THURSDAY)
    monkeypatch.setattr("valuation.nav.verify.MOST_CORRECTIONS", 1)
    first, rest = verify(None).corrections.splitlines()
    assert (first.endswith(CORRECTED), "More lines that differ: 5." in rest) == (True, True)


def test_a_resealed_package_must_still_add_up():
    with engine(OLDER):
        content = package.pack(Office().close(THURSDAY))
    for old, new, said in (
        (b'"nav":"1002000.00"', b'"nav":"5.00"', "do not follow from its sealed lines"),
        (b'"engine_version":%d' % OLDER, b'"engine_version":0', "never was an engine version 0"),
    ):
        checked = package.check_package(resealed(content, old, new))
        assert (said in str(checked.faults[0]), checked.corrections) == (True, [])


@pytest.mark.parametrize(("error", "material"), [(2000, True), (10, False)])
def test_a_corrected_figure_goes_through_the_threshold_test(error, material, as_role):
    office = Office()
    with engine(OLDER, error, on=THURSDAY):
        office.close(TUESDAY)
        assert notice(None, office.fund) is None
    found = notice(None, office.fund, quick=True)
    assert (found.first_date, found.material, found.finding.dates[0].error) == (THURSDAY, material, error)
    assert "прежней версией программы" in as_role("auditor").get(found.get_absolute_url()).text
    if material:
        corrections.correct(office.chief, corrections.propose(office.accountant, found, "An error of the program"))
    else:
        corrections.waive(office.chief, found, "Below the threshold")
    assert office.nav(THURSDAY).nav == Decimal(1_000_000 if material else 1_000_010)
    assert notice(None, office.fund) is None
    assert verify(None).faults == ""


def test_a_draft_of_an_older_engine_is_not_trusted():
    office = Office()
    with engine(OLDER):
        draft = office.calculate(THURSDAY)
    assert stale([draft]) == {draft.pk}
    with pytest.raises(Refusal, match="Another release"):
        approve(office.chief, draft)
    assert office.calculate(THURSDAY).nav == 1_000_000
