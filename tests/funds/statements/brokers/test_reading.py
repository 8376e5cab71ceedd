import contextlib
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from funds.statements.brokers import extracts
from funds.statements.brokers.accounts import BrokerAccount
from funds.statements.brokers.layout import built_in, needed_columns
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.funds.statements.brokers.reports import (
    AGREEMENT,
    BOND,
    DEALS,
    SHARE,
    Story,
    alfa,
    changed,
    sber,
    vtb,
    vtb_rows,
    workbook,
)
from tests.shared import shared

CURRENCIES = ("RUB", "USD", "CNY")


def accounts(number=AGREEMENT, fund="F", currencies=CURRENCIES):
    return [BrokerAccount(fund, currency, "B", currency, number, "") for currency in currencies]


def read(content, own=None):
    return extracts.read(Document("report", content), built_in(), accounts() if own is None else own)


def rows(found, table):
    return [row for extract in found if extract.table == table for _, row in extract.rows]


def warnings(found):
    return [str(warning).replace("\xa0", " ") for extract in found for warning in extract.warnings]


@pytest.mark.parametrize("layout", [vtb, sber, alfa])
def test_three_layouts_tell_one_story(layout):
    found = read(layout(Story()))
    names = ("number", "side", "isin", "quantity", "amount", "accrued", "commission", "settled")
    assert [" ".join(str(row[name]) for name in names) for row in rows(found, "broker_trades")] == [
        f"101 buy {SHARE} 100 25050.00 0.00 12.53 True",
        f"102 buy {BOND} 30 30338.40 563.40 14.89 True",
        f"103 sell {SHARE} 40 10400.00 0.00 5.20 True",
        f"104 buy {SHARE} 10 2550.00 0.00 1.28 False",
    ]
    payments = rows(found, "bank_payments")
    assert [(row["date"].day, row["direction"], row["amount"]) for row in payments] == [
        (8, "in", 5000),
        (12, "in", 600),
        (13, "out", 150),
    ]
    assert BOND in payments[1]["purpose"]
    assert [row["closing"] for row in rows(found, "account_balances")] == [Decimal("60428.98")]
    assert {row["isin"]: row["quantity"] for row in rows(found, "broker_holdings")} == {SHARE: 60, BOND: 30}
    assert warnings(found) == []


def test_the_built_in_layouts_read_what_their_sections_need():
    for section in (section for layout in built_in() for section in layout.sections):
        assert all({*group} & {*section.columns.values()} for group in needed_columns(section.holds)), section.title


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("25&nbsp;050.00", "много", r"row \d+, column “Сумма”: “много” is not a number"),
        ("25&nbsp;050.00", "", "column “Сумма”: The cell is empty"),
        ("04.10.2021", "34.10.2021", "is not a date"),
        ("Продажа", "Мена", "does not say what “Мена” means"),
        (">О<", ">Д<", "does not say what “Д” means"),
        ("Комиссия Биржи", "Сбор", "lacks columns that the layout “Сбербанк” reads: Комиссия Биржи"),
        ("купли/продажи", "займа", "has the headers of the section “Сделки купли/продажи"),
        ("за период с", "с 99.99.2021 по 15.10.2021,", "gives no period"),
        (AGREEMENT, "12345", "names: “Договор 12345 от 01.02.2020”"),
        (AGREEMENT, f"{AGREEMENT}-2", "No broker's account"),
        ("RUB", "HKD", "no account in HKD"),
        ("</table></body>", "", "cut short"),
    ],
)
def test_what_cannot_be_read_refuses_the_report(old, new, cause):
    content = sber(Story()).decode().replace(old, new).encode()
    with pytest.raises(Refusal, match=cause):
        read(content)


def test_two_trades_of_one_day_cannot_share_a_number():
    with pytest.raises(Refusal, match="has the same number"):
        read(alfa(Story(all_deals=(DEALS[0], DEALS[0]))))


def test_two_funds_cannot_both_have_the_reports_number():
    with pytest.raises(Refusal, match="several funds"):
        read(vtb(Story()), accounts() + accounts(fund="G"))


def test_what_the_layout_does_not_know_is_said():
    loans = [[], ["Сделки займа"], ["Бумага", "Штук"], ["Ромашка", 5]]
    moved = [[], ["Движение ценных бумаг"], ["Бумага", "Штук", "Что"], [SHARE, 7, "Ввод ЦБ"]]
    table, row = warnings(read(vtb(Story(), *loans, *moved, [SHARE, 1, "Расчеты по заключенным сделкам"])))
    assert "does not know the table “Сделки займа”" in table
    assert f"was not booked: {SHARE} | 7 | Ввод ЦБ" in row


