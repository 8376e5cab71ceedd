import datetime as dt
import io
from decimal import Decimal

import openpyxl
from django.utils import translation

from navsite.facts.fields import NumberInput
from navsite.screens.columns import Column
from navsite.screens.files import spreadsheet
from tests import company


def test_a_spreadsheet_is_wide_enough_and_keeps_moments_as_moscow_times():
    row = ("=Очень длинное наименование фонда", Decimal("999999999999.99"), dt.datetime(2024, 3, 1, 22, tzinfo=dt.UTC))
    columns = [Column(str(n), "К", lambda row, n=n: row[n], style) for n, style in enumerate(("", "money", ""))]
    sheet = openpyxl.load_workbook(io.BytesIO(spreadsheet("Лист", columns, [row]).content)).active
    assert [cell.data_type for cell in sheet[2]] == ["s", "n", "d"]
    assert sheet["C2"].value.isoformat() == "2024-03-02T01:00:00"
    assert sheet.column_dimensions["A"].width > len(row[0])
    assert sheet.column_dimensions["B"].width > len("999 999 999 999,99")


def test_filters_keep_the_order_and_clearing_them_keeps_the_tab(as_role):
    fund = company.fund()
    page = as_role("auditor").get("/operations/", {"fund": fund.pk, "q": "нет такой", "sort": "-date"}).text
    assert '<input type="hidden" name="sort" value="-date">' in page
    assert f'href="?fund={fund.pk}">Сбросить отбор' in page


def test_a_form_groups_a_long_sum_and_takes_it_back_exactly():
    field, amount = NumberInput(), Decimal("-999999999999.00000001")
    with translation.override("ru"):
        assert field.prepare_value(amount) == "-999 999 999 999,00000001"
        assert field.clean(field.prepare_value(amount)) == amount
