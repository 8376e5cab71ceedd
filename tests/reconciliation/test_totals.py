from decimal import Decimal

from django.urls import reverse

from reconciliation.models import Reconciliation
from reconciliation.presenting import described
from tests import company
from tests.valuation.nav.closing import THURSDAY, Office


def typed(client, nav, figures):
    url = reverse("reconciliations:totals", args=[nav.pk])
    page = client.get(url).text
    assert all(f'name="{name}"' in page for name in figures)
    assert client.post(url, figures).status_code == 302
    row = Reconciliation.objects.get(pk=nav.pk)
    return {found.name: found.difference.amount for found in described(row, row.latest_comparison().outcome)}


def test_the_statement_s_lines_are_compared_though_the_navs_agree(day, as_role):
    figures = {
        "nav": "1 000 000",
        "statement:01": "1 000 000,00",
        "statement:01.01": "900 000",
        "statement:01.02": "100 000",
    }
    assert typed(as_role("depositary"), day.nav, figures) == {
        "01.01. в том числе: на счетах в кредитных организациях – всего": -100000,
        "01.02. на счетах по депозиту в кредитных организациях – всего": 100000,
    }


def test_a_pension_fund_s_sections_are_compared_and_a_liability_may_have_its_minus(db, as_role):
    office = Office(company.fund(preset="pension-reserves", kind="pension", units=None, cash="100"))
    company.operation(office.fund, "expense", account="RUB", amount=Decimal(130))
    nav, client = office.close(THURSDAY), as_role("depositary")
    assert typed(client, nav, {"nav": "-30", "liabilities": "-30", "pension:1": "0", "pension:25": "−30,00"}) == {}
    assert typed(client, nav, {"nav": "-30", "pension:24": "-1", "pension:25": "29"}) == {
        "24. Сделки прямого РЕПО": 1,
        "25. Кредиторская задолженность": -1,
    }
