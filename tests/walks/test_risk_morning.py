"""A risk manager clears a morning's tasks, with the chief accountant's and the committee's decisions."""

import pytest
from playwright.sync_api import expect

from tests.browser import open_menu
from tests.company import DAY, person
from tests.valuation.desk.books import lender, line, load, pension_fund
from tests.walks.walking import Walker
from valuation.desk.tasks import open_tasks
from valuation.nav.calculation import calculate

pytestmark = [pytest.mark.browser, pytest.mark.django_db(transaction=True)]
TODAY = "30.09.2021"
MINUTES = {"minutes_number": "7", "minutes_date": TODAY}


def take(person, name):
    """Open a task or a paper from the desk."""
    person.page.goto("/risk/")
    person.page.locator("main").get_by_role("link", name=name).first.click()
    person.page.wait_for_load_state()


def act(person, action, **fields):
    person.press(action)
    person.submit(action, **fields)


def look_into_the_write_down(risk):
    take(risk, "Списание стоимости в расчёте СЧА")
    expect(risk.page.get_by_text("Затронутые строки")).to_be_visible()
    act(risk, "Закрыть с отметкой", outcome="Причина — снижение рейтинга.")


def dismiss_the_downgrade(risk, chief):
    expect(risk.page.locator("tr", has_text="снизило рейтинг с ruA+ до ruA")).to_contain_text("07.10.2021")
    take(risk, "Признак обесценения")
    risk.press("Отклонить признак")
    risk.submit("Сохранить", reasoning="Рейтинг снижен из-за смены методологии.", sources="Пресс-релиз агентства")
    expect(risk.page.locator("tr.group")).to_contain_text("+10 000,00")
    risk.press("Отправить на утверждение")
    risk.page.goto("/")
    expect(risk.page.locator("tr", has_text="снизило рейтинг")).to_contain_text("Ожидает решения")

    open_menu(chief.page, "Риски", "Обзор рисков")
    chief.page.get_by_role("link", name="Суждение №").click()
    act(chief, "Утвердить суждение")
    expect(chief.page.get_by_text("Влияние на СЧА на момент утверждения")).to_be_visible()


def renew_the_appraisal(risk):
    take(risk, "Истекает отчёт оценщика")
    risk.press("Внести новый отчёт")
    risk.submit("Сохранить", valued_on=TODAY, received_on=TODAY, value="6 000", appraiser="Оценщик")


def verify_the_prices(risk):
    take(risk, "Верификация оценок")
    act(risk, "Составить выборку")
    act(risk, "Проверить цену", checked_price="89,5", source="Отчёт брокера")
    act(risk, "Завершить верификацию", conclusion="Существенных расхождений нет.")


def put_under_control(risk, committee):
    take(risk, "Критерий специального контроля")
    risk.press("Предложить в лист")
    risk.submit("Сохранить")
    take(committee, "Предложение в лист")
    act(committee, "Включить в лист", **MINUTES)
    expect(committee.page.get_by_text("Протокол № 7 от 30.09.2021")).to_be_visible()

    take(risk, "Индивидуальный расчёт")
    act(risk, "Внести расчёт", price="80,5", method="Дисконтирование", sources="Отчётность", estimates="70\n84,5")
    expect(risk.page.get_by_text("оценка не признаётся надёжной")).to_be_visible()
    risk.submit("Внести расчёт", estimates="79\n84,5")
    take(committee, "Индивидуальный расчёт 30.09.2021")
    act(committee, "Утвердить расчёт", **MINUTES)


def test_every_task_of_a_morning_is_cleared_from_the_desk(browse):
    fund, (pension, _) = lender(), pension_fund()
    load(
        contracts=f"fund,code,kind,currency,start,amount\nRE,OFFICE,property,RUB,{DAY},0",
        appraisers="code,name,practising_since\nA,Оценщик,2010-01-01",
        appraisals="fund,subject,valued_on,received_on,value,appraiser\nRE,OFFICE,2021-04-15,2021-04-20,5000,A",
    )
    nav, _ = (calculate(None, each, DAY) for each in (fund, pension))
    roles = ("risk_manager", "chief_accountant", "investment_committee")
    risk, chief, committee = (Walker(browse(person(role))) for role in roles)
    act(risk, "Выполнить мониторинг", date=TODAY)

    look_into_the_write_down(risk)
    dismiss_the_downgrade(risk, chief)
    renew_the_appraisal(risk)
    verify_the_prices(risk)
    put_under_control(risk, committee)
    risk.page.goto("/")
    for _ in open_tasks().filter(kind="check"):
        risk.press("Периодическая проверка")
        act(risk, "Закрыть с отметкой", outcome="Новых сведений нет.")
    expect(risk.page.get_by_text("Открытых задач нет")).to_be_visible()

    assert (line(fund, "contract:OFFICE").value, line(pension, "security:B").value) == (6000, 805_000)
    chief.page.goto(nav.get_absolute_url())
    chief.page.locator("tr", has_text="980 000,00").locator("a[href*='key=']").first.click()
    chief.page.get_by_role("link", name="Суждение №").click()
    expect(chief.page.get_by_text("смены методологии")).to_be_visible()
