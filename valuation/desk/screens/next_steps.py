"""From a task to the work that it asks for: what is already under way, and the forms that begin it."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from navsite.facts.records import records
from navsite.people.models import User
from navsite.reasons import Reason
from navsite.screens.heading import Link
from navsite.screens.registry import Text, resources
from navsite.screens.way_back import returning
from navsite.text import day
from valuation.desk.models import PriceVerification, Task
from valuation.desk.models.verification import Verified
from valuation.desk.verifying import VERIFIERS
from valuation.desk.watch.alerts import TaskKind, answer
from valuation.engine.book import grouped
from valuation.engine.facts import risk
from valuation.engine.facts.risk import JudgementKind
from valuation.nav.models import Nav, NavState
from valuation.nav.naming import with_names
from valuation.risk.models import ControlEntry, IndividualCalculation, Judgement
from valuation.risk.models.decided import Decision

_K = TaskKind
#: For each task that a judgement answers, the conclusions that it may come to.
_CONCLUSIONS: dict[TaskKind, dict[JudgementKind, Text]] = {
    _K.SIGN: {JudgementKind.REVIEW: _("Confirm the sign"), JudgementKind.DISMISS_SIGN: _("Dismiss the sign")},
    _K.SPREAD_JUMP: {JudgementKind.ADD_SIGN: _("Recognise the impairment")},
    _K.PLANNED_REVIEW: {JudgementKind.REVIEW: _("Draft a judgement")},
}
#: Keeps the address of a prefilled form short enough for any server.
GROUNDS_IN_A_LINK = 500

Work = Judgement | IndividualCalculation | PriceVerification


def in_brief(reason: Reason) -> str:
    """Without its headline, if the details repeat that."""
    headline, details = reason.text, " ".join(each.text for each in reason.details[:3])
    return details if headline.casefold() in details.casefold() else f"{headline} {details}".strip()


def finding(task: Task) -> str:
    return in_brief(*with_names([task.reason]))


def under_way(user: User, tasks: Sequence[Task]) -> dict[int, Work]:
    """By a task's id, the latest paper that would close it and is not yet approved or completed."""
    undecided = Judgement.objects.for_user(user).exclude(state=Decision.APPROVED)
    judgements = undecided.in_bulk()
    drafts = grouped(records(undecided, risk.Judgement, order=["-pk"]), lambda row: row.counterparty)
    submitted = IndividualCalculation.objects.for_user(user).filter(state=Decision.SUBMITTED).select_related("entry")
    begun = PriceVerification.objects.for_user(user).filter(state=Verified.OPEN)

    def works(task: Task) -> list[Any]:
        funds = (None, task.fund_id, task.fund.parent_id)
        if task.kind is _K.CALCULATION:
            return [row for row in submitted if row.fund_id in funds and row.entry.security_id == task.security_id]
        if task.kind is _K.VERIFICATION:
            return [row for row in begun if row.fund_id == task.fund_id and task.since <= row.date <= task.due_on]
        alert = task.alert
        answering = (judgements.get(row.id) for row in drafts.get(alert.counterparty, ()) if answer(alert, [row]))
        return [row for row in answering if row and row.fund_id in funds]

    return {task.pk: found[0] for task in tasks if (found := works(task))}


def _form(user: User, label: Text, resource: str, **start: Any) -> list[Link]:
    if user.role not in resources()[resource].writers:
        return []
    given = {name: each for name, each in start.items() if each}
    return [Link(label, f"{reverse(f'{resource}:create')}?{urlencode(given)}")]


def _to_calculate(user: User, task: Task) -> list[Link]:
    entries = ControlEntry.listed(task.fund, task.found_on).filter(security=task.security_id, removed_on=None)
    start = urlencode({"calculated_on": day(task.found_on)})
    return [
        Link(_("Enter a calculation"), f"{reverse('special-control:calculate', args=[entry.pk])}?{start}")
        for entry in entries
        if user.role in IndividualCalculation.writers
    ]


def _to_verify(user: User, task: Task) -> list[Link]:
    navs = Nav.standing().filter(fund=task.fund_id, date__range=(task.since, task.due_on))
    latest = navs.exclude(state=NavState.BLOCKED).order_by("-date").first()
    start = urlencode({"fund": str(task.fund_id), "date": day(latest.date) if latest else ""})
    return [Link(_("Draw a sample"), f"{reverse('verifications:draw')}?{start}")] if user.role in VERIFIERS else []


def _to_supply(user: User, task: Task) -> list[Link]:
    tables = {reason.phrase.fix for reason in task.reason.flattened()} - {""}
    return [
        Link(found.title, returning(reverse(f"{found.name}:list"), task.get_absolute_url()))
        for found in resources().values()
        if getattr(found.model, "table", "") in tables and user.role in found.readers
    ]


def _to_open_nav(user: User, task: Task) -> list[Link]:
    navs = Nav.standing().for_user(user).filter(fund=task.fund_id, date=task.found_on).select_related("fund")
    return [Link(str(nav), nav.get_absolute_url()) for nav in navs]


def next_steps(user: User, task: Task) -> list[Link]:
    """The forms that do the work, with what is already known filled in. The usual one is first."""
    grounds, found_on, desk = finding(task)[:GROUNDS_IN_A_LINK], day(task.found_on), reverse("risk-desk")
    if task.kind in _CONCLUSIONS:
        about = {"counterparty": task.counterparty_id, "sign": task.cause, "grounds": grounds, "starts_on": found_on}
        conclusions = _CONCLUSIONS[task.kind].items()
        return [link for kind, label in conclusions for link in _form(user, label, "judgements", kind=kind, **about)]
    if task.kind in (_K.APPRAISAL_EXPIRES, _K.APPRAISAL_OWED):
        subject = task.contract or task.security
        return _form(user, _("Enter a new report"), "appraisals", fund=task.fund_id, subject=subject and subject.code)
    if task.kind is _K.CRITERION:
        about = {"fund": task.fund_id, "security": task.security_id, "criterion": task.cause, "grounds": grounds}
        return _form(user, _("Propose for the list"), "special-control", listed_on=found_on, next=desk, **about)
    others = {
        _K.CALCULATION: _to_calculate,
        _K.VERIFICATION: _to_verify,
        _K.NO_DATA: _to_supply,
        _K.WRITE_DOWN: _to_open_nav,
    }
    return others[task.kind](user, task) if task.kind in others else []
