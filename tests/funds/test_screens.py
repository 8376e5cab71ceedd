import datetime as dt
import io
from decimal import Decimal

import openpyxl
import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from funds.ledger.operations import OperationKind
from funds.models import Counterparty, Fund, Operation, RulesetVersion
from navsite.people.models import AuditEntry
from tests import company
from tests.browser import open_menu, pick

pytestmark = pytest.mark.django_db

PARTY = {"code": "C", "name": "ООО «Ромашка»", "kind": "company", "country": "RU"}


def test_a_fund_is_created_with_its_ruleset_and_assigned_to_its_author(as_role):
    client = as_role("accountant", funds=[])
    data = {"code": "N", "name": "Новый", "kind": "open", "formed_on": "31.03.2026", "ruleset": "money-market"}
    page = client.post(reverse("funds:create"), data, follow=True)
    assert page.status_code == 200
    version = RulesetVersion.objects.get()
    assert (version.fund.code, version.effective_from, version.preset) == ("N", dt.date(2026, 3, 31), "money-market")


def test_history_shows_who_changed_which_field_and_why(as_role):
    client, row = as_role("accountant", name="Бухгалтер фонда"), company.counterparty("C", name="Старое")
    change = PARTY | {"revenue": "1 234,56", "reason": "По выписке", "version": 1}
    assert client.post(reverse("counterparties:edit", args=[row.pk]), change).status_code == 302
    latest = client.get(reverse("counterparties:history", args=[row.pk])).context["revisions"][0]
    assert (latest.user, latest.reason) == (client.user, "По выписке")
    assert latest.changes == [("Наименование", "Старое", "ООО «Ромашка»"), ("Годовая выручка, руб.", "", "1\xa0234,56")]


def test_a_colleagues_newer_edit_is_not_overwritten_and_what_was_typed_is_kept(as_role):
    client, row = as_role("accountant"), company.counterparty("C")
    url = reverse("counterparties:edit", args=[row.pk])
    client.post(url, PARTY | {"name": "Первое", "reason": "a", "version": 1})
    page = client.post(url, PARTY | {"name": "Второе", "reason": "b", "version": 1})
    assert "Коллега изменил" in page.text
    assert 'value="Второе"' in page.text
    assert Counterparty.objects.get(code="C").name == "Первое"


@pytest.mark.parametrize(("inn", "accepted"), [("7707083893", True), ("7707083894", False), ("123", False)])
def test_inn_check_digits(as_role, inn, accepted):
    as_role("accountant").post(reverse("counterparties:create"), PARTY | {"inn": inn})
    assert Counterparty.objects.filter(code="C").exists() == accepted


@pytest.mark.parametrize(("isin", "accepted"), [("RU000A0ZZYW2", True), ("RU000A0ZZYW3", False)])
def test_isin_check_digit(as_role, isin, accepted):
    data = {"code": "S", "name": "S", "kind": "share", "issuer": company.counterparty("I").pk, "currency": "rub"}
    assert (
        as_role("accountant").post(reverse("securities:create"), data | {"isin": isin}).status_code == 302
    ) == accepted


def test_staff_see_and_choose_only_their_own_funds(as_role):
    own, other = company.fund("OWN"), company.fund("OTHER")
    client = as_role("accountant", funds=[own])
    assert {row.fund for row in client.get(reverse("operations:list")).context["page"]} == {own}
    assert client.get(reverse("funds:detail", args=[other.pk])).status_code == 404
    data = {"fund": other.pk, "reference": "X", "date": "30.09.2021", "kind": "opening_units", "quantity": "1"}
    assert "fund" in client.post(reverse("operations:create"), data).context["form"].errors


def test_an_auditor_only_reads(as_role):
    client = as_role("auditor")
    assert client.get(reverse("counterparties:list")).status_code == 200
    assert client.post(reverse("counterparties:create"), PARTY).status_code == 403


def test_a_record_in_use_is_not_deleted(as_role):
    company.fund()
    bank, client = Counterparty.objects.get(code="BANK"), as_role("accountant")
    page = client.post(reverse("counterparties:delete", args=[bank.pk]), {"reason": "лишний"})
    assert "ссылаются: Счета" in page.text


def test_text_stays_text_in_an_export(as_role):
    company.counterparty("C", name="=1+1", revenue=Decimal("12.50"))
    reply = as_role("auditor").get(reverse("counterparties:export"))
    row = openpyxl.load_workbook(io.BytesIO(reply.content)).active[2]
    assert (row[0].value, row[0].data_type) == ("=1+1", "s")
    assert 12.5 in [cell.value for cell in row]


@pytest.mark.parametrize("model", [Operation, AuditEntry, Fund.history.model])
def test_the_database_refuses_to_change_the_journal_and_histories(model):
    company.fund()
    with pytest.raises(DatabaseError, match="Cannot update or delete"), transaction.atomic():
        model.objects.all()._raw_delete("default")


@pytest.mark.browser
def test_an_accountant_books_a_purchase_and_reverses_it(browse):
    fund = company.fund()
    company.security("SBER", name="Акция примера")
    page = browse(company.person("accountant"))
    open_menu(page, "Учёт", "Операции")
    page.get_by_role("link", name="Добавить").click()
    pick(page, "fund", "Фонд F")
    page.select_option("[name=kind]", label="Покупка ценных бумаг")
    assert page.locator("[name=recipient]").is_hidden()
    pick(page, "account", "RUB")
    pick(page, "security", "Акция")
    for name, text in {"date": "30.09.2021", "quantity": "10", "amount": "1 234,56"}.items():
        page.fill(f"[name={name}]", text)
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_role("link", name="Сторнировать").click()
    assert Operation.current().get(kind="buy").amount == Decimal("1234.56")
    page.fill("[name=reason]", "Ошибка ввода")
    page.get_by_role("button", name="Сторнировать").click()
    page.goto(reverse("fund-positions", args=[fund.pk]) + "?date=30.09.2021")
    assert page.locator("td.num").all_inner_texts() == ["1\xa0000\xa0000,00"]


def test_a_fund_is_offered_only_the_operations_that_it_can_have(as_role):
    client = as_role("accountant")

    def offered(fund):
        groups = client.get(reverse("operations:create"), {"fund": fund}).context["form"].fields["kind"].widget.choices
        return {kind for _heading, kinds in groups for kind, _label in kinds}

    every = offered("")
    assert every == set(OperationKind) - {"securities_taken_over"}
    assert every - offered(company.fund().pk) == {
        "pension_contribution",
        "pension_payment",
        "portfolio_in",
        "portfolio_out",
        "securities_handed_over",
    }
    reserves = offered(company.fund("P", "pension-reserves", units=None, kind="pension").pk)
    assert reserves & {"buy", "pension_payment", "opening_units", "subscription"} == {"buy", "pension_payment"}


def test_a_job_that_adds_a_security_leads_back_to_the_page_that_asked(as_role):
    page = as_role("accountant").get(company.security("S").get_absolute_url(), {"next": "/funds/"}, follow=True)
    assert (page.redirect_chain, "«S» добавлена" in page.text) == ([("/funds/", 302)], True)
