import datetime as dt

import pytest
from django.urls import reverse

from funds.models import Counterparty
from navsite.jobs.kinds import kind_named
from navsite.jobs.models import Job
from navsite.text import Forbidden, Refusal
from tests.company import DAY, person
from tests.valuation.desk.books import drafted, lender, line, load, submitted
from tests.valuation.engine.credit.debtors import FLAT
from valuation.desk import exposure, judgements
from valuation.desk.appraisals import save_report
from valuation.desk.models import StageChange, Task
from valuation.desk.monitoring import monitor
from valuation.desk.tasks import close_with_note, open_tasks
from valuation.nav.calculation import calculate
from valuation.risk.models import Appraisal, Appraiser

pytestmark = pytest.mark.django_db
LATER = dt.date(2021, 10, 4)


def test_a_downgrade_is_one_task_with_five_working_days_however_often_it_is_found():
    fund = lender()
    for day in (DAY, DAY, LATER):
        monitor(fund, day)
    task = Task.objects.get(kind="sign")
    assert (task.counterparty.code, task.cause, task.found_on, task.due_on) == (
        "D",
        "downgrade",
        DAY,
        dt.date(2021, 10, 7),
    )
    assert StageChange.objects.count() == 1
    with pytest.raises(Refusal, match="note cannot close"):
        close_with_note(person("risk_manager"), task, "Seen")


def test_an_approved_review_closes_the_task_in_every_fund_and_a_new_downgrade_opens_another():
    funds = lender(), lender("RE2")
    for fund in funds:
        monitor(fund, DAY)
    review = submitted(person("risk_manager"), kind="review", counterparty=Counterparty.objects.get(code="D"))
    assert open_tasks().filter(kind="sign").count() == 2
    judgements.approve(person("chief_accountant"), review)
    assert [task.judgement for task in Task.objects.filter(kind="sign")] == [review, review]
    load(ratings=f"subject,agency,date,rating\nD,EXPERT_RA,{LATER},ruBBB")
    monitor(funds[0], LATER)
    assert open_tasks().get(kind="sign").since == LATER


def test_a_task_lapses_with_its_cause_and_the_stage_is_followed_over_time():
    fund, user = lender(), person("risk_manager")
    line(fund)
    monitor(fund, DAY)
    load(ratings=f"subject,agency,date,rating\nD,EXPERT_RA,{LATER},ruA+")
    assert {row.counterparty: row.stage for row in exposure.exposures(user)} == {"BANK": "standard", "D": "impaired"}
    monitor(fund, LATER)
    assert Task.objects.get(kind="sign").state == "lapsed"
    steps = exposure.timeline(user, Counterparty.objects.get(code="D"))
    assert [(step.date, step.stage) for step in steps] == [(LATER, "standard"), (DAY, "impaired")]
    assert [(row.value, row.stage) for row in exposure.exposures(user)] == [
        (1_030_000, "standard"),
        (970_000, "standard"),
    ]
    assert exposure.exposures(person("risk_manager", funds=[])) == []


def test_a_periodic_check_outlasts_its_period_and_closes_in_the_user_s_funds():
    first, second = lender(), lender("RE2")
    for fund in (first, second):
        monitor(fund, DAY)
    monitor(first, LATER)
    september = open_tasks().filter(key="ratings:2021-09-01")
    task = september.get(fund=first)
    assert task.due_on == DAY
    with pytest.raises(Forbidden):
        close_with_note(person("risk_manager", funds=[second]), task, "No change")
    close_with_note(person("risk_manager", funds=[first]), task, "No change")
    monitor(first, DAY)
    assert [task.fund for task in september] == [second]


def test_statements_and_pledges_are_loaded_from_tables_and_reach_the_nav():
    fund = lender()
    load(
        counterparties="code,name,kind\nP,Parent,company",
        financial_statements="counterparty,period_end,months,published_on,net_assets,revenue\nP,2021-06-30,6,2021-07-30,-5,9",
        collateral="fund,contract,kind,value\nRE,L,residential,400000\nRE,L,residential,200000",
    )
    Counterparty.objects.filter(code="D").update(spv_of=Counterparty.objects.get(code="P"))
    monitor(fund, DAY)
    assert {task.cause for task in Task.objects.filter(kind="sign")} == {"downgrade", "negative_net_assets"}
    assert line(fund).credit.collateral == 510_000


def test_the_prices_of_a_debtor_s_bonds_are_gathered_though_none_is_held():
    fund = lender()
    load(
        ratings="subject,agency,date,rating\nD,EXPERT_RA,2021-09-28,withdrawn",
        securities="code,name,kind,issuer,currency,face_value\nB,B,bond,D,RUB,1000",
        bond_events="security,date,kind\nB,2023-09-01,redemption",
        quotes="date,security,venue,waprice\n2021-09-01,B,MOEX,91",
        gcurve="date,b1,b2,b3,t1,g1,g2,g3,g4,g5,g6,g7,g8,g9\n2021-09-01,0,0,0,1,0,0,0,0,0,0,0,0,0",
        indices=f"date,code,yield\n{DAY},RUCBITRBBB3Y,1\n{DAY},RUCBITRBB3Y,3\n{DAY},RUCBITRB3Y,7",
        default_rates="agency,date,rating,pd\nMOODYS,2021-02-02,Ba2,0.7",
    )
    assert line(fund).value == 993_000


