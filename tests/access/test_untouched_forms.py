"""Saving a form that nobody has touched changes nothing, whatever its user cannot see."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from funds.models import Contract, Counterparty, Fund
from navsite.facts.services import save
from navsite.people.models import AuditEntry
from navsite.screens.registry import resources
from tests import company
from tests.access.books import Books
from tests.access.forms import as_sent
from tests.navsite.api.conftest import Api
from tests.navsite.imports.loading import errors
from tests.valuation.nav.closing import THURSDAY, Office
from valuation.nav.recalculation import notice

pytestmark = pytest.mark.django_db


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def edit(client, path, **changes):
    return client.post(path, as_sent(client.get(path).text) | {"reason": "why"} | changes)


def patch(api, resource, row, **changes):
    version = {"version": row.version} if hasattr(row, "version") else {}
    return api.send(f"{resource}/{row.pk}/", {"reason": "why"} | version | changes, "patch")


def is_valid(row):
    """Some rows of these books were written past their checks, and are rightly refused."""
    try:
        row.full_clean(exclude=[field.name for field in row._meta.fields if not field.editable])
    except ValidationError:
        return False
    return True


@pytest.fixture
def portfolio():
    pension = {"preset": "pension-reserves", "kind": "pension", "units": None}
    return company.fund("NPF-DU", parent=company.fund("NPF", **pension), **pension)


@pytest.mark.slow
def test_no_role_changes_any_kind_of_record_by_saving_it_untouched(settings):
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"
    ours, tried, wrong = Books().ours, set(), []
    Fund.objects.filter(pk=ours.pension.pk).update(parent=company.fund("UNSEEN", "pension-reserves", kind="pension"))
    for user in ours.users.values():
        client, api = signed_in(user), Api(user)
        for name, resource in resources().items():
            rows = resource.rows(user) if user.role in resource.writers else ()
            for row in {getattr(row, "kind", ""): row for row in rows if resource.editable(user, row)}.values():
                with CaptureQueriesContext(connection) as queries:
                    statuses = edit(client, f"/{name}/{row.pk}/edit/").status_code, patch(api, name, row).status_code
                writes = [one["sql"][:60] for one in queries if one["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]
                writes = [sql for sql in writes if "screens_sentform" not in sql and "api_token" not in sql]
                wrong += [(user.role, name, row.pk, statuses, writes)] * (
                    bool(writes) or (statuses != (302, 200) and is_valid(row))
                )
                tried.add(name)
    assert wrong == []
    assert {name for name, found in resources().items() if found.writers and found.changeable} - tried <= {
        "special-control"  # It is proposed by a form, and never edited.
    }


def test_a_portfolio_stays_in_the_pension_fund_that_its_accountant_cannot_see(portfolio):
    user, parent = company.person("accountant", [portfolio]), portfolio.parent_id
    assert edit(signed_in(user), f"/funds/{portfolio.pk}/edit/", name="Новое", parent="").status_code == 302
    portfolio.refresh_from_db()
    assert (portfolio.name, portfolio.parent_id) == ("Новое", parent)
    assert patch(Api(user), "funds", portfolio, parent=None).status_code == 422
    assert patch(Api(user), "funds", portfolio, parent=parent, name="Третье").json()["parent"] == parent


def test_a_change_keeps_what_the_kind_hides_and_what_a_browser_rewrites():
    fund, client = company.fund(), signed_in(company.person("accountant"))
    terms = {"currency": "RUB", "amount": Decimal(1), "start": THURSDAY, "end": dt.date(2022, 1, 1)}
    terms |= {"counterparty": company.counterparty("CO"), "early_rate": Decimal(3), "number": "12\n/3 "}
    debt = save(None, Contract(fund=fund, code="C", kind="receivable", **terms))
    assert "early_rate" not in Contract.fields_of_kind("receivable")
    assert edit(client, f"/contracts/{debt.pk}/edit/", amount="2").status_code == 302
    debt.refresh_from_db()
    assert (debt.amount, debt.early_rate, debt.number) == (2, 3, "12\n/3 ")

    bank = company.counterparty("B", "bank", okved="64.19", sme_register=True)
    assert edit(client, f"/counterparties/{bank.pk}/edit/", name="Банк").status_code == 302
    assert Counterparty.objects.filter(name="Банк", okved="64.19", sme_register=True).exists()


def test_after_an_approved_nav_only_a_chiefs_own_action_moves_a_fund(portfolio):
    pension = portfolio.parent
    office = Office(pension)
    office.close(THURSDAY)
    chief = signed_in(office.chief)
    edit(chief, f"/funds/{portfolio.pk}/edit/", parent="", kind="open", name="Новое")
    portfolio.refresh_from_db()
    assert (portfolio.name, portfolio.kind, portfolio.parent) == ("Новое", "pension", pension)
    assert "approved NAV" in patch(Api(office.chief), "funds", portfolio, parent=None).json()["fields"]["parent"][0]
    company.fund("OTHER", "pension-reserves", kind="pension", units=None)
    [error] = errors(
        funds="code,name,kind,formed_on,parent,ruleset\nNPF-DU,Н,pension,2021-09-30,OTHER,pension-reserves"
    )
    assert "approved NAV" in error

    moving = f"/funds/{portfolio.pk}/reclassify/"
    assert signed_in(office.accountant).get(moving).status_code == 403
    assert signed_in(company.person("chief_accountant", [portfolio])).get(moving).status_code == 409
    assert "Ничего не изменено" in edit(chief, moving).text
    assert edit(chief, moving, parent="", reason="Ошибка ввода").status_code == 302
    assert Fund.objects.get(pk=portfolio.pk).parent is None
    assert AuditEntry.objects.filter(fund=portfolio, user=office.chief, note="Ошибка ввода").exists()
    assert notice(None, pension) is not None


@pytest.mark.browser
@pytest.mark.django_db(transaction=True)
def test_the_pages_script_does_not_open_a_fixed_field(browse, portfolio):
    page = browse(company.person("accountant", [portfolio]))
    page.goto(f"/funds/{portfolio.pk}/edit/")
    page.locator(".ts-wrapper").first.wait_for()
    assert page.locator("[name=parent]").is_disabled()
    page.fill("[name=reason]", "why")
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_text("Ничего не изменено").wait_for()
