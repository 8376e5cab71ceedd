"""Old history is folded out of the inputs, and nothing that a NAV says depends on that."""

import datetime as dt
import os
import random
from collections import Counter
from decimal import Decimal

import pytest

from benchmarks.data.funds import mixed_fund, seed_universe
from benchmarks.data.market import CALENDAR, TODAY, seed_market
from funds.models import Account, BondEvent, Contract, ContractChange, CorporateAction, Dividend, Operation, Security
from funds.rules import presets
from navsite.facts.services import save
from tests import company
from valuation.engine.value import value
from valuation.nav import packing
from valuation.nav.approval import approve
from valuation.nav.calculation import calculate
from valuation.nav.gather import gather
from valuation.nav.gather.shelf import Shelf
from valuation.nav.models import Checkpoint
from valuation.nav.screens.bridge import explained
from valuation.risk.models import CreditEvent

pytestmark = pytest.mark.django_db

SINCE, HORIZON = dt.date(2024, 9, 2), dt.date(2025, 10, 1)


def old_fund(first_nav=TODAY):
    seed_market(SINCE)
    return mixed_fund("F", seed_universe(30, SINCE), SINCE, first_nav)


def same_either_way(fund, date=TODAY, rules=None):
    folded, whole = gather(fund, date, rules=rules), gather(fund, date, rules=rules, whole=True)
    assert folded.brought_forward
    assert not whole.brought_forward
    assert value(folded) == value(whole)
    return folded


def enter(fund, kind, date, **fields):
    """Unchecked, as a journal may stand between two corrections."""
    reference = f"X{Operation.objects.count()}"
    return Operation.objects.create(fund=fund, kind=kind, date=date, reference=reference, **fields)


def undo(operation, *, days_later=None):
    """Reverse it, and perhaps enter it again on another day."""
    fields = {name: getattr(operation, name) for name in ("account", "security", "contract", "amount", "quantity")}
    enter(operation.fund, operation.kind, operation.date, reverses=operation, **fields)
    if days_later is not None:
        enter(operation.fund, operation.kind, operation.date + dt.timedelta(days_later), **fields)


def upset(fund, draw):
    """One of the things that make an old journal untidy, often near the horizon."""
    day = HORIZON + dt.timedelta(draw.choice([draw.randint(-3, 3), draw.randint(-300, 80)]))
    account = Account.objects.get(code="RUB")
    share = draw.choice(Security.objects.filter(kind="share", currency="RUB").order_by("pk"))
    bond = draw.choice(Security.objects.filter(kind="bond").order_by("pk"))
    deposit = draw.choice(Contract.objects.filter(kind="deposit").order_by("pk"))
    receipts = Operation.current().filter(kind__in=["coupon", "dividend", "redemption", "receive", "units_issued"])
    receipt = draw.choice(receipts.order_by("pk"))

    def invoice():
        kind, paid = draw.choice([("receivable", "receive"), ("payable", "pay")])
        terms = {"counterparty": bond.issuer, "currency": "RUB", "amount": 1000, "purpose": "trade"}
        start, code = day - dt.timedelta(9), f"C{Contract.objects.count()}"
        contract = Contract.objects.create(fund=fund, code=code, kind=kind, start=start, end=day, **terms)
        paid_on = day + dt.timedelta(draw.choice([-2, 0, 1, 40]))
        enter(fund, paid, paid_on, account=account, contract=contract, amount=draw.choice([400, 1000, 1000, 1100]))

    def dividend():
        terms = {"amount": 1, "currency": "RUB", "ex_date": day - dt.timedelta(2), "declared_on": day + dt.timedelta(2)}
        Dividend.objects.get_or_create(security=share, record_date=day, defaults=terms)

    def event():
        party = draw.choice([bond.issuer, deposit.counterparty, account.counterparty])
        kind = "licence_revoked" if party.kind == "bank" else "restructuring"
        CreditEvent.objects.get_or_create(counterparty=party, date=day, kind=kind)

    def early_coupon():
        BondEvent.objects.get_or_create(security=bond, date=day, kind="coupon", defaults={"amount": 5})
        enter(fund, "coupon", day - dt.timedelta(2), account=account, security=bond, amount=100)

    split = {"kind": "split", "old_quantity": 1, "new_quantity": 2}
    trade = {"account": account, "security": share, "quantity": 5, "amount": 900, "settle_date": day + dt.timedelta(3)}
    draw.choice(
        [
            *(invoice, invoice, dividend, event, early_coupon),
            lambda: undo(receipt),
            lambda: undo(receipt, days_later=draw.choice([-3, 20, 200])),
            lambda: enter(fund, "buy", day, **trade),
            lambda: enter(fund, "receive", day, account=account, contract=deposit, amount=7),
            lambda: CorporateAction.objects.get_or_create(security=share, date=day, defaults=split),
            lambda: ContractChange.objects.get_or_create(fund=fund, contract=deposit, date=day, rate=Decimal(20)),
            lambda: Contract.objects.filter(pk=deposit.pk).update(rate=deposit.rate + 1),
            lambda: BondEvent.objects.filter(security=bond, kind="coupon").update(amount=Decimal(60)),
            lambda: Security.objects.filter(pk=share.pk).update(ineligible=True),
        ]
    )()


