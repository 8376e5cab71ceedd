"""The amendment procedure, its periods, and what the database refuses."""

import datetime as dt
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from funds.models import FundEvent, RulesetVersion
from funds.models.rulesets import versions_of
from funds.rules.checking import InvalidRuleset
from navsite.dates import DAY
from navsite.facts.services import save
from navsite.text import Forbidden, Refusal
from tests import company
from tests.faults import assert_all_or_nothing
from tests.valuation.rulesets.amending import (
    EFFECTIVE,
    LAST_TO_PUBLISH,
    NOVEMBER,
    OCTOBER,
    PRICES,
    SCALE,
    SEPTEMBER,
    SIGNED,
    Bureau,
    fresh,
)
from valuation.nav.models import Nav
from valuation.rulesets import drafting, procedure
from valuation.rulesets.models import Amendment, AmendmentState

pytestmark = pytest.mark.django_db


def event(bureau, kind, date):
    save(None, FundEvent(fund=bureau.fund, kind=kind, date=date))


def test_rules_apply_only_once_the_procedure_is_complete(bureau):
    row = bureau.invest().agreed(changes=PRICES)
    assert (row.publish_by, row.notify_by) == (LAST_TO_PUBLISH, dt.date(2021, 11, 8))  # 4-7 November are days off
    assert bureau.values(NOVEMBER)["security:SHARE"] == 10000
    procedure.publish(bureau.accountant, row, LAST_TO_PUBLISH)
    assert bureau.values(NOVEMBER)["security:SHARE"] == 9900
    bureau.calculate(EFFECTIVE - DAY), bureau.calculate(EFFECTIVE)
    used = dict(Nav.objects.values_list("date", "ruleset"))
    assert (used[EFFECTIVE - DAY], used[EFFECTIVE]) == (row.base_id, fresh(row).version_id)


def test_publication_a_day_late_is_refused_with_the_earliest_date(bureau):
    with pytest.raises(Refusal, match=r"had to be done by 08\.11\.2021 \(clause 1\.5\).*from 16\.11\.2021"):
        procedure.publish(bureau.accountant, bureau.agreed(), LAST_TO_PUBLISH + DAY)
    assert len(versions_of(bureau.fund.pk)) == 1


def test_steps_are_dated_in_order_and_not_in_the_future(bureau):
    row = bureau.submitted()
    with pytest.raises(Refusal, match="not come yet"):
        procedure.approve(bureau.chief, row, timezone.localdate() + DAY)
    procedure.approve(bureau.chief, row, SIGNED)
    with pytest.raises(Refusal, match="earlier than the previous step"):
        procedure.agree(bureau.depositary, row, SIGNED - DAY)


def test_a_draft_cannot_shorten_its_own_notice_but_sets_the_next_ones(bureau):
    row = bureau.completed(changes={"amendments.publication_days": None, "amendments.notice_days": None})
    assert row.publish_by == LAST_TO_PUBLISH
    second = bureau.agreed(effective=NOVEMBER)
    assert (second.state, second.notify_by) == (AmendmentState.COMPLETE, None)


def test_a_fund_with_no_depositary_goes_from_approval_to_publication():
    bureau = Bureau(depositary=None)
    procedure.approve(bureau.chief, row := bureau.submitted(), SIGNED)
    assert fresh(row).state is AmendmentState.AWAITING_PUBLICATION


def test_each_step_needs_its_own_person(bureau):
    procedure.submit(bureau.chief, row := bureau.draft(), EFFECTIVE, "why")
    for user in (bureau.chief, bureau.accountant, bureau.depositary, company.person("chief_accountant", funds=[])):
        with pytest.raises(Forbidden):
            procedure.approve(user, row, SIGNED)
    with pytest.raises(Refusal, match="stage"):
        procedure.agree(bureau.depositary, row, SIGNED)
    member = company.person("investment_committee")
    with pytest.raises(Refusal, match="minutes"):
        procedure.approve(member, row, SIGNED)
    procedure.approve(member, row, SIGNED, "12")
    assert row.steps.last().note == "Minutes No. 12 of 02.11.2021"
    for user in (bureau.chief, company.person("depositary", depositary=company.counterparty("OTHER"))):
        with pytest.raises(Forbidden):
            procedure.agree(user, row, SIGNED)