def test_the_scheduled_job_covers_every_fund_and_the_desk_shows_its_findings(
    as_role, django_capture_on_commit_callbacks
):
    funds, kind = (lender(), lender("RE2")), kind_named("desk.monitor")
    line(funds[0])
    assert kind.schedule
    with django_capture_on_commit_callbacks(execute=True):
        kind.start(None, date=DAY)
    assert Job.objects.get().state == "done"
    client = as_role("risk_manager")
    desk = client.get("/", follow=True).text
    assert desk.count("снизило рейтинг с ruA+ до ruA") == 2  # the sign, and the write-down that it brought
    assert "970\u00a0000,00" in desk
    for task in Task.objects.filter(fund=funds[0]):
        assert task.kind.label not in client.get(task.get_absolute_url()).text  # it is in Russian
    party = client.get(reverse("counterparty-credit", args=[Counterparty.objects.get(code="D").pk])).text
    assert "Признак обесценения: Снижение рейтинга" in party
    impaired = client.get(reverse("risk-exposure"), {"stage": "impaired"}).text
    assert ("Заёмщик" in impaired, ">Банк<" in impaired) == (True, False)
    assert "Заёмщик" not in as_role("risk_manager", funds=[]).get(reverse("risk-desk")).text


def test_an_expiring_appraisal_is_a_task_and_is_marked_in_the_register(as_role):
    fund = lender()
    load(
        contracts=f"fund,code,kind,currency,start,amount\nRE,OFFICE,property,RUB,{DAY},0",
        appraisers="code,name,practising_since\nA,Оценщик,2010-01-01\nN,Новичок,2021-01-01",
        appraisals="""
            fund, subject, valued_on, received_on, value, appraiser
            RE, OFFICE, 2021-04-15, 2021-04-20, 5000, A
            RE, OFFICE, 2021-09-15, 2021-09-20, 6000, N""",
    )
    assert line(fund, "contract:OFFICE").value == 5000
    monitor(fund, DAY)
    assert open_tasks().get(kind="appraisal_expires").due_on == dt.date(2021, 10, 15)
    client = as_role("risk_manager")
    register = client.get(reverse("appraisal-register"), {"date": "30.09.2021"}).text
    assert all(text in register for text in ("Скоро истекает", "15.10.2021", "01.01.2021"))
    assert "Нет действующего отчёта" in client.get(reverse("appraisal-register"), {"date": "16.10.2021"}).text


def test_a_blocked_nav_hides_no_appraisal_and_only_a_report_that_applies_closes_the_task():
    fund, user = lender(), person("risk_manager")
    load(
        contracts=f"fund,code,kind,currency,start,amount\nRE,OFFICE,property,RUB,{DAY},0\nRE,LAND,property,RUB,{DAY},0",
        appraisers="code,name,practising_since\nA,Оценщик,2010-01-01\nN,Новичок,2021-01-01",
        appraisals="fund,subject,valued_on,received_on,value,appraiser\nRE,OFFICE,2021-04-15,2021-04-20,5000,A",
    )
    assert calculate(None, fund, DAY).state == "blocked"
    for day in (DAY, LATER):
        monitor(fund, day)
    tasks = Task.objects.filter(kind="appraisal_expires")
    assert {task.contract.code: task.due_on for task in tasks} == {"LAND": DAY, "OFFICE": dt.date(2021, 10, 15)}
    for subject, valued_on, appraiser, still_open in (
        ("OFFICE", DAY, "N", 2),
        ("OFFICE", dt.date(2021, 4, 10), "A", 2),
        ("OFFICE", DAY, "A", 1),
        ("LAND", DAY, "A", 0),
    ):
        by = Appraiser.objects.get(code=appraiser)
        save_report(
            user, Appraisal(fund=fund, subject=subject, valued_on=valued_on, received_on=LATER, value=1, appraiser=by)
        )
        assert tasks.filter(state="open").count() == still_open


def test_a_check_that_lacks_data_says_so_and_the_rest_go_on(as_role, django_capture_on_commit_callbacks):
    fund = lender()
    load(
        securities="code,name,kind,issuer,currency,face_value\nB,Облигация,bond,D,RUB,1000",
        bond_events="security,date,kind\nB,2023-09-01,redemption",
        operations=f"fund,id,date,kind,quantity,security\nRE,4,{DAY},opening_holding,1,B",
        quotes=f"date,security,venue,waprice\n2021-09-23,B,MOEX,91\n{DAY},B,MOEX,70",
    )
    monitor(fund, DAY)
    assert "23.09.2021 is not loaded" in open_tasks().get(kind="no_data").reason.details[0].text
    assert open_tasks().filter(kind="sign").exists()
    load(gcurve=FLAT.format("2021-09-23"))
    client = as_role("risk_manager")
    with django_capture_on_commit_callbacks(execute=True):
        client.post(reverse("risk-tasks:recheck", args=[open_tasks().get(kind="no_data").pk]))
    assert "«Облигация» вырос" in client.get(reverse("risk-desk")).text
    assert [task.kind for task in open_tasks().filter(kind__in=["no_data", "spread_jump"])] == ["spread_jump"]


def test_every_list_and_record_of_the_desk_opens(as_role):
    fund, client = lender(), as_role("risk_manager")
    monitor(fund, DAY)
    row = drafted(client.user)
    names = (
        "risk-tasks",
        "judgements",
        "special-control",
        "individual-calculations",
        "verifications",
        "sampled-prices",
    )
    addresses = [reverse(f"{name}:{view}") for name in names for view in ("list", "export")]
    addresses += [reverse(f"judgements:{view}", args=[row.pk]) for view in ("detail", "history", "edit", "attach")]
    addresses += [
        reverse("collateral:create"),
        reverse("financial-statements:create"),
        reverse("risk-exposure") + "?excel",
    ]
    assert {address: client.get(address).status_code for address in addresses} == dict.fromkeys(addresses, 200)
    client.post(reverse("judgements:delete", args=[row.pk]), {"reason": "Ошибка"})
    assert not type(row).objects.exists()
