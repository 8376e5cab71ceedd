import pytest
from playwright.sync_api import expect

from tests.browser import open_menu
from tests.company import DAY, person
from tests.valuation.desk.books import lender, line, pension_fund
from valuation.desk.monitoring import monitor
from valuation.nav.calculation import calculate

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]


def press(page, name):
    page.get_by_role("button", name=name, exact=True).or_(page.get_by_role("link", name=name, exact=True)).first.click()


def send(page, action, **fields):
    """Open an action's form, fill it in and submit it."""
    press(page, action)
    for name, text in fields.items():
        page.fill(f"[name={name}]", text)
    page.locator("form.sheet button").click()


def test_a_downgrade_goes_through_task_judgement_preview_and_approval_to_the_nav(browse):
    nav = calculate(None, lender(), DAY)
    author = browse(person("risk_manager"))
    send(author, "Выполнить мониторинг", date="30.09.2021")
    expect(author.locator("tr", has_text="снизило рейтинг с ruA+ до ruA")).to_contain_text("07.10.2021")
    press(author, "Признак обесценения")
    press(author, "Составить суждение")
    author.select_option("[name=kind]", label="Признак не означает обесценения")
    author.fill("[name=reasoning]", "Рейтинг снижен из-за смены методологии.")
    author.fill("[name=sources]", "Пресс-релиз агентства")
    press(author, "Сохранить")
    expect(author.locator("tr.group")).to_contain_text("+10 000,00")
    press(author, "Отправить на утверждение")
    expect(author.get_by_text("Ожидает решения")).to_be_visible()
    expect(author.get_by_role("link", name="Утвердить суждение")).to_have_count(0)

    chief = browse(person("chief_accountant"))
    open_menu(chief, "Риски", "Обзор рисков")
    chief.get_by_role("link", name="Суждение №").click()
    press(chief, "Утвердить суждение")
    expect(chief.locator("tr.group")).to_contain_text("0,5")
    press(chief, "Утвердить суждение")
    expect(chief.get_by_text("Влияние на СЧА на момент утверждения")).to_be_visible()
    chief.goto(nav.get_absolute_url())
    chief.locator("header form[action$='/recalculate/'] button").click()
    chief.locator("tr", has_text="980 000,00").locator("a[href*='key=']").first.click()
    chief.get_by_role("link", name="Суждение №").click()
    expect(chief.get_by_text("смены методологии")).to_be_visible()

    author.goto("/")
    expect(author.get_by_role("heading", name="Задачи мониторинга")).to_be_visible()
    expect(author.get_by_text("Признак обесценения")).to_have_count(0)


def test_a_security_goes_on_to_the_special_control_list_and_off_again(browse):
    fund, _ = pension_fund()
    monitor(fund, DAY)
    risk, committee = browse(person("risk_manager")), browse(person("investment_committee"))
    press(risk, "Критерий специального контроля")
    send(risk, "Предложить в лист")
    expect(risk.get_by_text("Предложена в лист")).to_be_visible()

    committee.reload()
    press(committee, "Запись листа специального контроля")
    send(committee, "Включить в лист", minutes="Протокол № 1")
    expect(committee.locator(".page-head")).to_contain_text("В листе")

    risk.reload()
    contents = {"method": "Дисконтирование", "sources": "Отчётность", "estimates": "70\n84,5"}
    send(risk, "Внести расчёт", calculated_on="30.09.2021", price="80,5", **contents)
    expect(risk.get_by_text("оценка не признаётся надёжной")).to_be_visible()
    risk.fill("[name=estimates]", "79\n84,5")
    risk.locator("form.sheet button").click()
    expect(risk.get_by_text("Ожидает решения")).to_be_visible()

    entry = committee.url
    committee.goto(risk.url)
    send(committee, "Утвердить расчёт")
    expect(committee.locator(".page-head")).to_contain_text("Утверждено")
    assert line(fund, "security:B").value == 805_000

    committee.goto(entry)
    send(committee, "Исключить из листа", removed_on="30.09.2021", minutes="Протокол № 2")
    expect(committee.locator(".page-head")).to_contain_text("Исключена из листа")
    assert line(fund, "security:B").value == 900_000
