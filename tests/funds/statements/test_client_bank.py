import contextlib
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from funds.statements import client_bank
from funds.statements.models import AccountBalance, BankPayment
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests.funds.statements.bank import NUMBER, SECOND_NUMBER, balance, load, notes, numbered_fund, payment, statement
from tests.shared import shared

ACCOUNTS = {NUMBER: [("F", "RUB")], SECOND_NUMBER: [("F", "SECOND")]}
WHOLE = statement(balance("5", "0", "10", "5"), payment("10", "За паи"), payment("-5"), encoding="utf-8")


def read(content):
    return client_bank.read(Document("statement.txt", content), ACCOUNTS)


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "utf-8", "utf-8-sig", "utf-16"])
def test_the_bytes_decide_the_encoding(encoding):
    payments, balances = read(WHOLE.decode().replace("«", '"').replace("»", '"').encode(encoding))
    rows = [(row["direction"], row["amount"], row["purpose"]) for _, row in payments.rows]
    assert rows == [("in", 10, "За паи"), ("out", 5, "Оплата")]
    assert (balances.rows[0][1]["closing"], balances.notes) == (5, [])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("КонецФайла", "", "cut short"),
        ("КонецФайла", "КонецФайла\nКонецФайла", "several statements"),
        ("КонецДокумента", "", "no line КонецДокумента"),
        ("СекцияДокумент", "Секция", "never started"),
        ("Сумма=10", "Сумма=1,000.50", "row 13: The field Сумма"),
        ("Сумма=10", "Сумма=", "Сумма is missing"),
        ("ДатаПоступило=15", "ДатаПоступило=45", "ДатаПоступило"),
        ("КонечныйОстаток=5", "КонечныйОстаток=", "КонечныйОстаток"),
        (NUMBER, "123", "No fund's account has the number 123"),
    ],
)
def test_a_damaged_statement_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(Refusal, match=cause):
        read(WHOLE.decode().replace(old, new).encode())


def test_payment_orders_are_not_a_statement():
    with pytest.raises(Refusal, match="not a statement"):
        read(statement(payment("-5").replace("ДатаСписано", "КвитанцияДата")))


def test_an_order_with_no_debit_date_is_taken_only_if_the_balances_need_it():
    order = payment("-5", number="7").replace("ДатаСписано=15.10.2021", "ДатаСписано=")
    for stated in (balance("10", "0", "10", "0"), balance("10"), ""):
        payments, balances = read(statement(stated, payment("10"), order))
        assert ([row["amount"] for _, row in payments.rows], balances.notes) == ([10], [])
        assert "Order № 7 of 15.10.2021 for 5.00 has no date" in str(payments.notes[0])
    payments, _ = read(statement(balance("5", "0", "10", "5"), payment("10"), order))
    assert ([row["amount"] for _, row in payments.rows], payments.notes) == ([10, 5], [])


@pytest.mark.django_db
@pytest.mark.parametrize(("received", "paid"), [("0", "-2"), ("7", "5")])
def test_a_negative_sum_is_a_reversal_that_a_person_books(received, paid):
    numbered_fund()
    reversal = payment("-7", "Оплата паев").replace("Сумма=7", "Сумма=-7")
    upload = load(balance("2", "0", received, paid), payment("-5"), reversal)
    assert notes(upload) == "Payments booked: 0; already in the books: 0; left for an accountant: 2."
    assert BankPayment.objects.filter(direction="in", amount=7, nature="reversal").count() == 1
    assert AccountBalance.current().values_list("received", "paid").get() == (7, 5)


@pytest.mark.parametrize(
    "written",
    [
        "=Оплата по счёту 5\nза октябрь, НДС=20%",
        "=Оплата по счёту 5 за октябрь,\nНДС=20%",
        "=Оплата по счёту 5\nНазначениеПлатежа1=за октябрь, НДС=20%",
        "=Оплата по счёту 5\nНазначениеПлатежа=за октябрь, НДС=20%",
        "=Оплата по счёту 5\nНазначениеПлатежа1=Оплата по счёту 5\nНазначениеПлатежа2=за октябрь, НДС=20%",
        "=Оплата по счёту 5 за октябрь, НДС=20%\nНазначениеПлатежа1=Оплата по счёту 5 за окт\nНазначениеПлатежа2=ябрь",
        "1=Оплата по счёту 5\nНазначениеПлатежа2=за октябрь,\nНДС=20%",
    ],
)
def test_a_purpose_keeps_all_its_lines(written):
    payments, _ = read(statement(payment("10", "@").replace("=@", f"{written}\nОчередность=5")))
    assert payments.rows[0][1]["purpose"] == "Оплата по счёту 5 за октябрь, НДС=20%"


def test_a_transfer_listed_for_both_its_accounts_moves_each_once():
    both_dates = payment("-7", party_account=SECOND_NUMBER).replace("КонецД", "ДатаПоступило=15.10.2021\nКонецД")
    payments, _ = read(statement(both_dates, both_dates, accounts=ACCOUNTS))
    assert [(row["account"], row["direction"]) for _, row in payments.rows] == [("RUB", "out"), ("SECOND", "in")]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, len(WHOLE)), st.integers(0, 40), st.text("=\n-.,09ЯКонец\x00", max_size=4))
def test_any_damage_ends_in_rows_or_a_refusal(at, length, junk):
    with contextlib.suppress(Refusal):
        for extract in read(WHOLE[:at] + junk.encode() + WHOLE[at + length :]) or ():
            assert all(row.get("amount", 1) > 0 for _, row in extract.rows)


@pytest.mark.django_db
def test_figures_that_do_not_add_up_are_reported():
    numbered_fund()
    assert "received 10.00 against 15.00 stated" in notes(load(balance("15", "0", "15", "0"), payment("10")))
    assert "give 10.00, and the closing balance is 11.00" in notes(load(balance("11", "0", "10", "0"), payment("10")))


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("name", "number", "received", "paid", "adds_up"),
    [
        ("kilylabs_one_day_cp1251", "40702810200000000001", "40000", "41184", True),
        ("tochka_no_documents", "40802000000000000002", "0", "0", False),
        ("tochka_one_document", "40802000000000000007", "1000", "0", False),
        ("tochka_one_document_utf", "40802000000000000007", "1000", "0", False),
        ("tochka_two_accounts", "40802000000000000071", "10106.78", "68.33", False),
        ("unact_all_fields_1.03", "40600000000000000000", "294", "294", True),
    ],
)
def test_the_samples(name, number, received, paid, adds_up):
    files = [Document(name, shared(f"public-data/bank-statements/{name}.txt"))]
    numbered_fund(number=number)
    upload = import_files(None, files)
    sums = [sum(row.amount for row in BankPayment.objects.filter(direction=way)) for way in ("in", "out")]
    assert sums == [Decimal(received), Decimal(paid)]
    assert ("do not add up" not in notes(upload)) == adds_up
    assert AccountBalance.current().exists()
    assert import_files(None, files).pk is None


def test_the_sample_with_no_end_is_cut_short():
    with pytest.raises(Refusal, match="cut short"):
        read(shared("public-data/bank-statements/tochka_no_end_of_file.txt"))
