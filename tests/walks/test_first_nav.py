import json

import pytest
from playwright.sync_api import expect

from tests import company
from tests.browser import open_menu, pick
from tests.shared import CASES

pytestmark = pytest.mark.browser


def test_an_accountant_uploads_files_calculates_and_opens_a_lines_reasons(browse):
    page = browse(company.person("accountant", funds=[]))
    open_menu(page, "Загрузка", "Загрузить файлы")
    page.set_input_files("[name=files]", sorted((CASES / "first-nav" / "tables").iterdir()))
    page.get_by_role("button", name="Загрузить файлы").click()
    page.get_by_role("button", name="Подтвердить загрузку").click()
    expect(page.get_by_text("Файлы загружены.")).to_be_visible()

    open_menu(page, "СЧА", "Расчёты СЧА")
    page.get_by_role("link", name="Рассчитать СЧА").click()
    pick(page, "fund", "фонда OB")
    page.fill("[name=date]", "30.09.2021")
    page.get_by_role("button", name="Рассчитать СЧА").click()
    wanted = json.loads((CASES / "first-nav" / "expected.json").read_text("utf-8"))[0]
    assert page.locator(".figures dd").first.inner_text().replace("\xa0", "").replace(",", ".") == wanted["nav"]

    page.get_by_role("link", name="Пример WIDE").click()
    reasons = page.locator("tr.opened")
    expect(reasons.locator(".rejected").first).to_contain_text("редневзвешенная цена")
    for text in ("Мосбиржа", "258,353", "5.6.3.1", "1\xa0114\xa0018,14"):
        expect(reasons).to_contain_text(text)
