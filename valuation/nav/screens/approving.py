"""Calculating all funds, and approving one NAV, a run of dates, or many funds."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from funds.statements.checks import mismatches, unmatched_payments, waiting_trades
from navsite.facts.fields import DayInput
from navsite.jobs.models import Job
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, CHIEF, STAFF
from navsite.screens.actions import Action
from navsite.screens.forms import ActionForm, chosen_day
from navsite.screens.registry import Request, panel
from valuation.engine.results import Problem
from valuation.engine.warnings.write_downs import write_downs_among
from valuation.nav import write_downs
from valuation.nav.approval import awaiting
from valuation.nav.jobs import start_all_calculations, start_approval
from valuation.nav.models import Nav, NavState, Recalculation
from valuation.nav.presenting import title
from valuation.nav.staleness import stale

FLAGS_SHOWN = 4
_SEALING = _("An approved NAV is sealed and goes to the depositary. Only a correction can replace it.")


def has_come(date: dt.date) -> None:
    if date > timezone.localdate():
        raise ValidationError(_("This date has not come yet."))


class CalculateAllForm(ActionForm):
    date = DayInput(label=_("Date"), validators=[has_come])


class Fingerprints(forms.Field):
    """Of the drafts that the user saw. The form's preface draws the inputs; each may hold several."""

    class widget(forms.MultipleHiddenInput):
        def render(self, *args: Any, **kwargs: Any) -> Any:
            return ""

    default_error_messages = {"required": _("Choose what to approve.")}

    def to_python(self, value: Any) -> list[str]:
        values = [value] if isinstance(value, str) else value or []
        return sorted({word for text in values for word in str(text).split()})


class TickingForm(ActionForm):
    """Its preface includes `nav/write_downs.html`."""

    ticked = Fingerprints(label=_("Write-downs checked"), required=False)

    @cached_property
    def ticks(self) -> list[str]:
        return self.fields["ticked"].to_python(self["ticked"].value()) or []


@dataclass
class Run:
    """One fund's drafts, oldest first."""

    fund: Fund
    drafts: list[Nav]
    #: Whether the user calculated any, and so may not approve them.
    own: bool
    stale: bool
    undecided: Recalculation | None
    #: Balances that differ from statements, and payments that are not in the books.
    differing: int
    unmatched: int
    unbooked: int = 0

    @property
    def flagged(self) -> Iterator[tuple[Nav, list[tuple[str, Problem]]]]:
        """Each draft with its flags other than write-downs. One that lasts for days is shown on the first."""
        earlier: set[tuple[str, str]] = set()
        for draft in self.drafts:
            apart = write_downs_among(draft.flags)
            flags = {(flag.key, flag.reason.text): flag for flag in draft.flags if flag not in apart}
            yield draft, _named([flag for words, flag in flags.items() if words not in earlier][:FLAGS_SHOWN])
            earlier = set(flags)

    @property
    def shown(self) -> Iterator[tuple[Nav, list[tuple[str, Problem]], list[write_downs.WriteDown]]]:
        return ((draft, flags, write_downs.of_nav(draft)) for draft, flags in self.flagged)

    @property
    def fingerprints(self) -> str:
        return " ".join(draft.fingerprint for draft in self.drafts)


class ApprovalForm(TickingForm):
    preface_template = "nav/approval.html"

    seen = Fingerprints(label=_("Drafts"))

    def drafts(self) -> QuerySet[Nav]:
        """A NAV's own earlier dates and portfolios; or, from the board, all funds by its date."""
        if self.row:
            family = Q(fund=self.row.fund_id) | Q(fund__parent=self.row.fund_id)
            return awaiting(self.user, self.row.date).filter(family)
        return awaiting(self.user, self.through)

    @cached_property
    def through(self) -> dt.date:
        return chosen_day(self.data if self.is_bound else self.initial)[1]

    @cached_property
    def runs(self) -> list[Run]:
        drafts = self.drafts().defer(None).defer(*{*Nav.PACKED} - {"packed_flags"})
        undecided = {row.fund_id: row for row in Recalculation.undecided().defer("packed_finding")}
        grouped = [(fund, list(navs)) for fund, navs in groupby(drafts, lambda draft: draft.fund)]
        ids, last = [fund.pk for fund, _navs in grouped], self.row.date if self.row else self.through
        differing, unmatched = mismatches(ids, last), unmatched_payments(ids, last)
        reached, unbooked = stale(drafts), waiting_trades(ids, last)
        return [
            Run(
                fund,
                navs,
                own=any(nav.calculated_by_id == self.user.pk for nav in navs),
                stale=any(nav.pk in reached for nav in navs),
                undecided=undecided.get(fund.pk),
                differing=len(differing.get(fund.pk, ())),
                unmatched=unmatched.get(fund.pk, 0),
                unbooked=unbooked.get(fund.pk, 0),
            )
            for fund, navs in grouped
        ]


def _named(flags: Iterable[Problem]) -> list[tuple[str, Problem]]:
    return [(title(flag), flag) for flag in flags]


def _approve_many(user: User, seen: list[str], ticked: list[str]) -> Job | None:
    outcome = start_approval(user, seen, ticked)
    return outcome if isinstance(outcome, Job) else None


ACTIONS = (
    Action(
        "approve",
        _("Approve NAV"),
        CHIEF,
        lambda user, nav, seen, ticked: start_approval(user, seen, ticked),
        ApprovalForm,
        when=lambda user, nav: nav.state is NavState.DRAFT,
        explanation=_SEALING,
        primary=True,
    ),
    Action(
        "approve-all",
        _("Approve drafts"),
        CHIEF,
        _approve_many,
        ApprovalForm,
        explanation=_SEALING,
        on_list=True,
    ),
    Action(
        "calculate-all", _("Calculate all funds"), ACCOUNTING, start_all_calculations, CalculateAllForm, on_list=True
    ),
)


@panel(Nav, "nav/review.html", STAFF, order=5)
def review(request: Request, nav: Nav) -> dict[str, Any] | None:
    flags = _named(flag for flag in nav.flags if flag.reason.code.startswith("review."))  # warnings stand apart
    undecided = Recalculation.undecided().filter(fund=nav.fund_id, first_date__lte=nav.date).first()
    return {"flags": flags, "undecided": undecided} if flags or undecided else None
