from decimal import Decimal

import pytest
from django.core.management import call_command

from funds import journal
from funds.models import Account, Operation, Security
from funds.postponing import postpone
from funds.statements import services as payments
from funds.statements import twins
from funds.statements.bookkeeper import Bookkeeper
from funds.statements.brokers import services
from funds.statements.checks import unmatched_payments, waiting_trades
from funds.statements.models import BankPayment, BrokerTrade, with_remainder
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from navsite.text import Refusal
from tests import company
from tests.funds.statements import bank
from tests.funds.statements.brokers.reports import (
    BOND,
    DEALS,
    SHARE,
    Deal,
    Story,
    alfa,
    booked,
    broker_account,
    broker_fund,
    changed,
    differences,
    load,
    october,
    said,
    sber,
    vtb,
)
from tests.shared import shared

pytestmark = pytest.mark.django_db

BOOKED = {
    "101": ("buy", 4, 100, 25050, 6),
    "101-FEE": ("purchase_costs", 4, None, 12.53),
    "102": ("buy", 5, 30, 30338.4, 6),
    "102-FEE": ("purchase_costs", 5, None, 14.89),
    "103": ("sell", 7, 40, 10400, 11),
    "103-FEE": ("expense", 7, None, 5.2),
    "104": ("buy", 14, 10, 2550, 18),
    "104-FEE": ("purchase_costs", 14, None, 1.28),
}


def trade(number):
    return BrokerTrade.objects.get(number=number)


def waiting():
    return {row.number: row.obstacle for row in BrokerTrade.waiting()}


def typed(fund, kind, day, **fields):
    named = {"security": Security.objects.get(code=fields.pop("security"))} if "security" in fields else {}
    figures = {name: Decimal(fields.pop(name)) for name in ("amount", "quantity") if name in fields}
    return company.operation(fund, kind, october(day), **{"account": "B-RUB"} | fields | named | figures)


def typed_transfer(fund, day=8):
    return typed(fund, "transfer", day, account="RUB", to_account=Account.objects.get(code="B-RUB"), amount=5000)


def open_payments():
    return list(with_remainder(BankPayment.objects.order_by("date")).filter(remainder__gt=0))


@pytest.mark.parametrize("layout", [vtb, alfa])
def test_a_report_books_the_account_to_its_closing_balances(layout):
    fund = broker_fund()
    typed_transfer(fund)
    upload = load(layout(Story()))
    assert booked() == BOOKED
    assert bank.booked() == [("coupon", "B", 600), ("expense", "", 150)]
    assert (differences(fund), open_payments(), upload.report["notes"]) == ({}, [], [])
    assert load(layout(Story())).pk is None


def test_closing_balances_that_differ_are_shown():
    fund = broker_fund()
    typed_transfer(fund)
    load(vtb(Story(last=20, errors={"cash": 7, SHARE: 1, BOND: -30})))
    assert differences(fund) == {"B-RUB (RUB)": 7, "S": 1, "B": -30}


def test_each_of_two_brokers_has_its_part_of_a_holding():
    fund = broker_fund()
    broker_account(fund, "OTHER", agreement="555", broker="SECOND")
    typed(fund, "opening_cash", 1, account="OTHER", amount=100_000)
    one = Story(all_deals=DEALS[:1], all_moves=())
    load(vtb(one), sber(Story(all_deals=changed("101", quantity=7)[:1], all_moves=(), agreement="555")))
    assert (differences(fund), len(booked())) == ({}, 4)


@pytest.mark.parametrize("order", [[[0], [1], [2]], [[2], [1], [0]], [[0, 1, 2]], [[1], [2, 0]]])
def test_overlapping_reports_in_any_order_add_nothing_twice(order):
    fund = broker_fund()
    typed_transfer(fund)
    late = changed("104", settles=19)
    reports = [vtb(Story(1, 8)), vtb(Story(5, 15)), vtb(Story(11, 20, late))]
    for together in order:
        load(*(reports[turn] for turn in together))
    now = {number.removesuffix("/2"): row for number, row in booked().items()}
    assert now == BOOKED | {"104": ("buy", 14, 10, 2550, 19)}
    assert (trade("104").settled, differences(fund), waiting(), BankPayment.objects.count()) == (True, {}, {}, 3)


