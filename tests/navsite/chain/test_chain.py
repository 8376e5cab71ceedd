"""Alterations made with the triggers off, which `verify` must name."""

import datetime as dt
import re
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.db import connection, models, transaction
from django.urls import reverse

from navsite.chain import checking
from navsite.chain.covered import COVERED
from navsite.chain.heads import head_of, head_of_books, place_links
from navsite.chain.models import Link
from navsite.imports import archive
from navsite.imports.models import Upload
from navsite.people import audit
from navsite.people.models import Event
from navsite.text import Refusal
from reconciliation import signing
from reconciliation.models import Act, Reconciliation
from reconciliation.statements import hand_in
from tests import company
from tests.navsite.imports.loading import load
from tests.reconciliation.test_acts import text_of
from tests.valuation.nav.closing import FRIDAY, THURSDAY, Office, behind_the_triggers
from tests.valuation.nav.test_verify import run
from valuation.nav.models import SealCheck
from valuation.nav.verify import verify


@pytest.fixture
def books(db, settings, tmp_path):
    """An import, two approved NAVs, and a signed act on the first."""
    settings.MEDIA_ROOT = tmp_path
    office, depositary = Office(), company.person("depositary")
    load(operations="fund,id,date,kind,account,amount\nF,LOADED,2021-10-04,income,RUB,5")
    nav = Reconciliation.objects.get(pk=office.close(THURSDAY).pk)
    hand_in(depositary, nav, totals={"nav": nav.nav})
    place_links()
    signing.sign_agreed(depositary, nav, company.PASSWORD)
    office.close(FRIDAY)
    place_links()
    return office


def faults_after(statement, user=None, heads=()):
    with transaction.atomic():
        with behind_the_triggers() as cursor:
            cursor.execute(statement)
        faults = verify(user, heads=heads).faults
        transaction.set_rollback(True)
    return faults


LAST_ENTRY = "(SELECT max(id) FROM people_auditentry)"
LAST_NAV_REMOVED = (
    f"DELETE FROM nav_watch; DELETE FROM nav_nav WHERE date = '{FRIDAY}'; "
    f"DELETE FROM people_auditentry WHERE id = {LAST_ENTRY};"
)
LAST_LINK_REMOVED = "DELETE FROM chain_link WHERE id = (SELECT max(id) FROM chain_link WHERE chain <> 0);"
ALTERED, DELETED = "it is not as it was recorded", "it has been deleted"


def test_each_alteration_is_named(books):
    other_pdf = "UPDATE reconciliation_act SET pdf = 'x', digest = encode(sha256('x'), 'hex')"
    for statement, named in [
        (f"UPDATE people_auditentry SET user_id = NULL WHERE id = {LAST_ENTRY}", rf"F: Audit entry № \d+: {ALTERED}"),
        ("DELETE FROM people_auditentry WHERE event = 'imported'", rf"company's records: Audit entry № \d+: {DELETED}"),
        (LAST_NAV_REMOVED, rf"F: Audit entry № \d+: {DELETED}"),
        ("UPDATE funds_operation SET amount = 6 WHERE reference = 'LOADED'", f"F: Operation № LOADED: {ALTERED}"),
        ("DELETE FROM funds_operation WHERE reference = 'LOADED'", rf"F: Operation № \d+: {DELETED}"),
        ("UPDATE funds_operation SET id = -1 WHERE reference = 'LOADED'", "LOADED: it was added behind the guards"),
        (
            f"{other_pdf}; UPDATE reconciliation_signature SET digest = encode(sha256('x'), 'hex')",
            "F: Act № .*-1: it is",
        ),
        ("UPDATE reconciliation_signature SET signer = 'Another'", rf"Signature of an act № \d+: {ALTERED}"),
        ("UPDATE reconciliation_statement SET totals = '{}'", rf"depositary № \d+: {ALTERED}"),
        ("UPDATE imports_upload SET files = '[]'", rf"Import № \d+: {ALTERED}"),
        ("UPDATE chain_link SET row_digests[1] = 'x' WHERE number = 2", "F: Link 2 of the chain has been altered"),
        ("DELETE FROM chain_link WHERE number = 2", "F: The chain breaks after link 1"),
    ]:
        assert re.search(named, faults_after(statement)), statement
    assert verify(None).faults == ""


