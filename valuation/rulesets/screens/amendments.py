"""Amendments: their list, and their page with the procedure and the changes."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.rules.checking import InvalidRuleset
from funds.rules.drafts import bare
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, DEPOSITARY
from navsite.printing import Printed
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.forms import ReasonForm
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.screens.tabs import tab_page
from valuation.rulesets import drafting, procedure
from valuation.rulesets.jobs import TRIERS, start_what_if
from valuation.rulesets.models import Amendment, StepKind
from valuation.rulesets.models import AmendmentState as State
from valuation.rulesets.models.amendments import AUTHORS, DECIDERS, UNDER_WAY
from valuation.rulesets.screens import documents, forms
from valuation.rulesets.screens.stages import stages
from valuation.rulesets.screens.tree import errors_of
from valuation.rulesets.screens.versions import READERS


def _at(*states: State) -> Callable[[User, Amendment], bool]:
    return lambda user, row: row.state in states


def _may_return(user: User, row: Amendment) -> bool:
    return row.state == State.WITH_DEPOSITARY if user.role in DEPOSITARY else row.state in UNDER_WAY


def _printed(row: Amendment) -> Printed:
    return documents.printed_rules(row.fund, row.rules, f"{row}. {row.state.label}")


def _faults(request: Request, row: Amendment) -> dict[str, Any]:
    return {"faults": errors_of(row.draft)[1], "may_edit": row.is_draft and request.user.role in AUTHORS}


def _name(row: Amendment, what: str) -> str:
    return f"{row.fund.code}-amendment-{row.number}-{what}"


ACTIONS = (
    Action(
        "start",
        _("Draft an amendment"),
        AUTHORS,
        drafting.start,
        forms.StartForm,
        explanation=_("The draft starts as a copy of the fund's latest rules, unless you give another source."),
        on_list=True,
        primary=True,
    ),
    Action(
        "submit",
        _("Submit the amendment"),
        AUTHORS,
        procedure.submit,
        forms.SubmitForm,
        _at(State.DRAFT),
        _("From now on the draft cannot change, unless it is returned for rework."),
        primary=True,
    ),
    Action(
        "approve",
        _("Approve the amendment"),
        DECIDERS,
        procedure.approve,
        forms.ApprovalForm,
        lambda user, row: row.state == State.SUBMITTED and user.pk != row.submitted_by_id,
        primary=True,
    ),
    Action(
        "agree",
        _("Agree the amendment"),
        DEPOSITARY,
        procedure.agree,
        forms.StepForm,
        _at(State.WITH_DEPOSITARY),
        primary=True,
    ),
    Action(
        "publish",
        _("Record the publication"),
        AUTHORS,
        procedure.publish,
        forms.StepForm,
        _at(State.AWAITING_PUBLICATION),
        _("Once this is recorded, the new rules apply from their date. Until then they can only be cancelled."),
        primary=True,
    ),
    Action(
        "notify",
        _("Record the sending to the Bank of Russia"),
        AUTHORS,
        procedure.record_notice,
        forms.StepForm,
        lambda user, row: row.owes_notice,
    ),
    Action(
        "adopt",
        _("Adopt as the first rules"),
        ACCOUNTING,
        procedure.adopt_as_first,
        forms.SeenForm,
        lambda user, row: row.is_draft and procedure.is_new(row.fund_id),
        _("The fund has no approved NAV yet, so this draft can replace its rules from the start, with no procedure."),
    ),
    Action(
        "try",
        _("Try on past dates"),
        TRIERS,
        start_what_if,
        forms.PeriodForm,
        _at(State.DRAFT, *UNDER_WAY),
        _("Each NAV date of the period is valued under both rules. No stored NAV changes."),
    ),
    Action(
        "replace",
        _("Replace the draft"),
        AUTHORS,
        drafting.replace,
        forms.ReplaceForm,
        _at(State.DRAFT),
        _("Everything in the draft is replaced."),
    ),
    Action(
        "return", _("Return for rework"), AUTHORS | DECIDERS | DEPOSITARY, procedure.send_back, ReasonForm, _may_return
    ),
    Action("withdraw", _("Withdraw the draft"), AUTHORS, procedure.withdraw, ReasonForm, _at(State.DRAFT)),
    Action(
        "cancel",
        _("Cancel the amendment"),
        DECIDERS,
        procedure.cancel,
        ReasonForm,
        lambda user, row: row.is_coming,
        _(
            "The new rules will not come into force, and the present ones stay. Publish the cancellation and tell the "
            "Bank of Russia, as you did for the amendment."
        ),
    ),
)


@register
class Amendments(Resource):
    model, name, menu, order = Amendment, "amendments", Menu.BOOKS, 16
    readers, shown_on, filters, actions = READERS, ("fund",), ("fund", "state"), ACTIONS
    columns = (
        Column("number", _("Amendment to the rules"), str, sort="number"),
        "fund",
        "state",
        "effective_from",
        "reason",
    )
    shown = (
        *("fund", "base", "version", "effective_from", "reason", "exception", "approved_on", "agreed_on"),
        *("publish_by", "published_on", "notify_by", "notified_on"),
    )
    search = ("reason",)
    empty_hint = _("Rules are changed by drafting an amendment.")
    detail_template = "rulesets/amendment.html"
    downloads = (
        Download(
            "changes",
            _("The changes and their reason, PDF"),
            READERS,
            lambda user, row: documents.pdf_file(_name(row, "changes"), documents.printed_changes(row)),
        ),
        Download(
            "pdf", _("Summary, PDF"), READERS, lambda user, row: documents.pdf_file(_name(row, "rules"), _printed(row))
        ),
        Download(
            "yaml",
            _("Ruleset file, YAML"),
            READERS,
            lambda user, row: documents.yaml_file(_name(row, "rules"), row.rules),
        ),
    )

    def listed(self, user: User) -> QuerySet[Any]:
        return self.rows(user).defer("draft", "document")

    def detail_context(self, request: Request, row: Amendment) -> dict[str, Any]:
        steps, amended = list(row.steps.select_related("user")), row.amended
        if request.user.role in DEPOSITARY:  # It sees what was sent to it, not the drafting.
            steps = steps[max(n for n, step in enumerate(steps) if step.kind is StepKind.APPROVED) :]
        context = {
            "steps": steps,
            "returned": steps[-1] if steps[-1].kind is StepKind.RETURNED else None,
            "stages": stages(row, timezone.localdate()),
            "overtaken_by": amended if amended.pk != row.base_id else None,
            "may_edit": row.is_draft and request.user.role in AUTHORS,
            "old_title": _("Rules being amended"),
            "new_title": _("New wording"),
        }
        try:
            return context | {"changes": documents.side_by_side(amended.rules, row.rules)}
        except InvalidRuleset:
            return context | _faults(request, row)

    def api_fields(self, row: Amendment) -> dict[str, Any]:
        return {"revision": row.revision, "document": bare(row.draft)}


@tab_page(Amendment, "text", _("Text of the rules"), "rulesets/text.html", READERS, order=20)
def text(request: Request, row: Amendment) -> dict[str, Any]:
    try:
        return {"document": _printed(row)}
    except InvalidRuleset:
        return _faults(request, row)
