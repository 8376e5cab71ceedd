"""Forms of stored NAVs: from the page, the API and the command."""

import pytest
from defusedxml.ElementTree import fromstring
from django.core.management import call_command
from django.urls import reverse

from funds.models import Company, Counterparty, EarlierNav, Fund
from navsite.api import tokens
from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.people.models import AuditEntry
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests import company
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, Office
from tests.valuation.reports import reading
from valuation.nav.calculation import calculate
from valuation.nav.corrections import correct, propose
from valuation.nav.models import Nav
from valuation.nav.recalculation import notice
from valuation.reports.forms import FORMATS, STATEMENT, form_of, report_file

pytestmark = pytest.mark.django_db


def xml(nav):
    nav = Nav.objects.get(pk=nav.pk)
    return fromstring(report_file(nav, form_of(nav.fund), "xml").content)


def load(**tables):
    import_files(None, [Document(f"{name}.csv", text.encode()) for name, text in tables.items()], "particulars")


def correction(office):
    correct(office.chief, propose(office.accountant, notice(None, office.fund), "Выписка пришла поздно"))


def pension():
    terms = {"preset": "pension-reserves", "kind": "pension", "units": None}
    whole = company.fund("NPF", cash="100", **terms)
    manager = company.counterparty("UK", name="УК", inn="7707083893", kpp="770101001")
    trusted = {"parent": whole, "manager": manager, "rules_number": "ДУ-1", "rules_date": THURSDAY}
    return whole, *(company.fund(code, cash="300", **terms | trusted) for code in ("P1", "P2"))


def test_an_approved_nav_prints_its_particulars_seal_and_approver_the_same_whatever_changes_later():
    save(None, Company(name="УК", licence="21-000-1-00001"))
    office = Office(company.fund(rules_number="1234-5678"))
    load(counterparties="code,name,kind,ogrn,bank_number\nBANK,Банк,bank,1027700132195,1481/19")
    nav = office.close(THURSDAY)
    files = {extension: report_file(nav, STATEMENT, extension).content for extension in FORMATS}
    root, pages = fromstring(files["xml"]), reading.pages(files["pdf"])
    head = [root.findtext(f"particulars/{name}") for name in ("rules_number", "company", "licence", "previous_date")]
    assert head == ["1234-5678", "УК", "21-000-1-00001", "-"]
    assert reading.rows(root, "1.1", "ogrn", "bank_number", "branch_number") == [("1027700132195", "1481", "19")]
    assert (root.findtext("approval/approver"), root.findtext("approval/seal")) == (str(office.chief), nav.seal)
    assert all(nav.seal in page and "ПРОЕКТ" not in page for page in pages)
    assert nav.seal in [cell.value for cell in reading.workbook(files["xlsx"]).worksheets[0]["B"]]

    for model in (Company, Counterparty, Fund, type(office.chief)):
        model.objects.update(name="Другое имя")
    again = Nav.objects.get(pk=nav.pk)
    assert {extension: report_file(again, STATEMENT, extension).content for extension in FORMATS} == files


def test_each_revision_is_beside_the_previous_nav_that_it_followed():
    office = Office()
    office.book("income", FRIDAY, 500)
    old = office.close(FRIDAY)
    office.book("income", THURSDAY, 7000)
    correction(office)
    replaced, corrected = xml(old), xml(office.nav(FRIDAY))
    figures = [
        [reading.statement_lines(root, column)[line] for column in ("current", "previous") for line in ("01", "15")]
        for root in (replaced, corrected)
    ]
    assert figures == [
        ["1000500.00", "1000.50", "1000000.00", "1000.00"],
        ["1007500.00", "1007.50", "1007000.00", "1007.00"],
    ]
    assert replaced.findtext("particulars/previous_date") == "2021-09-30"
    assert "заменена" in replaced.findtext("mark")
    assert (corrected.find("mark"), corrected.findtext("approval/correction")) == (None, "Выписка пришла поздно")


def test_of_a_previous_nav_from_before_moving_in_only_the_amount_is_shown():
    fund = company.fund(first_nav_date=FRIDAY)
    save(None, EarlierNav(fund=fund, date=THURSDAY, nav=999))
    previous = reading.statement_lines(xml(calculate(None, fund, FRIDAY)), "previous")
    assert {line: amount for line, amount in previous.items() if amount != "-"} == {"13": "999.00"}


