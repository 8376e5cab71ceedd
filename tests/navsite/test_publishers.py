import datetime as dt

import pytest
from django.utils import translation

from navsite.publishers import code_of
from navsite.text import word
from valuation.market.models import Price


@pytest.mark.parametrize(
    ("typed", "code"),
    [("мосбиржа", "MOEX"), ("Московская  биржа ", "MOEX"), ("Расчетная стоимость пая", "UNIT_VALUE"), ("bval", "BVAL")],
)
def test_a_publisher_is_known_by_its_names(typed, code):
    assert code_of(typed) == code


def test_a_sentence_names_publishers_and_roubles_in_its_language():
    template = "{a:publisher}, {b:publisher}: 1 {usd:currency} = 2 {rub:currency}."
    figures = {"a": "NSD", "b": "BVAL", "usd": "USD", "rub": "RUB"}
    assert word(template, figures) == "NSD, BVAL: 1 USD = 2 RUB."
    with translation.override("ru"):
        assert word(template, figures) == "НРД, BVAL: 1 USD = 2 руб."


def test_a_price_is_entered_found_and_shown_by_its_source_s_name(as_role):
    from funds.models import Counterparty, Security

    issuer = Counterparty.objects.create(code="UK", name="УК", kind="company")
    unit = Security.objects.create(code="PAI", name="Пай", kind="fund_unit", issuer=issuer, currency="RUB")
    client = as_role("accountant")
    client.post("/prices/new/", {"date": "01.03.2024", "security": unit.pk, "source": "стоимость пая", "price": "7"})
    assert Price.objects.values_list("date", "source").get() == (dt.date(2024, 3, 1), "UNIT_VALUE")
    page = client.get("/prices/", {"source": "Стоимость пая"}).text
    assert "<td>Стоимость пая</td>" in page
    assert "UNIT_VALUE" not in page
    assert "<td>Стоимость пая</td>" not in client.get("/prices/", {"source": "НРД"}).text
