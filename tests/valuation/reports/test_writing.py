import pytest
from msgspec.structs import replace

from tests.valuation.reports import every_kind, reading
from valuation.reports.forms import FORMS

NAMES = {
    "=1+1": "=1+1",
    "<b>&amp;#panic()*": "<b>&amp;#panic()*",
    "<r>&C<t></r>": "<r>&C<t></r>",
    "a\x07b\x1bc\u202ed\te": r"a\x07b\x1bc\u202ed e",
}


def named(name):
    """A fund, its manager, a share and its issuer, all of this name."""
    inputs, result, _expected = every_kind.books(name)
    share = tuple(line for line in result.lines if line.key == "security:S18")
    return reading.draft(inputs, replace(result, lines=share))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("name", "shown"), NAMES.items(), ids=["formula", "markup", "rich text", "control"])
def test_a_name_stays_text(form, name, shown):
    nav = named(name)
    root = reading.xml(nav, form)
    assert [issuer.text for issuer in root.iter("issuer")] == [shown]
    book = reading.workbook(reading.content(nav, form, "xlsx"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == shown} == {"s"}
    assert not any(cell.data_type == "f" for cell in cells)
    assert f"{shown}, по состоянию на" in reading.pages(reading.content(nav, form, "pdf"), slice(1))[0]


@pytest.mark.parametrize("form", FORMS)
def test_a_draft_says_so_on_every_page_and_sheet_and_large_sums_are_whole(form):
    inputs, result, _expected = every_kind.books()
    result = replace(result, lines=result.lines[:6])
    nav, mark = reading.draft(inputs, result), "ПРОЕКТ: СЧА не утверждена"
    pages = reading.pages(reading.content(nav, form, "pdf"))
    assert len(pages) > 5
    assert all(mark in page for page in pages)
    assert "XBRL" in pages[0]
    assert reading.russian(result.nav) in pages[-1]
    book = reading.workbook(reading.content(nav, form, "xlsx"))
    assert all(sheet["A1"].value == mark and mark in sheet.oddHeader.center.text for sheet in book)
    root = reading.xml(nav, form)
    assert (root.get("state"), root.findtext("mark"), root.find("approval/seal")) == ("draft", mark, None)


def test_a_workbook_s_rows_and_columns_have_room_for_what_they_hold():
    name = "Публичное акционерное общество «Межрегиональный коммерческий банк развития связи и информатики»"
    sheet = reading.workbook(reading.content(named(name), "statement", "xlsx")).worksheets[1]
    [issuer] = [cell for cell in sheet["A"] if cell.value == name]
    lines = sheet.row_dimensions[issuer.row].height // 13
    assert lines * sheet.column_dimensions["A"].width >= len(name) > sheet.column_dimensions["A"].width
    assert sheet.print_title_rows