def test_a_new_column_of_commission_is_said():
    content = sber(Story()).replace("сделки⁵</td>".encode(), "сделки⁵</td><td>Клиринговый сбор</td>".encode())
    assert "“Клиринговый сбор”: This column looks like a commission" in warnings(read(content))[0]


def test_a_fee_may_be_a_commission_when_the_money_for_trades_does_not_add_up():
    table = [
        ["", "", "", "", ""] if "заключение сделок" in str(row) and -5.2 in row else row for row in vtb_rows(Story())
    ]
    found = read(workbook(Отчет=table))
    assert (
        "moves −45 015.82 RUB for trades and their commissions, and its settled trades come to −45 021.02"
        in warnings(found)[0]
    )
    assert rows(found, "bank_payments")[-1]["nature"] == "doubtful_fee"


def test_the_price_overrules_a_header_that_is_wrong_about_accrued_coupon():
    found = read(sber(Story()).replace(b"29&nbsp;775.00", b"30&nbsp;338.40"))
    assert rows(found, "broker_trades")[1]["amount"] == Decimal("30338.40")
    assert "not what its header says" in warnings(found)[0]


def test_a_repo_is_not_taken_for_a_trade():
    found = read(alfa(Story(all_deals=changed("103", comment="РЕПО ч.1"))))
    assert [row["deal"] for row in rows(found, "broker_trades")] == ["security", "security", "repo", "security"]


def test_a_heading_makes_the_rows_below_it_repos():
    content = sber(Story()).decode().replace('<tr><td colspan="1">14.10', "<tr><td>Сделки РЕПО</td></tr><tr><td>14.10")
    assert [row["deal"] for row in rows(read(content.encode()), "broker_trades")] == ["security"] * 3 + ["repo"]


def test_lines_of_details_may_stand_between_a_title_and_its_table():
    content = sber(Story()).decode().replace("продажи ценных бумаг", "продажи ценных бумаг<br>Код: 1<br>Рынок: 2")
    assert len(rows(read(content.encode()), "broker_trades")) == len(DEALS)


def test_a_company_called_total_is_no_total():
    found = read(sber(Story()).replace("Ромашка ао".encode(), b"Total SA"))
    assert (len(rows(found, "broker_trades")), len(rows(found, "broker_holdings"))) == (4, 2)


def test_other_files_are_left_to_other_readers():
    assert (
        read("Движение денежных средств\nДата;Сумма;Валюта;Тип операции;Комментарий\n1.1.2021;1;RUB;a;b".encode())
        is None
    )
    assert read(b"<html><body>Too many requests</body></html>") is None


PAGE = sber(Story())


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.integers(0, len(PAGE)), st.integers(0, 60), st.text("<>/![tdr-.,09Я\x00", max_size=5))
def test_any_damage_ends_in_rows_or_a_refusal(at, length, junk):
    with contextlib.suppress(Refusal):
        found = read(PAGE[:at] + junk.encode() + PAGE[at + length :]) or ()
        assert all(row["quantity"] > 0 for row in rows(found, "broker_trades"))


@pytest.mark.parametrize(
    ("name", "number", "trades", "amounts", "commissions", "payments", "cash", "holdings", "warned"),
    [
        (
            "vtb_2024.xls",
            "111ABC",
            9,
            "465415.18",
            "326.34",
            9,
            {"RUB": "624.03", "USD": "54.32", "CNY": "50.00"},
            7,
            5,
        ),
        ("sber_2020.html", "S22K222V22", 4, "5008.12", "10.29", 0, {"RUB": "5080.00", "CNY": "12000.00"}, 3, 1),
        ("alfa_2023.xls", "123456", 100, "146731.21", "9359.30", 9, {"RUB": "3821.58", "USD": "28.74"}, 8, 2),
    ],
)
def test_the_samples(name, number, trades, amounts, commissions, payments, cash, holdings, warned):
    found = read(shared(f"public-data/brokers/{name}"), accounts(number))
    dealt = rows(found, "broker_trades")
    sums = [str(sum(row[column] or 0 for row in dealt)) for column in ("amount", "commission")]
    assert (len(dealt), *sums, len(rows(found, "bank_payments"))) == (trades, amounts, commissions, payments)
    assert {row["account"]: str(row["closing"]) for row in rows(found, "account_balances")} == cash
    assert (len(rows(found, "broker_holdings")), len(warnings(found))) == (holdings, warned)
    assert not [warning for warning in warnings(found) if "does not know" in warning]