def test_submission_needs_a_reason_a_change_valid_rules_and_the_draft_that_was_seen(bureau):
    row = bureau.draft()
    with pytest.raises(Refusal, match="reason"):
        procedure.submit(bureau.accountant, row, EFFECTIVE, " ")
    with pytest.raises(Refusal, match="does not differ"):
        procedure.submit(bureau.accountant, bureau.draft({}), EFFECTIVE, "why")
    drafting.set_value(bureau.chief, row, "nav.unit_price_places", ["9"], "2")
    with pytest.raises(Refusal, match="colleague"):
        procedure.submit(bureau.accountant, row, EFFECTIVE, "why", revision=row.revision)
    with pytest.raises(InvalidRuleset):
        procedure.submit(bureau.accountant, row, EFFECTIVE, "why")


def test_one_amendment_is_under_way_at_a_time_and_versions_follow_each_other(bureau):
    row = bureau.agreed()
    with pytest.raises(Refusal, match="under way"):
        bureau.submitted(PRICES)
    procedure.publish(bureau.accountant, row, SIGNED)
    with pytest.raises(Refusal, match=r"apply from 15\.11\.2021"):
        bureau.submitted(PRICES)


def test_a_returned_amendment_starts_its_procedure_again(bureau):
    procedure.approve(bureau.chief, row := bureau.submitted(), SIGNED)
    with pytest.raises(Refusal, match="stage"):
        drafting.set_value(bureau.chief, row, "nav.unit_price_places", ["4"], "2")
    procedure.send_back(bureau.depositary, row, "Шкала не обоснована")
    assert not Amendment.objects.for_user(bureau.depositary).exists()
    procedure.submit(bureau.accountant, row, EFFECTIVE, "why")
    assert (fresh(row).state, fresh(row).approved_on) == (AmendmentState.SUBMITTED, None)


def test_the_notice_stays_on_the_desk_until_it_is_recorded(bureau):
    row = bureau.completed()
    assert list(Amendment.awaiting(bureau.accountant)) == [row]
    procedure.record_notice(bureau.accountant, row, NOVEMBER, "исх. 12")
    assert not Amendment.awaiting(bureau.accountant).exists()


def test_no_rules_take_effect_on_or_before_an_approved_nav(bureau):
    row = bureau.agreed()
    bureau.close(NOVEMBER)
    with pytest.raises(Refusal, match=r"30\.11\.2021 is already approved"):
        procedure.publish(bureau.accountant, row, SIGNED)
    procedure.send_back(bureau.accountant, row, "поздно")
    with pytest.raises(Refusal, match="already approved"):
        procedure.submit(bureau.accountant, row, NOVEMBER, "why")
    with pytest.raises(DatabaseError, match="behind an approved NAV"), transaction.atomic():
        RulesetVersion.objects.create(fund=bureau.fund, effective_from=NOVEMBER, document=row.document)
    procedure.submit(bureau.accountant, row, NOVEMBER + DAY, "why")


