import pytest
from playwright.sync_api import expect

from funds.models import Company
from navsite.people.models import User
from navsite.serving.first_run import setup_key
from tests.company import PASSWORD
from tests.walks.walking import Walker

pytestmark = pytest.mark.browser


def set_up(admin):
    admin.submit("Создать администратора", name="Администратор", username="admin", password=PASSWORD, repeated=PASSWORD)
    assert admin.steps_left() == ["company", "accountant", "chief_accountant", "depositary"]

    admin.press("Заполнить")
    admin.submit("Сохранить", name="ООО «УК Пример»", inn="7700000016", licence="21-000-1-00000")
    for role, name in (("accountant", "Бухгалтер"), ("chief_accountant", "Главный бухгалтер")):
        admin.press("Добавить", admin.step(role))
        expect(admin.page.get_by_label("Спецдепозитарий", exact=True).first).to_be_hidden()
        admin.submit("Сохранить", name=name, username=role, password=PASSWORD)
    assert admin.steps_left() == ["depositary"]

    admin.press("Добавить спецдепозитарий")
    guest = {"person": "Контролёр", "username": "depositary", "password": PASSWORD}
    admin.submit("Добавить спецдепозитарий", name="АО «СД Пример»", code="СД", **guest)
    assert admin.steps_left() == []


def test_an_administrator_sets_up_an_empty_installation_in_nine_clicks(chromium, live_server):
    with chromium.new_context(base_url=live_server.url, viewport={"width": 1366, "height": 800}) as context:
        page = context.new_page()
        page.goto(f"/first-run/?key={setup_key()}")
        admin = Walker(page)
        set_up(admin)
        assert admin.clicks == 9

        page.get_by_role("link", name="Помощь").click()
        expect(page.get_by_role("heading", name="Первая настройка")).to_be_visible()

    assert Company.own().inn == "7700000016"
    assert set(User.objects.values_list("role", "all_funds", "depositary__code")) == {
        ("administrator", True, None),
        ("accountant", True, None),
        ("chief_accountant", True, None),
        ("depositary", True, "СД"),
    }