def test_a_later_report_settles_a_trade_without_touching_the_journal():
    broker_fund()
    load(sber(Story()))
    assert not trade("104").settled
    upload = load(sber(Story(16, 20)))
    assert (trade("104").settled, booked(), upload.total("changed")) == (True, BOOKED, 1)


def test_a_corrected_trade_is_entered_again():
    broker_fund()
    load(vtb(Story()))
    upload = load(vtb(Story(all_deals=changed("103", quantity=-100))))
    assert booked()["103/2"] == ("sell", 7, 100, 26000, 11)
    assert set(booked()) == set(BOOKED) - {"103"} | {"103/2"}
    assert "changed their trades: BROKER-103." in said(upload)


def test_a_settlement_that_did_not_come_is_warned_of_until_it_is_postponed():
    broker_fund()
    load(vtb(Story()))
    late = Story(16, 20, changed("104", settled=False))
    assert "Trade № 104 was to settle on 18.10.2021, and no report says" in said(load(vtb(late)))
    postpone(None, Operation.objects.get(reference="BROKER-104"), october(25), company.counterparty("X"), "late")
    assert ("was to settle" in said(load(vtb(late))), len(booked())) == (False, len(BOOKED))
    load(vtb(Story(21, 26, changed("104", settles=25))))
    assert (waiting(), len(booked())) == ({}, len(BOOKED))


def test_unknown_securities_are_offered_and_their_trades_wait():
    fund = broker_fund(securities=False)
    upload = load(sber(Story()))
    assert (booked(), waiting_trades([fund.pk], october(7))) == ({}, {fund.pk: 3})
    assert f"Лютик 01 ({BOND}); Ромашка ао ({SHARE})" in said(upload)
    assert f"isin={BOND}&ticker=LUT01&kind=bond&currency=RUB" in upload.report["offers"][0][1][1][1]
    assert differences(fund)[f"Лютик 01 ({BOND})"] == 30
    company.counterparty("I")
    table = f"code,name,kind,issuer,currency,isin\nS,s,share,I,RUB,{SHARE}\nB,b,bond,I,RUB,{BOND}\n"
    import_files(None, [Document("securities.csv", table.encode()), Document("report", sber(Story()))])
    assert booked() == BOOKED


def test_a_ticker_does_not_find_a_security_with_another_isin():
    broker_fund(securities=False)
    other = company.security("ROMA", isin="RU0009029540")
    company.security("LUT01", "bond")
    load(sber(Story()))
    assert set(booked()) == {"102", "102-FEE"}
    with pytest.raises(Refusal, match="has another"):
        services.book(None, trade("101"), other)


def test_what_a_person_typed_is_linked_and_not_booked_again():
    fund = broker_fund()
    typed(fund, "buy", 4, security="S", quantity=100, amount=25050, settle_date=october(6))
    typed(fund, "expense", 6, amount="12.53")
    inclusive = typed(fund, "buy", 6, security="B", quantity=30, amount="30353.29")
    typed(fund, "coupon", 12, security="B", amount=600)
    typed_transfer(fund)
    load(vtb(Story()))
    assert (set(booked()), bank.booked()) == ({"103", "103-FEE", "104", "104-FEE"}, [("expense", "", 150)])
    assert f"It may be operation {inclusive.reference}" in waiting()["102"]
    services.link(None, trade("102"), inclusive)
    assert (waiting(), differences(fund)) == ({}, {})


def test_a_days_total_stands_for_all_its_trades():
    fund = broker_fund()
    total = typed(fund, "buy", 4, security="S", quantity=110, amount=27600, settle_date=october(6))
    load(vtb(Story(all_deals=changed("104", day=4, settles=6)[::3], all_moves=())))
    services.link(None, trade("101"), total, with_commission=True)
    services.book_waiting(None, fund.pk)
    assert list(waiting()) == ["104"]
    services.link(None, trade("104"), total, with_commission=True)
    assert (set(booked()), differences(fund)) == ({"101-FEE", "104-FEE"}, {})


