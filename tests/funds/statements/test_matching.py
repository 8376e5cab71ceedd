import datetime as dt
from decimal import Decimal

import pytest

from funds import journal
from funds.models import Account, BondEvent, ContractChange, Dividend, Operation
from funds.statements import services
from funds.statements.bookkeeper import Bookkeeper
from funds.statements.checks import unmatched_payments
from funds.statements.models import BankPayment, with_remainder
from navsite.facts.services import save
from navsite.text import Forbidden, Refusal
from tests import company
from tests.faults import assert_all_or_nothing
from tests.funds.statements.bank import (
    DAY,
    NUMBER,
    OTHER_INN,
    SECOND_NUMBER,
    TENANT_INN,
    booked,
    contract,
    load,
    notes,
    numbered_fund,
    payment,
)

pytestmark = pytest.mark.django_db
FOR_UNITS = "Оплата инвестиционных паев по заявке 5. Без налога (НДС)"


@pytest.fixture
def fund():
    return numbered_fund()


def waiting(fund):
    return unmatched_payments([fund.pk], dt.date.max).get(fund.pk, 0)


def proposed(fund):
    return Bookkeeper(fund).proposals(with_remainder(BankPayment.objects.all()).filter(remainder__gt=0).first())


def typed(fund, kind, amount, day=DAY, **fields):
    return company.operation(fund, kind, day, account="RUB", amount=Decimal(amount), **fields)


@pytest.mark.parametrize(
    ("amount", "purpose", "inn", "code"),
    [
        ("1000", "Оплата", TENANT_INN, "А-1"),
        ("1000", "По договору № а-12 от 01.09.2021", "", "А-12"),
        ("1000", "По договору А-1 за третье лицо", OTHER_INN, None),
        ("1000", "Оплата", "", None),
        ("400", "По договору А-1", TENANT_INN, None),
        ("1000", "Пени по договору А-1", TENANT_INN, None),
    ],
)
def test_a_contract_is_booked_on_its_amount_and_one_more_sign(fund, amount, purpose, inn, code):
    contract(fund, "А-1")
    contract(fund, "А-12", inn=OTHER_INN)
    load(payment(amount, purpose, inn))
    assert booked() == ([("receive", code, 1000)] if code else [])
    assert waiting(fund) == (code is None)


def test_two_contracts_that_fit_alike_are_left_to_a_person(fund):
    contract(fund, "А-1")
    contract(fund, "А-2")
    load(payment("1000", inn=TENANT_INN))
    assert (booked(), [found.contract for found in proposed(fund)]) == ([], ["А-1", "А-2"])


def test_a_debt_is_not_paid_twice(fund):
    contract(fund, "А-1")
    load(payment("1000", inn=TENANT_INN), payment("1000", inn=TENANT_INN))
    assert (len(booked()), waiting(fund)) == (1, 1)


def test_a_deposit_is_placed_and_returned_with_interest_and_rent_is_paid(fund):
    placed = dt.date(2021, 10, 5)
    contract(fund, "DEP", "deposit", "365000", OTHER_INN, start=placed, rate=Decimal(10))
    contract(fund, "SHOP", "tenancy", "3100", start=dt.date(2021, 10, 1), end=None)
    load(
        payment("-365000", inn=OTHER_INN, day=placed), payment("366000", inn=OTHER_INN), payment("3100", inn=TENANT_INN)
    )
    assert booked() == [("pay", "DEP", 365000), ("receive", "DEP", 366000), ("receive", "SHOP", 3100)]


def test_rent_that_is_not_set_is_matched_once_it_is_agreed(fund):
    first = dt.date(2021, 10, 1)
    shop = contract(fund, "SHOP", "tenancy", "0", start=first, end=None, rent_unset_from=first)
    save(None, ContractChange(fund=fund, contract=shop, date=first, rent=Decimal(3100)))
    load(payment("3100", inn=TENANT_INN))
    assert booked() == [("receive", "SHOP", 3100)]


