"""A trade that is settled late, from its form to the NAV."""

import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from funds.models import Operation
from funds.postponing import postpone
from navsite.facts.services import save
from navsite.text import Refusal
from tests import company
from tests.company import DAY
from valuation.engine.contracts.expected import expected_payments
from valuation.engine.value import value
from valuation.market.models import Quote
from valuation.nav.deviations import values
from valuation.nav.gather import gather
from valuation.risk.models import CreditEvent

pytestmark = pytest.mark.django_db
FORMED, AGREED = dt.date(2021, 1, 11), dt.date(2021, 9, 21)


def purchase(fund, **fields):
    terms = {"security": company.security("S"), "account": "RUB", "quantity": 10, "amount": 700} | fields
    return company.operation(fund, "buy", dt.date(2021, 9, 20), **{"settle_date": AGREED} | terms)


def test_a_postponed_purchase_stays_a_claim_on_its_counterparty(as_role):
    fund, seller = company.fund(formed_on=FORMED, preset="closed-real-estate"), company.counterparty("SELLER")
    trade = purchase(fund)
    save(None, Quote(security=trade.security, date=DAY, venue="MOEX", trades=10, volume=1, value=10**6, close=100))
    save(None, CreditEvent(counterparty=seller, date=DAY, kind="bankruptcy"))
    typed = {"settle_date": "28.09.2021", "counterparty": seller.pk, "reason": "Продавец не поставил бумаги"}
    assert as_role("accountant").post(reverse("operations:postpone", args=[trade.pk]), typed).status_code == 302
    late = postpone(None, Operation.current().get(kind="buy"), dt.date(2021, 10, 15), seller, "Again")

    assert (late.reference, late.due_date) == (f"{trade.reference}/3", AGREED)
    inputs = gather(fund, DAY)
    [line] = [row for row in value(inputs).lines if row.security]
    assert (line.key, line.value, line.impairment) == (f"trade:{trade.reference}", 0, 300)
    [payment] = expected_payments(inputs, late.settle_date).payments
    assert (payment.key, payment.counterparty, payment.days_late, payment.overdue) == (line.key, "SELLER", 9, True)


def test_postponing_is_no_error_in_a_nav_made_before_the_trade_was_due():
    fund, seller = company.fund(formed_on=FORMED, preset="closed-real-estate"), company.counterparty("SELLER")
    trade = purchase(fund, settle_date=dt.date(2021, 10, 4))
    save(None, Quote(security=trade.security, date=DAY, venue="MOEX", trades=10, volume=1, value=10**6, close=100))
    before = values(value(gather(fund, DAY)))
    postpone(None, trade, dt.date(2021, 10, 15), seller, "Late")
    assert before[f"trade:{trade.reference}"] == 300
    assert values(value(gather(fund, DAY))) == before


def test_a_postponement_that_cannot_stand_leaves_the_journal_as_it_was():
    fund, seller = company.fund(formed_on=FORMED), company.counterparty("SELLER")
    trade = purchase(fund)
    company.operation(fund, "sell", security=trade.security, account="RUB", quantity=10, amount=1)
    before = Operation.objects.count()
    for day, cause in ((AGREED, "must be after 21.09.2021"), (dt.date(2021, 10, 1), "10 too many")):
        with pytest.raises(Refusal, match=cause):
            postpone(None, trade, day, seller, "Late")
    postpone(None, trade, DAY, seller, "Late")
    with pytest.raises(Refusal, match="already reversed"):
        postpone(None, trade, DAY, seller, "Twice")
    assert Operation.objects.count() == before + 2


def test_a_missed_date_needs_its_counterparty_and_comes_before_settlement():
    with pytest.raises(ValidationError) as error:
        purchase(company.fund(formed_on=FORMED), due_date=AGREED)
    assert set(error.value.message_dict) == {"counterparty", "due_date"}
