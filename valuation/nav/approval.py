"""Approval: by a second person, in date order, of the very draft that was seen, on inputs that still hold."""

import datetime as dt
from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone
from msgspec.structs import replace

from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from navsite.dates import DAY, Calendar
from navsite.facts.models import Change
from navsite.jobs.each_fund import failure_in
from navsite.jobs.kinds import Progress, unwatched
from navsite.people.access import Guarded, require
from navsite.people.models import User
from navsite.people.roles import CHIEF, Role
from navsite.screens.forms import as_id
from navsite.text import Forbidden, Refusal
from valuation.engine import ENGINE_VERSION
from valuation.engine.inputs import Inputs
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav import packing, seals, write_downs
from valuation.nav.calculation import as_portfolio
from valuation.nav.gather import gather
from valuation.nav.gather.shelf import Shelf
from valuation.nav.locking import fund_lock
from valuation.nav.models import Nav, NavState
from valuation.nav.models.navs import UNSEALED
from valuation.nav.past import Past
from valuation.nav.schedule import due_dates


def approve(user: User | None, nav: Nav, seen: str | None = None, ticked: Collection[str] = ()) -> Nav:
    """Seal the draft. `seen` is the fingerprint of the one that the user looked at; by default, `nav`'s.

    `ticked` must hold the tick of each of its write-downs.
    """
    chief, seen = require_chief(user, nav), seen or nav.fingerprint
    with fund_lock(nav.fund_id), transaction.atomic():
        counts = seals.change_counts(nav.fund_id)(nav.date)
        draft = Nav.objects.select_for_update(no_key=True, of=["self"]).select_related("fund", "ruleset").get(pk=nav.pk)
        _check_draft(chief, draft, seen)
        _check_inputs(draft, _check_order(draft))
        write_downs.require_ticks(draft.fund.code, inferred := write_downs.of_nav(draft), ticked)
        write_downs.record_ticks(chief, draft, inferred)
        seals.seal(chief, draft, counts)
        # A NAV date that was added late feeds those already approved after it.
        if Nav.objects.filter(fund=draft.fund_id, state=NavState.APPROVED, date__gt=draft.date).exists():
            Change.objects.create(fund_id=draft.fund_id, since=draft.date + DAY)
    return draft


def require_chief(user: User | None, row: Guarded | None = None) -> User:
    if user is None:
        raise Forbidden("Only a chief accountant who is signed in can do this.")
    require(user, CHIEF, row)
    return user


def _check_draft(user: User, draft: Nav, seen: str) -> None:
    if draft.sealed:
        raise Refusal("{nav} is already approved.", nav=draft)
    if draft.state is NavState.BLOCKED:
        raise Refusal("{nav} is blocked, so it cannot be approved.", nav=draft)
    if draft.date > timezone.localdate():
        raise Refusal("This date has not come yet.")
    if draft.calculated_by_id == user.pk:
        raise Refusal(
            "You calculated {nav}, so another chief accountant must approve it, "
            "or an accountant must calculate it again.",
            nav=draft,
        )
    if draft.fingerprint != seen:
        raise Refusal("{nav} was calculated again after you opened it. Look at the new draft.", nav=draft)


def _check_order(draft: Nav) -> bool:
    """Returns whether its date is a NAV date under the rules."""
    fund = draft.fund
    earlier = Nav.standing().filter(fund=fund, date__gte=fund.kept_from, date__lt=draft.date)
    approved = earlier.filter(state=NavState.APPROVED).aggregate(last=Max("date"))["last"]
    since = approved + DAY if approved else fund.kept_from
    due = due_dates(fund, versions_of(fund.pk), Calendar(calendar_exceptions()), since, draft.date)
    skipped = earlier.filter(state__in=UNSEALED, scheduled=True, date__lt=since).values_list("date", flat=True)
    if (first := min([*skipped, *due, draft.date])) < draft.date:
        raise Refusal(
            "NAVs are approved in date order: approve that of {fund} on {date:date} first.", fund=fund.code, date=first
        )
    return draft.date in due


