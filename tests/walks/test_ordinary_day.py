import datetime as dt
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from navsite.dates import days
from navsite.facts.services import save
from tests import company
from tests.funds.statements import bank
from tests.valuation.market.feeds.conftest import clock, feeds, server  # noqa: F401
from tests.valuation.market.feeds.server import paged
from tests.valuation.market.publishers.replies import traded
from tests.walks.walking import Walker
from valuation.market.models import Price, Quote
from valuation.nav.approval import approve
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav

pytestmark = pytest.mark.browser

FRIDAY, MONDAY = dt.date(2026, 3, 27), dt.date(2026, 3, 30)
TURNOVER = 1_010_000


def depositary_price(security, day):
    save(None, Price(security=security, date=day, source="NSD", price=Decimal(50)))


@pytest.fixture
def office(feeds, browse):  # noqa: F811
    """Tuesday. Friday's NAV is approved; AAA is traded, and QUIET has only the depository's daily price."""
    feeds.routes["/shares/securities.json"] = lambda query: paged([traded(query["date"], VALUE=TURNOVER)], query)
    fund, share, quiet = bank.numbered_fund(), company.security("AAA"), company.security("QUIET")
    fund.first_nav_date = FRIDAY
    save(None, fund, "moved in")
    for security in (share, quiet):
        company.operation(fund, "opening_holding", FRIDAY, security=security, quantity=Decimal(100))
    figures = {"trades": 12, "volume": 100, "value": TURNOVER, "low": 100, "high": 102, "close": Decimal("101.5")}
    for day in days(FRIDAY - dt.timedelta(14), FRIDAY):
        if day.weekday() < 5:
            save(None, Quote(security=share, date=day, venue="MOEX", waprice=101, **figures))
    depositary_price(quiet, FRIDAY)
    accountant, chief = company.person("accountant"), company.person("chief_accountant")
    approve(chief, calculate(accountant, fund, FRIDAY))
    return Walker(browse(accountant)), chief, quiet


def load_and_calculate(accountant):
    expect(awaited := accountant.page.get_by_text("Итоги торгов: нет данных")).to_be_visible()
    accountant.press("Получить рыночные данные")
    accountant.page.locator(".sources").wait_for()
    expect(awaited).to_be_hidden()
    payment = bank.payment("5000.00", "Оплата инвестиционных паёв по заявке 7", day=MONDAY)
    balance = bank.balance("1005000.00", "1000000.00", "5000.00", "0.00", MONDAY, MONDAY)
    accountant.upload("kl_to_1c.txt", bank.statement(balance, payment))
    accountant.press("Рассчитать все фонды")


def approve_the_day(chief):
    chief.press("Утвердить черновики (1)")
    chief.submit("Утвердить черновики")
    expect(chief.page.get_by_role("row", name="Фонд F")).to_contain_text("У спецдепозитария")
    nav = Nav.objects.get(date=MONDAY)
    assert (nav.state, nav.assets, nav.liabilities) == ("approved", 1005000 + 10150 + 5000, 5000)


def test_a_day_with_nothing_wrong_takes_eight_clicks(office, browse):
    accountant, chief_accountant, quiet = office
    depositary_price(quiet, MONDAY)
    load_and_calculate(accountant)
    expect(accountant.page.get_by_role("row", name="Фонд F")).to_contain_text("Черновик")
    approve_the_day(chief := Walker(browse(chief_accountant)))
    assert accountant.clicks + chief.clicks == 8


def test_a_missing_price_takes_four_more(office, browse):
    accountant, chief_accountant, _quiet = office
    load_and_calculate(accountant)
    accountant.press("Нужно внести: 1")
    accountant.press("+ Цена из источника")
    accountant.submit("Сохранить", price="50,00")
    accountant.press("Рассчитать заново", accountant.page.locator(".alert"))
    expect(accountant.page.get_by_text("ждёт утверждения главным бухгалтером")).to_be_visible()
    approve_the_day(chief := Walker(browse(chief_accountant)))
    assert accountant.clicks + chief.clicks == 12