def test_a_head_kept_elsewhere_shows_a_chain_cut_short(books):
    on_act = re.search(r"Вершина цепочки, SHA-256 (\w{32} \w{32})", text_of(Act.objects.get().pdf))[1]
    cut, kept = LAST_NAV_REMOVED + LAST_LINK_REMOVED, head_of(books.fund.pk)
    assert faults_after(cut, heads=[on_act]) == ""  # all that the act vouches for is still there
    assert f"The head {kept} is not in the chain" in faults_after(cut, heads=[kept])
    whole = head_of_books()
    assert "F: The chain has been cut short" in faults_after(cut)
    assert whole in faults_after(f"{cut} DELETE FROM chain_link WHERE digest = '{whole}'", heads=[whole])
    books.book("income", FRIDAY + dt.timedelta(5), 1)
    status, text = run("verify", "--head", whole.upper(), "--head", on_act, "--show-head")
    assert (status, "holds every head" in text, head_of_books() in text, whole in text) == (0, True, True, False)
    with pytest.raises(Refusal, match="64 digits"):
        verify(None, heads=[whole[1:]])


def test_an_auditor_checks_a_head_on_screen(books, as_role, django_capture_on_commit_callbacks):
    auditor = as_role("auditor")
    for head, faults in ((head_of(books.fund.pk), 0), ("0" * 64, 1)):
        with django_capture_on_commit_callbacks(execute=True):
            auditor.post(reverse("seal-checks:against-head"), {"head": head})
        check = SealCheck.objects.first()
        assert (check.fault_count, head in auditor.get(check.get_absolute_url()).text) == (faults, True)


def test_a_user_is_told_only_of_their_own_funds(books):
    own, stranger = (company.person("accountant", funds=[fund]) for fund in (books.fund, company.fund("G")))
    alteration = "UPDATE funds_operation SET amount = 6 WHERE reference = 'LOADED'"
    assert ("LOADED" in faults_after(alteration, own), faults_after(alteration, stranger)) == (True, "")


def test_an_altered_file_or_act_is_named_and_not_served(books, as_role):
    auditor, upload, act = as_role("auditor"), Upload.objects.get(), Act.objects.get()
    addresses = [reverse("import-file", args=[upload.pk, 0]), reverse("acts:pdf", args=[act.pk])]
    assert [auditor.get(address).has_header("Content-Disposition") for address in addresses] == [True, True]
    path = archive.path_of(upload.files[0]["digest"])
    path.write_bytes(path.read_bytes().replace(b",5", b",6"))
    assert "operations.csv” has been altered" in verify(None).faults
    with behind_the_triggers() as cursor:
        cursor.execute("UPDATE reconciliation_act SET pdf = 'x'")
    assert ["изменён" in auditor.get(address, follow=True).text for address in addresses] == [True, True]
    path.unlink()
    assert "operations.csv” is not on the server's disk" in verify(None).faults


def test_digests_survive_an_added_column_and_cover_it(db):
    office = Office()
    added = {"spare": models.DateField(null=True), "grade": models.IntegerField(db_default=7)}
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute("ALTER TABLE funds_operation ADD spare date, ADD grade int NOT NULL DEFAULT 7")
        cursor.execute("SET LOCAL TimeZone = 'Asia/Omsk'")
    office.book("income", FRIDAY, 1, reference="AFTER")
    assert verify(None).faults == ""
    assert "AFTER: it is not as" in faults_after("UPDATE funds_operation SET grade = 8 WHERE reference = 'AFTER'")
    assert [checking._as_added(field.set_attributes_from_name(name) or field) for name, field in added.items()] == [
        models.Q(spare__isnull=True),
        models.Q(grade=7),
    ]


def test_a_column_added_after_a_row_was_written_must_keep_its_default(db):
    fund = company.fund()
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute("ALTER TABLE funds_operation DROP due_date")
        cursor.execute(
            'INSERT INTO funds_operation SELECT (jsonb_populate_record(t, \'{"id": -1, "reference": "OLD"}\')).* '
            "FROM funds_operation t WHERE fund_id = %s LIMIT 1",
            [fund.pk],
        )
        connection.check_constraints()
        cursor.execute("ALTER TABLE funds_operation ADD due_date date")
    assert verify(None).faults == ""
    assert "OLD: it is not as" in faults_after("UPDATE funds_operation SET due_date = date WHERE id = -1")


def test_every_covered_table_has_its_trigger(db):
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname LIKE 'chain_insert_%'")
        assert {table for (table,) in cursor.fetchall()} == {covered.table for covered in COVERED}


@pytest.mark.django_db(transaction=True)
def test_writers_do_not_queue_and_every_commit_takes_its_place():
    first, second = company.fund("A"), company.fund("B")

    def write(*funds):
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                cursor.execute("SET LOCAL lock_timeout = '20s'")
                for fund in funds:
                    audit.record(None, Event.EXPORTED, fund)
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as others:
        with transaction.atomic():
            company.operation(first, "income", account="RUB", amount=Decimal(1))
            audit.record(None, Event.SIGNED_IN)
            others.submit(write, second, "", first).result()
        list(others.map(lambda funds: write(*funds), [(first, second, ""), ("", second, first)] * 10))
    assert (Link.objects.filter(number=None).count(), verify(None).faults) == (0, "")
