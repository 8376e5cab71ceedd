import datetime as dt
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from funds import journal
from funds.ledger.balances import balances
from funds.models import Account, CorporateAction
from funds.statements.checks import checks, mismatches
from navsite.dates import days
from navsite.facts.services import save
from navsite.imports.services import import_files
from navsite.tables.sheets import Document
from tests import company
from tests.funds.statements.bank import DAY, balance, contract, load, numbered_fund, payment

pytestmark = pytest.mark.django_db
NEXT = DAY + dt.timedelta(1)


def table(name, text):
    import_files(None, [Document(f"{name}.csv", text.encode())])


def differences(fund, day=DAY):
    return [(str(check.subject), check.difference) for check in mismatches([fund.pk], day).get(fund.pk, ())]


def test_the_closing_balance_is_compared_on_its_own_date():
    fund = numbered_fund()
    load(balance("999950"), payment("-50"), balance("7", first=dt.date(2021, 9, 1), last=dt.date(2021, 9, 1)))
    assert differences(fund) == differences(fund, NEXT) == [("RUB", -50)]
    assert differences(fund, DAY - dt.timedelta(1)) == []
    company.operation(fund, "expense", DAY, account="RUB", amount=Decimal(50))
    company.operation(fund, "expense", NEXT, account="RUB", amount=Decimal(1))
    assert differences(fund, NEXT) == []


def test_the_checks_reckon_cash_as_the_ledger_does():
    fund, later = company.fund(), {"settle_date": NEXT, "account": "RUB"}
    common = {"fund": fund, "kind": "bank", "counterparty": company.counterparty("BANK")}
    second, dollars = (
        save(None, Account(code=code, currency=unit, **common)) for code, unit in (("B", "RUB"), ("D", "USD"))
    )
    company.operation(fund, "transfer", DAY, to_account=second, amount=Decimal(100), **later)
    company.operation(fund, "exchange", DAY, to_account=dollars, amount=Decimal(700), to_amount=Decimal(10), **later)
    company.operation(
        fund, "buy", DAY, security=company.security("AAA"), quantity=Decimal(1), amount=Decimal(5), **later
    )
    journal.reverse(None, company.operation(fund, "income", DAY, account="RUB", amount=Decimal(9)), "a mistake")
    for day in days(DAY, NEXT):
        table(
            "account_balances",
            "fund,account,date,closing\n" + "".join(f"F,{code},{day},0\n" for code in ("RUB", "B", "D")),
        )
        found = {check.subject.code: check.books for check in checks([fund.pk], day) if check.books}
        assert found == balances(journal.entries(fund.pk), day).cash


def test_a_custody_statement_is_the_whole_of_what_is_held():
    fund = company.fund()
    split, absent, pledged, _strange = map(company.security, ("SPLIT", "ABSENT", "PLEDGED", "STRANGE"))
    for security in (split, absent, pledged):
        company.operation(fund, "opening_holding", security=security, quantity=Decimal(10))
    save(
        None, CorporateAction(security=split, date=DAY, kind="split", old_quantity=Decimal(1), new_quantity=Decimal(5))
    )
    contract(fund, "R", "repo", end=NEXT, security=pledged, quantity=Decimal(4), rate=Decimal(5))
    future = company.security("FUT", kind="future")
    for kind, quantity in (("securities_pledged", 3), ("securities_released", 1)):
        company.operation(fund, kind, security=pledged, derivative=future, quantity=Decimal(quantity))
    rows = ["SPLIT,30,main", "SPLIT,20,trading", "PLEDGED,4,", "STRANGE,3,"]
    table("custody_balances", "fund,date,security,quantity,section\n" + "".join(f"F,{DAY},{row}\n" for row in rows))
    assert differences(fund) == [("ABSENT", -10), ("STRANGE", 3)]


def test_units_are_compared_with_the_register():
    fund = company.fund()
    table("register_balances", f"fund,date,units\nF,{DAY},1000.00001\nF,{NEXT},1000\n")
    assert (differences(fund), differences(fund, NEXT)) == ([("None", Decimal("0.00001"))], [])


def test_more_funds_need_no_more_queries():
    share, counts, ids = company.security("AAA"), [], []
    for code in "ABC":
        ids.append(company.fund(code).pk)
        table("register_balances", f"fund,date,units\n{code},{DAY},1\n")
        table("account_balances", f"fund,account,date,closing\n{code},RUB,{DAY},1\n")
        table("custody_balances", f"fund,date,security,quantity\n{code},{DAY},{share.code},1\n")
        with CaptureQueriesContext(connection) as queries:
            assert [len([str(check) for check in found]) for found in mismatches(ids, DAY).values()] == [3] * len(ids)
        counts.append(len(queries))
    assert counts[0] == counts[2]
