"""A recalculation by date and line, its compensation, and the decision on it."""

from contextlib import suppress
from operator import attrgetter, itemgetter
from typing import Any

import msgspec
from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Counterparty, Fund
from funds.models.rulesets import in_force, versions_of
from funds.rules.closing import ActKind
from navsite.dates import Calendar
from navsite.facts.fields import DayInput
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, CHIEF, STAFF
from navsite.reasons import Missing
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.files import File, spreadsheet
from navsite.screens.forms import ActionForm, ReasonForm
from navsite.screens.heading import Link
from navsite.screens.registry import Menu, Request, page, register
from navsite.screens.resources import Resource
from navsite.text import show
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav import compensation_debts, corrections
from valuation.nav.deviations import DateDeviation
from valuation.nav.evidence.causes import causes_of
from valuation.nav.evidence.tables import deleted, entries_of
from valuation.nav.jobs import start_correction, start_look_back
from valuation.nav.models import Recalculation, RecalculationState
from valuation.nav.presenting import title
from valuation.nav.recalculation import of_older_engine
from valuation.nav.screens.approving import TickingForm
from valuation.nav.screens.navs import READERS
from valuation.nav.write_downs import WriteDown, of_correction


class SeenForm(ActionForm):
    preface_template = "nav/decision.html"

    seen = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row:
            self.initial = {"seen": self.row.fingerprint, "reason": self.row.reason}


class DecisionForm(SeenForm, ReasonForm):
    pass


class CorrectionForm(SeenForm, TickingForm):
    @property
    def write_downs(self) -> list[WriteDown]:
        return of_correction(self.row)


