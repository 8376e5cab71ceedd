"""The first worked case gives the same NAVs however its tables were saved."""

import csv
import datetime as dt
import json
from dataclasses import dataclass
from decimal import Decimal

import pytest
from django.utils import translation

from funds.models import Fund
from navsite.imports.catalogue import importers
from navsite.imports.services import import_files
from navsite.tables.layout import NUMERIC, Kind
from navsite.tables.sheets import Document
from tests.navsite.tables.saving import WORKBOOKS, Percent, as_csv
from tests.shared import CASES
from valuation.engine.value import value
from valuation.nav.gather import gather

BOOK = CASES / "first-nav"


@dataclass
class Way:
    #: An encoding, or a workbook format.
    form: str
    separator: str = ","
    mark: str = "."
    group: str = ""
    dates: str = "%Y-%m-%d"
    percent: bool = False
    russian: bool = False
    #: Another letter case, the columns reversed, title rows, empty rows and a totals row.
    untidy: bool = False
    #: The file's or sheet's name says nothing.
    nameless: bool = False
    #: A workbook holds numbers and dates as such, not as text.
    typed: bool = True

    def cell(self, column, text):
        native = self.form in WORKBOOKS and self.typed
        if not text:
            return ""
        if column.kind is Kind.DATE:
            return dt.date.fromisoformat(text) if native else dt.date.fromisoformat(text).strftime(self.dates)
        if column.kind in NUMERIC:
            return self.number(Decimal(text), self.percent and column.kind is Kind.PERCENT, native)
        text = column.shown(text) if self.russian else text
        return int(text) if native and text.isdigit() else text.swapcase() if self.recased(column) else text

    def recased(self, column):
        return self.untidy and column.name not in ("code", "name")

    def number(self, exact, percent, native):
        if native:
            return Percent(float(exact) / 100) if percent else float(exact)
        return format(exact, ",f").translate({ord(","): self.group, ord("."): self.mark}) + " %" * percent

    def table(self, path):
        layout = importers()[path.stem].layout
        header, *rows = csv.reader(path.read_text("utf-8").splitlines())
        columns = [layout.by_name[name] for name in header]
        header = [column.title for column in columns] if self.russian else header
        rows = [[self.cell(column, text) for column, text in zip(columns, row, strict=True)] for row in rows]
        if self.untidy:
            first, *rest = (row[::-1] for row in rows)
            total = ["Итого:", *(1 if column.kind in NUMERIC else "" for column in columns[-2::-1])]
            rows = [
                ["Выгрузка от 01.10.2021, все фонды"],
                [],
                [h.upper() for h in header[::-1]],
                first,
                [],
                *rest,
                total,
            ]
        else:
            rows = [header, *rows]
        return (
            f"Лист {len(rows)}{path.stem[::-3]}" if self.nameless else layout.title if self.russian else path.stem,
            rows,
        )

    def documents(self):
        with translation.override("ru"):
            tables = dict(map(self.table, sorted((BOOK / "tables").iterdir())))
        if self.form in WORKBOOKS:
            return [
                Document(f"книга.{self.form}", WORKBOOKS[self.form]({name[:31]: rows for name, rows in tables.items()}))
            ]
        if self.form == "cp866":  # it has no guillemets
            tables = json.loads(json.dumps(tables, ensure_ascii=False).replace("«", "").replace("»", ""))
        return [Document(f"{name}.csv", as_csv(rows, self.separator, self.form)) for name, rows in tables.items()]


WAYS = {
    "a mark and American dates": Way("utf-8-sig", dates="%m/%d/%Y", nameless=True),
    "Russian Excel": Way("cp1251", ";", ",", "\u00a0", "%d.%m.%Y", percent=True, russian=True, untidy=True),
    "an old accounting system": Way("cp866", "|", ",", " ", "%d.%m.%y", russian=True, nameless=True),
    "Unicode text": Way("utf-16", "\t", ",", "\u202f", "%d %b %Y", untidy=True),
    "xlsx": Way("xlsx", percent=True, russian=True, untidy=True),
    "xlsx of text cells": Way("xlsx", mark=",", group=" ", dates="%d.%m.%Y 0:00", percent=True, typed=False),
    "xls": Way("xls", percent=True, nameless=True),
    "ods": Way("ods", percent=True, russian=True),
}


@pytest.mark.parametrize("way", WAYS)
def test_the_navs_are_the_same(db, way):
    import_files(None, WAYS[way].documents())
    expected = [case for case in json.loads((BOOK / "expected.json").read_text("utf-8")) if case.get("nav")]
    results = [
        value(gather(Fund.objects.get(code=case["fund"]), dt.date.fromisoformat(case["date"]))) for case in expected
    ]
    assert len(results) > 2
    assert [str(result.nav) for result in results] == [case["nav"] for case in expected]
