import datetime as dt
import io
from decimal import Decimal

import openpyxl
import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from funds import journal
from funds.models import Account, EarlierNav, FeeCap, FeeRate, Fund, FundEvent, OpeningFee, RulesetVersion
from funds.rules import presets
from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company
from tests.valuation.engine.fees.chain import codes, fees
from valuation.market.models import FxRate
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav
from valuation.nav.schedule import same_dates_since

pytestmark = pytest.mark.django_db
THURSDAY, FRIDAY, SATURDAY, MONDAY = (dt.date(2025, 1, day) for day in (9, 10, 11, 13))


def paying(preset="fund-of-funds", **fields):
    """A fund whose manager earns 10,000 on the first day of 2025."""
    fund = company.fund(preset=preset, cash="247000000", **{"formed_on": THURSDAY} | fields)
    save(None, FeeRate(fund=fund, recipient="manager", date=fund.formed_on, rate=Decimal(1)))
    return fund


def load(**tables):
    import_files(None, [Document(f"{name}.csv", text.encode()) for name, text in tables.items()], "")


def dates(fund):
    return list(Nav.feeding().filter(fund=fund).order_by("date").values_list("date", flat=True))


def test_a_fund_that_moves_in_is_blocked_until_its_history_is_loaded():
    fund = paying(formed_on=dt.date(2019, 7, 23), first_nav_date=FRIDAY)
    assert codes(calculate(None, fund, FRIDAY).result.problems) == {"fees": "year.navs_unknown"}
    load(earlier_navs="fund,date,nav\nF,2025-01-09,246990000.00")
    assert codes(calculate(None, fund, FRIDAY).result.problems) == {"fees": "fees.no_opening"}
    load(opening_fees="fund,date,recipient,accrued,reserve,payable\nF,2025-01-09,manager,10000,10000,0")
    moved, kept = calculate(None, fund, MONDAY), calculate(None, paying(code="KEPT"), MONDAY)
    assert (moved.nav, moved.average_nav, fees(moved.result)) == (kept.nav, kept.average_nav, fees(kept.result))


def test_history_cannot_overlap_the_navs_kept_here_or_contradict_itself():
    fund = paying(first_nav_date=FRIDAY)
    with pytest.raises(ValidationError, match=r"calculated here from 10\.01\.2025"):
        save(None, EarlierNav(fund=fund, date=FRIDAY, nav=1))
    with pytest.raises(ValidationError, match="before formation"):
        save(None, EarlierNav(fund=fund, date=dt.date(2025, 1, 8), nav=1))
    with pytest.raises(ValidationError, match="cannot exceed"):
        save(None, OpeningFee(fund=fund, date=THURSDAY, recipient="manager", accrued=1, reserve=2, payable=0))


def test_every_table_of_terms_reaches_the_nav():
    fund = company.fund(preset="closed-real-estate", cash="247000000", formed_on=THURSDAY)
    company.operation(fund, "opening_expenses", THURSDAY, amount=500)
    load(
        fixed_fees="fund,recipient,date,amount,period\nF,registrar,2025-02-01,28000,month",
        performance_fees="fund,period_end,amount\nF,2025-01-31,70000",
        fee_caps="fund,kind,date,rate\nF,expenses,2025-01-01,0",
        fund_events="fund,date,kind\nF,2025-02-07,holders_listed",
    )
    found = fees(calculate(None, fund, dt.date(2025, 2, 7)).result)
    assert found == {"fee:manager": "70000.00", "fee:others": "7000.00", "fee:excess": "-500.00"}
    assert dates(fund) == [THURSDAY, dt.date(2025, 1, 31), dt.date(2025, 2, 7)]


def test_an_old_expense_in_currency_counts_at_its_own_days_rate_and_fees_are_paid_in_roubles():
    fund = company.fund(preset="closed-real-estate", formed_on=THURSDAY)
    save(None, Account(fund=fund, code="USD", kind="bank", counterparty=company.counterparty("BANK"), currency="USD"))
    save(None, FeeCap(fund=fund, kind="expenses", date=THURSDAY, rate=0))
    for day, rate in [(FRIDAY, 101), (dt.date(2025, 1, 31), 98), (dt.date(2025, 2, 28), 88)]:
        save(None, FxRate(date=day, currency="USD", rate=rate))
    for kind in ("income", "expense"):
        company.operation(fund, kind, FRIDAY, account="USD", amount=10)
    assert fees(calculate(None, fund, dt.date(2025, 2, 28)).result) == {"fee:excess": "-1010.00"}
    with pytest.raises(ValidationError, match="rouble account"):
        company.operation(fund, "fee_payment", FRIDAY, account="USD", amount=1, recipient="manager")


