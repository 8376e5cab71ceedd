"""What the explanatory note tells: corrections, disagreements, and the manager's own words."""

import datetime as dt
from collections.abc import Iterable

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from navsite.money import ZERO
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING
from navsite.screens.files import File
from navsite.text import Message, show
from reconciliation.dispute import Dispute
from reconciliation.models import Act, Comparison, Explanation, Reconciliation
from reconciliation.models.acts import DocumentKind
from reconciliation.presenting import described
from valuation.nav.models import Nav, Recalculation, RecalculationState
from valuation.reports.forms import written
from valuation.reports.note import Narrative, note
from valuation.reports.sources import source_of
from valuation.reports.statement import previous_date

#: A disagreement names its largest differences; the acts list them all.
DIFFERENCES_NAMED = 5


@transaction.atomic
def explain(user: User, nav: Reconciliation, events: str, other: str) -> Reconciliation:
    require(user, ACCOUNTING, nav)
    Explanation.objects.create(fund_id=nav.fund_id, date=nav.date, user=user, events=events, other=other)
    audit.record(user, Event.CHANGED, nav, Message("Explanatory note"))
    return nav


def note_file(nav: Nav, extension: str) -> File:
    return written(source_of(nav, with_previous=False), lambda source: note(source, _narrative(nav)), extension)


def _narrative(nav: Nav) -> Narrative:
    words, dispute = Explanation.latest_of(nav), Dispute(nav)
    errors = [_error(row) for row in _corrections(nav)]
    disagreements = [(_disagreement(found), _settlement(dispute, found)) for found in dispute.differing]
    return Narrative(errors, disagreements, words.events, words.other)


def _corrections(nav: Nav) -> Iterable[Recalculation]:
    """Those that made this revision or an earlier one, and those approved since the previous reporting date."""
    revisions = Nav.objects.filter(fund=nav.fund_id, date=nav.date, revision__lte=nav.revision)
    in_period = Q(decided_at__date__gt=previous_date(nav.inputs) or dt.date.min, decided_at__date__lte=nav.date)
    corrected = Recalculation.objects.filter(fund=nav.fund_id, state=RecalculationState.CORRECTED)
    return corrected.filter(Q(pk__in=revisions.values("correction")) | in_period).order_by("pk")


def _sentences(*parts: object) -> str:
    return " ".join(str(part) for part in parts if part)


def _told_in(acts: Iterable[Act]) -> str:
    return _sentences(*(_sentences(f"{act} ({act.state.label.lower()}).", act.causes, act.measures) for act in acts))


def _error(row: Recalculation) -> tuple[str, str, str]:
    worst = max(row.finding.dates, key=lambda found: abs(found.error or ZERO))
    acts = Act.in_force().filter(nav__correction=row, kind=DocumentKind.DEVIATION).order_by("pk")
    recalculated = Message(
        "The NAVs of {first:date} to {last:date} were recalculated; the correction was approved on {day:date}.",
        first=row.first_date,
        last=row.last_date,
        day=timezone.localdate(row.decided_at),
    )
    moved = Message(
        "The NAV of {day:date} was {former:money} and is {correct:money}.",
        day=worst.date,
        former=worst.approved.nav,
        correct=worst.correct.nav,
    )
    owed = Message(
        "Compensation: {holders:money} to holders, {fund:money} to the fund.",
        holders=row.owed_to_holders,
        fund=row.owed_to_fund,
    )
    return (
        _sentences(Message("Found on {day:date}.", day=timezone.localdate(row.found_at)), row.reason),
        _sentences(recalculated, _told_in(acts)),
        _sentences(
            moved, owed if row.finding.compensations else Message("No units were issued or redeemed at a wrong price.")
        ),
    )


def _disagreement(comparison: Comparison) -> str:
    outcome = comparison.outcome
    rows = described(comparison.nav, outcome)
    opening = Message(
        "At the comparison of {day:date} the manager's NAV was {ours:money} and the depositary's {theirs:money}. "
        "Differences: {count}.",
        day=timezone.localdate(comparison.at),
        ours=outcome.manager_nav,
        theirs=outcome.depositary_nav,
        count=len(rows),
    )
    named = (
        f"{row.name}: {show(row.difference.amount, row.style)} ({row.cause[0].lower()}{row.cause[1:]})."
        for row in rows[:DIFFERENCES_NAMED]
    )
    return _sentences(opening, *named)


def _settlement(dispute: Dispute, comparison: Comparison) -> str:
    """Each act is told once, beside the last difference before it."""
    later = [found for found in dispute.comparisons if found.pk > comparison.pk]
    agreed = next((found for found in later if found.outcome.agreed), None)
    following = next((found for found in later if not found.outcome.agreed), None)
    acts = Act.in_force().filter(fund=dispute.nav.fund_id, date=dispute.nav.date, at__gte=comparison.at)
    acts = acts.filter(at__lt=following.at) if following else acts
    outcome = (
        Message("The figures agreed at the comparison of {day:date}.", day=timezone.localdate(agreed.at))
        if agreed
        else Message("The difference has not been removed.")
    )
    return _sentences(outcome, _told_in(acts.exclude(kind=DocumentKind.AGREEMENT).order_by("pk")))
