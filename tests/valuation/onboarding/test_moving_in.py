"""Three kinds of fund go from spreadsheets to a first approved NAV, by the pages' own links and forms."""

import re
from decimal import Decimal
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds import journal
from funds.models import Fund, Operation
from navsite.imports.models import Upload
from tests import company
from tests.navsite.imports.loading import counts, errors, load
from tests.valuation.desk.books import MINUTES
from tests.valuation.onboarding import former_books as former
from tests.valuation.onboarding.former_books import FIRST
from tests.walks.walking import filled_in, read_sheets
from valuation.desk import judgements
from valuation.nav import write_downs
from valuation.nav.approval import approve
from valuation.nav.calculation import calculate
from valuation.onboarding.moving_in import checklist, past
from valuation.onboarding.moving_in.books import FirstBooks
from valuation.risk.models import Judgement


def href(page, label, after=""):
    """The first link with this label, after that text."""
    return unescape(re.search(rf'href="([^"]+)"[^>]*>{label}<', page.text[page.text.index(after) :])[1])


class Accountant:
    def __init__(self, client, running_jobs):
        self.client, self.running_jobs = client, running_jobs

    def post(self, url, data=None):
        with self.running_jobs(execute=True):
            response = self.client.post(url, data)
        assert response.status_code == 302, response.context["form"].errors
        return self.client.get(response.url, follow=True)

    def fill(self, url, **typed):
        """Send the form as it opens, with what is typed by a field's name or label. A choice is named by its label."""
        data = {}
        for field in self.client.get(url).context["form"]:
            value = typed.get(field.name, typed.get(field.label, field.value()))
            labels = {str(label): stored for stored, label in getattr(field.field, "choices", ())}
            data[field.name] = "" if value is None else labels.get(value, value)
        return self.post(url, data)

    def start(self, code, kind, ruleset):
        dates = {"formed_on": "15.01.2020", "first_nav_date": "30.09.2021"}
        self.page = self.fill("/funds/new/", code=code, name=code, kind=kind, ruleset=ruleset, **dates)
        return Fund.objects.get(code=code)

    def upload(self, content):
        url = href(self.page, "Загрузить файлы", "Перенос фонда")
        return self.fill(url, files=SimpleUploadedFile("книга.xlsx", content))

    def confirm(self, preview):
        assert "problems" not in preview.context["row"].report, preview.context["row"].report["problems"]
        self.page = self.post(preview.context["heading"].buttons[0].url)
        assert "Перенос фонда" in self.page.text

    def load_workbook(self, tables):
        template = self.client.get(href(self.page, "Скачать книгу для переноса")).content
        self.confirm(self.upload(workbook := filled_in(template, tables)))
        return workbook

    def map(self, preview, sheet, table, columns, more):
        (url,) = [f"{url}&table={table}" for _file, name, url in preview.context["mappable"] if name == sheet]
        chosen = {f"column-{at}": name for at, name in enumerate(columns)}
        data = {"name": sheet} | chosen
        form = self.client.post(url, data, headers={"HX-Request": "true"}).context["form"]
        assert not form.errors
        for field in (*form.word_fields(), *form.needed_fields()):
            value = more.get(field.name) or more[re.search("«(.+)»", field.label)[1]]
            data[field.name] = {label: stored for stored, label in getattr(field.field, "choices", ())}.get(
                value, value
            )
        return self.post(url, data)

    def settle(self, **typed):
        self.page = self.fill(href(self.page, "Заполнить", 'id="step-settlements"'), **typed)


@pytest.fixture
def accountant(as_role, django_capture_on_commit_callbacks):
    load(**former.market())
    return Accountant(as_role("accountant"), django_capture_on_commit_callbacks)


def steps_left(fund):
    return [step.code for step in checklist.steps(FirstBooks(fund)) if step.state == "open"]


def first_nav(accountant, fund):
    """Its lines, once approved."""
    nav = calculate(accountant.client.user, fund, FIRST)
    assert [problem.reason.text for problem in nav.result.problems] == []
    assert steps_left(fund) == ["approval"]
    approve(company.person("chief_accountant"), nav, ticked=[found.tick for found in write_downs.of_nav(nav)])
    assert "Перенос фонда" not in accountant.client.get(fund.get_absolute_url()).text
    return {line.key: line.signed for line in nav.result.lines}


def near(found, expected):
    return abs(found - Decimal(expected)) <= Decimal("0.02")


def test_a_bond_fund_moves_in_from_its_own_exports_and_the_workbook(accountant):
    fund = accountant.start("ОБЛ", "open", "open-bond")
    preview = accountant.upload(former.own_workbook(**former.DIRECTORIES))
    for sheet, meaning in former.MEANINGS.items():
        preview = accountant.map(preview, sheet, *meaning)
    accountant.confirm(preview)
    workbook = accountant.load_workbook(former.BOND_FUND)
    assert "Договоры аренды" not in read_sheets(workbook)
    assert accountant.upload(workbook).context["row"].state == "unchanged"
    assert "settlements" in steps_left(fund)
    accountant.settle(**{"Северо-Западный завод, БО-01": "2000"})

    lines = first_nav(accountant, fund)
    # The state's bond is quoted at 99 with 184 of 365 days' coupon. The other is discounted at 7% and a spread of 2%.
    each = 990 + Decimal("36.80")
    assert lines.pop("security:RU000A0ZZ018") == 100_000_000 * each
    assert lines.pop("trade:Б-77") == 100 * each - 102_000
    assert near(lines.pop("security:RU000A0ZZ026"), 2000 * 1090 / 1.09 ** (363 / 365))
    assert {key: value for key, value in lines.items() if not key.startswith(("reserve", "fee"))} == {
        "account:РС": 5_000_000,
        "contract:Д-17": 36_500_000 + 30 * 6000,
        "coupon:RU000A0ZZ026:2021-09-28": 2000 * 90,
        "units:to_issue": -300_000,
        "units:to_pay": -120_000,
    }