def test_days_before_an_amendment_to_daily_navs_are_not_missing():
    monthly, daily = presets.load("money-market"), presets.load("open-bond")
    versions = [
        RulesetVersion(effective_from=day, document=rules.to_json())
        for day, rules in [(THURSDAY, monthly), (MONDAY, daily)]
    ]
    assert same_dates_since(versions, daily, dt.date(2025, 3, 3)) == MONDAY
    assert same_dates_since(versions, daily, dt.date(2026, 3, 3)) is None
    assert same_dates_since(versions, monthly, FRIDAY) is None
    assert same_dates_since(versions, daily, FRIDAY) == FRIDAY  # a what-if


def test_an_operation_and_its_reversal_leave_every_nav_as_it_was():
    fund = paying("open-bond")
    save(None, FeeCap(fund=fund, kind="expenses", date=THURSDAY, rate=Decimal("0.01")))

    def results():
        calculate(None, fund, MONDAY)
        return [bytes(packed) for packed in Nav.objects.values_list("packed_result", flat=True)]

    before = results()
    shapes = [
        ("expense", {"account": "RUB"}),
        ("subscription", {"account": "RUB"}),
        ("units_redeemed", {"quantity": 3}),
        ("holder_income", {}),
        ("fee_invoice", {"recipient": "manager"}),
        ("fee_payment", {"account": "RUB", "recipient": "others"}),
    ]

    @settings(max_examples=8, deadline=None, suppress_health_check=list(HealthCheck))
    @given(st.sampled_from(shapes), st.dates(THURSDAY, MONDAY), st.decimals("0.01", "900000", places=2))
    def check(shape, day, amount):
        mistake = company.operation(fund, shape[0], day, amount=amount, **shape[1])
        assert results() != before
        journal.reverse(None, mistake, "mistake")
        assert results() == before

    check()


def pension():
    terms = {"preset": "pension-reserves", "kind": "pension", "units": None, "formed_on": FRIDAY}
    whole = company.fund("NPF", cash="100", **terms)
    return whole, company.fund("P1", cash="300", parent=whole, **terms)


def test_a_pension_fund_is_calculated_by_portfolio_and_in_total_on_the_same_dates(as_role):
    whole, part = pension()
    company.operation(part, "income", SATURDAY, account="RUB", amount=600)
    save(None, FundEvent(fund=whole, date=dt.date(2025, 1, 12), kind="other"))
    nav = calculate(None, whole, MONDAY)
    assert (nav.nav, nav.unit_price, Nav.objects.get(fund=part, date=MONDAY).nav) == (1000, None, 900)
    assert dates(whole) == dates(part) == [FRIDAY, SATURDAY, dt.date(2025, 1, 12), MONDAY]
    client = as_role("accountant")
    for page in (client.get(nav.get_absolute_url()), client.get(whole.get_absolute_url())):
        assert "900,00" in page.text
        assert "90,00" in page.text
    assert reverse("fund-units", args=[whole.pk]) not in page.text


def test_a_line_of_the_total_opens_to_its_portfolios_reasons_while_they_are_the_same(as_role):
    whole, part = pension()
    url = reverse("nav-line", args=[calculate(None, whole, FRIDAY).pk]) + "?key=portfolio:P1:account:RUB"
    shown = as_role("accountant").get(url).context
    assert Account.objects.get(fund=part) in shown["records"]
    assert len(shown["line"].trace) > 1
    company.operation(part, "income", FRIDAY, account="RUB", amount=1)
    calculate(None, part, FRIDAY)
    shown = as_role("accountant").get(url).context
    assert not any(isinstance(row, Account) for row in shown["records"])
    assert len(shown["line"].trace) == 1


