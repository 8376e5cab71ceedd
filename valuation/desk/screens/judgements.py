"""Professional judgements and their attachments."""

from operator import attrgetter
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from navsite.api.queries import query
from navsite.imports.archive import attachment
from navsite.people.models import User
from navsite.people.roles import DEPOSITARY, STAFF
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.files import File
from navsite.screens.forms import ActionForm, ReasonForm, RecordForm
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.text import Refusal
from valuation.desk import judgements, previews
from valuation.desk.documents import DECISION, PARTICULARS, TEXTS, judgement_document
from valuation.desk.screens.forms import MinutesForm
from valuation.risk.models import Attachment, Judgement

READERS = STAFF | DEPOSITARY
AUTHORS = Judgement.writers
_FUND = Column("fund", _("Fund"), lambda row: row.fund or _("All funds"), sort="fund", related="fund")


class JudgementForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["starts_on"].initial = timezone.localdate()


class FileForm(ActionForm):
    file = forms.FileField(label=_("File"), max_length=255)


class ApprovalForm(MinutesForm):
    preface_template = "desk/approval.html"

    def seen(self) -> previews.Seen:
        return previews.effects_for(self.user, self.row)


@register
class Judgements(Resource):
    model, name, menu, order, readers = Judgement, "judgements", Menu.RISK, 20, READERS
    form = JudgementForm
    columns = (
        Column("id", _("Number"), attrgetter("pk"), sort="id"),
        "kind",
        Column("subject", _("Subject"), attrgetter("subject")),
        *("sign", _FUND, "starts_on", "ends_on", "state", "author"),
    )
    shown = (
        "kind",
        _FUND,
        *(*PARTICULARS, "starts_on", "ends_on", "supersedes", *DECISION[1:]),
    )
    search = ("counterparty__name", "counterparty__code", "security__name", "security__code", "grounds")
    filters = ("state", "kind", "fund")
    shown_on = ("counterparty", "security", "contract")
    detail_template = "desk/judgement.html"
    empty_hint = _("A judgement is drafted here or from a risk task, and a second person approves it.")
    actions = (
        Action(
            "submit", _("Submit for approval"), AUTHORS, judgements.submit, when=judgements.is_own_draft, primary=True
        ),
        Action("attach", _("Attach a file"), AUTHORS, judgements.attach, FileForm, judgements.is_own_draft),
        Action(
            "approve",
            _("Approve the judgement"),
            judgements.APPROVERS,
            judgements.start_approval,
            ApprovalForm,
            judgements.may_decide,
            primary=True,
        ),
        Action(
            "return",
            _("Return to the author"),
            judgements.APPROVERS,
            judgements.send_back,
            ReasonForm,
            judgements.may_decide,
        ),
        Action(
            "preview",
            _("Work out the effect"),
            AUTHORS,
            previews.start_preview,
            when=lambda user, row: previews.needs_a_job(row),
        ),
        Action("redraft", _("Draft a new version"), AUTHORS, judgements.redraft, when=judgements.may_redraft),
    )
    downloads = (Download("document", _("Document in PDF"), READERS, judgement_document),)

    def editable(self, user: User, row: Judgement) -> bool:
        return judgements.is_own_draft(user, row)

    def save(self, user: User, form: RecordForm) -> Judgement:
        return judgements.save_draft(user, form.instance, form.cleaned_data.get("reason", ""))

    def api_fields(self, row: Judgement) -> dict[str, Any]:
        return {"state": row.state.value, **{name: getattr(row, name) for name in TEXTS}}

    def detail_context(self, request: Request, row: Judgement) -> dict[str, Any]:
        return {
            "seen": previews.effects_for(request.user, row),
            "attachments": row.attachments.all(),
            "successor": row.successor,
            "own_draft": judgements.is_own_draft(request.user, row),
        }


@query(Judgement, "effect", _("Effect on the NAV"), READERS)
def effect_json(user: User, row: Judgement) -> dict[str, Any]:
    figures = ("date", "nav", "change", "per_cent", "material", "backdated", "approved_navs", "lines")
    seen = previews.effects_for(user, row)
    if seen.effects is None:
        raise Refusal("It concerns many funds, so its effect is worked out on request.")
    return {
        "worked_out_at": seen.at,
        "results": [
            {
                "fund": effect.fund_id,
                "blocked": bool(effect.problems),
                **{name: getattr(effect, name) for name in figures},
            }
            for effect in seen.effects
        ],
    }


def _content(user: User, row: Attachment) -> File:
    return attachment(row.name, row.digest)


@register
class Attachments(Resource):
    model, name, readers = Attachment, "judgement-files", READERS
    columns = ("name", "judgement", "size", "digest")
    actions = (
        Action(
            "detach",
            _("Delete"),
            AUTHORS,
            judgements.detach,
            when=lambda user, row: judgements.is_own_draft(user, row.judgement),
        ),
    )
    downloads = (Download("content", _("Download"), READERS, _content),)