@pytest.mark.parametrize(("parts", "fills"), [((60, 40), (100,)), ((100,), (70, 30))])
def test_a_trade_typed_in_other_parts_on_a_near_day_is_not_booked_again(parts, fills):
    fund = broker_fund()
    for part in parts:
        typed(fund, "buy", 1, security="S", quantity=part, amount=250 * part, settle_date=october(6))
    load(vtb(Story(4, 4, tuple(Deal(str(fill), 4, 6, SHARE, fill, 250) for fill in fills), ())))
    assert (booked(), len(waiting())) == ({}, len(fills))


def test_a_trade_typed_with_only_its_sum_right_is_not_booked_again():
    typed(broker_fund(), "buy", 1, security="S", quantity=10, amount=25050)
    load(vtb(Story(4, 4)))
    assert (booked(), list(waiting())) == ({}, ["101"])


def test_a_commission_typed_without_its_trade_is_not_booked_again():
    fund = broker_fund()
    typed(fund, "expense", 6, amount="12.53")
    load(vtb(Story(all_deals=DEALS[:1], all_moves=())))
    assert (set(booked()), differences(fund)) == ({"101"}, {})


def test_a_commission_typed_after_the_report_is_questioned():
    fund = broker_fund()
    load(vtb(Story()))
    fields = {"fund": fund, "kind": "expense", "date": october(6), "account": Account.objects.get(code="B-RUB")}
    with pytest.raises(twins.AlreadyBooked, match="BROKER-101-FEE"):
        twins.enter(None, Operation(reference="X", amount=Decimal("12.53"), **fields))
    assert twins.enter(None, Operation(reference="X", amount=Decimal("12.54"), **fields)).pk


def test_a_later_opening_holding_does_not_stand_for_the_money_of_a_trade():
    fund = broker_fund()
    typed(fund, "opening_holding", 8, account=None, security="S", quantity=5)
    load(vtb(Story(4, 4)))
    assert "before the holding's" in waiting()["101"]


def test_a_trade_typed_after_the_report_is_questioned():
    fund = broker_fund()
    load(vtb(Story()))
    fields = {"security": Security.objects.get(code="S"), "account": Account.objects.get(code="B-RUB")}
    again = Operation(fund=fund, reference="X", date=october(6), kind="buy", quantity=100, amount=1, **fields)
    with pytest.raises(twins.AlreadyBooked, match="BROKER-101"):
        twins.enter(None, again)
    table = b"fund,id,date,kind,account,security,quantity,amount\nF,X,2021-10-04,buy,B-RUB,S,3,1\n"
    assert "X may repeat" in said(import_files(None, [Document("operations.csv", table)]))


@pytest.mark.parametrize("bank_first", [True, False])
def test_a_transfer_in_both_statements_is_booked_once(bank_first):
    fund = broker_fund()
    Account.objects.filter(code="B-RUB").update(number="30601810000000000001")
    steps = [
        lambda: bank.load(bank.payment("-5000", day=october(8), party_account="30601810000000000001")),
        lambda: load(vtb(Story())),
    ]
    for step in steps if bank_first else steps[::-1]:
        step()
    assert (Operation.objects.filter(kind="transfer").count(), open_payments(), differences(fund)) == (1, [], {})


def test_money_that_may_be_in_the_books_waits_with_a_proposal():
    fund = broker_fund()
    transfer = typed_transfer(fund, day=7)
    typed(fund, "coupon", 12, account="RUB", security="B", amount=600)
    total = typed(fund, "expense", 15, amount=400)
    load(vtb(Story()))
    assert (bank.booked(), unmatched_payments([fund.pk], october(31))) == ([], {fund.pk: 3})
    first, _coupon, fee = (Bookkeeper(fund).proposals(payment) for payment in open_payments())
    assert (first[0].operation, fee[0].operation) == (transfer.reference, total.reference)


def test_a_fee_is_not_taken_for_an_equal_commission_nor_unknown_words_for_anything():
    fund = broker_fund()
    load(vtb(Story(last=20, all_moves=((7, -5.2, "fee"), (8, 5000, "transfer"), (9, 10, "Оплата паев")))))
    assert bank.booked() == [("expense", "", Decimal("5.2"))]
    transfer, unknown = open_payments()
    payments.confirm(None, transfer, Bookkeeper(fund).proposals(transfer)[0].key)
    assert (unknown.nature, differences(fund)) == ("other", {"B-RUB (RUB)": 10})