class CompensationForm(ActionForm):
    preface_template = "nav/decision.html"

    date = DayInput(label=_("Owed from"), initial=timezone.localdate)
    due = DayInput(label=_("Due"), required=False, help_text=_("If blank, on demand."))
    manager = forms.ModelChoiceField(Counterparty.objects.all(), label=_("Management company"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.row and not self.row.owed_to_fund:
            del self.fields["manager"]
        elif self.row:
            self.initial.setdefault("manager", self.row.fund.manager_id)


class FundForm(ActionForm):
    fund = forms.ModelChoiceField(Fund.objects.all(), label=_("Fund"))


def _lines(found: DateDeviation) -> list[dict[str, Any]]:
    """Each line that differs, and then the NAV."""
    rows: list[tuple[Any, ...]] = [
        (title(row.line), row.approved, row.correct, row.error, row.material, row.line.key) for row in found.lines
    ]
    rows.append((str(_("Net asset value")), found.approved.nav, found.correct.nav, found.error, found.nav_material, ""))
    names = ("name", "approved", "correct", "error", "material", "key")
    return [dict(zip(names, row, strict=True), date=found.date, share=found.share(row[3])) for row in rows]


def _deviations_file(user: User, row: Recalculation) -> File:
    columns = [
        Column("date", _("Date"), itemgetter("date")),
        Column("name", _("Name"), itemgetter("name")),
        Column("approved", _("As approved, RUB"), itemgetter("approved"), "money"),
        Column("correct", _("Correct value, RUB"), itemgetter("correct"), "money"),
        Column("error", _("Deviation, RUB"), itemgetter("error"), "money"),
        Column("share", _("% of the correct NAV"), itemgetter("share")),
        Column("material", _("Threshold reached"), itemgetter("material")),
    ]
    return spreadsheet(str(row), columns, (line for found in row.finding.dates for line in _lines(found)))


def _compensation_file(user: User, row: Recalculation) -> File:
    columns = [
        Column(name, label, attrgetter(name), style)
        for name, label, style in (
            ("date", _("Date"), ""),
            ("operation", _("Operation"), ""),
            ("kind", _("Kind"), ""),
            ("quantity", _("Quantity"), ""),
            ("amount", _("Amount, RUB"), "money"),
            ("priced_on", _("Priced at the NAV of"), ""),
            ("assumed", _("That date is assumed"), ""),
            ("approved_price", _("Approved unit price"), ""),
            ("correct_price", _("Correct unit price"), ""),
            ("correct_quantity", _("Units at the correct price"), ""),
            ("to_holder", _("Compensation to holders, RUB"), "money"),
            ("to_fund", _("Compensation to the fund, RUB"), "money"),
        )
    ]
    return spreadsheet(f"{_('Compensation')} - {row}", columns, row.finding.compensations)


def _decidable(user: User, row: Recalculation) -> bool:
    return row.state is RecalculationState.OPEN and not row.finding.blocked


@register
class Recalculations(Resource):
    model, name, menu, order, readers = Recalculation, "recalculations", Menu.NAV, 30, READERS
    columns = ("found_at", "fund", "state", "first_date", "last_date", "material", "owed_to_holders", "owed_to_fund")
    shown = ("fund", "found_at", "reason", "proposed_by", "proposed_at", "decided_by", "decided_at")
    filters = ("state",)
    shown_on = named_with = ("fund",)
    detail_template = "nav/recalculation.html"
    empty_hint = _("When data changes behind an approved NAV and a figure moves, it appears here by itself.")
    actions = (
        Action("check", _("Check a fund now"), ACCOUNTING, start_look_back, FundForm, on_list=True),
        Action(
            "propose",
            _("Propose a correction"),
            ACCOUNTING,
            corrections.propose,
            DecisionForm,
            when=_decidable,
            explanation=_("Say what was wrong. The reason is sealed with the new NAVs, and the depositary sees it."),
            primary=True,
        ),
        Action(
            "correct",
            _("Approve the correction"),
            CHIEF,
            start_correction,
            CorrectionForm,
            when=lambda user, row: row.state is RecalculationState.PROPOSED and row.proposed_by_id != user.pk,
            explanation=_("Each date gets a new sealed revision. The old ones are kept beside them."),
            primary=True,
        ),
        Action(
            "send-back",
            _("Withdraw the proposal"),
            ACCOUNTING,
            corrections.send_back,
            ReasonForm,
            when=lambda user, row: (
                row.state is RecalculationState.PROPOSED and (user.role in CHIEF or row.proposed_by_id == user.pk)
            ),
        ),
        Action(
            "waive",
            _("Do not recalculate"),
            CHIEF,
            corrections.waive,
            DecisionForm,
            when=lambda user, row: _decidable(user, row) and not row.material,
            explanation=_("The approved NAVs stand. Say why, and what will keep the error from recurring."),
        ),
        Action(
            "compensate",
            _("Book the compensation"),
            ACCOUNTING,
            compensation_debts.book,
            CompensationForm,
            when=lambda user, row: bool(compensation_debts.unbooked(row)),
            explanation=_(
                "What is owed to holders becomes a payable, and what is owed to the fund a receivable from the "
                "management company. Book their payments as under any contract."
            ),
            done=_("Recorded."),
            primary=True,
        ),
        Action(
            "refresh",
            _("Check the data again"),
            ACCOUNTING,
            lambda user, row: start_look_back(user, row.fund),
            when=lambda user, row: row.state in (RecalculationState.OPEN, RecalculationState.PROPOSED),
        ),
    )
    downloads = (
        Download("deviations", _("Deviations in Excel"), READERS, _deviations_file),
        Download(
            "compensation",
            _("Compensation in Excel"),
            READERS,
            _compensation_file,
            lambda user, row: bool(row.finding.compensations),
        ),
    )

    def rows(self, user: User) -> QuerySet[Any]:
        return super().rows(user).defer("packed_finding")

    def api_fields(self, row: Recalculation) -> dict[str, Any]:
        return {
            "fingerprint": row.fingerprint,
            "finding": msgspec.to_builtins(row.finding),
            "write_downs": [found.json for found in of_correction(row)],
        }

    def detail_context(self, request: Request, row: Recalculation) -> dict[str, Any]:
        revisions = dict(row.revisions.values_list("date", "pk"))
        dates = [
            {
                "found": found,
                "share": found.share(found.error),
                "line_share": found.share(found.lines[0].error) if found.lines else None,
                "revision_id": revisions.get(found.date),
            }
            for found in row.finding.dates
        ]
        context: dict[str, Any] = {"dates": dates, "notice_by": _notice_by(row), "older_engine": of_older_engine(row)}
        context["write_downs"] = [
            (f"{show(one.date, 'date')} · {one.name}", one.warning, []) for one in of_correction(row)
        ]
        if request.user.role in STAFF:
            causes = causes_of(row)
            context |= {"causes": entries_of(causes, deleted(causes)), "debts": compensation_debts.booked(row)}
        return context


def _notice_by(row: Recalculation) -> Any:
    """The last day to notify the Bank of Russia, where the rules ask for it."""
    act = in_force(versions_of(row.fund_id), row.last_date).rules.closing.act(ActKind.DEVIATION)
    if row.material and row.state is not RecalculationState.LAPSED and act and act.notice_days is not None:
        with suppress(Missing):
            return Calendar(calendar_exceptions()).shift(timezone.localdate(row.found_at), act.notice_days)
    return None


@page("recalculations/<int:pk>/date/", "recalculation-date", READERS, subject=Recalculation)
def date_lines(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(Recalculation.objects.for_user(request.user), pk=pk)
    found = next((day for day in row.finding.dates if day.date.isoformat() == request.GET.get("date")), None)
    if found is None:
        raise Http404
    context = {
        "title": found.date,
        "above": [Link(str(row), row.get_absolute_url())],
        "found": found,
        "lines": _lines(found),
        "problems": [(title(problem), problem, []) for problem in found.problems],
    }
    return render(request, f"nav/deviation{'_lines' if 'HX-Request' in request.headers else ''}.html", context)
