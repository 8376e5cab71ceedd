import datetime as dt
import io
import zipfile
from decimal import Decimal

import pytest

from navsite.tables import limits
from navsite.tables.headers import UnknownHeaders, find_header
from navsite.tables.layout import Column, Kind, Layout
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.navsite.tables.sample import DEALS, column, errors, rows
from tests.navsite.tables.saving import WORKBOOKS, Percent, as_csv, as_ods, as_xlsx

UNTIDY = [
    ["Реестр сделок, март"],
    [],
    ["СУММА, руб.", "код ", "Вид", "Примечание"],
    ["1\u00a0234,5", "Ёлка-1", "Покупка", "срочно; важно"],
    ["", "", "", ""],
    ["10,25", "Б", "продажа", ""],
]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251", "cp866"])
def test_any_encoding_and_separator(encoding, separator):
    found = rows(as_csv(UNTIDY, separator, encoding))
    assert [(row["code"], row["amount"], row["kind"]) for row in found] == [
        ("Ёлка-1", Decimal("1234.5"), "buy"),
        ("Б", Decimal("10.25"), "sell"),
    ]


@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
@pytest.mark.parametrize("word", ["Банк", "ООО", "рубль", "Сбер", "ВТБ", "акция", "ruАА-", "ВВВ+(RU)", "Пример BANK"])
def test_a_single_russian_word_tells_the_code_page(word, encoding):
    assert column(f"code;amount\n{word};1\u00a0000\n".encode(encoding), "code") == [word]
    assert column(f"code;amount\n{word};1\n".encode(encoding), "code") == [word]


@pytest.mark.parametrize("encoding", ["cp932", "cp949", "gbk", "euc_jp"])
@pytest.mark.parametrize("word", ["Банк", "ООО", "облигация", "Пример BANK"])
def test_russian_in_an_east_asian_code_page_is_refused(word, encoding):
    assert "The encoding is not" in str(errors(f"code;amount\n{word};1\n".encode(encoding)))


