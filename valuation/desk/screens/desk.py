"""The risk manager's home: what awaits a decision, the open tasks, and exposure."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.db.models import Min
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty
from funds.rules.credit.signs import Stage
from navsite.api.queries import query
from navsite.api.rows import pointer
from navsite.money import total
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import COMMITTEE, RISK, STAFF
from navsite.screens.columns import Column
from navsite.screens.files import spreadsheet
from navsite.screens.heading import Link, action_links
from navsite.screens.lists import PAGE_SIZE
from navsite.screens.registry import Menu, Request, page, resources
from valuation.desk.exposure import Exposure, Total, by_counterparty, exposures
from valuation.desk.models import Monitored
from valuation.desk.screens.tasks import finding
from valuation.desk.tasks import open_tasks
from valuation.engine.book import grouped
from valuation.risk.models import ControlEntry, IndividualCalculation, Judgement
from valuation.risk.models.decided import Decision
from valuation.rulesets.models import Amendment

TASKS_SHOWN, COUNTERPARTIES_SHOWN = 100, 10


def _awaiting(user: User) -> list[dict[str, Any]]:
    """What is submitted, and the user's own drafts."""
    found = []
    for model, joins, about in (
        (Judgement, ("counterparty", "security", "contract", "account"), "subject"),
        (ControlEntry, ("security",), "security"),
        (IndividualCalculation, ("entry__security",), "entry.security"),
    ):
        rows = model.objects.for_user(user).select_related("author", "fund", *joins)
        pending = rows.filter(state=Decision.SUBMITTED) | rows.filter(state=Decision.DRAFT, author=user)
        for row in pending.order_by("pk")[:TASKS_SHOWN]:
            name = model._meta.verbose_name if model is ControlEntry else str(row)
            found.append({"row": row, "name": name, "subject": attrgetter(about)(row)})
    return found


def _tasks(user: User) -> tuple[list[dict[str, Any]], int]:
    """The most pressing, with one row for a finding that several funds share; and how many are left out."""
    rows = open_tasks().for_user(user).select_related("fund", "counterparty", "security", "contract")
    first = list(rows.order_by("due_on", "kind", "key", "fund__code")[:TASKS_SHOWN])
    same = grouped(first, lambda task: (task.kind, task.key, task.counterparty_id, task.contract_id))
    shown = [{"task": tasks[0], "finding": finding(tasks[0]), "in_funds": tasks} for tasks in same.values()]
    return shown, rows.count() - len(first)


def _named(totals: Sequence[Total]) -> list[tuple[Counterparty, Total]]:
    parties = {row.code: row for row in Counterparty.objects.filter(code__in=[each.counterparty for each in totals])}
    return [(parties[each.counterparty], each) for each in totals if each.counterparty in parties]


class StageTotal(NamedTuple):
    stage: Stage | None
    counterparties: int
    value: Decimal
    per_cent: Decimal | None


def _by_stage(rows: Sequence[Exposure]) -> list[StageTotal]:
    everything, stages = total(row.value for row in rows), []
    for stage in [*Stage, None] if any(row.stage is None for row in rows) else list(Stage):
        own = [row for row in rows if row.stage is stage]
        amount, count = total(row.value for row in own), len({row.counterparty for row in own})
        stages.append(StageTotal(stage, count, amount, amount * 100 / everything if everything else None))
    return stages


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
        "awaiting": _awaiting(user),
        "tasks": tasks,
        "more_tasks": more_tasks,
        "stages": _by_stage(rows),
        "totals": _named(totals[:COUNTERPARTIES_SHOWN]),
    }
    return render(request, "desk/desk.html", context)


@page("risk/exposure/", "risk-exposure", STAFF, title=_("Exposure by counterparty"), menu=Menu.RISK, order=14)
def exposure(request: Request) -> HttpResponse:
    wanted, stage = request.GET.get("q", "").strip().casefold(), request.GET.get("stage", "")
    rows = [
        (party, found)
        for party, found in _named(by_counterparty(exposures(request.user)))
        if stage in ("", found.stage or "none") and wanted in f"{party.name} {party.code} {party.inn}".casefold()
    ]
    if "excel" in request.GET:
        columns = [
            Column("party", _("Counterparty"), lambda row: row[0].name),
            Column("inn", _("INN"), lambda row: row[0].inn),
            Column("stage", _("Stage"), lambda row: row[1].stage),
            Column("funds", _("Funds"), lambda row: row[1].funds),
            Column("value", _("Value, RUB"), lambda row: row[1].value, "money"),
        ]
        file = spreadsheet(str(_("Exposure by counterparty")), columns, rows)
        audit.record(request.user, Event.EXPORTED, file.name)
        return file.response()
    context = {
        "title": _("Exposure by counterparty"),
        "page": Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page")),
        "stages": list(Stage),
        "total": total(found.value for _party, found in rows),
    }
    return render(request, "desk/exposure.html", context)


@query(None, "exposure", _("Exposure by counterparty"), STAFF)
def exposure_json(user: User) -> dict[str, Any]:
    return {"results": by_counterparty(exposures(user))}


@query(None, "risk-desk", _("Risk desk"), STAFF)
def desk_json(user: User) -> dict[str, Any]:
    return {
        "monitored_on": _monitored(user),
        "awaiting": [pointer(found["row"]) for found in _awaiting(user)],
        "open_tasks": open_tasks().for_user(user).count(),
        "stages": _by_stage(exposures(user)),
    }
