"""What passes between a pension fund's portfolios, through the stored books."""

import datetime as dt
from decimal import Decimal

import pytest
from django.urls import reverse

from funds import journal
from funds.models import Fund, Operation, Security
from navsite.text import Refusal
from tests import company
from tests.navsite.imports.loading import errors, load
from tests.valuation.nav.closing import FRIDAY, THURSDAY
from valuation.desk import judgements
from valuation.nav.bridge import Factor, Span, bridge
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav
from valuation.risk.models import Judgement
from valuation.risk.models.decided import Minutes

pytestmark = pytest.mark.django_db

HEAD = "fund,id,date,kind,account,security,quantity,amount,portfolio\n"
HANDING = "P,9,2021-10-01,securities_handed_over,,B,150,,U\n"


@pytest.fixture(autouse=True)
def books():
    """P bought 100 bonds at 950 with 10 each of costs, and later 100 at 1000."""
    load(
        funds="""
            code,name,kind,ruleset,formed_on,first_nav_date,parent
            P,НПФ,pension,pension-reserves,2021-01-11,2021-09-30,
            U,УК,pension,pension-reserves,2021-01-11,2021-09-30,P
            V,Вторая УК,pension,pension-reserves,2021-01-11,2021-09-30,P
            X,Другой НПФ,pension,pension-reserves,2021-01-11,2021-09-30,""",
        counterparties="code,name,kind\nBANK,Банк,bank\nCO,Завод,company",
        accounts="fund,code,kind,counterparty,currency\nP,RUB,bank,BANK,RUB\nU,RUB,bank,BANK,RUB",
        securities="code,name,kind,issuer,currency,face_value,issue_date\nB,Облигация,bond,CO,RUB,1000,2021-01-11",
        bond_events="security,date,kind,amount\nB,2023-01-11,coupon,160\nB,2023-01-11,redemption,1000",
        operations=f"""{HEAD}P,1,2021-01-11,opening_cash,RUB,,,1000000,
P,2,2021-03-01,buy,RUB,B,100,95000,
P,3,2021-03-01,purchase_costs,RUB,B,,1000,
P,4,2021-06-01,buy,RUB,B,100,100000,""",
    )


def fund(code):
    return Fund.objects.get(code=code)


def received(code):
    rows = journal.entries(fund(code).pk, kind="securities_taken_over")
    return sorted((str(row.acquired_on), row.quantity, row.amount) for row in rows)


def hold_to_maturity():

    author, words = company.person("risk_manager"), {"grounds": "Да", "reasoning": "Да", "sources": "Да"}
    draft = Judgement(
        kind="held_to_maturity", fund=fund("P"), security=Security.objects.get(), starts_on=THURSDAY, **words
    )
    submitted = judgements.submit(author, judgements.save_draft(author, draft))
    judgements.approve(company.person("investment_committee"), submitted, minutes=Minutes("1", THURSDAY))


def test_bonds_handed_over_in_the_browser_keep_their_lots_and_the_total(as_role):
    hold_to_maturity()
    before = calculate(None, fund("P"), FRIDAY).nav
    form = {"fund": fund("P").pk, "reference": "9", "date": "01.10.2021", "kind": "securities_handed_over"}
    form |= {"security": Security.objects.get().pk, "quantity": "150", "portfolio": fund("U").pk}
    assert as_role("accountant").post(reverse("operations:create"), form).status_code == 302
    assert received("U") == [("2021-03-01", 100, 96000), ("2021-06-01", 50, 50000)]
    assert abs(calculate(None, fund("P"), FRIDAY).nav - before) <= Decimal("0.01")  # each part of a lot is rounded

    first, second = (Nav.objects.get(fund=fund("P"), date=day) for day in (THURSDAY, FRIDAY))
    steps = {step.cause: step for step in bridge(Span(first.inputs, first.result, second.inputs, second.result))}
    assert abs(steps[Factor.PRICES].amount) < 1000  # of some 150,000 that left


def test_one_file_may_hand_them_over_pass_them_on_and_sell_them():
    more = "U,1,2021-10-01,securities_handed_over,,B,120,,V\nU,2,2021-10-04,sell,RUB,B,30,30000,"
    load(operations=f"{HEAD}{more}\n{HANDING}")
    assert received("V") == [("2021-03-01", 100, 96000), ("2021-06-01", 20, 20000)]
    load(operations=f"{HEAD}{HANDING}")
    assert Operation.objects.filter(kind="securities_taken_over").count() == 4


def test_the_receiver_s_lots_follow_a_late_entry_and_a_reversal():
    load(operations=HEAD + HANDING)
    load(operations=f"{HEAD}P,5,2021-07-01,sell,RUB,B,40,40000,")
    assert received("U") == [("2021-03-01", 60, 57600), ("2021-06-01", 90, 90000)]
    with pytest.raises(Refusal):
        journal.reverse(None, Operation.current().filter(fund=fund("U")).first(), "Ошибка")
    handing = Operation.objects.get(kind="securities_handed_over")
    sale = company.operation(
        fund("U"), "sell", dt.date(2021, 10, 4), account="RUB", security=handing.security, quantity=1, amount=1000
    )
    with pytest.raises(Refusal, match="U"):
        journal.reverse(None, handing, "Ошибка")
    assert len(received("U")) == 2
    journal.reverse(None, sale, "Ошибка")
    journal.reverse(None, handing, "Ошибка")
    assert received("U") == []


@pytest.mark.parametrize(
    "row",
    [
        "P,9,2021-10-01,securities_handed_over,,B,201,,U",
        "P,9,2021-10-01,securities_handed_over,,B,1,,X",
        "P,9,2021-10-01,securities_handed_over,,B,1,,P",
        "P,9,2021-10-01,securities_handed_over,,B,1,,",
        "U,9,2021-10-01,securities_taken_over,,B,1,,P",
    ],
)
def test_what_cannot_be_handed_over_is_refused_whole(row):
    assert len(errors(operations=HEAD + row)) == 1
    assert Operation.objects.count() == 4


def test_the_receiver_s_lots_follow_a_split_that_is_entered_later():
    load(
        securities="code,name,kind,issuer,currency\nS,Акция,share,CO,RUB",
        operations=f"{HEAD}P,8,2021-03-01,buy,RUB,S,100,50000,\nP,9,2021-10-01,securities_handed_over,,S,100,,U",
    )
    load(corporate_actions="security,date,kind,old_quantity,new_quantity\nS,2021-07-01,split,1,2")
    assert received("U") == [("2021-03-01", 100, 25000)]


def test_a_portfolio_s_warning_reaches_the_total():
    hold_to_maturity()
    load(operations=f"{HEAD}U,1,2021-09-30,coupon,RUB,B,,500,")
    warnings = {row.key: row.reason for row in calculate(None, fund("P"), THURSDAY).result.warnings}
    assert "income.unclaimed" in [reason.code for reason in warnings["portfolio:U"].flattened()]


def test_money_on_its_way_is_in_the_stored_total():
    hold_to_maturity()
    before = calculate(None, fund("P"), FRIDAY).nav
    load(operations=f"{HEAD}P,9,2021-10-01,portfolio_out,RUB,,,5000,\nU,9,2021-10-04,portfolio_in,RUB,,,5000,")
    nav = calculate(None, fund("P"), FRIDAY)
    assert (nav.nav, nav.lines.get(key="transit:P/9").value) == (before, 5000)
