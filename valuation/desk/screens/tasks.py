"""Risk tasks, each with a way to the work that it asks for."""

from operator import attrgetter
from typing import Any

from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, RISK
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm
from navsite.screens.heading import Link, heading
from navsite.screens.registry import Menu, Request, Text, register, resources
from navsite.screens.resources import Resource
from navsite.text import day
from valuation.desk.jobs import start_monitoring
from valuation.desk.models.monitoring import Task, TaskState
from valuation.desk.models.verification import PriceVerification, Verified
from valuation.desk.screens.forms import day_field, text_field
from valuation.desk.tasks import CLOSED_BY_NOTE, close_with_note
from valuation.desk.verifying import VERIFIERS
from valuation.desk.watch.alerts import TaskKind
from valuation.engine.facts.risk import JudgementKind
from valuation.nav.naming import with_names
from valuation.risk.models import ControlEntry, Judgement
from valuation.risk.models.decided import Decision

_K = TaskKind
_UNDECIDED = (Decision.DRAFT, Decision.SUBMITTED, Decision.RETURNED)
_JUDGED = (_K.SIGN, _K.SPREAD_JUMP, _K.PLANNED_REVIEW)
#: Keeps the address of a prefilled form short enough for any server.
GROUNDS_IN_A_LINK = 500


class MonitoringForm(ActionForm):
    date = day_field(_("Date"))


class OutcomeForm(ActionForm):
    outcome = text_field(_("What was done or found"))


def finding(task: Task) -> str:
    reason = task.reason
    return " ".join(each.text for each in (reason, *reason.details[:3]))


def _form(user: User, label: Text, resource: str, **start: Any) -> list[Link]:
    if user.role not in resources()[resource].writers:
        return []
    given = {name: each for name, each in start.items() if each}
    return [Link(label, f"{reverse(f'{resource}:create')}?{urlencode(given)}", primary=True)]


def next_steps(user: User, task: Task) -> list[Link]:
    """The forms that do the work, with what is already known filled in."""
    grounds, today = finding(task)[:GROUNDS_IN_A_LINK], day(task.found_on)
    if task.kind in _JUDGED:
        kind = JudgementKind.ADD_SIGN if task.kind is _K.SPREAD_JUMP else JudgementKind.REVIEW
        about = {"counterparty": task.counterparty_id, "sign": task.cause, "grounds": grounds}
        return _form(user, _("Draft a judgement"), "judgements", kind=kind, starts_on=today, **about)
    if task.kind in (_K.APPRAISAL_EXPIRES, _K.APPRAISAL_OWED):
        subject = task.contract or task.security
        return _form(user, _("Enter a new report"), "appraisals", fund=task.fund_id, subject=subject and subject.code)
    if task.kind is _K.CRITERION:
        about = {"fund": task.fund_id, "security": task.security_id, "criterion": task.cause, "grounds": grounds}
        return _form(user, _("Propose for the list"), "special-control", listed_on=today, **about)
    if task.kind is _K.CALCULATION:
        entries = ControlEntry.listed(task.fund, task.found_on).filter(security=task.security_id)
        return [Link(_("Special-control entry"), entry.get_absolute_url(), primary=True) for entry in entries]
    if task.kind is _K.VERIFICATION:
        begun = PriceVerification.objects.filter(fund=task.fund_id, state=Verified.OPEN).first()
        if begun:
            return [Link(str(begun), begun.get_absolute_url(), primary=True)]
        if user.role in VERIFIERS:
            return [Link(_("Draw a sample"), f"{reverse('verifications:draw')}?fund={task.fund_id}", primary=True)]
        return [Link(_("Verifications of valuations"), f"{reverse('verifications:list')}?fund={task.fund_id}")]
    tables = {reason.phrase.fix for reason in task.reason.flattened()} - {""} if task.kind is _K.NO_DATA else set()
    fixing = (found for found in resources().values() if getattr(found.model, "table", "") in tables)
    return [Link(found.title, reverse(f"{found.name}:list")) for found in fixing if user.role in found.readers]


def _drafted(user: User, task: Task) -> list[Judgement]:
    """Judgements under way that may answer the task, so that a second is not started."""
    if task.kind not in _JUDGED or task.counterparty_id is None:
        return []
    pending = Judgement.objects.for_user(user).filter(counterparty=task.counterparty_id, state__in=_UNDECIDED)
    return list(pending.filter(Q(fund=None) | Q(fund=task.fund_id)))


def _takes_a_note(user: User, task: Task) -> bool:
    return task.state is TaskState.OPEN and task.kind in CLOSED_BY_NOTE


@register
class Tasks(Resource):
    model, name, menu, order = Task, "risk-tasks", Menu.RISK, 12
    columns = (
        "kind",
        Column("subject", _("Subject"), attrgetter("subject")),
        "fund",
        Column("finding", _("What was found"), finding),
        *("found_on", "due_on", "state"),
    )
    shown = (
        "fund",
        "counterparty",
        "security",
        "contract",
        "found_on",
        "due_on",
        "closed_at",
        "closed_by",
        "judgement",
        "outcome",
    )
    search = ("counterparty__name", "counterparty__code", "security__name", "security__code", "contract__code")
    filters = ("state", "kind", "fund")
    shown_on = ("counterparty",)
    detail_template = "desk/task.html"
    empty_hint = _("Monitoring runs every morning and evening, and each finding becomes a task.")
    actions = (
        Action("monitor", _("Run monitoring"), RISK | ACCOUNTING, start_monitoring, MonitoringForm, on_list=True),
        Action("close", _("Close with a note"), RISK, close_with_note, OutcomeForm, _takes_a_note),
    )

    def detail_context(self, request: Request, row: Task) -> dict[str, Any]:
        top, is_open = heading(self, request.user, row), row.state is TaskState.OPEN
        top.buttons[:0] = next_steps(request.user, row) if is_open else []
        return {
            "heading": top,
            "reasons": with_names([row.reason]),
            "drafted": _drafted(request.user, row) if is_open else [],
            "closes_itself": is_open and row.kind not in CLOSED_BY_NOTE,
            "late": is_open and row.due_on and row.due_on < timezone.localdate(),
        }
