import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import DatabaseError, connection, transaction

from funds import journal
from navsite.text import Forbidden, Refusal
from tests import company
from tests.faults import assert_all_or_nothing
from tests.valuation.nav.closing import FRIDAY, MONDAY, SATURDAY, THURSDAY, Office, gather_once
from valuation.nav import packing
from valuation.nav.approval import approve, approve_all, awaiting, take_over
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav, NavState

pytestmark = pytest.mark.django_db


def test_each_seal_covers_the_one_before():
    office = Office()
    office.close(MONDAY)
    navs = list(Nav.objects.order_by("date"))
    assert [(nav.state, nav.seal_number, nav.approved_by) for nav in navs] == [
        (NavState.APPROVED, number, office.chief) for number in (1, 2, 3)
    ]
    assert [nav.seal for nav in navs] == [packing.digest(nav.manifest.encode()) for nav in navs]
    assert [json.loads(nav.manifest)["previous_seal"] for nav in navs] == ["", navs[0].seal, navs[1].seal]


def test_only_a_chief_accountant_of_the_fund_approves():
    office = Office()
    draft = office.calculate(THURSDAY)
    for user in (None, company.person("accountant"), company.person("chief_accountant", funds=[])):
        with pytest.raises(Forbidden):
            approve(user, draft)


def test_whoever_calculated_a_draft_cannot_approve_it_until_an_accountant_takes_it_over():
    office = Office()
    draft = calculate(office.chief, office.fund, THURSDAY)
    take_over(office.chief, office.fund, THURSDAY)
    with pytest.raises(Refusal, match="You calculated"):
        approve(office.chief, draft)
    take_over(office.accountant, office.fund, THURSDAY)
    assert approve(office.chief, draft).calculated_by == office.accountant


def test_dates_are_approved_in_order_and_a_day_off_is_not_waited_for():
    office = Office()
    office.calculate(SATURDAY)
    with pytest.raises(Refusal, match=r"approve that of F on 30\.09\.2021 first"):
        approve(office.chief, office.calculate(MONDAY))
    office.close(MONDAY)
    assert office.nav(SATURDAY).state is NavState.DRAFT


def test_a_draft_whose_inputs_changed_is_refused_and_one_whose_inputs_came_back_is_not():
    office = Office()
    draft = office.calculate(THURSDAY)
    late = office.book("income", THURSDAY, "0.01")
    with pytest.raises(Refusal, match="have changed since it was calculated"):
        approve(office.chief, draft)
    journal.reverse(None, late, "mistake")
    assert approve(office.chief, draft).nav == 1000000


def test_a_draft_other_than_the_one_seen_is_refused():
    office = Office()
    seen = office.calculate(THURSDAY)
    office.book("income", THURSDAY, 5)
    office.calculate(THURSDAY)
    with pytest.raises(Refusal, match="calculated again after you opened it"):
        approve(office.chief, seen)


def test_a_blocked_nav_is_refused():
    office = Office()
    company.operation(office.fund, "opening_holding", security=company.security("A"), quantity=1)
    with pytest.raises(Refusal, match="is blocked"):
        approve(office.chief, office.calculate(THURSDAY))


def test_a_pension_total_waits_for_its_portfolios_and_has_their_calculator():
    total = company.fund("PR", "pension-reserves", units=None, kind="pension")
    company.fund("P1", "pension-reserves", units=None, kind="pension", parent=total)
    office = Office(total)
    with pytest.raises(Refusal, match="portfolio P1"):
        approve(office.chief, office.calculate(THURSDAY))
    assert {nav.calculated_by for nav in Nav.objects.all()} == {office.accountant}
    assert office.close(FRIDAY).nav == 2000000


def test_one_funds_refusal_does_not_stop_the_others_and_a_repeat_changes_nothing():
    office, other = Office(), Office(company.fund("G"))
    office.calculate(FRIDAY), other.calculate(FRIDAY)
    seen = [draft.fingerprint for draft in awaiting(office.chief, FRIDAY)]
    office.book("income", FRIDAY, 1)
    for _ in range(2):
        outcome = approve_all(office.chief, seen)
        assert [(nav.fund.code, nav.date) for nav in outcome.approved] == [
            ("F", THURSDAY),
            ("G", THURSDAY),
            ("G", FRIDAY),
        ]
        assert ["NAV of F on 01.10.2021 have changed" in str(refusal) for refusal in outcome.refusals] == [True]


def test_the_database_refuses_to_change_what_is_sealed():
    Office().close(THURSDAY)
    for statement in [
        "UPDATE nav_nav SET nav = 1",
        "UPDATE nav_nav SET state = 'superseded', nav = 1",
        "UPDATE nav_nav SET state = 'draft', seal = '', seal_number = NULL",
        "UPDATE nav_nav SET state = 'superseded'; UPDATE nav_nav SET state = 'approved'",
        "DELETE FROM nav_nav",
        "UPDATE nav_navline SET value = 1",
        "DELETE FROM nav_navline",
        "INSERT INTO nav_navline (nav_id, key, side, section, value, method, security, counterparty, stage) "
        "SELECT id, 'x', 'asset', 'cash', 1, '', '', '', '' FROM nav_nav",
        "UPDATE funds_rulesetversion SET document = '{}'",
    ]:
        with pytest.raises(DatabaseError, match="sealed NAV cannot change"), transaction.atomic():
            connection.cursor().execute(statement)


def test_approval_is_all_or_nothing(monkeypatch):
    office = Office()
    draft = office.calculate(THURSDAY)
    gather_once(monkeypatch)
    assert_all_or_nothing(lambda: approve(office.chief, draft))


@pytest.mark.django_db(transaction=True)
def test_of_two_people_approving_at_once_one_seals():
    office = Office()
    draft, start = office.calculate(THURSDAY), Barrier(2)

    def attempt(chief):
        start.wait(10)
        try:
            return approve(chief, draft).approved_by
        except Refusal as refusal:
            return refusal.template
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        outcomes = set(pool.map(attempt, [office.chief, company.person("chief_accountant")]))
    assert outcomes == {Nav.objects.get(seal_number=1).approved_by, "{nav} is already approved."}
