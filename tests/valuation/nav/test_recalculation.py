from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from funds import journal
from funds.models import Contract, FeeRate
from navsite.facts.models import Change
from navsite.facts.services import save
from navsite.text import Forbidden, Refusal
from tests import company
from tests.faults import assert_all_or_nothing
from tests.valuation.nav.closing import FRIDAY, MONDAY, THURSDAY, TUESDAY, Office, behind_the_triggers, gather_once
from valuation.nav import jobs, recalculation
from valuation.nav.approval import approve
from valuation.nav.corrections import correct, propose, send_back, waive
from valuation.nav.daily import calculate_and_look_back
from valuation.nav.models import Nav, NavState, Recalculation, RecalculationState
from valuation.nav.recalculation import notice
from valuation.nav.verify import verify

pytestmark = pytest.mark.django_db


def closed(through=MONDAY, fee=None):
    office = Office()
    if fee:
        save(None, FeeRate(fund=office.fund, recipient="manager", date=THURSDAY, rate=fee))
    office.close(through)
    return office


def corrected(office):
    return correct(office.chief, propose(office.accountant, notice(None, office.fund), "A statement came late"))


def test_nothing_is_gathered_without_a_change_and_nothing_is_raised_where_no_figure_moved(monkeypatch):
    office = closed()
    company.operation(office.fund, "subscription", TUESDAY, account="RUB", amount=5)
    with monkeypatch.context() as patch:
        patch.delattr(recalculation, "inputs_now")
        assert notice(None, office.fund) is None
    office.book("income", FRIDAY, 7), office.book("expense", FRIDAY, 7)
    assert notice(None, office.fund) is None
    assert not Recalculation.objects.exists()


@pytest.mark.parametrize(("missed", "material"), [("1001.00", False), ("1001.01", True)])
def test_the_threshold_is_of_the_correct_nav(missed, material):
    office = closed(THURSDAY)
    office.book("income", THURSDAY, missed)  # 0.1% of 1 001 001.00 is 1 001.001
    assert notice(None, office.fund).material is material


def test_an_error_of_exactly_the_threshold_reaches_it():
    office = Office(company.fund(cash="999000"))
    office.close(THURSDAY)
    office.book("income", THURSDAY, 1000)
    found = notice(None, office.fund)
    with pytest.raises(Refusal, match=r"On 30\.09\.2021 the error reaches 0\.1%"):
        waive(office.chief, found, "small")


def test_lines_that_offset_reach_the_threshold_though_the_nav_is_right():
    office = closed(THURSDAY)
    office.book("subscription", THURSDAY, 1000)
    (day,) = notice(None, office.fund).finding.dates
    assert (day.error, day.nav_material, day.material) == (0, False, True)
    assert {row.line.key: row.error for row in day.lines} == {"account:RUB": -1000, "units:to_issue": 1000}


def test_a_later_date_can_be_the_one_that_reaches_it():
    office = Office()
    office.book("expense", MONDAY, 600000)
    office.close(MONDAY)
    office.book("income", FRIDAY, 500)
    found = notice(None, office.fund)
    assert [(day.date, day.material) for day in found.finding.dates] == [(FRIDAY, False), (MONDAY, True)]


def test_calculating_a_fund_notices():
    office = closed()
    office.book("income", THURSDAY, 5)
    calculate_and_look_back(office.accountant, office.fund, TUESDAY)
    assert Recalculation.objects.get().first_date == THURSDAY


def test_an_undated_change_behind_an_old_nav_is_left_to_the_nightly_job(django_capture_on_commit_callbacks):
    office = Office()
    office.book("income", THURSDAY, 5), office.book("expense", FRIDAY, 5)
    office.close(TUESDAY)
    with behind_the_triggers() as cursor:  # stands for a changed fact that has no date
        cursor.execute("UPDATE funds_operation SET amount = 6 WHERE amount = 5")
    Change.objects.create(fund_id=office.fund.pk)
    for job, found in ((jobs.hourly_watch, []), (jobs.nightly_watch, [THURSDAY])):
        with django_capture_on_commit_callbacks(execute=True):
            job.start(None)
        assert [row.first_date for row in Recalculation.objects.all()] == found


