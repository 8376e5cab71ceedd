"""The risk manager's home: what awaits a decision, the open tasks, and exposure."""

import datetime as dt
from operator import attrgetter
from typing import Any

from django.db.models import Min, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.api.queries import query
from navsite.api.rows import pointer
from navsite.people.models import User
from navsite.people.roles import COMMITTEE, RISK, STAFF
from navsite.screens.heading import Link, action_links
from navsite.screens.registry import Menu, Request, page, resources
from valuation.desk.exposure import by_counterparty, by_stage, exposures, with_counterparties
from valuation.desk.models import Monitored
from valuation.desk.screens.next_steps import in_brief, under_way
from valuation.desk.tasks import open_tasks
from valuation.engine.book import grouped
from valuation.nav.naming import namer
from valuation.risk.models import ControlEntry, IndividualCalculation, Judgement
from valuation.risk.models.decided import Decision
from valuation.risk.models.judgements import SUBJECTS
from valuation.rulesets.corrected_presets import outdated
from valuation.rulesets.models import Amendment

TASKS_SHOWN, COUNTERPARTIES_SHOWN = 100, 10
RETURNED_SHOWN = dt.timedelta(7)


def _awaiting(user: User) -> list[Any]:
    """What is submitted; and the user's own drafts, and what was lately returned to them and not taken up again."""
    lately = Q(state=Decision.RETURNED, decided_at__gte=timezone.now() - RETURNED_SHOWN)
    found = []
    for model, joins in (
        (Judgement, SUBJECTS),
        (ControlEntry, ("security",)),
        (IndividualCalculation, ("entry__security",)),
    ):
        rows = model.objects.for_user(user).select_related("author", "fund", *joins)
        pending = rows.filter(Q(state=Decision.SUBMITTED) | (Q(author=user) & (Q(state=Decision.DRAFT) | lately)))
        found += [row for row in pending.order_by("pk")[:TASKS_SHOWN] if not _taken_up(row)]
    return found


def _taken_up(row: Any) -> bool:
    if row.state is not Decision.RETURNED:
        return False
    later = type(row).objects.filter(author=row.author_id, pk__gt=row.pk)
    return any(other.subject == row.subject for other in later)


def _tasks(user: User) -> tuple[list[dict[str, Any]], int]:
    """The most pressing, with one row for a finding that several funds share; and how many are left out."""
    rows = open_tasks().for_user(user).select_related("fund", "counterparty", "security", "contract")
    first = list(rows.order_by("due_on", "kind", "key", "fund__name")[:TASKS_SHOWN])
    named, works = namer(task.reason for task in first), under_way(user, first)
    shown = [
        {
            "task": task,
            "finding": in_brief(named(task.reason)),
            "funds": [each.fund for each in (task, *others)],
            "work": works.get(task.pk),
        }
        for task, *others in grouped(first, attrgetter("finding_id")).values()
    ]
    return shown, rows.count() - len(first)


def _monitored(user: User) -> dt.date | None:
    return Monitored.objects.for_user(user).aggregate(date=Min("date"))["date"]


@page("risk/", "risk-desk", STAFF, title=_("Risk desk"), menu=Menu.RISK, order=1, home_of=RISK | COMMITTEE)
def desk(request: Request) -> HttpResponse:
    user, rows = request.user, exposures(request.user)
    totals, (tasks, more_tasks) = by_counterparty(rows), _tasks(user)
    buttons = action_links(resources()["risk-tasks"], user)
    if user.role in Judgement.writers:
        buttons.append(Link(_("Draft a judgement"), reverse("judgements:create"), primary=True))
    context = {
        "title": _("Risk desk"),
        "buttons": buttons,
        "today": timezone.localdate(),
        "monitored": _monitored(user),
        "amendments": Amendment.awaiting(user),
        "outdated_presets": outdated(user),
        "awaiting": _awaiting(user),
        "tasks": tasks,
        "more_tasks": more_tasks,
        "stages": by_stage(rows),
        "totals": with_counterparties(totals[:COUNTERPARTIES_SHOWN]),
    }
    return render(request, "desk/desk.html", context)


@query(None, "risk-desk", _("Risk desk"), STAFF)
def desk_json(user: User) -> dict[str, Any]:
    return {
        "monitored_on": _monitored(user),
        "awaiting": list(map(pointer, _awaiting(user))),
        "open_tasks": open_tasks().for_user(user).count(),
        "stages": by_stage(exposures(user)),
    }
