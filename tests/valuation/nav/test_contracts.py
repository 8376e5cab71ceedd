import datetime as dt
import io
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse

from funds.models import Account, Contract
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company
from tests.browser import open_menu, pick
from tests.company import DAY
from tests.valuation.engine.contracts import books
from valuation.engine.value import value
from valuation.nav.gather import gather

pytestmark = pytest.mark.django_db


def load(**tables):
    def tidy(text):
        head, *rows = ([cell.strip() for cell in line.split(",")] for line in text.strip().splitlines())
        return "\n".join(",".join(row + [""] * (len(head) - len(row))) for row in [head, *rows])

    import_files(None, [Document(f"{name}.csv", tidy(text).encode()) for name, text in tables.items()], "")


def values(fund, day=DAY):
    result = value(gather(fund, day))
    assert [(problem.key, problem.reason.text) for problem in result.problems if problem.key.startswith(OURS)] == []
    return {line.key: line.amount or line.value for line in result.lines}


OURS = ("contract", "account", "dividend", "security")
MOVED_IN = {"formed_on": dt.date(2019, 1, 1), "first_nav_date": DAY}


@pytest.fixture
def fund():
    made = company.fund(preset="open-bond", cash="100000000", **MOVED_IN)
    load(counterparties=books.PARTIES.replace("BANK, Bank, bank, RU", "X, X, company, RU"))
    return made


def test_stored_repos_and_deposits_get_all_the_rates_that_they_need(fund):
    start, end = "2021-09-20", "2021-12-18"
    libor = [f"2021-07-{day:02}, LIBOR_USD, 0.2" for day in range(1, 32)]
    load(
        securities="code, name, kind, issuer, currency\nS, Share, share, CO, RUB",
        contracts=f"""
            fund, code, kind, counterparty, currency, start, end, amount, rate, security, quantity, on_exchange, spread
            F, EXCHANGE, repo, OTHER, RUB, {start}, {end}, 1000000, 9, S, 1, true
            F, LENT, reverse_repo, CO, RUB, {start}, {end}, 1000000, 13,,,, 3
            F, ABROAD, deposit, ABROAD, USD, {start}, 2021-10-01, 1000000, 5""",
        contract_changes=f"fund, contract, date, end\nF, ABROAD, {start}, {end}",
        operations="fund, id, date, kind, contract, amount\n"
        + "\n".join(
            f"F, {code}, {start}, opening_contract, {code}, 1000000" for code in ("EXCHANGE", "LENT", "ABROAD")
        ),
        repo_rates=f"date, security, days_from, low, high, last\n{DAY}, S, 1, 6, 7, 6.4",
        gcurve=books.flat_curve(("2020-10-01", 545), (DAY, 677)),
        bank_rates=books.bank_rates(),
        indices="\n".join(["date, code, yield", *libor, f"{DAY}, LIBOR_USD, 2.2"]),
        country_premiums="date, country, premium\n2021-01-01, RU, 2\n2021-01-01, DE, 0.5",
        fx_rates=f"date, currency, rate\n{DAY}, USD, 70",
    )
    found = values(fund)
    for code, rate, discount in (("EXCHANGE", 9, 6.4), ("LENT", 13, 10), ("ABROAD", 5, 1.5)):
        assert found[f"contract:{code}"] == books.present(discount, (end, books.grown(rate, start, end)))


def test_an_old_receipt_in_another_currency_brings_only_its_own_days_rate():
    fund = company.fund(preset="pension-reserves", kind="pension", units=None, **MOVED_IN)
    company.security("US", currency="USD")
    load(
        dividends="security, record_date, amount, currency\nUS, 2019-03-01, 1, USD",
        operations="""
            fund, id, date, kind, account, security, quantity, amount
            F, 1, 2019-01-01, opening_holding,, US, 100
            F, 2, 2019-03-05, sell, RUB, US, 100, 1
            F, 3, 2019-03-13, dividend, RUB, US,, 3000""",
        fx_rates=f"date, currency, rate\n2019-03-13, USD, 50\n2020-01-15, USD, 61\n{DAY}, USD, 70",
    )
    assert values(fund)["dividend:US:2019-03-01"] == 40
    assert [row.rate for row in gather(fund, DAY).fx_rates] == [50, 70]


TENANCY = "fund, code, kind, counterparty, currency, start, amount, due_day\nF, {}, tenancy, CO, RUB, {}, 300, 10"


def test_a_contract_that_starts_later_changes_no_earlier_inputs_but_is_in_the_calendar(fund, as_role):
    before = gather(fund, DAY)
    load(contracts=TENANCY.format("NEW", "2021-10-01"))
    assert gather(fund, DAY) == before
    page = as_role("auditor").get(reverse("fund-payments", args=[fund.pk]), {"date": DAY, "through": "10.11.2021"})
    assert page.context["totals"] == [("RUB", [300, 0, 0, 0])]