def test_a_short_sale_and_a_repo_wait_and_the_rest_is_booked():
    broker_fund()
    load(alfa(Story(all_deals=(*changed("103", quantity=-101), Deal("105", 5, 5, BOND, -1, 99, comment="РЕПО ч.1")))))
    assert set(booked()) == set(BOOKED) - {"103", "103-FEE"}
    assert "1 too many on 11.10.2021" in waiting()["103"]
    services.set_aside(None, trade("105"), "a contract")
    with pytest.raises(Refusal, match="too many"):
        services.book(None, trade("103"))
    assert list(waiting()) == ["103"]


def test_trades_before_the_opening_balance_are_part_of_it():
    fund = bank.numbered_fund()
    broker_account(fund, "B-RUB")
    company.security("S", isin=SHARE)
    typed(fund, "opening_cash", 8, amount="74937.47")
    typed(fund, "opening_holding", 8, account=None, security="S", quantity=100)
    load(vtb(Story(all_deals=(DEALS[0], DEALS[2]), all_moves=())))
    assert booked() == {"103": BOOKED["103"], "103-FEE": ("expense", 11, None, 5.2)}
    assert differences(fund) == {}


def test_what_a_person_reversed_is_booked_again_only_by_a_person():
    broker_fund()
    load(vtb(Story()))
    journal.reverse(None, Operation.objects.get(reference="BROKER-103"), "doubt")
    services.undo(None, trade("104"), "doubt")
    load(vtb(Story()))
    assert set(waiting()) == {"103", "104"}
    services.book(None, trade("103"))
    assert set(booked()) == set(BOOKED) - {"103", "104", "104-FEE"} | {"103/2"}


def test_a_report_is_loaded_only_by_those_who_keep_its_fund():
    broker_fund()
    for user in (company.person("accountant", funds=[]), company.person("risk_manager")):
        with pytest.raises(Refusal):
            load(vtb(Story()), user=user)
    assert not BrokerTrade.objects.exists()


def test_the_command_takes_a_web_page_from_a_folder(tmp_path, capsys):
    broker_fund()
    (tmp_path / "report.html").write_bytes(sber(Story()))
    (tmp_path / "notes.html").write_text("<html>notes</html>")
    call_command("import_files", tmp_path)
    assert booked() == BOOKED
    assert "Trades booked: 4" in capsys.readouterr().out


def load_sample(name, agreement, year):
    fund = company.fund(formed_on=october(1).replace(year=year))
    for currency in ("RUB", "USD", "CNY"):
        broker_account(fund, f"B-{currency}", currency, agreement)
    files = [Document(name, shared(f"public-data/brokers/{name}"))]
    import_files(None, files)
    for row in BrokerTrade.objects.exclude(deal="currency"):
        kind = "future" if row.deal == "derivative" else row.security_kind or "share"
        if not Security.objects.filter(code=row.described.code).exists():
            company.security(row.described.code, kind)
    import_files(None, files)
    assert import_files(None, files).pk is None


def test_the_sample_with_currency_and_a_future():
    load_sample("vtb_2024.xls", "111ABC", 2023)
    assert (waiting(), booked()["FB2022427862631512964"]) == ({}, ("derivative_buy", 29, 100, 0))
    exchange = Operation.objects.get(reference="BROKER-CB660474832")
    assert (exchange.account.code, exchange.amount, exchange.to_account.code, exchange.to_amount) == (
        "B-RUB",
        409712,
        "B-CNY",
        32000,
    )


def test_the_sample_with_commissions_in_roubles_and_repos():
    load_sample("alfa_2023.xls", "123456", 2017)
    assert [row.deal for row in BrokerTrade.waiting()] == ["repo"] * 8
    first = Operation.objects.filter(reference__startswith="BROKER-5554444-222233333").order_by("pk")
    assert [(row.account.code, float(row.amount)) for row in first] == [("B-USD", 204.68), ("B-RUB", 40.26)]


def test_the_sample_that_is_a_web_page():
    load_sample("sber_2020.html", "S22K222V22", 2019)
    assert (waiting(), len(booked())) == ({}, 8)
