import datetime as dt
from decimal import Decimal

import pytest

from funds import journal
from funds.ledger.balances import balances
from funds.models import Operation
from funds.sums import balances_on, holdings_on
from navsite.text import Refusal
from tests import company
from tests.navsite.imports.loading import load

pytestmark = pytest.mark.django_db


def october(day):
    return dt.date(2021, 10, day)


@pytest.fixture
def fund():
    """A plain share, one that splits, one that turns into another, a bond that matures, and money on its way."""
    fund = company.fund()
    for code in ("PLAIN", "SPLIT", "OLD", "NEW"):
        company.security(code)
    company.security("BOND", "bond", face_value=Decimal(1000))
    load(
        accounts="fund,code,kind,counterparty,currency\nF,B,bank,BANK,RUB\nF,USD,bank,BANK,USD\n",
        bond_events="security,date,kind,amount\nBOND,2021-10-06,redemption,1000\n",
        corporate_actions="""
            security,date,kind,old_quantity,new_quantity,new_security
            SPLIT,2021-10-04,split,1,3,
            OLD,2021-10-05,conversion,2,1,NEW
        """,
        operations="""
            fund,id,date,kind,account,security,quantity,amount,settle_date,to_account,to_amount
            F,1,2021-10-01,buy,RUB,PLAIN,10.5,100,2021-10-03,,
            F,2,2021-10-02,sell,RUB,PLAIN,10.5,110,2021-10-07,,
            F,3,2021-10-01,buy,RUB,SPLIT,10,200,,,
            F,4,2021-10-05,sell,RUB,SPLIT,25,300,,,
            F,5,2021-10-01,buy,RUB,OLD,10,400,,,
            F,6,2021-10-06,sell,RUB,NEW,2,50,,,
            F,7,2021-10-01,buy,RUB,BOND,7,7000,,,
            F,8,2021-10-02,transfer,RUB,,,500,2021-10-04,B,
            F,9,2021-10-03,transfer,RUB,,,60,,B,
            F,10,2021-10-03,exchange,RUB,,,730,2021-10-05,USD,10
            F,11,2021-10-04,units_redeemed,,,1.25,1250,,,
            F,mistake,2021-10-01,buy,RUB,PLAIN,99,999,,,
        """,
    )
    journal.reverse(None, Operation.objects.get(reference="mistake"), "mistake")
    return fund


def test_the_sums_are_what_the_ledger_makes_of_every_operation(fund):
    for day in map(october, range(1, 9)):
        assert balances_on(fund.pk, day) == balances(journal.entries(fund.pk), day)
        assert holdings_on(fund.pk, day) == journal.holdings(fund.pk).on(day)
    assert holdings_on(fund.pk, october(6)) == {"NEW": 3, "PLAIN": Decimal("10.5"), "SPLIT": 5}


@pytest.mark.parametrize(("code", "day"), [("BOND", 7), ("OLD", 5), ("PLAIN", 2)])
def test_what_has_matured_was_converted_or_has_not_settled_cannot_be_sold(fund, code, day):
    security = Operation.objects.filter(security__code=code).first().security
    with pytest.raises(Refusal, match=rf"more {code} than it holds: 1 too many on 0{day}\.10"):
        company.operation(fund, "sell", october(day), account="RUB", security=security, quantity=1, amount=1)