def test_a_fund_with_portfolios_stays_a_pension_fund():
    whole = Fund.objects.get(pk=pension()[0].pk)
    whole.kind = "open"
    with pytest.raises(ValidationError, match="Only a pension fund"):
        save(None, whole, "mistake")


def test_the_fees_tab_shows_the_terms_in_force(as_role):
    fund = paying(first_nav_date=FRIDAY)
    load(
        fee_rates="fund,recipient,date,rate,annual_cap\nF,manager,2025-02-03,1.5,900",
        fixed_fees="fund,recipient,date,amount,period\nF,auditor,2025-01-01,700,year",
        earlier_navs="fund,date,nav\nF,2025-01-09,5",
    )
    text = as_role("accountant").get(reverse("fund-fees", args=[fund.pk])).text
    for term in (
        "Управляющая компания: 1,5%, не более 900,00 в год",
        "Аудитор: 700,00 / год",
        "Записей: 1, с 09.01.2025",
    ):
        assert term in text
    assert "Управляющая компания: 1%" not in text


def test_the_years_working_goes_to_excel(as_role):
    fund = paying()
    calculate(None, fund, FRIDAY)
    file = as_role("auditor").get(reverse("fund-fees-export", args=[fund.pk]), {"year": "junk"})
    *_, friday = openpyxl.load_workbook(io.BytesIO(file.content)).active.values
    assert friday[1:10] == (247, 2, 246990000, 246990000, 1, 9999.19, 19999.19, 19999.19, 0)


def test_fees_are_hidden_from_other_funds_staff_and_drafts_from_the_depositary(as_role):
    fund = paying()
    nav = calculate(None, fund, THURSDAY)
    urls = [reverse(name, args=[fund.pk]) for name in ("fund-fees", "fund-fees-export", "fund-units")]
    urls.append(reverse("nav-fees", args=[nav.pk]))
    client = as_role("accountant")
    assert [client.get(url).status_code for url in urls] == [200] * 4
    client = as_role("accountant", funds=[])
    assert [client.get(url).status_code for url in urls] == [404] * 4
    client = as_role("depositary")
    assert client.get(urls[0]).context["days"] == []
    assert client.get(urls[3]).status_code == 404


def test_the_units_tab_shows_the_register_and_what_is_owed(as_role):
    fund = paying()
    company.operation(fund, "units_redeemed", FRIDAY, quantity=10, amount=5000)
    company.operation(fund, "discount", FRIDAY, amount=50)
    shown = as_role("accountant").get(reverse("fund-units", args=[fund.pk]), {"date": "10.01.2025"}).context
    assert shown["units"] == 990
    assert [amount for _name, amount, _links in shown["debts"] if amount] == [4950, 50]
    assert [(change, after) for _row, change, after in shown["moves"]] == [(0, 990), (-10, 990), (1000, 1000)]


@pytest.mark.browser
@pytest.mark.django_db(transaction=True)
def test_an_accountant_enters_a_rate_and_an_invoice_and_opens_the_days_working(browse):
    fund = company.fund(preset="fund-of-funds", cash="247000000", formed_on=THURSDAY)
    page, tab = browse(company.person("accountant")), reverse("fund-fees", args=[fund.pk])
    page.goto(fund.get_absolute_url())
    page.get_by_role("link", name="Вознаграждения", exact=True).click()
    page.get_by_role("main").get_by_role("link", name="Ставки вознаграждени").click()
    page.get_by_role("link", name="Добавить").click()
    for values in ({"rate": "1"}, {"amount": "4 000,00"}):
        page.select_option("[name=recipient]", "manager")
        for name, text in {"date": "09.01.2025", **values}.items():
            page.fill(f"[name={name}]", text)
        page.get_by_role("button", name="Сохранить", exact=True).click()
        page.locator(".card-fields").wait_for()
        page.goto(tab)
        page.get_by_role("main").locator("a[href*=fee_invoice]").click()
    calculate(None, fund, FRIDAY)
    page.goto(tab)
    page.get_by_role("link", name="10.01.2025").click()
    page.get_by_text("246 990 000,00 × 1% × 2 / 247 = 19 999,19").wait_for()
    page.get_by_text("Резерв на вознаграждение управляющей компании: 15 999,19").wait_for()