def test_a_real_estate_fund_brings_only_the_arrears_of_its_leases_and_loans(accountant):
    fund = accountant.start("ЗПИФ", "closed", "closed-real-estate")
    accountant.load_workbook(former.ESTATE_FUND)
    # Rent for 17 and 15 months, through August; and the loan's first instalment.
    assert {row.contract.code: row.unpaid for row in past.begun_contracts(FirstBooks(fund))} == {
        "А-1": 17 * 3_000_000,
        "А-2": 15 * 200_000,
        "З-1": 12_400_000,
    }
    accountant.settle(**{"А-2": "400 000"})
    entered = Operation.objects.count()
    accountant.settle()
    assert Operation.objects.count() == entered

    lines = first_nav(accountant, fund)
    assert (lines["contract:БЦ"], lines["contract:А-1"]) == (480_000_000, 3_000_000)
    assert -3_000_000 in lines.values()
    # Three months' rent, and the loan's last payment, each less its credit risk.
    assert 0 < lines["contract:А-2"] < 600_000
    assert 0.8 * 11_200_000 < lines["contract:З-1"] < 11_200_000


def test_a_tenant_who_never_paid_is_not_forgiven_by_a_second_visit_and_one_who_paid_ahead_owes_less(accountant):
    fund = accountant.start("ЗПИФ", "closed", "closed-real-estate")
    accountant.load_workbook(former.ESTATE_FUND)
    form = accountant.client.get(url := f"/funds/{fund.pk}/bring-in/").context["form"]
    too_much = accountant.client.post(url, dict.fromkeys(form.fields, "3 000 000,01")).context["form"]
    assert [too_much[name].label for name in too_much.errors] == ["А-2"]
    accountant.settle(**{"А-1": "-1 000 000", "А-2": "3 000 000"})
    accountant.settle()
    paid = Operation.objects.filter(kind="offset").values_list("contract__code", "amount")
    assert dict(paid) == {"А-1": 52_000_000, "А-2": 0, "З-1": 12_400_000}


def test_pension_reserves_add_up_a_portfolio_of_lots_at_amortised_cost(accountant):
    total = accountant.start("НПФ", "pension", "pension-reserves")
    accountant.page = accountant.fill(href(accountant.page, "Добавить портфель"), code="УК1", name="Первая УК")
    portfolio = total.portfolios.get()
    accountant.load_workbook(former.PENSION_PORTFOLIO)
    assert "held_to_maturity" in steps_left(portfolio)
    accountant.fill(href(accountant.page, "Составить суждение"), grounds="Перенос", reasoning="Держим", sources="Учёт")
    judgements.submit(accountant.client.user, Judgement.objects.get())
    judgements.approve(company.person("investment_committee"), Judgement.objects.get(), minutes=MINUTES)
    assert steps_left(total) == ["portfolios", "calculation", "approval"]

    # Both lots were bought at par on a coupon date, so they yield 10%.
    lines = first_nav(accountant, portfolio)
    assert set(lines) == {"account:РС", "security:902"}
    assert near(lines["security:902"], 5_000_000 * 1.1 ** (91 / 365))
    assert sum(first_nav(accountant, total).values()) == sum(lines.values())


def test_a_balance_is_corrected_by_reversing_it_and_loading_the_file_again(db):
    fund = company.fund(formed_on=FIRST.replace(month=1), first_nav_date=FIRST)
    company.security("S")
    lots = "fund,kind,security,quantity\nF,Securities,S,5\nF,Securities,S,{}"
    assert counts(load(opening_balances=lots.format(5))) == (2, 0, 0, 0)
    assert "already recorded with other content" in errors(opening_balances=lots.format(7))[0]
    journal.reverse(None, Operation.objects.get(reference="ВО-ЦБ-S-2", date="2021-09-29"), "Wrong")
    assert counts(load(opening_balances=lots.format(5))) == (0, 0, 2, 0)
    assert counts(load(opening_balances=lots.format(7))) == (1, 0, 1, 0)
    assert journal.holdings(fund.pk).on(FIRST) == {"S": 12}


def test_an_unpaid_coupon_must_have_its_day_in_the_schedule_and_a_lot_its_purchase_in_the_past(db):
    company.fund(), company.security("B", "bond")
    found = errors(
        bond_events="security,date,kind,amount\nB,2021-09-28,coupon,9",
        operations="""fund,id,date,kind,security,quantity,acquired_on
            F,1,2021-09-27,opening_claim,B,5,
            F,2,2021-09-28,opening_claim,B,5,
            F,3,2021-09-27,opening_holding,B,5,2021-09-28
            F,4,2021-09-28,opening_holding,B,5,2021-09-28""",
    )
    assert [re.search(r"row (\d), column “(\w+)”", line).groups() for line in found] == [
        ("2", "date"),
        ("4", "acquired_on"),
    ]


def test_a_saved_layout_does_not_send_another_funds_file_to_the_first(accountant):
    company.security("S"), company.fund("A")
    own = former.own_workbook(Лист="Инструмент | Штук\nS | 5")
    preview = accountant.fill("/imports/upload/", files=SimpleUploadedFile("книга.xlsx", own))
    meaning = ["security", "quantity"], {"fixed-fund": "A", "fixed-kind": "Ценные бумаги"}
    accountant.map(preview, "Лист", "opening_balances", *meaning)
    second = accountant.start("Б", "open", "open-bond")
    accountant.confirm(accountant.upload(own))
    assert Operation.objects.get(security__code="S").fund == second == Upload.objects.first().fund
