import csv
import datetime as dt
import re
from decimal import Decimal

import pytest
from msgspec.structs import replace

from funds.ledger.contracts import AssetKind, ContractKind
from funds.ledger.securities import SecurityKind
from tests.shared import shared
from tests.valuation.reports import every_kind, reading
from valuation.engine.results import Line, Section, Side
from valuation.reports import layouts
from valuation.reports.fields import FIELDS
from valuation.reports.forms import FORMS

each_form = pytest.mark.parametrize("form", FORMS)


@each_form
def test_a_line_of_every_kind_lands_in_its_one_place(form):
    inputs, result, expected = every_kind.books()
    root = reading.xml(reading.draft(inputs, result), form)
    assert reading.places(root) == {key: [where[form]] for key, where in expected.items()}
    assert not any("нет правила" in note.text for note in root.findall("note"))


def test_those_books_have_every_kind_of_record_and_every_section():
    inputs, result, _expected = every_kind.books()
    assert {row.kind for row in inputs.contracts} == set(ContractKind)
    assert {row.asset_kind for row in inputs.contracts} == {None, *AssetKind}
    assert {row.kind for row in inputs.securities} == {kind for kind in SecurityKind if not kind.derivative}
    assert {line.section for line in result.lines} == set(Section)


def test_each_line_of_the_statement_but_the_fee_reserve_is_in_one_breakdown_and_every_breakdown_is_reached():
    inputs, result, _expected = every_kind.books()
    tables = reading.xml(reading.draft(inputs, result), "statement").findall("table[total]")
    listed = sorted(key.text for table in tables for key in table.findall("row/key"))
    assert listed == sorted(line.key for line in result.lines if not line.key.startswith("reserve:"))
    assert len(tables) == len(layouts.editions("statement")[0].tables)


@pytest.mark.parametrize(("form", "expected"), [("statement", ["07.06", "10"]), ("pension", ["23", "25"])])
def test_a_line_that_no_rule_knows_is_counted_and_named_under_the_form(form, expected):
    inputs, result, _expected = every_kind.books()
    lines = tuple(
        Line(key=f"new:{side}", side=side, section=Section.TRADES, value=Decimal(7), method="", name=f"Новое {side}")
        for side in Side
    )
    root = reading.xml(reading.draft(inputs, replace(result, lines=lines)), form)
    assert reading.places(root) == {"new:asset": expected[:1], "new:liability": expected[1:]}
    named = [note.text.rpartition(": ")[2] for note in root.findall("note") if "нет правила" in note.text]
    assert named == ["Новое asset.", "Новое liability."]


@each_form
def test_a_layout_names_only_lines_and_fields_that_exist(form):
    for layout in layouts.editions(form):
        codes = [code for part in layout.parts for code in part.lines] or [table.code for table in layout.tables]
        assert {rule.line for rules in layout.rules.values() for rule in rules} <= set(codes)
        assert {name for table in layout.tables for name in (*table.columns, *table.order)} <= set(FIELDS)


def test_the_edition_is_that_of_the_nav_s_date_and_a_date_outside_its_period_is_said_to_be(monkeypatch):
    [old] = layouts.editions("statement")
    new = replace(old, edition="next", since=dt.date(2021, 9, 30), until=None)
    monkeypatch.setattr(layouts, "editions", lambda form: [old, new])
    inputs, result, _expected = every_kind.books()
    found = {}
    for date in ("2018-12-28", "2019-12-31", "2021-09-29", "2021-09-30"):
        nav = reading.draft(replace(inputs, date=dt.date.fromisoformat(date)), replace(result, lines=()))
        root = reading.xml(nav, "statement")
        assert "макету формы 2019 года и не является отчётностью в формате XBRL" in root.findtext("notice")
        found[date] = root.get("edition"), "не подтверждена" in root.findtext("notice")
    assert list(found.values()) == [("2019", True), ("2019", False), ("2019", True), ("next", False)]


def test_the_statement_has_the_published_line_codes():
    with shared("public-data/cbr/form_0420502_0420503_lines_2019.tsv").open(encoding="utf-8") as file:
        published = {row["code"] for row in csv.DictReader(file, delimiter="\t") if "0420502" in row["table"]}
    layout = layouts.editions("statement")[0]
    assert {code for part in layout.parts for code in part.lines} | set(layout.totals.values()) == published | {"09"}


def test_the_pension_form_has_the_rulebook_s_sections_each_with_as_many_columns():
    text = shared("rulebooks/pension-reserves.txt").read_text("utf-8").partition("I. АКТИВЫ")[2]
    found = re.findall(r"^(\d+\. [^\n]+)\n.*?^(1\t2\t[\d\t]+)$", text.partition("Пояснения")[0], re.M | re.S)
    tables = layouts.editions("pension")[0].tables
    assert [(table.title, len(table.columns)) for table in tables] == [(a, len(b.split())) for a, b in found]