@pytest.mark.parametrize("encoding", ["cp1251", "cp866"])
def test_a_non_breaking_space_alone_tells_the_code_page(encoding):
    assert column("code;amount\nA;1\u00a0000\n".encode(encoding), "amount") == [1000]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "not a table"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0broken", "damaged"),
        ("code,amount\nSociété Générale,1\n".encode("cp1252"), "encoding is not"),
        ("code,amount\nБанк,1\n".encode() + "Банк,2\n".encode("cp1251"), "breaks on line 3"),
        ('code,amount\n"A,1\nB,2\n', "row 2: A quotation mark"),
        ("code,amount\nA,12,5\n", "row 2: The row has 3 cells"),
        ("code,amount,\nA,12,5,\n", "row 2: The row has 4 cells"),
        ("code,date,amount\nA,2026-01-01", "row 2: The row has 2 cells"),
        ("code,amount,Сумма\nA,1,2\n", "Two columns"),
        ("code,amout\nA,1\n", "If it means “Сумма”"),
        ('code,"Сумма, тыс. руб."\nA,1\n', "If it means “Сумма”"),
        ("в тыс. руб.\ncode,amount\nA,1\n", "in thousands"),
        ("date,amount\n2026-01-01,1\n", "not found: Код (code)"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(content, cause):
    assert cause in errors(content)


def test_totals_and_repeated_headers_are_skipped():
    assert column("code;amount\nA;1\ncode;amount\nB;2\nИтого:;3\n", "code") == ["A", "B"]


def test_a_company_called_total_is_not_a_totals_row():
    parties = Layout("parties", (Column("code", required=True), Column("name", required=True)))
    assert rows("code,name\nTOTAL,Total SE\nTotal,\n", parties) == [{"code": "TOTAL", "name": "Total SE"}]


@pytest.mark.parametrize("save", WORKBOOKS.values())
class TestWorkbooks:
    def test_typed_cells(self, save):
        header = ["code", "date", "amount", "rate", "inn"]
        content = save({"Лист1": [["Сделки"], header, [17, dt.date(2026, 3, 31), 1.1 * 3, Percent(0.0725), 274062111]]})
        assert [rows(content)[0][name] for name in header] == [
            *("17", dt.date(2026, 3, 31), Decimal("3.3"), Decimal("7.25"), "0274062111")
        ]

    def test_a_number_cell_is_never_taken_for_thousands(self, save):
        content = save({"a": [["code", "amount"], ["A", 1.234], ["B", "1.234,5"]]})
        assert column(content, "amount") == [Decimal("1.234"), Decimal("1234.5")]

    def test_error_cells_and_rounded_account_numbers_are_refused(self, save):
        message = errors(save({"a": [["code", "amount", "number"], ["A", "#N/A", 4.0701810938e19]]}))
        assert "sheet “a”, row 2, column “amount”: The cell holds a spreadsheet error" in message
        assert "column “number”: A spreadsheet took" in message


def test_a_formula_that_was_never_calculated_is_not_a_blank():
    assert "not calculated" in errors(as_xlsx({"a": [["code", "amount"], ["A", "=1+1"]]}))


RATES = Layout("rates", (Column("date", Kind.DATE, True), Column("rate", Kind.PERCENT, True)))


def recognised(name, content):
    return find_header(Document(name, content.encode()).sheets[0], [DEALS, RATES]).layout.name


def test_a_table_is_known_by_its_name_or_else_its_headers():
    assert recognised("Сделки.csv", "code,date,rate\n") == "deals"
    assert recognised("export.csv", "Rate,Date\n") == "rates"
    assert recognised("export.csv", "code,date,rate\n") == "deals"
    with pytest.raises(UnknownHeaders):
        recognised("export.csv", "date,ccy,rate\n")


def edited(content, part, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as after:
        for name in before.namelist():
            assert name != part or old in before.read(name)
            after.writestr(name, before.read(name).replace(old, new) if name == part else before.read(name))
    return result.getvalue()


class TestLimits:
    SMALL = {"a": [["code", "amount"], ["A", 1]]}

    @pytest.mark.parametrize(
        ("limit", "cause"), [("FILE_SIZE", "larger than"), ("ROWS", "more than 5 rows"), ("LINE_SIZE", "a line of")]
    )
    def test_csv(self, monkeypatch, limit, cause):
        monkeypatch.setattr(limits, limit, 5)
        assert cause in errors("code,amount\n" + "A,1\n" * 5)

    def test_unpacked_size(self, monkeypatch):
        monkeypatch.setattr(limits, "UNPACKED_SIZE", 1000)
        assert "unpacks to" in errors(as_xlsx(self.SMALL))

    def test_an_enormous_cell(self, monkeypatch):
        monkeypatch.setattr(limits, "DOCUMENT_SIZE", 20_000)
        assert "larger than" in errors(edited(as_ods(self.SMALL), "content.xml", b">A<", b">" + b"A" * 99_999 + b"<"))

    def test_a_far_cell_costs_nothing(self):
        content = edited(as_xlsx(self.SMALL), "xl/worksheets/sheet1.xml", b'r="B2"', b'r="XFD1048576"')
        assert "more than 256 columns" in errors(content)

    def test_a_row_repeated_a_billion_times(self):
        repeated = b'<table:table-row table:number-rows-repeated="1000000000">'
        assert "rows" in errors(edited(as_ods(self.SMALL), "content.xml", b"<table:table-row>", repeated))

    def test_the_list_of_errors_ends(self, monkeypatch):
        monkeypatch.setattr(limits, "PROBLEMS", 3)
        assert errors("code,amount\n" + "A,x\n" * 9).splitlines()[3:] == ["Only the first 3 errors are listed."]

    @pytest.mark.parametrize(
        ("content", "cause"),
        [
            (b"[" * 50 + b"]" * 50, "nested"),
            (b"[" * 100_000, "nested"),
            (b"<a>" * 50, "nested"),
            (b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entities"),
            (b'{"a": [1', "cut short"),
            (b"<a><b>", "cut short"),
        ],
        ids=range(6),
    )
    def test_markup(self, content, cause):
        document = Document("reply", content)
        with pytest.raises(Refusal, match=cause):
            _ = document.xml, document.json
