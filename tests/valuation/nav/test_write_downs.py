import pytest
from django.urls import reverse

from navsite.facts.services import save
from navsite.people.models import AuditEntry, Event
from navsite.text import Refusal
from tests import company
from tests.navsite.api.conftest import Api
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, TUESDAY, Office
from valuation.desk.models.monitoring import Task, TaskState
from valuation.desk.monitoring import monitor
from valuation.desk.watch.alerts import TaskKind
from valuation.nav import write_downs
from valuation.nav.approval import approve
from valuation.nav.corrections import correct, propose
from valuation.nav.jobs import start_approval
from valuation.nav.models import NavState
from valuation.nav.recalculation import notice
from valuation.risk.models import CreditEvent

pytestmark = pytest.mark.django_db


@pytest.fixture
def office():
    made = Office()
    made.close(THURSDAY)
    return made


def liquidate(day=FRIDAY):
    return save(None, CreditEvent(counterparty=company.counterparty("BANK"), date=day, kind="liquidation"))


def ticks_logged():
    return list(AuditEntry.objects.filter(event=Event.WRITE_DOWN_TICKED).values_list("subject_id", flat=True))


def test_it_is_on_the_board_and_approval_takes_a_tick_beside_it(office, client):
    liquidate()
    monday, friday = office.calculate(MONDAY), office.nav(FRIDAY)
    assert (friday.write_down_count, monday.write_down_count) == (1, 0)
    client.force_login(office.chief)
    assert "Списания на 01.10.2021: 1" in client.get(reverse("board"), {"date": "04.10.2021"}).text
    assert "списано 1\u00a0000\u00a0000,00" in client.get(friday.get_absolute_url()).text

    [tick] = write_downs.ticks(write_downs.of_nav(friday))
    form = {"date": "04.10.2021", "seen": f"{friday.fingerprint} {monday.fingerprint}"}
    refused = client.post(reverse("navs:approve-all"), form)
    assert "поставьте отметку" in refused.text
    assert f'name="ticked" value="{tick}">' in refused.text
    assert (office.nav(FRIDAY).state, ticks_logged()) == (NavState.DRAFT, [])
    client.post(reverse("navs:approve", args=[monday.pk]), form | {"ticked": tick})
    assert (office.nav(MONDAY).state, ticks_logged()) == (NavState.APPROVED, [friday.pk])


def test_the_api_lists_the_ticks_and_takes_them(office):
    liquidate()
    api, path = Api(office.chief), f"navs/{office.calculate(FRIDAY).pk}/"
    nav = api.get(path).json()
    assert nav["warnings"][0]["trace"][0]["figures"]["lines"] == ["account:RUB"]
    assert api.send(f"{path}approve/", {"seen": nav["fingerprint"]}).status_code == 422
    ticked = {"seen": nav["fingerprint"], "ticked": nav["write_downs"][0]["tick"]}
    assert api.send(f"{path}approve/", ticked).status_code == 200


def test_a_tick_holds_only_for_the_figures_that_were_ticked(office):
    liquidate()
    ticked = write_downs.ticks(write_downs.of_nav(office.calculate(FRIDAY)))
    office.book("income", FRIDAY, 500)
    with pytest.raises(Refusal, match="1\u00a0000\u00a0500"):
        approve(office.chief, office.calculate(FRIDAY), ticked=ticked)


def test_ticks_reach_the_job_that_approves_many(office, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr("valuation.nav.jobs.APPROVED_AT_ONCE", 0)
    liquidate()
    draft = office.calculate(FRIDAY)
    with django_capture_on_commit_callbacks(execute=True):
        start_approval(office.chief, [draft.fingerprint], write_downs.ticks(write_downs.of_nav(draft)))
    assert ticks_logged() == [draft.pk]


def test_a_blocked_day_does_not_swallow_it(office):
    liquidate()
    share = company.security("X", currency="USD")
    company.operation(office.fund, "opening_holding", FRIDAY, security=share, quantity=1)
    company.operation(office.fund, "sell", MONDAY, security=share, quantity=1, amount=0, account="RUB")
    office.calculate(TUESDAY)
    assert office.nav(FRIDAY).state is NavState.BLOCKED
    assert [office.nav(day).write_down_count for day in (MONDAY, TUESDAY)] == [1, 0]


def test_the_risk_manager_s_task_outlasts_monitoring_and_follows_the_nav(office, client):
    event = liquidate()
    draft = office.calculate(FRIDAY)
    monitor(office.fund, MONDAY)
    task = Task.objects.get(kind=TaskKind.WRITE_DOWN)
    assert (task.state, task.counterparty.code, task.found_on) == (TaskState.OPEN, "BANK", FRIDAY)
    client.force_login(company.person("risk_manager"))
    assert task.get_absolute_url() in client.get(reverse("risk-desk")).text
    assert draft.get_absolute_url() in client.get(task.get_absolute_url()).text

    event.delete()
    office.calculate(FRIDAY)
    assert Task.objects.get(pk=task.pk).state is TaskState.LAPSED


def test_a_correction_that_brings_one_takes_a_tick(office, client, django_capture_on_commit_callbacks):
    office.close(MONDAY)
    liquidate()
    found = propose(office.accountant, notice(None, office.fund), "Ликвидация внесена поздно")
    with pytest.raises(Refusal, match=r"01\.10\.2021"):
        correct(office.chief, found)
    [tick] = write_downs.ticks(write_downs.of_correction(found))
    client.force_login(office.chief)
    assert "Затронутые строки" in client.get(found.get_absolute_url()).text
    url = reverse("recalculations:correct", args=[found.pk])
    assert tick in client.get(url).text
    with django_capture_on_commit_callbacks(execute=True):
        client.post(url, {"seen": found.fingerprint, "ticked": tick})
    assert (office.nav(FRIDAY).revision, ticks_logged()) == (2, [office.nav(FRIDAY).pk])
    assert Task.objects.filter(kind=TaskKind.WRITE_DOWN, state=TaskState.OPEN).count() == 1
