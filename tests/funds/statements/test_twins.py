import datetime as dt
from decimal import Decimal

import pytest
from django.urls import reverse

from funds import journal
from funds.models import Account, Operation
from funds.statements.twins import AlreadyBooked, enter
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests.funds.statements.bank import DAY, load, numbered_fund, payment, statement

pytestmark = pytest.mark.django_db

FOR_UNITS = "Оплата инвестиционных паёв"


@pytest.fixture
def account():
    """Its statement has booked 500 in."""
    fund = numbered_fund()
    load(payment("500", FOR_UNITS))
    return Account.objects.get(fund=fund)


def typed(account, kind="income", amount=500, later=0):
    date = DAY + dt.timedelta(later)
    number = f"{kind}-{amount}-{later}"
    return Operation(fund=account.fund, account=account, reference=number, kind=kind, date=date, amount=Decimal(amount))


def test_the_form_stops_a_payment_that_is_booked_until_it_is_called_another(account, as_role):
    client, address = as_role("accountant"), reverse("operations:create")
    sent = {"fund": account.fund_id, "account": account.pk, "reference": "7", "date": DAY, "kind": "subscription"}
    assert 'type="checkbox" name="separate"' not in client.get(address).text
    asked = client.post(address, sent | {"amount": "500"}).text
    assert "уже проведено 500,00 за 15.10.2021" in asked
    assert 'type="checkbox" name="separate"' in asked
    assert not Operation.objects.filter(reference="7").exists()
    client.post(address, sent | {"amount": "500", "separate": "on"})
    assert Operation.objects.filter(kind="subscription").count() == 2


def test_only_the_same_direction_and_amount_within_five_days_is_in_doubt(account):
    for later in (-5, 5):
        with pytest.raises(AlreadyBooked):
            enter(None, typed(account, later=later))
    for other in (typed(account, later=6), typed(account, amount=501), typed(account, "expense")):
        assert enter(None, other).pk
    journal.reverse(None, Operation.objects.get(kind="subscription"), "mistake")
    assert enter(None, typed(account)).pk


def table(*numbers):
    rows = "".join(f"F,{number},{DAY},subscription,RUB,500\n" for number in numbers)
    return Document("operations.csv", f"fund,id,date,kind,account,amount\n{rows}".encode())


def test_a_table_is_warned_of_once_for_each_booked_payment(account):
    [warning] = import_files(None, [table("T1", "T2")]).report["notes"]
    assert warning.startswith("Operation T1 may repeat")


def test_no_warning_if_a_statement_in_the_same_upload_stands_for_the_operation(account):
    second = Document("statement.txt", statement(payment("500", FOR_UNITS, number="2")))
    assert import_files(None, [table("T1"), second]).report["notes"] == []