def test_coupons_redemptions_and_dividends(fund):
    bond = company.security("OFZ", "bond", isin="RU000A1038V6", face_value=Decimal(1000))
    share = company.security("AAA")
    for kind, amount in (("coupon", "35.4"), ("redemption", "1000")):
        save(None, BondEvent(security=bond, date=DAY, kind=kind, amount=Decimal(amount)))
    save(None, Dividend(security=share, record_date=DAY, amount=Decimal(2), currency="RUB", tax=Decimal(15)))
    for security in (bond, share):
        company.operation(fund, "opening_holding", security=security, quantity=Decimal(10))
    load(
        payment("354", "Купонный доход по RU000A101F94"),
        payment("354", "Купонный доход по RU000A1038V6", number="2"),
        payment("10000", "Погашение облигаций"),
        payment("17", "Дивиденды"),
    )
    assert booked() == [("coupon", "OFZ", 354), ("redemption", "OFZ", 10000), ("dividend", "AAA", 17)]
    assert with_remainder(BankPayment.objects.all()).get(remainder__gt=0).number == "1"


def test_units_and_fees(fund):
    company.operation(fund, "units_redeemed", DAY, quantity=Decimal(1), amount=Decimal(990))
    company.operation(fund, "fee_invoice", DAY, recipient="manager", amount=Decimal(70))
    upload = load(
        payment("5000", FOR_UNITS),
        payment("-990", "Денежная компенсация при погашении паев. Без налога (НДС)"),
        payment("-70", "Вознаграждение управляющей компании"),
        payment("300", "Оплата по договору с Закрытым паевым фондом"),
        payment("200", "Выплата при погашении паев другого фонда"),
    )
    assert booked() == [("subscription", "", 5000), ("redemption_paid", "", 990), ("fee_payment", "manager", 70)]
    assert "booked: 3; already in the books: 0; left for an accountant: 2" in notes(upload)


def test_a_transfer_is_booked_once_from_its_two_statements(fund):
    bank = company.counterparty("BANK")
    second = save(
        None, Account(fund=fund, code="B", kind="bank", counterparty=bank, currency="RUB", number=SECOND_NUMBER)
    )
    load(payment("700", own=SECOND_NUMBER, party_account=NUMBER), accounts=[SECOND_NUMBER])
    load(payment("-700", party_account=SECOND_NUMBER))
    transfer = Operation.objects.get(kind="transfer")
    assert (transfer.account.code, transfer.to_account, waiting(fund)) == ("RUB", second, 0)


def test_overlapping_statements_add_nothing_twice_and_equal_payments_both_count(fund):
    twice, later = payment("5000", FOR_UNITS), payment("100", FOR_UNITS, day=DAY + dt.timedelta(1))
    load(twice, twice)
    assert load(twice, twice).pk is None
    load(twice.replace("Номер=1", "Номер=001").replace("заявке", "заявке №"), twice, later)
    assert [amount for *_, amount in booked()] == [5000, 5000, 100]


def test_a_payment_that_was_typed_in_is_linked_to_the_right_payer(fund):
    contract(fund, "А-1")
    typed(fund, "receive", "1000", contract=contract(fund, "Б-1", inn=OTHER_INN))
    load(payment("1000", inn=TENANT_INN), payment("1000", inn=OTHER_INN, number="2"))
    assert (booked(), waiting(fund)) == ([("receive", "А-1", 1000)], 0)


def test_a_total_that_was_typed_in_stops_its_parts_from_being_booked(fund):
    typed(fund, "subscription", "300", DAY + dt.timedelta(1))
    load(payment("100", FOR_UNITS), payment("200", FOR_UNITS))
    for row in BankPayment.objects.all():
        services.confirm(None, row, proposed(fund)[0].key)
    assert (booked(), waiting(fund)) == ([], 0)


