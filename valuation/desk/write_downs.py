"""A task for each write-down that a NAV inferred, from the moment that it is calculated."""

from typing import Any

from django.db.models import Q

from valuation.desk.tasks import keep_in_step
from valuation.desk.watch.alerts import Alert, TaskKind
from valuation.engine.results import Problem
from valuation.nav.models import Nav
from valuation.nav.write_downs import of_nav


def _alert(nav: Nav, warning: Problem) -> Alert:
    kind, _colon, code = warning.key.partition(":")
    about: dict[str, Any] = {kind: code} if kind in ("counterparty", "security", "contract") else {}
    key = f"{nav.date}:{warning.key}:{warning.reason.figures.get('sign', '')}"
    return Alert(TaskKind.WRITE_DOWN, key, warning.reason, since=nav.date, **about)


def keep_tasks(nav: Nav) -> None:
    """A task lapses if its NAV, calculated again or corrected, no longer has the write-down."""
    alerts = [_alert(nav, found.warning) for found in of_nav(nav)]
    keep_in_step(nav.fund, nav.date, alerts, (), (), among=Q(kind=TaskKind.WRITE_DOWN, found_on=nav.date))
