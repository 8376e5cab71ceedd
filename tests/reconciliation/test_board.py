import datetime as dt

import pytest
from django.core import mail
from django.db import connection
from django.test.utils import CaptureQueriesContext

from funds.models import rulesets
from funds.rules.closing import MOSCOW
from navsite.dates import Calendar, built_in_exceptions
from navsite.jobs.models import Job
from reconciliation.board.rows import rows_on
from reconciliation.models import Standing
from tests import company
from tests.funds.statements import bank
from tests.navsite.api.conftest import Api
from tests.valuation.nav.closing import FRIDAY, MONDAY, SATURDAY, THURSDAY, Office
from valuation.nav import agenda, jobs
from valuation.nav.models import Nav, NavState
from valuation.nav.recalculation import notice
from valuation.nav.reminders import remind

pytestmark = pytest.mark.django_db
CALENDAR = Calendar(built_in_exceptions())
BOARD = "/board/?date=01.10.2021"


def rows(user, date=FRIDAY):
    return {row.fund.code: row for row in rows_on(user, date, CALENDAR)}


def test_every_state_of_a_fund():
    for code, agreement in (("SENT", None), ("SIGNED", "signed"), ("DISPUTED", "disputed")):
        nav = Office(company.fund(code)).close(THURSDAY)
        if agreement:
            Standing.objects.create(nav_id=nav.pk, state=agreement)
    Office(company.fund("ALONE", depositary=None)).close(THURSDAY)
    blocked = Office(company.fund("BLOCKED"))
    company.operation(blocked.fund, "opening_holding", security=company.security("A"), quantity=1)
    blocked.calculate(THURSDAY), Office(company.fund("DRAFT")).calculate(THURSDAY), company.fund("NEW")
    company.fund("LATER", formed_on=MONDAY)
    assert {code: row.state for code, row in rows(company.person("auditor"), THURSDAY).items()} == {
        "ALONE": "approved",
        "BLOCKED": "blocked",
        "DISPUTED": "disputed",
        "DRAFT": "draft",
        "NEW": "not_calculated",
        "SENT": "with_depositary",
        "SIGNED": "signed",
    }
    assert list(rows(company.person("accountant", funds=[blocked.fund]))) == ["BLOCKED"]


def test_the_deadline_is_the_oldest_open_dates_and_a_monthly_fund_shows_its_last_date():
    office = Office(company.fund("FF", "fund-of-funds"))
    company.fund("MM", "money-market")
    found = rows(office.chief)
    assert (found["FF"].date, found["FF"].earlier, found["MM"].date) == (FRIDAY, [THURSDAY], THURSDAY)
    office.close(THURSDAY)
    assert rows(office.chief)["FF"].deadline == dt.datetime(2021, 10, 4, 20, tzinfo=MOSCOW)


def test_a_draft_is_stale_only_after_a_change_that_can_reach_it():
    office = Office()
    office.close(THURSDAY), office.calculate(FRIDAY)
    office.book("income", MONDAY, 1)
    assert not rows(office.chief)["F"].stale
    office.book("income", THURSDAY, 1)
    found = notice(None, office.fund)
    assert (rows(office.chief)["F"].stale, rows(office.chief)["F"].recalculation) == (True, found)


def test_the_number_of_queries_does_not_grow_with_the_funds(as_role):
    client = as_role("chief_accountant")

    def queries(suffix):
        Office(company.fund(f"A{suffix}", "money-market")).close(THURSDAY)
        Office(company.fund(f"P{suffix}", "pension-reserves", units=None, kind="pension")).calculate(FRIDAY)
        company.fund(f"N{suffix}")
        client.get(BOARD)
        with CaptureQueriesContext(connection) as sent:
            assert f"Фонд N{suffix}" in client.get(BOARD).text
        return len(sent)

    queries(1)  # A query is skipped while it has nothing to ask about.
    assert queries(2) == queries(3)


