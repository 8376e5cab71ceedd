import pytest
from django.urls import reverse

from funds.statements.models import AccountBalance, BankPayment
from tests import company
from tests.browser import open_menu
from tests.funds.statements.bank import TENANT_INN, balance, booked, contract, load, numbered_fund, payment, statement
from tests.navsite.api.conftest import Api


def test_statements_are_shown_as_text_and_only_to_the_funds_staff(as_role):
    fund = numbered_fund()
    load(balance("7", "0", "7", "0"), payment("-50", "<b>Комиссия</b>"))
    row, client = BankPayment.objects.get(), as_role("accountant")
    for url in (
        reverse("payments-to-assign"),
        reverse("bank-payments:list"),
        row.get_absolute_url(),
        reverse("bank-payments:assign", args=[row.pk]),
    ):
        assert "&lt;b&gt;Комиссия" in client.get(url).text
    for url in (reverse("fund-statements", args=[fund.pk]), AccountBalance.objects.get().get_absolute_url()):
        assert "Расходится с учётом" in client.get(url).text
        assert "не сходятся с оборотами" in client.get(url).text
    stranger = as_role("accountant", funds=[company.fund("OTHER")])
    assert "Комиссия" not in stranger.get(reverse("payments-to-assign")).text
    assert stranger.get(row.get_absolute_url()).status_code == 404


def test_each_form_accounts_for_a_payment(as_role):
    fund, client = numbered_fund(), as_role("accountant")
    load(payment("-10", "Комиссия"), payment("-20"), payment("-30"), payment("40"))
    typed = company.operation(fund, "expense", account="RUB", amount=20)
    answers = {
        10: ("confirm", {"proposal": "expense|||||"}),
        20: ("link", {"operation": typed.pk}),
        30: ("set-aside", {"reason": "Отозван"}),
        40: ("assign", {"kind": "income", "amount": "40,00"}),
    }
    for row in BankPayment.objects.order_by("pk"):
        name, data = answers[row.amount]
        url = reverse(f"bank-payments:{name}", args=[row.pk])
        assert (client.get(url).status_code, client.post(url, data).status_code) == (200, 302)
    assert booked() == [("expense", "", 10), ("income", "", 40)]
    assert "Все платежи загруженных выписок учтены" in client.get(reverse("payments-to-assign")).text


@pytest.mark.browser
def test_an_accountant_uploads_a_statement_and_clears_the_rest(browse):
    fund = numbered_fund()
    contract(fund, "А-1")
    content = statement(
        balance("1000950", "1000000", "1000", "50"), payment("1000", inn=TENANT_INN), payment("-50", "Комиссия банка")
    )
    page = browse(company.person("accountant"))
    page.goto(reverse("imports:upload"))
    page.set_input_files("[name=files]", {"name": "kl_to_1c.txt", "mimeType": "text/plain", "buffer": content})
    page.get_by_role("button", name="Загрузить файлы").click()
    page.get_by_text("Проведено платежей: 1").wait_for()
    assert booked() == []
    page.get_by_role("button", name="Подтвердить загрузку").click()
    page.get_by_text("Файлы загружены.").wait_for()
    open_menu(page, "Учёт", "Платежи к разнесению")
    page.get_by_role("button", name="Подтвердить", exact=True).click()
    page.get_by_text("Все платежи загруженных выписок учтены").wait_for()
    page.goto(reverse("fund-statements", args=[fund.pk]))
    page.get_by_text("Совпадает с учётом").wait_for()
    assert booked() == [("receive", "А-1", 1000), ("expense", "", 50)]


def test_the_api_proposes_confirms_and_compares(db):
    fund, accountant = numbered_fund(), Api(company.person("accountant"))
    load(balance("999950"), payment("-50", "Комиссия"))
    path, compared = f"bank-payments/{BankPayment.objects.get().pk}/", f"funds/{fund.pk}/statements/?date=2021-10-15"
    assert [check["agrees"] for check in accountant.get(compared).json()["checks"]] == [False]
    (proposal,) = accountant.get(f"{path}proposals/").json()["proposals"]
    accountant.send(f"{path}confirm/", {"proposal": proposal["key"]})
    assert [check["agrees"] for check in accountant.get(compared).json()["checks"]] == [True]