def test_the_pension_total_shows_its_portfolios_details_and_adds_up_a_shared_holding():
    whole, first, second = pension()
    share = company.security("ALPHA", registration_number="1-01-00001-A")
    load(
        appraisers="code,name,practising_since\nAP,Оценщик,2010-01-01",
        appraisals="fund,subject,valued_on,received_on,value,appraiser\n"
        + "\n".join(f"{code},ALPHA,2021-09-30,2021-09-30,10,AP" for code in ("P1", "P2")),
    )
    for fund, quantity in ((first, 2), (second, 3)):
        company.operation(fund, "opening_holding", security=share, quantity=quantity)
    root = xml(calculate(None, whole, THURSDAY))
    assert reading.rows(root, "4", "registration_number", "quantity", "value") == [("1-01-00001-A", "5", "50.00")]
    assert reading.rows(root, "1", "party", "key", "value") == [
        ("BANK", "account:RUB", "100.00"),
        ("BANK", "portfolio:P1:account:RUB", "300.00"),
        ("BANK", "portfolio:P2:account:RUB", "300.00"),
    ]
    assert reading.rows(root, "portfolios", "portfolio_nav") == [("100.00",), ("320.00",), ("330.00",)]
    assert root.findtext("table[@code='nav']/total/value") == "750.00"
    part = xml(Nav.objects.get(fund=first))
    assert part.findtext("table[@code='nav']/total/value") == "320.00"
    assert part.findtext("particulars/manager") == "УК, 7707083893 / 770101001"
    assert part.findtext("particulars/agreement") == "30.09.2021 № ДУ-1"


def test_a_total_rests_on_the_portfolios_that_it_took_in():
    whole, first, _second = pension()
    office = Office(whole)
    draft = office.calculate(THURSDAY)
    company.operation(first, "income", account="RUB", amount=1)
    calculate(office.accountant, first, THURSDAY)
    with pytest.raises(Refusal, match="portfolio P1 has changed"):
        xml(draft)
    sealed = office.close(THURSDAY)
    company.operation(first, "income", account="RUB", amount=50)
    correction(Office(first))
    assert reading.rows(xml(sealed), "1", "value") == [("100.00",), ("301.00",), ("300.00",)]


def test_the_forms_go_to_those_who_may_see_the_nav(as_role):
    office = Office()
    approved, draft = office.close(THURSDAY), office.calculate(FRIDAY)
    for role, nav, fields, status in [
        ("risk_manager", draft, {}, 200),
        ("depositary", approved, {}, 200),
        ("depositary", draft, {}, 404),
        ("accountant", approved, {"funds": []}, 404),
        ("administrator", approved, {}, 403),
    ]:
        client, url = as_role(role, **fields), reverse("navs:statement-xml", args=[nav.pk])
        assert client.get(url).status_code == status
        page = client.get(nav.get_absolute_url()).text
        assert (url in page, "pension-xml" in page) == (status == 200, False)


def test_the_api_gives_the_form_in_russian_to_a_reader_of_english(client):
    nav = Office().close(THURSDAY)
    headers = {"Authorization": f"Bearer {tokens.issue(company.person('depositary'), 'test')}", "Accept-Language": "en"}
    reply = client.get(f"/api/v1/navs/{nav.pk}/statement-xml/", headers=headers)
    assert "statement-F-2021-09-30.xml" in reply["Content-Disposition"]
    assert reading.rows(fromstring(reply.content), "1.1", "account_kind") == [("Банковский счёт",)]


def report(target, date=MONDAY, form="statement"):
    call_command("report", "F", str(date), "--form", form, "--out", str(target))


def test_the_command_calculates_what_is_missing_or_stale(tmp_path):
    office, target = Office(), tmp_path / "справка.XML"
    report(target)
    office.book("income", FRIDAY, 5)
    report(target)
    assert reading.statement_lines(fromstring(target.read_bytes()))["13"] == "1000005.00"
    assert list(tmp_path.iterdir()) == [target]
    assert AuditEntry.objects.filter(event="exported").count() == 2


def test_the_command_refuses_plainly_and_leaves_the_old_file(tmp_path, monkeypatch, as_role):
    office, target = Office(), tmp_path / "old.pdf"
    target.write_bytes(b"old")
    with pytest.raises(Refusal, match="must end in"):
        report(tmp_path / "form.docx")
    with pytest.raises(Refusal, match="F is not a pension fund"):
        report(target, form="pension")
    with pytest.raises(Refusal, match="cannot be written: No such file"):
        report(tmp_path / "nowhere" / "form.xml")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        with pytest.raises(Refusal, match="No space left"):
            report(target)
    company.operation(office.fund, "opening_holding", MONDAY, security=company.security("UNPRICED"), quantity=1)
    with pytest.raises(Refusal, match=r"is blocked.*security:UNPRICED"):
        report(target)
    assert (list(tmp_path.iterdir()), target.read_bytes()) == ([target], b"old")
    client, url = as_role("accountant"), reverse("navs:statement-pdf", args=[office.nav(MONDAY).pk])
    assert url not in client.get(office.nav(MONDAY).get_absolute_url()).text
    assert "Content-Disposition" not in client.get(url)


@pytest.mark.browser
def test_a_depositary_downloads_the_statement_from_the_nav_s_page(browse):
    nav = Office().close(THURSDAY)
    page = browse(company.person("depositary"))
    page.goto(nav.get_absolute_url())
    page.get_by_role("button", name="Скачать").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Справка о СЧА (0420502), PDF").click()
    assert "Стоимость чистых активов 13 1 000 000,00" in " ".join(reading.pages(download.value.path().read_bytes()))
