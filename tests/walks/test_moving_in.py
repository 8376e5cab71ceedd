import datetime as dt
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from navsite.dates import days
from tests import company
from tests.funds.statements.bank import NUMBER
from tests.walks.walking import Walker, filled_in
from valuation.nav.models import Nav

pytestmark = pytest.mark.browser

FIRST = dt.date(2025, 7, 1)


def balances(begun):
    (units,) = begun
    return [
        units | {"Количество": 10000},
        {"Вид": "Денежные средства", "Счёт": "РС", "Сумма": 9000000},
        {"Вид": "Ценные бумаги", "Ценная бумага": "AAA", "Количество": 10000},
    ]


def former_books(first):
    trading = {"Число сделок": 12, "Объём, шт.": 10000, "Оборот": 1010000, "Цена закрытия": 101.5}
    opening_fee = {"Начислено с начала года": 47000, "Остаток резерва": 8000, "Задолженность по вознаграждению": 0}
    account = {"Код": "РС", "Вид": "Банковский счёт", "Банк или брокер": "БАНК", "Валюта": "RUB", "Номер счёта": NUMBER}
    return {
        "Контрагенты": [
            {"Код": "БАНК", "Наименование": "АО «Банк Пример»", "Вид": "Банк"},
            {"Код": "ЗАВОД", "Наименование": "ПАО «Завод Пример»", "Вид": "Организация"},
        ],
        "Счета": [account],
        "Акции и прочие бумаги": [
            {"Код": "AAA", "Наименование": "Завод Пример, ао", "Вид": "Акция", "Эмитент": "ЗАВОД", "Валюта": "RUB"}
        ],
        "Начальные остатки": balances,
        "Ставки вознаграждений": lambda begun: [row | {"Ставка, % годовых": 1} for row in begun],
        "История СЧА до переноса учёта": lambda begun: [row | {"СЧА, руб.": 10000000} for row in begun],
        "Входящие остатки вознаграждений": lambda begun: [row | opening_fee for row in begun],
        "Котировки": [
            {"Дата": day, "Ценная бумага": "AAA", "Торговая площадка": "MOEX"} | trading
            for day in days(first - dt.timedelta(20), first)
            if day.weekday() < 5
        ],
    }


def move_in(accountant, first):
    accountant.press("Добавить фонд")
    accountant.submit(
        "Сохранить",
        code="ОБЛ",
        name="ОПИФ «Облигационный пример»",
        kind="Открытый",
        ruleset="Открытый фонд облигаций (2020)",
        formed_on="15.01.2020",
        first_nav_date=f"{first:%d.%m.%Y}",
        depositary="АО «СД Пример»",
    )
    assert accountant.steps_left() == ["accounts", "balances", "fee_rates", "earlier_navs", "calculation", "approval"]

    template = accountant.download("Скачать книгу для переноса")
    accountant.upload("перенос.xlsx", filled_in(template, former_books(first)))
    assert accountant.steps_left() == ["calculation", "approval"]

    accountant.press("Рассчитать СЧА", accountant.step("calculation"))
    accountant.submit("Рассчитать СЧА")
    accountant.page.get_by_text("ждёт утверждения главным бухгалтером").wait_for()


def test_a_fund_moves_in_from_one_workbook_in_mid_year(browse):
    company.counterparty("СД", name="АО «СД Пример»")
    chief_accountant = company.person("chief_accountant")
    accountant = Walker(browse(company.person("accountant", funds=[])))
    move_in(accountant, FIRST)

    chief = Walker(browse(chief_accountant))
    chief.press("Утвердить черновики (1)")
    chief.submit("Утвердить черновики")
    chief.press("ОПИФ «Облигационный пример»")
    expect(chief.page.get_by_text("Перенос фонда")).to_be_hidden()
    assert (accountant.clicks, chief.clicks) == (9, 3)

    # 2025 has 247 working days, 117 of them before July. Each of two fees is 1% of average annual NAV.
    nav = Nav.objects.get()
    assert (nav.date, nav.state, nav.assets) == (FIRST, "approved", Decimal("10015000.00"))
    fee = (117 * Decimal(10000000) + nav.nav) / 247 / 100
    assert abs(nav.liabilities - 2 * (8000 + fee - 47000)) <= Decimal("0.02")
