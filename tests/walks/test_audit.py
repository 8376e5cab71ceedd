import pytest
from playwright.sync_api import expect

from tests import company
from tests.browser import open_menu
from tests.company import DAY
from tests.valuation.nav.bond_fund import BondFund

pytestmark = pytest.mark.browser


def test_an_auditor_finds_why_a_bond_had_its_value_and_who_changed_its_quote(browse):
    office = BondFund()
    office.correct_close(office.accountant, "101", "Опечатка при вводе")
    office.close(DAY)
    office.correct_close(office.chief, "102.5", "Биржа уточнила итоги торгов")

    page = browse(company.person("auditor"))
    open_menu(page, "СЧА", "Расчёты СЧА")
    page.get_by_role("link", name="30.09.2021").click()
    page.get_by_role("link", name="Облигация Первая").click()
    expect(page.locator("tr.opened")).to_contain_text("101")
    page.get_by_role("link", name="Исходные данные и их изменения").click()

    expect(page.locator(".figures")).to_contain_text("101\xa0000,00")
    for place, user, change, reason in (
        ("#changed-before", office.accountant, "99 → 101", "Опечатка при вводе"),
        ("#changed-after", office.chief, "101 → 102,5", "Биржа уточнила итоги торгов"),
    ):
        for text in (str(user), change, reason):
            expect(page.locator(f"{place} tbody")).to_contain_text(text)
    page.get_by_role("group", name="Котировки").get_by_role("link", name="30.09.2021", exact=True).click()
    expect(page.locator(".card-fields")).to_contain_text("Опечатка при вводе")
