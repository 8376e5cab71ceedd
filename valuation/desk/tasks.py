"""Keeping a fund's tasks in step with what monitoring finds, and closing them."""

import datetime as dt
from collections.abc import Collection, Sequence
from typing import Any

import msgspec
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from funds.models import Contract, Counterparty, Fund, Security
from navsite.facts.records import records
from navsite.people import audit
from navsite.people.access import GuardedQuerySet, require
from navsite.people.models import Event, User
from navsite.people.roles import RISK
from navsite.text import Refusal
from valuation.desk.models.monitoring import Task, TaskState
from valuation.desk.watch.alerts import Alert, TaskKind, answer
from valuation.engine.book import grouped
from valuation.engine.facts import risk
from valuation.risk.models import Judgement

#: Owed for a period or an occasion, so they stay when that has passed.
LASTING = (TaskKind.CHECK, TaskKind.VERIFICATION, TaskKind.SPREAD_JUMP)
#: The rulebook wants more of the others than a note: a judgement, a calculation, a verification.
CLOSED_BY_NOTE = (
    *(TaskKind.NOTICE, TaskKind.SPREAD_JUMP, TaskKind.CHECK, TaskKind.CRITERION),
    *(TaskKind.APPRAISAL_EXPIRES, TaskKind.APPRAISAL_OWED, TaskKind.WRITE_DOWN),
)
#: The tasks that monitoring finds. The rest come from NAVs.
MONITORED = ~Q(kind=TaskKind.WRITE_DOWN)


def as_json(value: object) -> Any:
    return msgspec.json.decode(msgspec.json.encode(value))


def open_tasks(fund_id: int | None = None) -> GuardedQuerySet:
    """Of a fund with its portfolios, or of all."""
    rows = Task.objects.filter(state=TaskState.OPEN)
    return rows.filter(Q(fund=fund_id) | Q(fund__parent=fund_id)) if fund_id else rows


def finish(rows: QuerySet[Any], user: User | None, **outcome: Any) -> int:
    return rows.update(state=TaskState.DONE, closed_at=timezone.now(), closed_by=user, **outcome)


def _new_tasks(fund: Fund, date: dt.date, alerts: Sequence[Alert], decided: Sequence[risk.Judgement]) -> list[Task]:
    ids = {
        name: dict(rows.filter(code__in={getattr(alert, name) for alert in alerts}).values_list("code", "pk"))
        for name, rows in (
            ("counterparty", Counterparty.objects.all()),
            ("security", Security.objects.all()),
            ("contract", Contract.objects.filter(fund=fund)),
        )
    }
    about, made = grouped(decided, lambda row: row.counterparty), []
    for alert in alerts:
        task = Task(
            fund=fund,
            found_on=date,
            explanation=as_json(alert.reason),
            **{name: getattr(alert, name) for name in ("kind", "key", "cause", "since", "due_on")},
            **{f"{name}_id": known.get(getattr(alert, name)) for name, known in ids.items()},
        )
        if judgement := answer(alert, about.get(alert.counterparty, ())):
            task.state, task.closed_at, task.judgement_id = TaskState.DONE, timezone.now(), judgement.id
        made.append(task)
    return made


def keep_in_step(
    fund: Fund,
    date: dt.date,
    alerts: Sequence[Alert],
    decided: Sequence[risk.Judgement],
    unsure: Collection[TaskKind],
    among: Q = MONITORED,
) -> None:
    """A task keeps the deadline that it was first given. Tasks of the `unsure` kinds were not all looked for."""
    found = {(alert.kind, alert.key): alert for alert in alerts}
    wanted = Q(state=TaskState.OPEN) | Q(key__in={alert.key for alert in alerts})
    changed = []
    for task in Task.objects.select_for_update().filter(wanted, among, fund=fund).order_by("pk"):
        alert = found.pop((task.kind, task.key), None)
        if task.state is TaskState.DONE or task.found_on > date:
            continue
        if alert and (task.state is TaskState.LAPSED or task.explanation != as_json(alert.reason)):
            task.state, task.closed_at, task.explanation = TaskState.OPEN, None, as_json(alert.reason)
            changed.append(task)
        elif not alert and task.state is TaskState.OPEN and task.kind not in (*LASTING, *unsure):
            task.state, task.closed_at = TaskState.LAPSED, timezone.now()
            changed.append(task)
    Task.objects.bulk_update(changed, ["state", "closed_at", "explanation"], batch_size=500)
    Task.objects.bulk_create(_new_tasks(fund, date, list(found.values()), decided), batch_size=1000)


def close_answered(user: User, judgement: Judgement) -> None:
    [record] = records(Judgement.objects.filter(pk=judgement.pk), risk.Judgement)
    about = open_tasks(judgement.fund_id).filter(counterparty=judgement.counterparty_id).select_related("counterparty")
    answered = [task.pk for task in about if answer(task.alert, [record])]
    finish(open_tasks().filter(pk__in=answered), user, judgement=judgement)


def alike(user: User, task: Task) -> GuardedQuerySet:
    """The open tasks with this finding in all the user's funds."""
    same = open_tasks().for_user(user).filter(kind=task.kind, key=task.key)
    return same.filter(contract=task.contract_id, counterparty=task.counterparty_id)


@transaction.atomic
def close_with_note(user: User, task: Task, outcome: str) -> None:
    """Closes the same finding in all the user's funds."""
    require(user, RISK, task)
    if task.kind not in CLOSED_BY_NOTE:
        raise Refusal("A note cannot close this task. It closes when the work that it asks for is approved or done.")
    if not outcome.strip():
        raise Refusal("Say what was done or found.")
    if not finish(alike(user, task), user, outcome=outcome):
        raise Refusal("This cannot be done now. Perhaps it already has been: open the record again.")
    audit.record(user, Event.CHANGED, task, outcome)
