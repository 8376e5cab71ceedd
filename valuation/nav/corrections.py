"""Deciding a recalculation: a correction that one person proposes and another approves, or letting it pass."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from funds.models.rulesets import in_force, versions_of
from navsite.facts.models import Change
from navsite.jobs.kinds import Progress, unwatched
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING, CHIEF
from navsite.text import Forbidden, Message, Refusal
from valuation.nav import packing, seals, write_downs
from valuation.nav.approval import require_chief
from valuation.nav.deviations import DateDeviation
from valuation.nav.locking import fund_lock
from valuation.nav.models import Nav, NavState, Recalculation, RecalculationState, Watch
from valuation.nav.people import staff_of
from valuation.nav.recalculation import Reworked, notice, reworked
from valuation.nav.storing import store


def _overtaken() -> Refusal:
    return Refusal("The data has changed again, and these figures with it. Open the recalculation and look at them.")


def _current(row: Recalculation, state: RecalculationState, seen: str | None) -> Recalculation:
    """As now stored, if it is in that state and has the figures that were seen; by default, `row`'s."""
    current = Recalculation.objects.select_related("fund").get(pk=row.pk)
    if current.fingerprint != (seen or row.fingerprint):
        raise _overtaken()
    if current.state is not state:
        raise Refusal("This cannot be done now: “{state:RecalculationState}”.", state=current.state)
    return current


def _check_decidable(row: Recalculation, reason: str) -> None:
    if not reason.strip():
        raise Refusal("Give the reason for the decision.")
    if row.finding.blocked:
        raise Refusal("The correct NAV cannot be calculated for every date. Supply what is missing first.")


def propose(user: User | None, row: Recalculation, reason: str, seen: str | None = None) -> Recalculation:
    if user is None:
        raise Forbidden("Only an accountant who is signed in can do this.")
    require(user, ACCOUNTING, row)
    with fund_lock(row.fund_id), transaction.atomic():
        row = _current(row, RecalculationState.OPEN, seen)
        _check_decidable(row, reason)
        row.state, row.reason = RecalculationState.PROPOSED, reason
        row.proposed_at, row.proposed_by = timezone.now(), user
        row.save()
        audit.record(user, Event.SUBMITTED, row, reason)
        subject = Message("A correction of the NAVs of {fund} awaits approval", fund=row.fund.name)
        notify(staff_of(row.fund, CHIEF).exclude(pk=user.pk), subject, reason, row.get_absolute_url())
    return row


def send_back(user: User | None, row: Recalculation, reason: str) -> Recalculation:
    """A chief accountant returns a proposal, or its author takes it back."""
    require(user, ACCOUNTING, row)
    with fund_lock(row.fund_id), transaction.atomic():
        row = _current(row, RecalculationState.PROPOSED, None)
        if user != row.proposed_by:
            require(user, CHIEF)
        row.state, row.proposed_at, row.proposed_by = RecalculationState.OPEN, None, None
        row.save()
        audit.record(user, Event.RETURNED, row, reason)
    return row


def waive(user: User | None, row: Recalculation, reason: str, seen: str | None = None) -> Recalculation:
    """Record the decision not to recalculate. The same figures are not raised again."""
    chief = require_chief(user, row)
    with fund_lock(row.fund_id):
        notice(chief, row.fund)
        with transaction.atomic():
            row = _current(row, RecalculationState.OPEN, seen)
            _check_decidable(row, reason)
            if reached := next((found for found in row.finding.dates if found.material), None):
                raise Refusal(
                    "On {date:date} the error reaches {threshold:n}% of the correct NAV, so it must be recalculated.",
                    date=reached.date,
                    threshold=reached.threshold,
                )
            Watch.objects.filter(nav__fund=row.fund_id).update(waived=F("found"))
            row.reason = reason
            return _decide(chief, row, RecalculationState.WAIVED)


def check_correction(
    user: User | None, row: Recalculation, seen: str | None = None, ticked: Collection[str] = ()
) -> Recalculation:
    chief, row = require_chief(user, row), _current(row, RecalculationState.PROPOSED, seen)
    if row.proposed_by_id == chief.pk:
        raise Refusal("You proposed this correction, so another chief accountant must approve it.")
    write_downs.require_ticks(row.fund.code, write_downs.of_correction(row), ticked)
    return row


def correct(
    user: User | None,
    row: Recalculation,
    seen: str | None = None,
    progress: Progress = unwatched,
    ticked: Collection[str] = (),
) -> Recalculation:
    """Approve the proposed correction: each NAV that it moves gets a new sealed revision, or none does."""
    chief = require_chief(user, row)
    with fund_lock(row.fund_id):
        check_correction(chief, row, seen, ticked)
        notice(chief, row.fund)
        with transaction.atomic():
            row = check_correction(chief, row, seen, ticked)
            # New revisions are new inputs to the fund's drafts, and to its pension total.
            for fund_id in filter(None, (row.fund_id, row.fund.parent_id)):
                Change.objects.create(fund_id=fund_id, since=row.first_date)
            _revise(chief, row, progress)
            _decide(chief, row, RecalculationState.CORRECTED)
    return row


def _revise(user: User, row: Recalculation, progress: Progress) -> None:
    counts, versions = seals.change_counts(row.fund_id), versions_of(row.fund_id)
    inferred = write_downs.of_correction(row)
    dates: list[DateDeviation] = []
    for day in reworked(row.fund, row.first_date):
        progress(len(dates), len(row.finding.dates))
        old = day.approved
        if not day.result.complete:
            raise _overtaken()
        if day.moved:
            dates.append(day.deviation)
        if day.moved or day.result.carried != old.result.carried:
            revision = _revision(row, day, in_force(versions, old.date).pk)
            write_downs.record_ticks(user, revision, (found for found in inferred if found.date == old.date))
            seals.seal(user, revision, counts(old.date))
        else:
            Watch.objects.filter(nav=old).update(found="", waived="", **counts(old.date))
    if tuple(dates) != row.finding.dates:  # a fact was written during the work
        raise _overtaken()


def _revision(row: Recalculation, day: Reworked, ruleset_id: int) -> Nav:
    old = day.approved
    Nav.objects.filter(pk=old.pk).update(state=NavState.SUPERSEDED)
    new = Nav(fund=row.fund, date=old.date, revision=old.revision + 1, scheduled=old.scheduled, correction=row)
    new.ruleset_id, new.changes_seen = ruleset_id, 0  # a sealed NAV's count is in its `Watch`
    return store(new, packing.encode(day.inputs), day.result, row.proposed_by)


def _decide(user: User, row: Recalculation, state: RecalculationState) -> Recalculation:
    row.state, row.decided_at, row.decided_by = state, timezone.now(), user
    row.save()
    audit.record(user, Event.APPROVED, row, f"{state.label}. {row.reason}")
    return row
