"""An amendment from the copy of a preset to the NAVs on either side of its date."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from tests.browser import open_menu, pick
from tests.valuation.rulesets.amending import NOVEMBER, OCTOBER, SEPTEMBER, Bureau

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def act(page, name, **typed):
    page.get_by_role("link", name=name).click()
    for field, text in typed.items():
        page.fill(f"[name={field}]", text)
    page.get_by_role("button", name=name).click()


def test_a_fund_amends_its_rules_and_gets_the_new_ones_from_their_date(browse):
    bureau = Bureau().invest()
    bureau.close(SEPTEMBER)
    page = browse(bureau.accountant)
    open_menu(page, "Учёт", "Изменения в Правила")
    page.get_by_role("link", name="Создать проект изменений").click()
    pick(page, "fund", "Фонд F")
    page.select_option("[name=preset]", "money-market")
    page.get_by_role("button", name="Создать проект изменений").click()
    page.get_by_role("link", name="Открыть редактор").click()
    status = page.locator("#rules-status")

    page.get_by_role("link", name="3. Ценные бумаги").click()
    page.locator("#r-securities-level_1-russian_venue").get_by_role("button", name="Ниже").first.click()
    expect(status).to_contain_text("Отличий от действующей редакции: 1")

    page.get_by_role("link", name="4. Депозиты").click()
    scale = page.locator("#r-contracts-receivables-impairment-steps")
    kept = scale.locator("input[id$=per_cent]")
    kept.first.fill("187,5")
    kept.first.press("Tab")
    expect(scale).to_contain_text("Значение должно быть не больше 100.")
    kept.first.fill("87,5")
    scale.get_by_role("button", name="Удалить строку").nth(1).click()
    expect(kept).to_have_count(2)
    expect(kept.first).to_have_value("87,5")
    expect(status).to_contain_text("Отличий от действующей редакции: 3")

    act(page, "Пробный расчёт", first="30.09.2021", last="29.10.2021")
    expect(page.locator("#lines tbody", has_text="Пример")).to_contain_text("−100,00")
    expect(page.locator("#lines tbody", has_text="Пример")).to_contain_text("На российской бирже")
    expect(page.locator("#lines tbody").first).to_contain_text("−12\u00a0500,00")
    act(page, "Направить на утверждение", effective_from="15.11.2021", reason="Более достоверные методы")
    address = page.url

    chief = browse(bureau.chief)
    chief.goto(address)
    act(chief, "Утвердить изменения", date="01.11.2021")
    depositary = browse(bureau.depositary)
    depositary.get_by_role("link", name="Изменения № 1").click()
    expect(depositary.locator(".rule-changes")).to_contain_text("Изменён порядок")
    act(depositary, "Согласовать изменения", date="02.11.2021")
    page.reload()
    act(page, "Отметить раскрытие", date="08.11.2021")
    page.get_by_role("link", name="15.11.2021").click()
    expect(page.locator(".printed")).to_contain_text("87,5")

    before, after = bureau.values(OCTOBER), bureau.values(NOVEMBER)
    assert (before["security:SHARE"], before["contract:CLAIM"]) == (Decimal(10000), Decimal(100000))
    assert (after["security:SHARE"], after["contract:CLAIM"]) == (Decimal(9900), Decimal(50000))