def test_a_correction_gives_what_the_right_facts_would_have_and_keeps_the_old():
    twin = Office(company.fund("TWIN"))
    save(None, FeeRate(fund=twin.fund, recipient="manager", date=THURSDAY, rate=2))
    twin.book("income", FRIDAY, 50000)
    twin.close(MONDAY)
    office = closed(fee=2)
    old, draft = office.nav(FRIDAY), office.calculate(TUESDAY)
    office.book("income", FRIDAY, 50000)
    row = corrected(office)

    def figures(fund):
        return list(Nav.standing().filter(fund=fund).values_list("nav", "unit_price", "average_nav"))

    with pytest.raises(Refusal, match="have changed"):
        approve(office.chief, draft)
    office.close(TUESDAY), twin.close(TUESDAY)
    assert figures(office.fund) == figures(twin.fund)
    assert sorted(row.revisions.values_list("date", "revision")) == [(FRIDAY, 2), (MONDAY, 2)]
    assert Nav.objects.values_list("state", "nav", "seal").get(pk=old.pk) == (NavState.SUPERSEDED, old.nav, old.seal)
    assert notice(None, office.fund) is None
    assert verify(None).faults == ""
    with pytest.raises(DatabaseError), transaction.atomic():
        Recalculation.objects.update(reason="Another story")


def test_compensation_follows_the_price_that_each_operation_used():
    office = closed(FRIDAY)
    office.book("subscription", MONDAY, 10000)
    office.book("units_issued", MONDAY, 10000, quantity=10)
    office.book("units_redeemed", MONDAY, 4000, quantity=4)
    office.book("expense", FRIDAY, 20000)
    found = notice(None, office.fund)
    rows = [(row.priced_on, row.to_holder, row.to_fund, row.correct_quantity) for row in found.finding.compensations]
    assert rows == [(FRIDAY, 200, 0, Decimal("10.20408")), (FRIDAY, 0, 80, None)]  # 1 000 instead of 980
    assert (found.owed_to_holders, found.owed_to_fund) == (200, 80)


def test_a_correction_takes_two_people_and_a_reason():
    office = closed(THURSDAY)
    office.book("income", THURSDAY, 5)
    found = notice(None, office.fund)
    with pytest.raises(Refusal, match="cannot be done now"):
        correct(office.chief, found)
    with pytest.raises(Refusal, match="Give the reason"):
        propose(office.chief, found, " ")
    propose(office.chief, found, "Late")
    with pytest.raises(Refusal, match="You proposed"):
        correct(office.chief, found)
    for forbidden in (lambda: correct(office.accountant, found), lambda: send_back(office.accountant, found, "No")):
        with pytest.raises(Forbidden):
            forbidden()
    assert send_back(office.chief, found, "Not yet").state is RecalculationState.OPEN


def test_a_proposal_falls_when_the_figures_change_again():
    office = closed(THURSDAY)
    office.book("income", THURSDAY, 5)
    proposed = propose(office.accountant, notice(None, office.fund), "Late")
    office.book("income", THURSDAY, 6)
    with pytest.raises(Refusal, match="changed again"):
        correct(office.chief, proposed)
    row = Recalculation.objects.get()
    assert (row.state, row.finding.dates[0].error, Nav.objects.count()) == (RecalculationState.OPEN, -11, 1)


