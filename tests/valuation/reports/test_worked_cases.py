"""Both forms of every worked NAV, in each format, against the figures that the case expects."""

import json
from decimal import Decimal
from functools import cache

import pytest
from msgspec.structs import replace

from tests.shared import CASES
from tests.valuation.engine.fees.chain import chain
from tests.valuation.engine.tiny import case_inputs
from tests.valuation.reports import reading

EXPECTED = [
    (path.parent.name, row)
    for path in sorted(CASES.glob("*/expected.json"))
    for row in json.loads(path.read_text("utf-8"))
    if row["command"] == "nav" and row["status"] == "complete"
]
TOTALS = {
    "statement": ("Общая стоимость активов", "Общая величина обязательств", "Стоимость чистых активов"),
    "pension": (
        "ИТОГО РЫНОЧНАЯ СТОИМОСТЬ АКТИВОВ",
        "ИТОГО ОБЯЗАТЕЛЬСТВ",
        "ИТОГО СТОИМОСТЬ ЧИСТЫХ АКТИВОВ / СОВОКУПНАЯ РЫНОЧНАЯ СТОИМОСТЬ ПЕНСИОННЫХ РЕЗЕРВОВ",
    ),
}


def each_of(navs):
    return pytest.mark.parametrize(
        ("case", "expected"), navs, ids=[f"{case}-{row['fund']}-{row['date']}" for case, row in navs]
    )


worked = each_of(EXPECTED)
#: A PDF is slow to make and read, so of a fund's run of dates only the last is printed.
printed = each_of(list({(case, row["fund"]): (case, row) for case, row in EXPECTED}.values()))


@cache
def results(case, fund):
    inputs = case_inputs(CASES / case, fund, max(row["date"] for name, row in EXPECTED if name == case))
    start = replace(inputs.fund, first_nav_date=inputs.fund.first_nav_date or inputs.fund.formed_on)
    return inputs, chain(replace(inputs, fund=start))


def source(case, expected):
    inputs, by_date = results(case, expected["fund"])
    result = by_date[expected["date"]]
    assert result.nav == Decimal(expected["nav"])
    return reading.draft(replace(inputs, date=result.carried.date), result)


@worked
def test_the_statement_s_lines_and_breakdowns_add_up_to_the_nav(case, expected):
    nav = source(case, expected)
    root, result = reading.xml(nav, "statement"), nav.figures.result
    lines = {code: Decimal(amount) for code, amount in reading.statement_lines(root).items() if amount != "-"}
    assert sum(lines[f"0{number}"] for number in range(1, 9)) == lines["09"] == result.assets
    assert lines["10"] + lines["11"] == lines["12"] == result.liabilities
    assert (lines["13"], lines.get("14"), lines.get("15")) == (result.nav, result.units, result.unit_price)
    listed = sum(Decimal(value.text) for value in root.findall("table/total/value"))
    assert listed == result.assets + lines["10"]
    assert {key: len(found) for key, found in reading.places(root).items()} == {line.key: 1 for line in result.lines}
    assert not any("нет правила" in note.text for note in root.findall("note"))


@worked
def test_the_pension_form_s_sections_and_columns_add_up_to_the_nav(case, expected):
    nav = source(case, expected)
    root, result = reading.xml(nav, "pension"), nav.figures.result
    sums = {table.get("code"): Decimal(table.findtext("total/value")) for table in root.findall("table")}
    assert sum(sums[str(number)] for number in range(1, 24)) == sums["assets"] == result.assets
    assert sums["24"] + sums["25"] == sums["liabilities"] == -result.liabilities
    assert sums["nav"] == result.nav
    for table in root.findall("table"):
        *parts, _whole = [column.get("name") for column in table.findall("columns/column[@type='money']")]
        for row in [*table.findall("row"), table.find("total")] if parts else ():
            assert sum(Decimal(row.findtext(name)) for name in parts) == Decimal(row.findtext("value"))
    assert {key: len(found) for key, found in reading.places(root).items()} == {line.key: 1 for line in result.lines}
    assert not any("нет правила" in note.text for note in root.findall("note"))


@printed
def test_the_workbook_and_the_pdf_of_the_fund_s_own_form_show_the_nav_s_totals(case, expected):
    nav = source(case, expected)
    result, pension = nav.figures.result, nav.figures.inputs.fund.kind == "pension"
    form, codes = ("pension", ("", "", "")) if pension else ("statement", ("09 ", "12 ", "13 "))
    amounts = (result.assets, 0 - result.liabilities if pension else result.liabilities, result.nav)
    sheet = reading.workbook(reading.content(nav, form, "xlsx")).worksheets[0]
    cells = {row[0]: row[1 if pension else 2] for row in sheet.iter_rows(values_only=True)}
    text = " ".join(reading.pages(reading.content(nav, form, "pdf"), slice(3, None)))
    for caption, code, amount in zip(TOTALS[form], codes, amounts, strict=True):
        assert Decimal(str(cells[caption])) == amount
        assert f"{caption} {code}{reading.russian(amount)}" in text
