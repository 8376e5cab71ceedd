import datetime as dt
import io
import json

import pytest
import xlsxwriter

from navsite.tables.extracts import add_up_parts
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.shared import shared
from valuation.market.publishers import read_published
from valuation.market.publishers.known import Known, Listed

KNOWN = Known(
    dt.date(2025, 12, 5),
    [Listed("SISTEMA", "AFKS", "", "RUB"), Listed("FXCN", "", "", "RUB"), Listed("EURO", "", "XS0088543193", "USD")],
)


def published(path):
    return read_published(Document(path, shared(f"public-data/{path}")), KNOWN)


def history(*rows):
    columns = ["BOARDID", "TRADEDATE", "SECID", "NUMTRADES", "LEGALCLOSEPRICE", "CLOSE", "CURRENCYID"]
    content = json.dumps({"history": {"columns": columns, "data": rows}})
    return read_published(Document("reply", content.encode()), KNOWN)


def test_the_quote_is_the_main_boards():
    extract, days = published("moex/history_shares_2020-04_page1.xml")
    (quote,) = [row for _, row in extract.rows if row["security"] == "SISTEMA"]
    assert (quote["trades"], quote["value"], quote["venue"]) == ("26972", "944137513", "MOEX")
    assert "bid" not in quote
    assert {(row["date"], row["whole"], row["last_row"]) for _, row in days.rows} == {("2020-04-15", "no", 100)}
    assert len(extract.rows) + extract.skipped.total() == 100


def test_close_is_the_legal_close_or_else_the_last_price():
    extract, _days = history(
        ["TQBR", "2025-08-01", "AFKS", 1, 15.1, 15, "SUR"], ["TQBR", "2025-08-04", "AFKS", 1, 0, 16, ""]
    )
    assert [row["close"] for _, row in extract.rows] == ["15.1", "16"]


def test_negotiated_boards_add_up_once_across_overlapping_pages():
    first, second = (["PSEQ", "2025-08-01", "AFKS", 2, 1, 1, "SUR"], ["PTEQ", "2025-08-01", "AFKS", 3, 1, 1, "SUR"])
    total = add_up_parts([history(first)[1], history(first, second)[1]], ("date", "security", "venue"))
    assert [row["negotiated_trades"] for _, row in total.rows] == [5]


def test_index_history_has_no_zero_yields():
    (extract,) = published("moex/history_IMOEX.csv")
    assert extract.rows[-1][1] == {"date": "05.01.2024", "code": "IMOEX", "close": "3136,37", "yield": None}


def test_curve_parameters():
    assert len(published("moex/gcurve_params_2014-2026.csv")[0].rows) == 3076
    assert published("moex/zcyc_2026-10-30_params_yearyields.json")[0].rows[0][1]["b1"] == "1569.618521"


def test_daily_rates_keep_their_nominal():
    rates = {row["currency"]: row for _, row in published("cbr/XML_daily_2026-04-25.xml")[0].rows}
    assert (rates["AMD"]["date"], rates["AMD"]["nominal"], rates["AMD"]["rate"]) == ("25.04.2026", "100", "20,3123")


def test_deposit_rates_are_the_organisations_without_totals():
    extracts = published("cbr/deposits.xlsx")
    assert [extract.rows[0][1]["currency"] for extract in extracts] == ["RUB", "USD", "EUR"]
    september = [row for _, row in extracts[0].rows if row["month"] == dt.date(2025, 9, 1)]
    assert [(row["days_from"], row["rate"]) for row in september] == [
        *((1, "15.79"), (31, "15.76"), (91, "15.77"), (181, "15.15"), (366, "14.96"))
    ]
    assert september[0]["published_on"] == dt.date(2025, 11, 10)
    assert extracts[0].rows[-1][1]["published_on"] == KNOWN.today


@pytest.mark.parametrize(
    ("path", "cause"), [("cbr/XML_daily_error.xml", "Error in parameters"), ("moex/empty.xml", "no rows")]
)
def test_an_error_or_an_empty_reply_says_so(path, cause):
    with pytest.raises(Refusal, match=cause):
        published(path)


def test_our_own_tables_are_left_to_the_table_reader():
    assert read_published(Document("key_rate.csv", b"date,rate\n2025-01-01,21\n"), KNOWN) is None


def test_a_board_is_known_in_any_letter_case():
    extract, _days = history(["tqbr", "2025-08-01", "AFKS", 1, 15.1, 15, "SUR"])
    assert [row["close"] for _, row in extract.rows] == ["15.1"]


def bank_workbook(**sheets):
    terms = ["до 30 дней", "от 31 до 90 дней", "от 91 до 180 дней", "от 181 дня до 1 года", "от 1 года до 3 лет"]
    top = [
        ["Средневзвешенные процентные ставки по вкладам"],
        ["", "Нефинансовых организаций"],
        ["", *terms, "свыше 3 лет"],
    ]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate([*top, *rows]):
                sheet.write_row(number, 0, row)
    return read_published(Document("deposits.xlsx", content.getvalue()), KNOWN)


def test_a_sheet_of_the_banks_workbook_without_rates_is_noted_and_a_whole_file_refused():
    roubles, euros = bank_workbook(рубли=[["Май 2025", 1, 2, 3, 4, 5, 6]], евро=[])
    assert (len(roubles.rows), roubles.notes) == (6, [])
    assert [str(note) for note in euros.notes] == ["The sheet has headers and no rates."]
    with pytest.raises(Refusal, match="headers and no rates"):
        bank_workbook(рубли=[], евро=[["Май 2025", *"------"]])
