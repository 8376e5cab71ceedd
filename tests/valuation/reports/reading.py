"""Forms made from engine inputs, and read back as their users' programs would read them."""

import datetime as dt
import io
from decimal import Decimal

import openpyxl
import pypdf
from defusedxml.ElementTree import fromstring

from valuation.engine.value import value
from valuation.nav.models import NavState
from valuation.reports.filling import Source
from valuation.reports.forms import FORMS, written
from valuation.reports.items import Figures

NOON = dt.datetime(2021, 10, 1, 12, tzinfo=dt.UTC)


def draft(inputs, result=None):
    result = result or value(inputs)
    assert [problem.reason.text for problem in result.problems] == []
    return Source(Figures(inputs, result), NavState.DRAFT, 1, NOON)


def content(source, form, extension):
    return written(source, FORMS[form].fill, extension).content


def xml(source, form):
    return fromstring(content(source, form, "xml"))


def rows(root, table, *columns):
    return [tuple(row.findtext(name) for name in columns) for row in root.findall(f"table[@code='{table}']/row")]


def statement_lines(root, column="current"):
    return {row.findtext("line"): row.findtext(column) for row in root.findall("table/row[line]")}


def places(root):
    """For each key of the NAV, the statement's lines or the pension form's sections that show it."""
    found = {}
    for table in root.findall("table"):
        for row in table.findall("row[line]" if root.get("form") == "statement" else "row"):
            for key in row.findall("key"):
                found.setdefault(key.text, []).append(row.findtext("line") or table.get("code"))
    return found


def pages(pdf, which=slice(None)):
    """With single ordinary spaces, and words that a line break had split joined again."""
    texts = (page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages[which])
    return [" ".join(text.replace("\xad\n", "").replace("\xad", "").split()) for text in texts]


def workbook(xlsx):
    return openpyxl.load_workbook(io.BytesIO(xlsx))


def russian(amount):
    return f"{Decimal(amount):,.2f}".replace(",", " ").replace(".", ",").replace("-", "−")
