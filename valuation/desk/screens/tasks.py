"""Risk tasks: their list and their page."""

from operator import attrgetter
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, RISK
from navsite.screens.actions import Action
from navsite.screens.columns import Column
from navsite.screens.forms import ActionForm
from navsite.screens.heading import Link, heading
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning
from valuation.desk.models.monitoring import Task, TaskState
from valuation.desk.rounds import recheck, start_monitoring
from valuation.desk.screens.forms import day_field, text_field
from valuation.desk.screens.next_steps import finding, next_steps, under_way
from valuation.desk.tasks import CLOSED_BY_NOTE, alike, close_with_note
from valuation.desk.watch.alerts import TaskKind
from valuation.nav.naming import with_names


class MonitoringForm(ActionForm):
    date = day_field(_("Date"))


class OutcomeForm(ActionForm):
    outcome = text_field(_("What was done or found"))


def _takes_a_note(user: User, task: Task) -> bool:
    return task.state is TaskState.OPEN and task.kind in CLOSED_BY_NOTE


def _lacks_data(user: User, task: Task) -> bool:
    return task.state is TaskState.OPEN and task.kind is TaskKind.NO_DATA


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
        Action(
            "close",
            _("Close with a note"),
            RISK,
            close_with_note,
            OutcomeForm,
            _takes_a_note,
            done=_("The task is closed."),
        ),
        Action("recheck", _("Check the data again"), RISK | ACCOUNTING, recheck, when=_lacks_data),
    )

    def detail_context(self, request: Request, row: Task) -> dict[str, Any]:
        user, reasons = request.user, with_names([row.reason])
        if row.state is not TaskState.OPEN:
            return {"reasons": reasons}
        top, work, closing = (
            heading(self, user, row),
            under_way(user, [row]).get(row.pk),
            reverse(f"{self.name}:close", args=[row.pk]),
        )
        steps = [Link(str(work), work.get_absolute_url())] if work else next_steps(user, row)
        own = [
            link._replace(url=returning(link.url, reverse("risk-desk"))) if link.url == closing else link
            for link in top.buttons
        ]
        top.buttons = [link._replace(primary=not n) for n, link in enumerate([*steps, *own])]
        return {
            "heading": top,
            "reasons": reasons,
            "work": work,
            "elsewhere": alike(user, row).exclude(pk=row.pk).select_related("fund").order_by("fund__name"),
            "closes_itself": row.kind not in CLOSED_BY_NOTE,
            "late": row.due_on and row.due_on < timezone.localdate(),
        }