def test_the_calendar_is_filtered_and_exported(fund, as_role):
    load(contracts=TENANCY.format("=A1", "2021-08-01"))
    client, late = as_role("auditor"), {"date": "30.09.2021", "shown": "late"}
    address = reverse("fund-payments", args=[fund.pk])
    assert client.get(address, late).context["totals"] == [("RUB", [300, 300, 0, 0])]
    assert client.get(address, late | {"q": "нет такого"}).context["table"] == []
    assert "date" in client.get(address, {"date": "31.02.2021"}).context["form"].errors
    assert client.get(address, {"date": "01.01.2000"}).status_code == 200
    reply = client.get(reverse("payments-export", args=[fund.pk]), late)
    [row] = openpyxl.load_workbook(io.BytesIO(reply.content)).active.iter_rows(min_row=2, values_only=True)
    assert (row[0], row[2], row[4], row[7]) == (dt.datetime(2021, 9, 10), "=A1", 300, 20)  # noqa: DTZ001


@pytest.mark.parametrize("route", ["fund-payments", "payments-export"])
def test_the_calendar_is_only_for_the_funds_own_staff(fund, as_role, route):
    address = reverse(route, args=[fund.pk])
    assert as_role("accountant", funds=[company.fund("ELSE")]).get(address).status_code == 404
    assert as_role("depositary").get(address).status_code == 403


def test_an_unfunded_deposit_leads_to_its_funding_payment(fund, as_role):
    load(contracts="fund, code, kind, currency, start, amount\nF, D, deposit, RUB, 2021-09-01, 1500.5")
    client, address = as_role("accountant"), reverse("contract-payments", args=[Contract.objects.get().pk])
    filled = client.get(client.get(address).context["funding"]).context["form"].initial
    client.post(reverse("operations:create"), filled | {"account": Account.objects.get().pk})
    assert client.get(address).context["standing"].owed == Decimal("1500.50")


@pytest.mark.browser
def test_an_accountant_enters_a_lease_once_and_its_rent_accrues(browse, fund):
    page = browse(company.person("accountant"))
    open_menu(page, "Учёт", "Договоры")
    page.get_by_role("link", name="Добавить").click()
    pick(page, "fund", "Фонд F")
    page.select_option("[name=kind]", "deposit")
    assert page.locator("[name=early_rate]").is_visible()
    assert page.locator("[name=due_day]").is_hidden()
    page.select_option("[name=kind]", "tenancy")
    assert page.locator("[name=early_rate]").is_hidden()
    pick(page, "counterparty", "Company")
    for name, text in {"code": "А-1", "amount": "30 000,00", "start": "01.09.2021", "due_day": "10"}.items():
        page.fill(f"[name={name}]", text)
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_role("link", name="Изменить условия").click()
    page.fill("[name=date]", "21.09.2021")
    page.fill("[name=rent]", "60 000")
    page.get_by_role("button", name="Изменить условия").click()
    open_menu(page, "Учёт", "Ожидаемые платежи")
    page.fill("[name=date]", "29.10.2021")
    page.select_option("[name=shown]", "late")
    page.get_by_role("button", name="Показать").click()
    page.get_by_text("Просрочен", exact=True).wait_for()
    assert page.locator("tbody td.num").all_inner_texts() == ["40\xa0000,00"]
    assert page.locator("tbody .small").inner_text().endswith(": 18")  # 10 October is a Sunday
    page.get_by_role("link", name="Отразить").click()
    pick(page, "account", "RUB")
    page.fill("[name=date]", "29.10.2021")
    page.get_by_role("button", name="Сохранить").click()
    page.goto(reverse("contract-payments", args=[Contract.objects.get().pk]) + "?date=29.10.2021")
    assert page.locator("dd").all_inner_texts()[:2] == ["60\xa0000,00", "40\xa0000,00"]  # October is owed
    assert Contract.objects.get().period_months == 1
    assert values(fund)["contract:А-1"] == Decimal(40000)


def test_an_old_payment_in_another_currency_clears_its_official_worth(fund):
    load(
        contracts="fund, code, kind, currency, start, amount\nF, BILL, payable, USD, 2020-03-02, 150",
        operations="fund, id, date, kind, account, contract, amount\nF, PAID, 2020-03-04, pay, RUB, BILL, 6600",
        fx_rates=f"date, currency, rate\n2020-03-04, USD, 66\n{DAY}, USD, 70",
    )
    assert values(fund)["contract:BILL"] == 50


def test_the_calendar_of_all_funds_holds_only_the_users_own_by_date(fund, as_role, monkeypatch):
    second, _stranger = company.fund("G"), company.fund("H")
    rows = "F, A, receivable, RUB, 2021-09-30, 2021-10-20, 100\nG, A, receivable, RUB, 2021-09-30, 2021-10-10, 20"
    load(contracts=f"fund, code, kind, currency, start, end, amount\n{rows}\nH, A, payable, RUB, 2021-09-30, , 3")
    client, asked = as_role("auditor", funds=[fund, second]), {"date": "30.09.2021"}
    page = client.get(reverse("payments"), asked).context
    assert page["totals"] == [("RUB", [120, 0, 0, 0])]
    assert [row.subject for row, _booking in page["table"]] == [
        Contract.objects.get(fund=owner) for owner in (second, fund)
    ]
    book = openpyxl.load_workbook(io.BytesIO(client.get(reverse("all-payments-export"), asked).content))
    assert [row[1] for row in book.active.iter_rows(min_row=2, values_only=True)] == [second.name, fund.name]
    monkeypatch.setattr("valuation.nav.screens.payments.FUNDS_AT_ONCE", 1)
    assert client.get(reverse("payments"), asked | {"funds": 1}).context["totals"] == [("RUB", [20, 0, 0, 0])]
