"""What goes wrong in one fund does not stop a job over the others."""

import datetime as dt
import io
from decimal import Decimal, InvalidOperation

import pytest
from django.core.exceptions import ValidationError

from funds.models import Contract
from funds.models.contracts import ContractChange
from navsite.facts.services import save
from navsite.jobs import running
from navsite.jobs.models import Job
from tests import company
from tests.valuation.nav.closing import THURSDAY, Office
from valuation.desk import rounds
from valuation.nav import approval, jobs, package, replay
from valuation.nav.models import Recalculation

pytestmark = pytest.mark.django_db

LAST_DAY = dt.date(2199, 12, 31)


def tenancy(fund, **terms):
    terms = {"currency": "RUB", "amount": Decimal(100_000), "start": dt.date(2021, 9, 1)} | terms
    terms = {"kind": "tenancy", "period_months": 1} | terms
    return Contract(fund=fund, code="LET", counterparty=company.counterparty("TENANT"), **terms)


def ran(kind, **arguments):
    job = kind.start(None, **arguments)
    running.run(job.pk)
    return Job.objects.get(pk=job.pk)


def failing_in_a(monkeypatch, module, name, fund_of):
    sound = getattr(module, name)
    monkeypatch.setattr(
        module, name, lambda *given, **more: 1 / 0 if fund_of(*given).code == "A" else sound(*given, **more)
    )


def test_absurd_indexation_is_refused_on_entry_and_by_a_change_of_terms():
    fund = company.fund()
    with pytest.raises(ValidationError, match="100,000 times"):
        save(None, tenancy(fund, indexation=Decimal(100), end=LAST_DAY))
    with pytest.raises(ValidationError, match="100,000 times"):
        save(None, tenancy(fund, indexation=Decimal(10), start=dt.date(1900, 1, 1)))
    let = save(None, tenancy(fund, indexation=Decimal(10), end=dt.date(2120, 8, 31)))
    with pytest.raises(ValidationError, match="100,000 times"):
        save(None, ContractChange(fund=fund, contract=let, date=THURSDAY, end=LAST_DAY))


@pytest.mark.parametrize("cause", ["stored terms", "a fault"])
def test_the_nightly_check_reaches_the_next_fund(monkeypatch, contained_faults, cause):
    first, second = (Office(company.fund(code, "closed-real-estate", kind="closed")) for code in "AB")
    for office in (first, second):
        office.close(THURSDAY)
    second.book("expense", THURSDAY, 50_000)
    if cause == "stored terms":
        tenancy(first.fund, kind="lease", indexation=Decimal(100), end=LAST_DAY).save()
    else:
        failing_in_a(monkeypatch, jobs, "notice", lambda user, fund: fund)
    job = ran(jobs.nightly_watch)
    assert Recalculation.objects.filter(fund=second.fund).exists()
    if cause == "stored terms":
        assert job.state == "done"
        assert {type(error) for error in contained_faults} == {InvalidOperation}
    else:
        assert job.error.splitlines() == [
            "Funds done: 1 of 2. These failed:",
            "Фонд A: an internal error. The server's log has the cause.",
        ]
        assert len(contained_faults) == 1
    contained_faults.clear()


def test_monitoring_and_approval_reach_the_next_fund(monkeypatch, contained_faults):
    first, second = Office(company.fund("A")), Office(company.fund("B"))
    failing_in_a(monkeypatch, rounds, "monitor", lambda fund, day: fund)
    assert "1 of 2. These failed:\nФонд A" in ran(rounds.monitoring, date=THURSDAY).error

    failing_in_a(monkeypatch, approval, "approve", lambda chief, draft, *more: draft.fund)
    drafts = [office.calculate(THURSDAY) for office in (first, second)]
    approved, [refusal] = approval.approve_all(first.chief, [draft.fingerprint for draft in drafts])
    assert ([nav.fund.code for nav in approved], str(refusal)[:7]) == (["B"], "Фонд A:")
    assert len(contained_faults) == 2
    contained_faults.clear()


def test_a_fault_in_a_replay_is_not_taken_for_a_later_correction(monkeypatch, contained_faults):
    nav = Office().close(THURSDAY)
    monkeypatch.setattr(replay, "ENGINE_VERSION", replay.ENGINE_VERSION + 1)
    monkeypatch.setattr("valuation.engine.totals._average", lambda *given: 1 / 0)
    checked = package.check_package(io.BytesIO(package.pack(nav)))
    assert ("The program failed" in str(checked.faults[0]), checked.corrections) == (True, [])
    assert isinstance(contained_faults.pop(), ZeroDivisionError)
