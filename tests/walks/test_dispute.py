from decimal import Decimal

import pytest
from playwright.sync_api import expect

from reconciliation.models import Act
from tests import company
from tests.browser import open_menu, pick

pytestmark = pytest.mark.browser


def press(page, name, **fields):
    """Open an action, fill in its form and send it."""
    page.get_by_role("link", name=name, exact=True).click()
    for field, text in fields.items():
        page.fill(f"[name={field}]", text)
    page.get_by_role("button", name=name).click()


def test_from_a_draft_through_a_difference_and_its_correction_to_both_signatures(browse):
    fund = company.fund(preset="fund-of-funds")
    accountant, chief, depositary = (
        browse(company.person(role)) for role in ("accountant", "chief_accountant", "depositary")
    )

    open_menu(accountant, "СЧА", "Расчёты СЧА")
    accountant.get_by_role("link", name="Рассчитать СЧА").click()
    pick(accountant, "fund", "Фонд F")
    accountant.fill("[name=date]", "30.09.2021")
    accountant.get_by_role("button", name="Рассчитать СЧА").click()
    expect(accountant.get_by_text("Черновик", exact=True)).to_be_visible()
    depositary.reload()
    expect(depositary.get_by_text("Ничего не ожидает сверки")).to_be_visible()

    chief.goto(accountant.url)
    press(chief, "Утвердить СЧА")

    depositary.reload()
    depositary.get_by_role("link", name="Фонд F").click()
    depositary.get_by_role("link", name="Загрузить расчёт").click()
    statement = "Код;Актив или обязательство;Стоимость, руб.\nRUB;Актив;1 005 000,00\n".encode("cp1251")
    depositary.set_input_files("[name=file]", {"name": "расчёт.csv", "mimeType": "text/csv", "buffer": statement})
    depositary.get_by_role("button", name="Загрузить расчёт").click()
    expect(depositary.get_by_text("Расхождение достигает 0,1 % СЧА")).to_be_visible()
    press(depositary, "Написать", text="У нас учтены проценты на остаток.")

    company.operation(fund, "income", account="RUB", amount=Decimal(5000))
    open_menu(accountant, "СЧА", "Перерасчёты")
    accountant.locator(".page-head .buttons a").first.click()
    pick(accountant, "fund", "Фонд F")
    accountant.locator("main .btn-primary").click()
    press(accountant, "Предложить исправление", reason="Не были учтены проценты на остаток.")
    chief.goto(accountant.url)
    press(chief, "Утвердить исправление")

    depositary.goto("/")
    expect(depositary.get_by_text("Акты, которые нужно составить")).to_be_visible()
    depositary.get_by_role("link", name="Фонд F").last.click()
    expect(depositary.get_by_text("Редакция 2")).to_be_visible()
    depositary.get_by_role("button", name="Сверить повторно").click()
    expect(depositary.get_by_text("Расхождений нет.")).to_be_visible()
    depositary.get_by_role("link", name="Составить акт").click()
    depositary.get_by_label("Акт о выявленном отклонении").check()
    depositary.fill("[name=causes]", "Выписка банка поступила после расчёта.")
    depositary.get_by_role("button", name="Составить акт").click()
    expect(depositary.locator(".printed")).to_contain_text("1\xa0005,00")
    press(depositary, "Подписать акт", password=company.PASSWORD)

    open_menu(chief, "СЧА", "Сверка со спецдепозитарием")
    chief.get_by_role("link", name="Акт о выявленном отклонении").last.click()
    press(chief, "Подписать акт", password=company.PASSWORD)
    act = Act.objects.get()
    assert (act.state, act.nav.revision, act.nav.outcome.state) == ("signed", 2, "signed")