def test_verify_names_a_decided_recalculation_that_was_altered():
    office = closed(THURSDAY)
    office.book("income", THURSDAY, 600)
    waive(office.chief, notice(None, office.fund), "Below the threshold")
    assert verify(None).faults == ""
    for change in ("owed_to_fund = 5", "material = true", "packed_finding = 'x'", "fingerprint = ''"):
        with transaction.atomic():
            with behind_the_triggers() as cursor:
                cursor.execute(f"UPDATE nav_recalculation SET {change}")
            assert "its figures are not those that were found" in verify(None).faults, change
            transaction.set_rollback(True)


def test_what_was_let_pass_does_not_come_back_but_counts_with_the_next_error():
    office = closed(fee=2)
    office.book("income", FRIDAY, 600)
    waived = waive(office.chief, notice(None, office.fund), "Below the threshold")
    assert (waived.state, waived.decided_by) == (RecalculationState.WAIVED, office.chief)
    office.close(TUESDAY)
    company.counterparty("UNRELATED")
    office.book("income", THURSDAY, 1), office.book("expense", THURSDAY, 1)
    assert notice(None, office.fund) is None
    office.book("income", MONDAY, 600)
    again = notice(None, office.fund)
    assert (again.first_date, again.material) == (MONDAY, True)


def test_a_finding_lapses_when_the_change_is_undone():
    office = closed(THURSDAY)
    mistake = office.book("income", THURSDAY, 5)
    notice(None, office.fund)
    journal.reverse(None, mistake, "mistake")
    assert notice(None, office.fund) is None
    assert Recalculation.objects.get().state is RecalculationState.LAPSED


def test_nothing_is_decided_while_the_correct_nav_is_blocked():
    office = closed(THURSDAY)
    company.operation(office.fund, "opening_holding", security=company.security("A"), quantity=1)
    found = notice(None, office.fund)
    assert [problem.key for problem in found.finding.dates[0].problems] == ["security:A"]
    for decide in (propose, waive):
        with pytest.raises(Refusal, match="Supply what is missing"):
            decide(office.chief, found, "Why not")


def test_a_portfolios_correction_reaches_the_pension_total():
    total = company.fund("PR", "pension-reserves", units=None, kind="pension")
    part = Office(company.fund("P1", "pension-reserves", units=None, kind="pension", parent=total))
    office = Office(total)
    office.close(THURSDAY)
    part.book("income", THURSDAY, 9000)
    corrected(part), corrected(office)
    assert office.nav(THURSDAY).nav == 2009000


def test_a_correction_is_all_or_nothing(monkeypatch):
    office = closed(THURSDAY)
    office.book("income", THURSDAY, 5)
    proposed = propose(office.accountant, notice(None, office.fund), "Late")
    gather_once(monkeypatch)
    monkeypatch.setattr("valuation.nav.corrections.notice", lambda user, fund: None)  # only reads here
    assert_all_or_nothing(lambda: correct(office.chief, proposed))


def test_compensation_is_booked_once_and_only_after_the_approved_dates(as_role):
    office = closed(FRIDAY)
    office.book("subscription", MONDAY, 10000)
    office.book("units_issued", MONDAY, 10000, quantity=10)
    office.book("units_redeemed", MONDAY, 4000, quantity=4)
    office.book("expense", FRIDAY, 20000)
    found, client = propose(office.accountant, notice(None, office.fund), "Пропущен расход"), as_role("accountant")
    address = reverse("recalculations:compensate", args=[found.pk])
    assert address not in client.get(found.get_absolute_url()).text
    correct(office.chief, found)
    before = office.calculate(MONDAY)
    assert "утверждены по 01.10.2021" in client.post(address, {"date": FRIDAY}).text
    for _twice in range(2):
        client.post(address, {"date": MONDAY})
    assert sorted(Contract.objects.values_list("kind", "amount")) == [("payable", 200), ("receivable", 80)]
    after, page = office.calculate(MONDAY), client.get(found.get_absolute_url()).text
    assert (after.assets - before.assets, after.liabilities - before.liabilities) == (80, 200)
    assert address not in page
    assert all(debt.get_absolute_url() in page for debt in Contract.objects.all())