def test_payments_before_the_opening_balance_are_in_it(fund):
    load(payment("100", FOR_UNITS, day=company.DAY - dt.timedelta(1)), payment("200", FOR_UNITS, day=company.DAY))
    assert (booked(), waiting(fund)) == ([], 1)


def test_a_payment_is_split_by_hand_and_undone(fund):
    load(payment("1100"))
    row, debt = BankPayment.objects.get(), contract(fund, "А-1")
    services.assign(None, row, Decimal(1000), kind="receive", contract=debt)
    for fields, cause in (
        ({"amount": 101, "kind": "income"}, "at most 100"),
        ({"amount": 1, "kind": "expense"}, "direction"),
    ):
        with pytest.raises(Refusal, match=cause):
            services.assign(None, row, **fields)
    services.assign(None, row, Decimal(100), kind="income")
    with pytest.raises(Refusal, match="already accounted for"):
        services.set_aside(None, row, "recalled")
    services.undo(None, row, "wrong contract")
    assert (booked(), waiting(fund)) == ([], 1)


def test_reversing_the_operation_reopens_the_payment_for_a_person(fund):
    load(payment("5000", FOR_UNITS))
    journal.reverse(None, Operation.objects.get(kind="subscription"), "not a subscription")
    services.match_automatically(None, fund.pk)
    assert (booked(), waiting(fund)) == ([], 1)


def test_assigning_warns_of_an_operation_typed_in_since(fund):
    load(payment("-50"), payment("-50"))
    first, second = BankPayment.objects.all()
    expense = typed(fund, "expense", "50")
    with pytest.raises(Refusal, match="same amount and a near date"):
        services.assign(None, first, Decimal(50), kind="expense")
    services.link(None, first, expense)
    with pytest.raises(Refusal, match="other payments already stand for it"):
        services.link(None, second, expense)


def test_only_the_funds_accountants_account_for_its_payments(fund):
    load(payment("-50"))
    for user in (company.person("risk_manager"), company.person("accountant", funds=[company.fund("OTHER")])):
        with pytest.raises(Forbidden):
            services.set_aside(user, BankPayment.objects.get(), "no")
        with pytest.raises(Refusal):
            load(payment("-60"), user=user)


def test_an_exchange_is_assigned_from_the_account_that_receives(fund):
    dollars = save(
        None, Account(fund=fund, code="D", kind="bank", counterparty=company.counterparty("BANK"), currency="USD")
    )
    load(payment("700"))
    services.assign(None, BankPayment.objects.get(), Decimal(700), dollars, kind="exchange", to_amount=Decimal(10))
    made = Operation.objects.get(kind="exchange")
    assert (made.account, made.amount, made.to_account.code, made.to_amount) == (dollars, 10, "RUB", 700)


def test_more_payments_need_no_more_queries(fund, django_assert_max_num_queries):
    with django_assert_max_num_queries(80):
        load(*(payment(str(amount), FOR_UNITS) for amount in range(1, 101)))
    assert len(booked()) == 100


def test_assigning_is_all_or_nothing(fund):
    load(payment("-50"))
    assert_all_or_nothing(lambda: services.assign(None, BankPayment.objects.get(), Decimal(50), kind="expense"))


def test_a_kopeck_does_not_stop_a_match_and_a_later_coupon_is_named(fund):
    contract(fund, "BILL", amount="5000")
    bond = company.security("OFZ", "bond", isin="RU000A1038V6", face_value=Decimal(1000))
    for day, amount in ((company.DAY, "50"), (DAY + dt.timedelta(1), "35.4")):
        save(None, BondEvent(security=bond, date=day, kind="coupon", amount=Decimal(amount)))
    company.operation(fund, "opening_holding", security=bond, quantity=Decimal(10))
    load(payment("4999.99", inn=TENANT_INN), payment("354", "Купонный доход по RU000A1038V6", number="2"))
    assert booked() == [("receive", "BILL", Decimal("4999.99")), ("coupon", "OFZ", 354)]
    assert Operation.objects.get(kind="coupon").for_date == DAY + dt.timedelta(1)
