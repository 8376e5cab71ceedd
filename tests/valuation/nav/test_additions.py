"""A new directory record or contract makes stale only the NAVs whose inputs it could enter."""

from decimal import Decimal

import pytest

from funds.models import BondEvent, Contract, Counterparty, Dividend, Security
from navsite.facts.models import changes_behind
from navsite.facts.services import remove, save
from tests import company
from tests.valuation.nav.closing import FRIDAY, MONDAY
from valuation.market.models import Quote
from valuation.nav import packing
from valuation.nav.gather import gather

pytestmark = pytest.mark.django_db


@pytest.fixture(params=["open-bond", "closed-real-estate", "money-market"])
def fund(request):
    return company.fund(preset=request.param)


def noted(fund, day=FRIDAY):
    return changes_behind(fund.pk)(day)


def deposit(fund, start):
    terms = {"currency": "RUB", "amount": Decimal(100), "rate": Decimal(5), "start": start, "end": start.replace(2022)}
    return save(None, Contract(fund=fund, code="D", kind="deposit", counterparty=bank(), **terms))


def coupon(bond):
    save(None, BondEvent(security=bond, date=FRIDAY, kind="coupon", amount=Decimal(40)))


def bank():
    return Counterparty.objects.get(code="BANK")


def test_what_is_not_noted_leaves_the_inputs_the_same_byte_for_byte(fund):
    before = noted(fund), packing.encode(gather(fund, FRIDAY))
    company.counterparty("NEW", spv_of=bank())
    bond = company.security("B", "bond", issuer=bank(), face_value=Decimal(1000))
    coupon(bond)
    save(None, Dividend(security=company.security("S"), record_date=FRIDAY, amount=Decimal(1), currency="RUB"))
    save(None, Quote(security=bond, date=MONDAY, venue="MOEX", close=Decimal(99)))
    deposit(fund, MONDAY)
    assert (noted(fund), packing.encode(gather(fund, FRIDAY))) == before


@pytest.mark.parametrize("fields", [{"kind": "state"}, {"group": "Группа"}, {"kind": "bank", "bik": "044525000"}])
def test_a_counterparty_that_a_nav_finds_without_a_reference_is_noted(fields):
    fund = company.fund()
    before = noted(fund)
    company.counterparty("NEW", **fields)
    assert noted(fund) == before + 1


def test_a_contract_counts_from_its_start_when_added_and_on_every_date_once_changed():
    fund = company.fund()
    before = noted(fund)
    contract = deposit(fund, MONDAY)
    assert (noted(fund), noted(fund, MONDAY)) == (before, before + 1)
    contract.rate += 1
    save(None, contract, "mistake")
    assert noted(fund) == before + 1


def test_changing_or_deleting_a_security_is_noted():
    fund, share = company.fund(), company.security("S")
    before = noted(fund)
    Security.objects.update(name="Акция")
    remove(None, share, "mistake")
    assert noted(fund) == before + 2


@pytest.mark.parametrize(
    "refer",
    [
        lambda fund, bond: company.operation(fund, "opening_holding", security=bond, quantity=Decimal(1)),
        lambda fund, bond: save(None, Quote(security=bond, date=FRIDAY, venue="MOEX", close=Decimal(99))),
        lambda fund, bond: company.security("NEXT", "bond", face_value=Decimal(1000), main_issue=bond),
    ],
)
def test_a_coupon_is_noted_once_something_refers_to_its_bond(refer):
    fund, bond = company.fund(), company.security("B", "bond", face_value=Decimal(1000))
    refer(fund, bond)
    before = noted(fund)
    coupon(bond)
    assert noted(fund) == before + 1