def test_all_funds_are_calculated_and_many_approved_by_a_job(as_role, django_capture_on_commit_callbacks, monkeypatch):
    monkeypatch.setattr(jobs, "APPROVED_AT_ONCE", 1)
    company.fund(), company.fund("MM", "money-market")
    with django_capture_on_commit_callbacks(execute=True):
        reply = as_role("accountant").post("/navs/calculate-all/?next=/board/", {"date": "01.10.2021"})
    assert reply.url == "/board/"
    chief = as_role("chief_accountant")
    seen = [run.fingerprints for run in chief.get("/navs/approve-all/?date=01.10.2021").context["form"].runs]
    with django_capture_on_commit_callbacks(execute=True):
        job = chief.post("/navs/approve-all/", {"seen": seen}).url
    assert chief.get(job).url == BOARD
    assert sorted(Nav.objects.filter(state=NavState.APPROVED).values_list("fund__code", "date")) == [
        ("F", THURSDAY),
        ("F", FRIDAY),
        ("MM", THURSDAY),
    ]


def test_an_action_returns_only_to_this_site(as_role):
    reply = as_role("accountant").post("/navs/calculate-all/?next=//elsewhere.invalid/", {"date": "01.10.2021"})
    assert reply.url == "/navs/"


def test_the_pension_timetable_follows_marks_and_the_nav(as_role):
    office = Office(company.fund("PR", "pension-reserves", units=None, kind="pension"))
    client = as_role("risk_manager")

    def done():
        (timetable,) = client.get(BOARD).context["timetables"]
        return {step.number: step for step in timetable.steps if step.done_at}

    def mark(number):
        return client.post("/timetable-marks/mark/", {"fund": office.fund.pk, "date": "01.10.2021", "number": number})

    mark(4), office.calculate(FRIDAY)
    assert list(done()) == [4, 8]
    assert [mark(number).status_code for number in (0, 12, 13)] == [200] * 3
    client.post(f"/timetable-marks/{done()[4].mark.pk}/unmark/"), office.close(FRIDAY)
    assert list(done()) == [8, 12]
    assert done()[12].due == dt.datetime(2021, 10, 4, 15, tzinfo=MOSCOW)


def test_it_is_home_and_survives_odd_dates(as_role):
    company.fund()
    client = as_role("auditor")
    assert client.get("/").url == "/board/"
    assert "2030" in client.get("/board/?date=10.03.2030").context["no_calendar"]
    assert client.get("/board/?date=nonsense").status_code == 200
    assert as_role("depositary").get("/board/").status_code == 403


def test_accountants_are_reminded_only_of_their_own_funds_that_are_due(settings, django_capture_on_commit_callbacks):
    settings.SMTP_URL = "smtp://127.0.0.1"
    due, closed = company.fund("DUE"), Office(company.fund("CLOSED"))
    closed.close(THURSDAY)
    company.person("accountant", funds=[due, closed.fund], email="both@example.org")
    company.person("accountant", funds=[closed.fund], email="closed@example.org")
    with django_capture_on_commit_callbacks(execute=True):
        remind(FRIDAY)
    assert [(letter.to, letter.body.splitlines()[1:]) for letter in mail.outbox] == [
        (["both@example.org"], ["Фонд DUE, 30.09.2021: 01.10.2021 23:59"])
    ]


def test_a_fund_that_fails_does_not_stop_the_reminders(
    settings, contained_faults, monkeypatch, django_capture_on_commit_callbacks
):
    def dates_given(fund, *rest, real=agenda.dates_given):
        return 1 / 0 if fund.code == "BROKEN" else real(fund, *rest)

    settings.SMTP_URL = "smtp://127.0.0.1"
    monkeypatch.setattr(agenda, "dates_given", dates_given)
    monkeypatch.setattr(jobs.timezone, "localdate", lambda: FRIDAY)
    company.person("accountant", funds=[company.fund("BROKEN"), company.fund("DUE")], email="both@example.org")
    with django_capture_on_commit_callbacks(execute=True):
        job = jobs.reminder.start(None)
    job.refresh_from_db()
    assert job.state == "failed"
    assert "BROKEN" in job.error
    assert "DUE" not in job.error
    assert isinstance(contained_faults.pop(), ZeroDivisionError)
    assert [letter.body.splitlines()[1:] for letter in mail.outbox] == [["Фонд DUE, 30.09.2021: 01.10.2021 23:59"]]