def _check_inputs(draft: Nav, due: bool) -> None:
    parts = approved_portfolios(draft.fund, draft.date)
    for portfolio in draft.fund.portfolios.exclude(pk__in=[part.fund_id for part in parts]):
        if portfolio.kept_from <= draft.date:
            raise Refusal(
                "Approve the NAV of portfolio {code} on {date:date} before the total.",
                code=portfolio.code,
                date=draft.date,
            )
    if draft.engine_version != ENGINE_VERSION:
        raise Refusal("Another release of the program calculated {nav}. Calculate it again.", nav=draft)
    digest = packing.digest(packing.encode(inputs_now(draft.fund, draft.date)))
    now = (digest, in_force(versions_of(draft.fund_id), draft.date).pk, due)
    if now != (draft.inputs_digest, draft.ruleset_id, draft.scheduled):
        raise Refusal("The inputs of {nav} have changed since it was calculated. Calculate it again.", nav=draft)


def approved_portfolios(fund: Fund, date: dt.date) -> list[Nav]:
    parts = Nav.objects.filter(fund__parent=fund, date=date, state=NavState.APPROVED)
    return list(parts.select_related("fund").defer("packed_inputs").order_by("fund__code"))


def inputs_now(fund: Fund, date: dt.date, past: Past | None = None, shelf: Shelf | None = None) -> Inputs:
    """As the facts stand today. A pension total takes in its portfolios' approved NAVs."""
    parts = tuple(map(as_portfolio, approved_portfolios(fund, date)))
    return replace(gather(fund, date, past, shelf=shelf), portfolios=parts)


def awaiting(user: User | None, through: dt.date) -> QuerySet[Nav]:
    """The drafts to approve so as to close `through`, oldest first. A total may need a portfolio's on any date."""
    drafts = Nav.standing().for_user(user).filter(state=NavState.DRAFT, date__lte=through)
    needed = Q(scheduled=True) | Q(date=through) | Q(fund__parent__isnull=False)
    return drafts.filter(needed).select_related("fund").order_by("fund__code", "date")


class Approvals(NamedTuple):
    approved: list[Nav]
    refusals: list[Refusal]


def approve_all(
    user: User | None, seen: Collection[str], progress: Progress = unwatched, ticked: Collection[str] = ()
) -> Approvals:
    """Approve the drafts with these fingerprints, portfolios first. A failure ends only that fund's run."""
    chief, outcome, stopped = require_chief(user), Approvals([], []), set()
    wanted = _by_id(seen)
    drafts = list(Nav.standing().for_user(chief).filter(pk__in=wanted).select_related("fund"))
    if not drafts or len(drafts) < len(wanted):
        raise Refusal("These drafts are no longer there. Open the page again.")
    drafts.sort(key=lambda draft: (draft.fund.parent_id is None, draft.fund.code, draft.date))
    for done, draft in enumerate(drafts):
        progress(done, len(drafts))
        if draft.approved_by_id == chief.pk and draft.fingerprint == wanted[draft.pk]:  # a repeated request
            outcome.approved.append(draft)
        elif draft.fund_id not in stopped:
            try:
                approve(chief, draft, wanted[draft.pk], ticked)
                outcome.approved.append(draft)
            except Exception as error:
                outcome.refusals.append(error if isinstance(error, Refusal) else failure_in(draft.fund, error))
                stopped.add(draft.fund_id)
    return outcome


def _by_id(fingerprints: Iterable[str]) -> dict[int, str]:
    return {as_id(text.partition("-")[0]) or 0: text for text in fingerprints}


def take_over(user: User | None, fund: Fund, through: dt.date) -> None:
    """An accountant who has calculated a chief's drafts again answers for them, so that the chief may approve."""
    if user and user.role is Role.ACCOUNTANT:
        drafts = Nav.objects.filter(Q(fund=fund) | Q(fund__parent=fund), state=NavState.DRAFT, date__lte=through)
        drafts.filter(calculated_by__role=Role.CHIEF_ACCOUNTANT).update(calculated_by=user)
