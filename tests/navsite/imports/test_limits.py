"""A limit refuses before the work: no cell is converted, and of a workbook only the top is parsed."""

import pytest

from navsite.imports.services import import_files
from navsite.tables import limits, markup, ods, reading, xls, xlsx
from navsite.tables.problems import BadInput
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.funds.statements import bank
from tests.navsite.imports.loading import counts, errors
from tests.navsite.tables.saving import WORKBOOKS, as_csv, with_shared_texts
from tests.navsite.tables.test_files import edited

pytestmark = pytest.mark.django_db

SAVERS = WORKBOOKS | {"csv": lambda sheets: as_csv(sheets["counterparties"])}


def parties(count, first=0):
    return [["Контрагенты"], ["code", "name", "kind"], *([f"C{first + n}", "Имя", "bank"] for n in range(count))]


@pytest.fixture
def parsed(monkeypatch):
    """The workbook rows that are parsed. Converting any is an error."""
    rows = []
    for owner in (xlsx.Workbook, ods):
        monkeypatch.setattr(owner, "_cells", lambda *given, real=owner._cells: rows.append(1) or real(*given))
    monkeypatch.setattr(reading.Table, "chunks", None)
    return rows


def test_one_row_too_many_at_the_real_limit(parsed):
    table = "code,name,kind\n" + "".join(f"C{number},N,bank\n" for number in range(limits.RECORDS + 1))
    [error] = errors(counterparties=table.encode())
    assert error.replace("\u00a0", " ").endswith("The table has more than 250 000 rows. Split it into parts.")


@pytest.mark.parametrize("kind", SAVERS)
@pytest.mark.parametrize(
    ("limit", "value", "cause"), [("RECORDS", 199, "199 rows"), ("ROWS", 199, "199 rows"), ("COLUMNS", 8, "8 columns")]
)
def test_every_format_is_refused_unread(monkeypatch, parsed, kind, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    sheets = {"counterparties": [*parties(199), ["Z", "Z", "bank", *"123456"]], "notes": [["A note"]]}
    with pytest.raises(BadInput, match=cause):
        import_files(None, [Document(f"counterparties.{kind}", SAVERS[kind](sheets))])
    assert len(parsed) <= limits.TITLE_ROWS + 2


@pytest.mark.parametrize(
    "far", [b'<table:table-cell table:number-columns-repeated="300"/>', b"<table:table-cell/>" * 300]
)
def test_one_far_cell_of_an_ods_is_refused_unread_and_its_row_is_named(parsed, far):
    content = SAVERS["ods"]({"notes": [["A note"]], "counterparties": [*parties(199), ["MARK"], *parties(99)[2:]]})
    gap = b'<table:table-row table:number-rows-repeated="7"><table:table-cell/></table:table-row>'
    value = b'<table:table-cell office:value-type="float" office:value="1"/>'
    wide = b"MARK</text:p></table:table-cell></table:table-row>%s<table:table-row>%s%s" % (gap, far, value)
    content = edited(content, "content.xml", b"MARK</text:p></table:table-cell>", wide)
    with pytest.raises(BadInput, match="Row 210 has more than 256 columns"):
        import_files(None, [Document("book.ods", content)])
    assert len(parsed) <= limits.TITLE_ROWS + 2


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_cells_are_counted_unread(monkeypatch, parsed, kind):
    monkeypatch.setattr(limits, "CELLS", 500)
    with pytest.raises(BadInput, match="500 cells"):
        import_files(None, [Document(f"book.{kind}", SAVERS[kind]({"counterparties": parties(200)}))])
    assert len(parsed) <= limits.TITLE_ROWS


@pytest.mark.parametrize("kind", SAVERS)
def test_titles_and_empty_rows_do_not_count_but_every_file_of_a_table_does(monkeypatch, kind):
    monkeypatch.setattr(limits, "RECORDS", 4)

    def files(*lengths):
        tables = ([*parties(count, 10 * at), ["", "", ""]] for at, count in enumerate(lengths))
        return [Document(f"counterparties.{kind}", SAVERS[kind]({"counterparties": rows})) for rows in tables]

    with pytest.raises(BadInput, match="more than 4 rows"):
        import_files(None, files(2, 3))
    assert counts(import_files(None, files(2, 2))) == (4, 0, 0, 0)


def test_texts_and_elements_are_counted_unparsed(monkeypatch):
    monkeypatch.setattr(limits, "SHARED_TEXTS", 5)
    monkeypatch.setattr(xlsx, "_text", None)
    with pytest.raises(Refusal, match="5 different texts"):
        _ = Document("book.xlsx", with_shared_texts(parties(5))).sheets
    monkeypatch.setattr(limits, "DOCUMENT_NODES", 5)
    monkeypatch.setattr(markup, "elements", None)
    with pytest.raises(Refusal, match="5 elements"):
        _ = Document("reply.xml", b"<a>" + b"<b/>" * 5 + b"</a>").xml


def test_a_bank_statements_documents_are_counted_unparsed(monkeypatch):
    monkeypatch.setattr(limits, "RECORDS", 2)
    monkeypatch.setattr("funds.statements.client_bank._sections", None)
    with pytest.raises(BadInput, match="more than 2 rows"):
        bank.load(*[bank.payment("1")] * 3)


def test_skimming_earlier_sheets_of_an_ods_drops_no_row_of_a_later_one():
    content = WORKBOOKS["ods"]({"a": [["1"], [], ["2"]], "b": [[], ["3"], ["4"]], "c": [["5"]]})
    remark = b"<!-- <table:table-row></table:table-row> --></table:table>"
    sheets = Document("book.ods", edited(content, "content.xml", b"</table:table>", remark)).sheets
    assert [list(sheet.rows()) for sheet in sheets] == [
        [(1, ["1"]), (3, ["2"])],
        [(2, ["3"]), (3, ["4"])],
        [(1, ["5"])],
    ]


def test_a_far_cell_of_an_xls_does_not_have_the_empty_rows_converted(monkeypatch):
    converted = []
    monkeypatch.setattr(xls, "_cell", lambda *given, real=xls._cell: converted.append(1) or real(*given))
    [sheet] = Document("book.xls", WORKBOOKS["xls"]({"a": [["A", "B"], *[[]] * 5000, ["#N/A"], ["Z"]]})).sheets
    assert sheet.top == [(1, ["A", "B"]), (5002, ["#VALUE!", ""]), (5003, ["Z", ""])]
    assert len(converted) == 6