def test_the_database_keeps_versions_and_what_was_submitted(bureau):
    row = bureau.agreed()
    with pytest.raises(DatabaseError), transaction.atomic():
        Amendment.objects.update(document="{}")
    procedure.publish(bureau.accountant, row, SIGNED)
    for change in (
        lambda: RulesetVersion.objects.filter(pk=fresh(row).version_id).update(document="{}"),
        lambda: RulesetVersion.objects.filter(pk=row.base_id).update(effective_from=OCTOBER),
        lambda: Amendment.objects.update(state="draft"),
        lambda: row.steps.update(note="x"),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


@pytest.mark.parametrize(
    ("events", "barred"),
    [
        ({"additional_issue_decided": EFFECTIVE}, "additional issue"),
        ({"additional_issue_decided": EFFECTIVE + DAY}, None),
        ({"additional_issue_decided": OCTOBER, "additional_issue_completed": SIGNED}, "additional issue"),
        ({"additional_issue_decided": OCTOBER, "additional_issue_completed": SIGNED - DAY}, None),
        ({"additional_issue_completed": SEPTEMBER, "additional_issue_decided": OCTOBER}, "additional issue"),
        ({"termination": EFFECTIVE - DAY}, "termination"),
        ({"termination": EFFECTIVE}, None),
    ],
)
def test_barred_periods_hold_both_the_signing_and_the_start(bureau, events, barred):
    for kind, date in events.items():
        event(bureau, kind, date)
    if barred:
        with pytest.raises(Refusal, match=rf"{barred}.*\(clause 1\.2\)"), transaction.atomic():
            bureau.completed()
    assert bureau.completed(exception="Биржа лишилась лицензии" if barred else "").version


def test_formation_bars_amendments(bureau):
    with pytest.raises(Refusal, match="formation"):
        procedure.approve(bureau.chief, bureau.submitted(), SEPTEMBER - DAY)


@pytest.mark.parametrize(("changes", "allowed"), [({"barred": []}, True), ({"unless_impossible": False}, False)])
def test_a_rulebook_sets_its_own_bars_and_exception(bureau, changes, allowed):
    procedure.adopt_as_first(bureau.chief, bureau.draft({"amendments": changes}))
    event(bureau, "termination", OCTOBER)
    if allowed:
        assert bureau.completed().version
    else:
        with pytest.raises(Refusal, match="termination"):
            bureau.submitted(exception="Биржа лишилась лицензии")


def test_an_additional_issue_makes_no_nav_date(bureau):
    event(bureau, "additional_issue_decided", dt.date(2021, 10, 5))
    event(bureau, "holders_listed", dt.date(2021, 10, 6))
    bureau.calculate(OCTOBER)
    assert sorted(day.day for day in Nav.objects.values_list("date", flat=True)) == [6, 29, 30]


def test_a_new_fund_takes_its_own_rulebook_with_no_procedure_until_its_first_approved_nav(bureau):
    assert bureau.invest().values(SEPTEMBER)["contract:CLAIM"] == 100000
    procedure.adopt_as_first(bureau.accountant, bureau.draft(SCALE))
    assert bureau.values(SEPTEMBER)["contract:CLAIM"] == Decimal(87500)
    bureau.close(SEPTEMBER)
    with pytest.raises(Refusal, match="already in use"):
        procedure.adopt_as_first(bureau.accountant, bureau.draft(PRICES))


def test_completion_is_all_or_nothing(bureau):
    row = bureau.agreed()
    assert_all_or_nothing(lambda: procedure.publish(bureau.accountant, row, SIGNED))


@pytest.fixture
def today(monkeypatch):
    """`today(date)` sets the clock's day."""
    return lambda date: monkeypatch.setattr(timezone, "localdate", lambda *args: date)


def test_a_version_is_cancelled_only_before_its_first_day_and_then_never_applies(bureau, today):
    row = bureau.invest().completed(changes=PRICES)
    assert bureau.values(NOVEMBER)["security:SHARE"] == 9900
    today(EFFECTIVE)
    with pytest.raises(Refusal, match="already in use"):
        procedure.cancel(bureau.chief, row, "Ошибка")
    today(EFFECTIVE - DAY)
    with pytest.raises(Forbidden):
        procedure.cancel(bureau.accountant, row, "Ошибка")
    procedure.cancel(bureau.chief, row, "Ошибка")
    assert bureau.values(NOVEMBER)["security:SHARE"] == 10000
    assert not Amendment.awaiting(bureau.accountant).exists()
    assert Amendment.objects.for_user(bureau.depositary).get().state is AmendmentState.CANCELLED
    for revive in (
        lambda: RulesetVersion.objects.filter(cancelled=True).update(cancelled=False),
        lambda: Amendment.objects.update(state="complete"),
    ):
        with pytest.raises(DatabaseError), transaction.atomic():
            revive()
    assert bureau.completed().version.effective_from == EFFECTIVE


def test_a_version_that_something_rests_on_is_not_cancelled(bureau, today):
    first = bureau.completed()
    second = bureau.agreed(changes=PRICES, effective=NOVEMBER)
    today(SIGNED)
    with pytest.raises(Refusal, match="under way"):
        procedure.cancel(bureau.chief, first, "Ошибка")
    procedure.publish(bureau.accountant, second, SIGNED)
    with pytest.raises(Refusal, match=r"30\.11\.2021 build on these"):
        procedure.cancel(bureau.chief, first, "Ошибка")
    today(NOVEMBER)
    bureau.close(NOVEMBER)
    with pytest.raises(DatabaseError), transaction.atomic():
        RulesetVersion.objects.filter(effective_from=NOVEMBER).update(cancelled=True)


def test_an_amendment_awaits_only_those_who_can_take_its_next_step(bureau):
    procedure.submit(bureau.chief, bureau.draft(), EFFECTIVE, "why")
    people = (bureau.chief, bureau.accountant, bureau.depositary, company.person("investment_committee"))
    assert [Amendment.awaiting(user).count() for user in people] == [0, 0, 0, 1]