@pytest.mark.parametrize("seed", range(int(os.environ.get("FOLDING_SEEDS", 1))))
def test_the_folded_inputs_give_the_same_result_as_the_whole_journal(seed):
    """Each change also comes after a checkpoint has been stored, which must notice it. FOLDING_SEEDS=9 tries more."""
    fund, draw = old_fund(), random.Random(seed)
    for _ in range(3):
        same_either_way(fund)
        for _ in range(6):
            upset(fund, draw)
    for name in ("open-bond", "closed-real-estate", "pension-reserves"):
        same_either_way(fund, rules=presets.load(name))


def test_lots_late_deals_and_pledges_outlive_the_folding():
    fund, day = old_fund(), dt.date(2025, 9, 15)
    rules, account = presets.load("pension-reserves"), Account.objects.get(code="RUB")
    inputs = gather(fund, TODAY, rules=rules)
    priced = {row.security for row in value(inputs).lines if row.price} & inputs.brought_forward.holdings.keys()
    first, second, third = Security.objects.filter(code__in=priced).order_by("code")[:3]
    for count in range(9):
        enter(
            fund, "buy", day + dt.timedelta(count), account=account, security=first, quantity=Decimal("0.5"), amount=1
        )
    deal = {"account": account, "security": second, "quantity": 1, "amount": 1, "counterparty": account.counterparty}
    enter(fund, "buy", day, due_date=day, settle_date=dt.date(2025, 9, 30), **deal)
    enter(fund, "securities_pledged", day, security=third, quantity=1, derivative=company.security("FUT", "future"))
    folded = same_either_way(fund, rules=rules)
    assert folded.brought_forward.lots[first.code].count(Decimal("0.5")) == 9
    assert "derivative:FUT" in {row.key for row in value(folded).lines}
    assert any(row.due_date for row in same_either_way(fund, rules=presets.load("closed-real-estate")).operations)


def test_a_checkpoint_and_a_shelf_only_save_reading():
    fund = old_fund()
    shelf, days = Shelf(fund, TODAY), [dt.date(2025, 10, 30), dt.date(2025, 11, 5), dt.date(2025, 12, 5), TODAY]
    ContractChange.objects.create(fund=fund, contract=Contract.objects.earliest("end"), date=days[1], rate=1)
    in_a_run = [packing.encode(gather(fund, day, shelf=shelf)) for day in days]
    assert [packing.encode(gather(fund, day)) for day in days] == in_a_run
    assert Checkpoint.objects.all().delete()[0]
    inputs = gather(fund, TODAY)
    assert packing.encode(inputs) == in_a_run[-1]

    old = Counter(row.kind for row in inputs.operations if row.settles_on < HORIZON)
    assert old.total() < Operation.objects.filter(date__lt=HORIZON).count() / 6
    assert len(inputs.contracts) < Contract.objects.count()


def test_a_back_dated_entry_that_is_folded_still_has_its_cause_in_the_bridge():
    fund, chief = old_fund(first_nav=CALENDAR.shift(TODAY, -1)), company.person("chief_accountant")
    first = calculate(None, fund, fund.first_nav_date)
    approve(chief, first)

    def flows():
        steps = explained(chief, calculate(None, fund, TODAY))["steps"]
        return next(step.amount for step in steps if step.cause == "flows")

    before, account = flows(), Account.objects.get(code="RUB")
    save(None, Operation(fund=fund, reference="LATE", kind="opening_cash", date=SINCE, account=account, amount=500))
    assert flows() == before + 500
