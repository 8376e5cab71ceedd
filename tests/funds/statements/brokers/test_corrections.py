"""Reports that cancel, replace or contradict what is already in the books."""

from dataclasses import replace

import pytest

from funds.models import Operation
from funds.statements import services as payments
from funds.statements.brokers import services
from funds.statements.models import BankPayment, BrokerTrade
from tests.funds.statements import bank
from tests.funds.statements.brokers.reports import (
    DEALS,
    SHARE,
    Story,
    alfa,
    booked,
    broker_fund,
    differences,
    load,
    said,
    sber,
    vtb,
    vtb_rows,
    workbook,
)

pytestmark = pytest.mark.django_db

BUY = DEALS[0]


def story(first, last, *deals, moves=(), **more):
    return Story(first, last, deals, moves, **more)


def replaced(rows, old, new):
    return workbook(Отчет=[[new if cell == old else cell for cell in row] if old in row else row for row in rows])


@pytest.mark.parametrize(
    "report",
    [
        lambda: alfa(story(4, 4, replace(BUY, comment="Сделка отменена"))),
        lambda: replaced(vtb_rows(story(4, 4, BUY)), 100, -100),
    ],
)
def test_a_cancelled_trade_waits_until_a_person_decides(report):
    broker_fund()
    assert "seems to cancel this trade" in said(load(report()))
    assert booked() == {}
    services.book(None, BrokerTrade.waiting().get())
    assert booked()["101"] == ("buy", 4, 100, 25050, 6)


@pytest.mark.parametrize(
    ("deals", "words"),
    [
        ((), "Trade № 101 of 04.10.2021 was in another report"),
        ((replace(BUY, comment="Аннулирована", settled=False),), "seems to cancel this trade"),
    ],
)
def test_a_settled_trade_that_a_later_report_takes_back_is_named(deals, words):
    fund = broker_fund()
    load(sber(story(1, 8, BUY)))
    later = sber(story(1, 15, *deals))
    assert words in said(load(later))
    services.undo(None, BrokerTrade.objects.get(), "cancelled")
    services.set_aside(None, BrokerTrade.objects.get(), "cancelled")
    assert (booked(), differences(fund), load(later).report["notes"]) == ({}, {}, [])


def currency_market(moves=()):
    rows = vtb_rows(story(1, 8, moves=moves))
    deal = {
        "Финансовый инструмент": "USDRUB_TOM",
        "Дата и время заключения сделки": "08.10.2021",
        "Вид сделки": "Покупка",
        "Количество (шт)": 100,
        "Цена": 70,
        "Валюта расчетов": "RUR",
        "Сумма сделки в валюте расчетов": 7000,
        "Комиссия Банка за расчет по сделке": 0,
        "Комиссия Банка за заключение сделки": 0,
        "Дата исполнения": "11.10.2021",
        "№ сделки": "9",
        "Комментарий": "",
    }
    title = ["Заключенные в отчетном периоде сделки с иностранной валютой"]
    return workbook(Отчет=[*rows[: rows.index(["Отчет об остатках ценных бумаг"])], title, [*deal], [*deal.values()]])


def test_reports_of_two_markets_loaded_together_omit_nothing():
    broker_fund(currencies=("RUB", "USD"))
    shares = vtb(story(1, 8, BUY, moves=((5, -150, "fee"),)))
    assert "omits" not in said(load(shares, currency_market()))
    assert set(booked()) == {"101", "101-FEE", "9"}
    words = said(load(vtb(story(1, 8)), currency_market()))
    assert ("Trade № 101 of" in words, "movement of 150.00" in words, "Trade № 9 of" in words) == (True, True, False)


def test_equal_movements_of_two_markets_are_named():
    broker_fund(currencies=("RUB", "USD"))
    fee = ((5, -150, "fee"),)
    shares = vtb(story(1, 8, BUY, moves=fee))
    assert "both have a movement of 150.00 on 05.10.2021" in said(load(shares, currency_market(fee)))
    assert "both have" not in said(load(shares, vtb(story(1, 15, BUY, moves=fee))))


def test_a_correction_loaded_with_its_original_names_the_omitted_trade():
    broker_fund()
    assert "Trade № 101 of" in said(load(vtb(story(1, 8, BUY)), vtb(story(1, 15))))


def test_an_older_report_may_lack_a_trade():
    broker_fund()
    load(vtb(story(1, 15, BUY)))
    assert "another report" not in said(load(vtb(story(4, 4))))


def test_an_older_report_is_held_against_the_latest_balances():
    broker_fund()
    load(vtb(story(1, 20)))
    assert "on 20.10.2021: 0 in the statement, 100 in the books" in said(load(vtb(story(4, 6, BUY))))


def test_the_commission_follows_a_trade_to_another_security():
    broker_fund()
    load(vtb(story(4, 4, BUY)))
    load(vtb(story(1, 8, replace(DEALS[1], number="101", day=4, commission=BUY.commission))))
    assert Operation.current().get(kind="purchase_costs").security.code == "B"


def test_a_waived_commission_is_reversed_and_named():
    broker_fund()
    load(vtb(story(4, 4, BUY)))
    assert "changed their trades: BROKER-101-FEE." in said(load(vtb(story(1, 8, replace(BUY, commission=0)))))
    assert set(booked()) == {"101"}


def test_a_fee_that_a_later_report_replaces_is_named():
    fund = broker_fund()
    load(vtb(story(5, 5, moves=((5, -150, "fee"),))))
    later = vtb(story(1, 8, moves=((5, -140, "fee"),)))
    words = said(load(later))
    assert "The movement of 150.00 on 05.10.2021 was in another report" in words
    assert "99 860 in the statement, 99 710 in the books" in words
    payments.undo(None, BankPayment.objects.get(amount=150), "replaced")
    payments.set_aside(None, BankPayment.objects.get(amount=150), "replaced")
    assert (differences(fund), load(later).report["notes"]) == ({}, [])


@pytest.mark.parametrize("layout", [vtb, sber, alfa])
def test_an_empty_table_of_holdings_is_held_against_the_books(layout):
    fund = broker_fund()
    load(layout(story(1, 8, BUY)))
    assert "0 in the statement, 100 in the books" in said(load(layout(story(11, 15, BUY, errors={SHARE: -100}))))
    assert differences(fund) == {"S": -100}


def test_a_coupon_is_booked_when_the_earlier_report_brings_its_bonds():
    fund, coupon = broker_fund(), ((12, 600, "coupon"),)
    load(vtb(story(11, 15, DEALS[1], moves=coupon)))
    assert not Operation.objects.filter(kind="coupon").exists()
    load(vtb(story(1, 8, DEALS[1], moves=coupon)))
    assert (bank.booked(), differences(fund)) == ([("coupon", "B", 600)], {})
