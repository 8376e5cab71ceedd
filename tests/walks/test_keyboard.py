"""What every screen shares, used without a mouse and then printed."""

import datetime as dt
import io
from decimal import Decimal

import pytest
from pypdf import PdfReader

from tests import company
from valuation.market.models import Price

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def tab_to(page, target):
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    pytest.fail(f"The keyboard never reaches {target}")


def test_a_price_is_entered_from_the_keyboard_and_its_list_is_printed(browse):
    company.security("S", name="Акция «Ромашка»")
    page = browse(company.person("accountant"))
    keys = page.keyboard
    page.wait_for_load_state()

    tab_to(page, page.get_by_role("button", name="Рынок"))
    keys.press("ArrowDown")
    keys.press("ArrowDown")
    with page.expect_navigation(url="**/prices/"):
        keys.press("Enter")
    tab_to(page, page.get_by_role("link", name="Добавить", exact=True))
    with page.expect_navigation():
        keys.press("Enter")

    tab_to(page, page.locator("[name=date]"))
    keys.type("31022024")
    keys.press("Tab")
    keys.type("ромаш")
    page.locator(".option.active", has_text="Ромашка").wait_for()
    keys.press("Enter")
    tab_to(page, page.locator("[name=source]"))
    keys.type("нрд")
    keys.press("Tab")
    keys.type("1 250,5")
    with page.expect_navigation():
        keys.press("Control+Enter")
    assert page.evaluate("document.activeElement.name") == "date"
    assert "существующую дату" in page.locator(".field-error").inner_text()
    keys.press("Control+a")
    keys.type("29,02,2024")
    with page.expect_navigation():
        keys.press("Control+Enter")
    assert Price.objects.values_list("date", "source", "price").get() == (
        dt.date(2024, 2, 29),
        "NSD",
        Decimal("1250.5"),
    )

    keys.press("/")
    keys.type("ромашка")
    with page.expect_navigation(url="**/securities/*/"):
        keys.press("Enter")

    page.goto("/prices/?source=NSD&date_from=01.02.2024")
    paper = " ".join(PdfReader(io.BytesIO(page.pdf())).pages[0].extract_text().split())
    assert "Источник: НРД; Дата с: 01.02.2024" in paper
    assert "Рынок" not in paper
