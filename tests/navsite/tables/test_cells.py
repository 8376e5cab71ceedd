import datetime as dt
from decimal import Decimal

import pytest

from navsite.tables import reading
from tests.navsite.tables.sample import column, errors
from tests.navsite.tables.saving import as_csv


def table(name, cells, separator=";"):
    return as_csv([("code", name), *(("A", cell) for cell in cells)], separator)


@pytest.mark.parametrize(
    ("cells", "separator", "expected"),
    [
        (["1234.5", "-7"], ",", "1234.5 -7"),
        (["1 234,56", "1\u00a0234\u202f567,8", "−5", "(12,5)"], ";", "1234.56 1234567.8 -5 -12.5"),
        (["1,234.5", "1,234"], ",", "1234.5 1234"),
        (["1.234,5", "1.234"], ";", "1234.5 1234"),
        (["1,234", "12,5"], ",", "1.234 12.5"),
        (["1.234", "12.5"], ";", "1.234 12.5"),
        (["1,234"], ";", "1.234"),
        (["1.234"], ",", "1.234"),
        (["0,125", "1234,567"], "\t", "0.125 1234.567"),
        (["5,39E-02", "1.5e3", "1.230000"], ";", "0.0539 1500 1.23"),
    ],
)
def test_numbers_are_read_as_the_column_writes_them(cells, separator, expected):
    assert column(table("amount", cells, separator), "amount") == [Decimal(text) for text in expected.split()]


@pytest.mark.parametrize(
    ("cells", "separator", "cause"),
    [
        (["1,234"], ",", "can be read as 1234"),
        (["1.234"], ";", "can be read as 1234"),
        (["1,234", "12.5"], ";", "can be read as 1234"),
        (["12 34"], ";", "not a number"),
        (["1,2,3"], ";", "not a number"),
        (["NaN"], ",", "not a number"),
        (["1_000"], ",", "not a number"),
        (["5%"], ",", "in per cent"),
        (["1,23457E+11"], ";", "lost digits"),
        (["0.00001"], ",", "more than 4 decimal places"),
        (["1e99"], ",", "too large"),
        (["#Н/Д"], ",", "spreadsheet error"),
    ],
)
def test_a_doubtful_number_is_refused_with_its_place(cells, separator, cause):
    message = errors(table("amount", cells, separator))
    assert message.startswith("deals.csv, row 2, column “amount”") and cause in message  # noqa: PT018


def test_other_columns_settle_the_decimal_mark():
    assert column("code;amount;rate\nA;1.234;7.5\n", "amount") == [Decimal("1.234")]


def test_later_rows_that_overturn_a_reading_are_an_error(monkeypatch):
    monkeypatch.setattr(reading, "CHUNK_ROWS", 1)
    assert "two ways" in errors(table("amount", ["1,234", "1,234,567.5"]))


def test_per_cent_is_the_same_with_and_without_the_sign():
    assert column(table("rate", ["7,5%", "7,5 %", "7,5"]), "rate") == [Decimal("7.5")] * 3


def test_a_count_is_whole_and_not_negative():
    assert column(table("trades", ["12,0", "1 200", "-"]), "trades") == [12, 1200, None]
    assert "not a whole number" in errors(table("trades", ["12,5"]))
    assert "negative" in errors(table("trades", ["-1"]))


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-31", "31.03.2026", "31.3.26", "31/03/2026", "3/31/2026", "2026/03/31", "20260331", "46112"),
        *("31 марта 2026 г.", "31-Mar-2026", "March 31, 2026", "31.03.2026 0:00:00", "2026-03-31T18:45:00"),
    ],
)
def test_dates_in_any_spelling(cell):
    assert column(table("date", [cell]), "date") == [dt.date(2026, 3, 31)]


def test_the_column_settles_the_order_of_day_and_month():
    assert column(table("date", ["01/02/2026", "13/02/2026"]), "date")[0] == dt.date(2026, 2, 1)
    assert column(table("date", ["01/02/2026", "02/13/2026"]), "date")[0] == dt.date(2026, 1, 2)
    assert "cannot be told" in errors(table("date", ["01/02/2026"]))
    assert "cannot be told" in errors(table("date", ["01/02/2026", "13/02/2026", "02/13/2026"]))


@pytest.mark.parametrize("cell", ["30.02.2026", "03.31.2026", "2026", "31.03.0026", "2026-03-31T23:00:00-05:00"])
def test_what_is_not_a_date_is_refused(cell):
    assert "not a date" in errors(table("date", [cell]))


def test_choices_by_value_or_label_in_any_case():
    assert column(table("kind", ["BUY", " продажа ", "Пoкупка"]), "kind") == ["buy", "sell", "buy"]
    assert "Покупка; Продажа" in errors(table("kind", ["обмен"]))
    assert "Покупка (buy); Продажа (sell)" in errors(table("kind", ["swap"]))
    assert column(table("settled", ["Да", "FALSE", ""]), "settled") == [True, False, None]


def test_an_identifier_keeps_its_digits_or_is_refused():
    assert column(table("inn", ["274062111", "7707083893,0", '="0274062111"']), "inn") == [
        *("0274062111", "7707083893", "0274062111")
    ]
    assert "lost digits" in errors(table("number", ["4,07018E+19"]))


def test_every_bad_cell_is_listed():
    assert errors("code,date,amount\n,soon,1\nB,2026-01-01,much\n").splitlines() == [
        "deals.csv, row 2, column “code”: The cell is empty, and a value is required.",
        "deals.csv, row 2, column “date”: “soon” is not a date. Write it as 31.03.2026.",
        "deals.csv, row 3, column “amount”: “much” is not a number.",
    ]
