"""The demo is loaded once, for a history that runs over a new year."""

import datetime as dt

import pytest
from django.db import transaction
from stdnum import isin
from stdnum.ru import inn

from demo.company import build
from demo.timeline import SHORTEST_HISTORY
from funds.models import Counterparty, Fund, RulesetVersion, Security
from funds.rules import presets
from funds.statements.checks import mismatches, unmatched_payments
from navsite.imports.services import import_files
from navsite.people.roles import Role
from navsite.reasons import PHRASES
from navsite.tables.sheets import Document
from reconciliation.models import Agreement, Standing
from tests.valuation.nav.closing import approve_awaiting
from valuation.desk.tasks import open_tasks
from valuation.nav import corrections
from valuation.nav.calculation import calculate
from valuation.nav.models import Nav, NavLine, NavState, Recalculation, RecalculationState
from valuation.nav.recalculation import notice
from valuation.risk.models import ControlEntry, Judgement
from valuation.rulesets import procedure
from valuation.rulesets.models import Amendment

TODAY, LAST, DAY_BEFORE = dt.date(2025, 1, 12), dt.date(2025, 1, 10), dt.date(2025, 1, 9)

#: The methods that no demo NAV shows, and why.
NOT_SHOWN = {
    "method.best_market": "needs venues that disclose no volumes",
    "method.deal_amount": "no preset recognises deals on the trade date",
    "method.option": "the demo's only derivative is a future",
    "cash.overdraft": "an error in the books, which a NAV warns of",
    "fees.advance": "an overpayment, which a NAV warns of",
    "fees.claim": "needs a breach of the fund's caps on costs",
    "portfolio.between": "needs a transfer that only one portfolio has booked, which a NAV warns of",
    "units.to_manager": "needs a fund that is short of cash for its redemptions",
}

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module", autouse=True)
def staff(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield build(TODAY, SHORTEST_HISTORY)
        transaction.set_rollback(True)


def test_there_is_a_fund_for_each_preset_and_a_user_for_each_role(staff):
    assert set(RulesetVersion.objects.values_list("preset", flat=True)) == set(presets.names())
    assert Fund.objects.filter(parent__kind="pension").count() == 2
    assert [staff[role].role for role in Role if staff[role].check_password(staff.passwords[role])] == list(Role)
    assert len(set(staff.passwords.values())) == len(Role)


def test_numbers_have_valid_check_digits_but_cannot_be_real():
    inns = Counterparty.objects.filter(country="RU").values_list("inn", flat=True)
    isins = Security.objects.exclude(isin="").values_list("isin", flat=True)
    assert {(inn.is_valid(number), number[:2]) for number in inns} == {(True, "00")}
    assert {(isin.is_valid(number), number[5:9]) for number in isins} == {(True, "DEMO")}


def test_every_method_is_shown_in_some_nav_or_listed_with_its_reason():
    """A method's phrase is the only kind that has no figures and is not a sentence."""
    methods = {
        code for code, phrase in PHRASES.items() if "{" not in phrase.template and phrase.template[-1] not in ".:"
    }
    shown = set(NavLine.objects.values_list("method", flat=True))
    assert shown <= methods
    assert methods - shown == set(NOT_SHOWN)


def test_every_complete_nav_has_an_average_and_no_account_is_overdrawn():
    assert not Nav.objects.exclude(state=NavState.BLOCKED).filter(average_nav=None).exists()
    assert not NavLine.objects.filter(key__startswith="account:", side="liability").exists()


def test_the_latest_drafts_can_be_approved_as_they_stand(staff):
    chief = staff[Role.CHIEF_ACCOUNTANT]
    outcome = approve_awaiting(chief, LAST)
    assert outcome.refusals == []
    assert [nav.date for nav in outcome.approved] == [LAST] * (Fund.objects.count() - 1)


def test_an_appraisal_unblocks_the_one_blocked_nav(staff):
    blocked = Nav.objects.get(state=NavState.BLOCKED)
    assert [problem.key for problem in blocked.result.problems] == ["security:KLAD"]
    report = f"fund,subject,valued_on,received_on,value,appraiser\nSMESH,KLAD,{DAY_BEFORE},{LAST},1250,ARSHIN"
    import_files(staff["accountant"], [Document("appraisals.csv", report.encode())])
    assert calculate(staff["accountant"], blocked.fund, LAST).state is NavState.DRAFT


def test_the_depositary_has_one_dispute_and_no_backlog():
    [dispute] = Standing.objects.filter(state=Agreement.DISPUTED)
    assert dispute.nav.fund.code == "OBLIG"
    unsigned = Nav.objects.filter(state=NavState.APPROVED).exclude(outcome__state=Agreement.SIGNED)
    assert {nav.date for nav in unsigned} == {DAY_BEFORE}
    assert not unsigned.filter(fund__code="FONDY").exists()


def test_the_only_undecided_recalculation_is_material_and_the_chief_can_approve_it(staff):
    for fund in Fund.objects.all():
        notice(staff["accountant"], fund, quick=True)
    [found] = Recalculation.undecided()
    assert found.material
    assert found.owed_to_holders or found.owed_to_fund
    assert corrections.correct(staff["chief_accountant"], found).state is RecalculationState.CORRECTED


def test_a_bond_s_price_was_revised_after_approval_and_let_pass():
    [passed] = Recalculation.objects.filter(state=RecalculationState.WAIVED)
    first = passed.finding.dates[0]
    # 38,000 bonds of 1,000 roubles, at 0.03% more.
    assert (passed.fund.code, first.lines[0].line.key, first.lines[0].error) == ("OBLIG", "security:KOVR-04", -11400)


def test_the_depositary_can_agree_the_amendment_that_awaits_it(staff):
    [amendment] = Amendment.awaiting(staff[Role.DEPOSITARY])
    procedure.agree(staff[Role.DEPOSITARY], amendment, LAST)
    assert not Amendment.awaiting(staff[Role.DEPOSITARY])


def test_one_payment_waits_to_be_assigned_and_other_statements_agree():
    funds, rental = list(Fund.objects.values_list("pk", flat=True)), Fund.objects.get(code="RENTA").pk
    assert unmatched_payments(funds, LAST) == {rental: 1}
    assert [fund for fund, checks in mismatches(funds, LAST).items() if checks] == [rental]


def test_the_risk_desk_and_the_committee_each_have_a_handful_waiting():
    signs = open_tasks().filter(kind="sign").values_list("counterparty__code", flat=True)
    assert set(signs) == {"SAPOGI", "NESMEYANA"}
    assert open_tasks().exclude(kind="write_down").count() <= 8
    assert open_tasks().filter(kind="write_down").values("key").distinct().count() == 1
    assert Judgement.objects.filter(state="submitted", kind="held_to_maturity").count() == 1
    assert ControlEntry.objects.filter(state="submitted").count() == 1


@pytest.mark.parametrize("role", Role)
def test_each_role_lands_on_a_page_of_its_own(staff, client, role):
    client.force_login(staff[role])
    assert client.get("/", follow=True).status_code == 200
