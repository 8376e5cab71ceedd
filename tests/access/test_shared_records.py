"""The refusal of a record that all funds share says nothing of a fund that its user does not have."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from funds.models import Account, BondEvent, CorporateAction
from navsite.facts.services import remove, save
from navsite.imports.models import Upload
from navsite.imports.services import import_files, upload_files
from navsite.tables.problems import BadInput
from navsite.text import Refusal
from tests import company
from tests.access.planting import finish
from tests.funds.statements import bank
from tests.funds.statements.brokers import reports
from tests.navsite.imports.loading import documents, errors

pytestmark = pytest.mark.django_db

ACTED, SOLD = dt.date(2021, 10, 4), dt.date(2021, 10, 6)
CONCEALED = "This contradicts the books of a fund."
CONSOLIDATION = "security,date,kind,old_quantity,new_quantity\nS,2021-10-04,consolidation,10,1"


@pytest.fixture
def theirs():
    return company.fund("SECRET")


@pytest.fixture
def outsider():
    return company.person("accountant", [company.fund("OURS")])


def sell(fund, security, held=777):
    company.operation(fund, "opening_holding", security=security, quantity=Decimal(held))
    company.operation(fund, "sell", SOLD, security=security, quantity=Decimal(777), amount=Decimal(1), account="RUB")
    return security


def refusal(work):
    with pytest.raises(Refusal) as caught:
        work()
    return str(caught.value)


def assert_told_only_to_its_own(work, outsider, theirs):
    assert refusal(lambda: work(outsider)).startswith(CONCEALED)
    assert "SECRET would sell more" in refusal(lambda: work(company.person("accountant", [theirs])))


def test_a_corporate_action(outsider, theirs):
    terms = {"security": sell(theirs, company.security("S")), "date": ACTED, "kind": "consolidation"}
    assert_told_only_to_its_own(
        lambda user: save(user, CorporateAction(old_quantity=10, new_quantity=1, **terms)), outsider, theirs
    )
    assert CONCEALED in errors(outsider, corporate_actions=CONSOLIDATION)[0]
    assert "SECRET" in errors(corporate_actions=CONSOLIDATION)[0]
    with pytest.raises(BadInput, match=CONCEALED):
        import_files(None, documents(corporate_actions=CONSOLIDATION), in_public=True)


def test_the_removal_of_a_split(outsider, theirs):
    share = company.security("S")
    save(None, CorporateAction(security=share, date=ACTED, kind="split", old_quantity=1, new_quantity=7))
    sell(theirs, share, held=111)
    assert_told_only_to_its_own(lambda user: remove(user, CorporateAction.objects.get(), "why"), outsider, theirs)


def test_a_redemption(outsider, theirs):
    bond = sell(theirs, company.security("B", "bond", face_value=Decimal(1000)))
    terms = {"security": bond, "date": ACTED, "kind": "redemption", "amount": Decimal(1000)}
    assert_told_only_to_its_own(lambda user: save(user, BondEvent(**terms)), outsider, theirs)


def test_deleting_what_another_fund_uses(outsider, theirs):
    share = sell(theirs, company.security("S"))
    assert refusal(lambda: remove(outsider, share, "why")) == "It cannot be deleted while other records refer to it."
    assert "Operations" in refusal(lambda: remove(None, share, "why"))


def test_a_bank_statement_of_another_funds_account(outsider, theirs):
    Account.objects.filter(fund=theirs).update(number=bank.NUMBER)
    with pytest.raises(BadInput, match="not assigned to you") as caught:
        bank.load(bank.balance("1"), bank.payment("7"), user=outsider)
    assert "SECRET" not in str(caught.value)


def test_a_brokers_report_of_another_funds_account(outsider):
    reports.broker_fund("SECRET")
    file = SimpleUploadedFile("report.xls", reports.vtb(reports.Story()))
    finish(upload_files(outsider, [file]))
    said = str(Upload.objects.get().report)
    assert ("not assigned to you" in said, "SECRET" in said, "B-RUB" in said) == (True, False, False)