@pytest.mark.parametrize("failing", ["dates", "rules", "query"])
def test_a_fund_whose_dates_fail_does_not_stop_the_board_or_the_calculation(
    failing, as_role, contained_faults, monkeypatch, django_capture_on_commit_callbacks
):
    broken, _due = company.fund("BROKEN", "money-market"), company.fund("DUE")
    unreadable = rulesets.RulesetVersion.objects.get(fund=broken).document

    def from_json(document, real=rulesets.from_json):
        return 1 / 0 if document == unreadable else real(document)

    def dates_given(fund, *rest, real=agenda.dates_given):
        if fund != broken:
            return real(fund, *rest)
        return connection.cursor().execute("SELECT 1 / 0") if failing == "query" else 1 / 0

    if failing == "rules":
        monkeypatch.setattr(rulesets, "_READ", {})
        monkeypatch.setattr(rulesets, "from_json", from_json)
    else:
        monkeypatch.setattr(agenda, "dates_given", dates_given)
    client = as_role("accountant")
    with django_capture_on_commit_callbacks(execute=True):
        assert client.post("/navs/calculate-all/?next=/board/", {"date": "01.10.2021"}).url == "/board/"
    assert dict(Job.objects.values_list("fund__code", "state")) == {"BROKEN": "failed", "DUE": "done"}
    assert sorted(Nav.objects.values_list("fund__code", "date")) == [("DUE", THURSDAY), ("DUE", FRIDAY)]
    assert "Не удалось определить даты СЧА" in client.get(BOARD).text
    failed, due = Api(client.user).get("board/", date="2021-10-01").json()["funds"]
    assert (failed["state"], due["state"], due["error"]) == ("dates_unknown", "draft", "")
    assert "BROKEN" in failed["error"]
    assert len(contained_faults) == 3
    contained_faults.clear()


def test_a_job_that_finds_the_dates_itself_stops_at_the_last_one_due(django_capture_on_commit_callbacks):
    fund = company.fund("MM", "money-market")
    with django_capture_on_commit_callbacks(execute=True):
        jobs.calculation.start(None, fund.pk, date=FRIDAY, last_due=True)
    assert [nav.date for nav in Nav.objects.all()] == [THURSDAY]


def test_a_day_that_became_a_nav_date_late_is_shown_until_it_is_approved():
    office = Office(company.fund("PR", "pension-reserves", units=None, kind="pension"))
    office.close(MONDAY)
    office.book("income", SATURDAY, 100)
    assert rows(office.chief, MONDAY)["PR"].agenda.skipped == [SATURDAY]
    office.close(SATURDAY)
    assert rows(office.chief, MONDAY)["PR"].agenda.skipped == []
    assert [day.date for day in notice(None, office.fund).finding.dates] == [MONDAY]


def test_the_board_and_the_bridge_as_json():
    office = Office()
    office.book("expense", FRIDAY, 250)
    nav, api = office.calculate(FRIDAY), Api(office.chief)
    (fund,) = api.get("board/", date="2021-10-01").json()["funds"]
    assert (fund["state"], fund["earlier"], fund["fingerprint"]) == ("draft", ["2021-09-30"], nav.fingerprint)
    assert api.get(f"navs/{nav.pk}/bridge/").json()["steps"][-1]["amount"] == "-250.00"


def test_it_opens_where_old_books_start_and_steps_over_days_off(as_role):
    company.fund()
    client = as_role("accountant")
    assert client.get("/board/").context["date"] == THURSDAY
    assert client.get(BOARD).context["day_after"] == "/board/?date=04.10.2021"
    assert client.get("/board/?date=29.10.2021").context["day_after"] == "/board/?date=31.10.2021"  # a Sunday
    assert "с 30.09.2021" in client.get("/board/?date=30.09.2022").text


def test_statements_that_lag_or_differ_are_shown_to_whoever_approves(as_role):
    office = Office(bank.numbered_fund())
    bank.load(bank.balance("999950", first=FRIDAY, last=FRIDAY), bank.payment("-50", day=FRIDAY))
    office.calculate(MONDAY)
    client = as_role("chief_accountant")
    assert "Последняя выписка: 01.10.2021" in client.get("/board/?date=04.10.2021").text
    assert "Последняя выписка" not in client.get(BOARD).text
    [run] = client.get("/navs/approve-all/?date=04.10.2021").context["form"].runs
    assert (run.differing, run.unmatched, run.stale) == (1, 1, False)
    office.book("expense", FRIDAY, 50)
    assert client.get("/navs/approve-all/?date=04.10.2021").context["form"].runs[0].stale
