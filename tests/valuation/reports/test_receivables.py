import io

import openpyxl
import pytest
from django.urls import reverse

from funds.models import Counterparty, Fund
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests.company import DAY
from tests.navsite.api.conftest import Api
from tests.shared import CASES
from valuation.nav.calculation import calculate

pytestmark = pytest.mark.django_db


def test_the_report_gives_each_debt_s_figures_on_screen_and_in_excel(as_role):
    import_files(None, [Document(path.name, path) for path in (CASES / "credit-risk" / "tables").iterdir()])
    Counterparty.objects.filter(code="FAILED").update(name="=1+1")
    nav, client = calculate(None, Fund.objects.get(), DAY), as_role("risk_manager")
    page, export = (reverse(name, args=[nav.pk]) for name in ("nav-receivables", "nav-receivables-export"))
    assert page in client.get(reverse("receivables")).text
    tenant = client.get(page, {"q": "tenant"}).text.replace("\u00a0", " ")
    assert all(text in tenant for text in ("634 819,46", "48,6", "326 239,90", "6 654 922,06", "Обесценен"))
    assert "FAILED" not in tenant

    sheet = openpyxl.load_workbook(io.BytesIO(client.get(export).content)).active
    rows = list(sheet.iter_rows(min_row=2, values_only=True))
    assert len(rows) == 17
    assert round(sum(row[-1] for row in rows), 2) == 173_796_830.97  # the NAV less its cash
    [defaulted] = [row for row in rows if row[1] == "FAILED" and row[5]]
    assert defaulted[4:] == (16_691_155.53, 31, "Дефолт", 100, 67.1931, 5_475_853.24, 6_651_539.57)
    assert {cell.data_type for cell in sheet["A"]} == {"s"}

    first = Api(client.user).get(f"navs/{nav.pk}/receivables/").json()["results"][0]
    assert (first["key"], first["days_late"], first["value"]) == ("contract:RENT-LATE", 41, "326239.90")

    outsider = as_role("risk_manager", funds=[])
    assert outsider.get(page).status_code == outsider.get(export).status_code == 404
