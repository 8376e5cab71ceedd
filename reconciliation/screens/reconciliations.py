"""One approved NAV's reconciliation."""

from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from navsite.imports import archive
from navsite.imports.forms import ReadTable
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, DEPOSITARY, STAFF
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.files import File
from navsite.screens.heading import Heading, Link, heading
from navsite.screens.registry import Menu, Request, panel, register
from navsite.screens.resources import Resource
from reconciliation import acts, correspondence, signing, statements
from reconciliation.dispute import Dispute
from reconciliation.importing import blank_workbook, statement_rows, statement_workbook
from reconciliation.models import Act, Agreement, Message, MessageKind, Reconciliation
from reconciliation.models.acts import DocumentKind
from reconciliation.presenting import described, outcome_json
from reconciliation.screens import forms, note, statement_forms
from reconciliation.standing import acts_due, ready_to_sign
from valuation.nav.models import Nav, NavState

READERS = STAFF | DEPOSITARY


def _stands(user: User, nav: Reconciliation) -> bool:
    return nav.state is NavState.APPROVED


def _upload(user: User, nav: Reconciliation, file: ReadTable) -> Reconciliation:
    return statements.hand_in(user, nav, statement_rows(file), file=archive.keep_document(file.document))


def _not_yet_compared(user: User, nav: Reconciliation) -> bool:
    return _stands(user, nav) and not nav.latest_comparison() and bool(statements.latest_statement(nav))


def _may_sign(user: User, nav: Reconciliation) -> bool:
    unsigned = _stands(user, nav) and nav.agreement is not Agreement.SIGNED
    return unsigned and DocumentKind.AGREEMENT in Dispute(nav).possible_acts()


def _needs_act(user: User, nav: Reconciliation) -> bool:
    return _stands(user, nav) and bool(set(Dispute(nav).possible_acts()) - {DocumentKind.AGREEMENT})


def _statement_file(user: User, nav: Reconciliation) -> File:
    statement = statements.latest_statement(nav)
    assert statement
    if statement.file:
        return archive.attachment(statement.file["name"], statement.file["digest"])
    return statement_workbook(nav, statement.rows)


def _take_out(top: Heading, row: Reconciliation, *actions: str) -> list[Link]:
    """The buttons that stand beside what they concern, not in the heading."""
    addresses = {reverse(f"reconciliations:{name}", args=[row.pk]) for name in actions}
    taken = [button for button in top.buttons if button.url in addresses]
    top.buttons = [button for button in top.buttons if button.url not in addresses]
    return taken


@register
class Reconciliations(Resource):
    model, name, menu, order, readers = Reconciliation, "reconciliations", Menu.NAV, 42, READERS
    columns = (
        "date",
        "fund",
        Column("agreement", _("Status"), attrgetter("agreement"), "state", related="outcome"),
        *("revision", "nav", "unit_price"),
    )
    filters = ("fund", "date")
    named_with = ("fund",)
    detail_template = "reconciliation/reconciliation.html"
    empty_hint = _("A NAV appears here once it is approved, if its fund has a depositary.")
    actions = (
        Action(
            "sign",
            _("Sign the NAV"),
            DEPOSITARY,
            signing.sign_agreed,
            forms.SigningNavForm,
            _may_sign,
            _("An act of reconciliation is drawn up and signed. The signature binds you, the time and the act's hash."),
            _("The NAV is signed."),
            primary=True,
        ),
        Action(
            "sign-all",
            _("Sign those that agree"),
            DEPOSITARY,
            signing.sign_all_agreed,
            forms.SigningAllForm,
            lambda user, _row: ready_to_sign(Reconciliation.current(user)).exists(),
            _("An act of reconciliation is drawn up and signed for each NAV that is ticked."),
            _("The NAVs are signed."),
            on_list=True,
            primary=True,
        ),
        Action(
            "compare",
            _("Compare again"),
            DEPOSITARY | ACCOUNTING,
            statements.compare_again,
            when=_not_yet_compared,
            primary=True,
        ),
        Action("upload", _("Upload statement"), DEPOSITARY, _upload, statement_forms.StatementFileForm, _stands),
        Action(
            "lines",
            _("Type lines"),
            DEPOSITARY,
            statements.hand_in,
            statement_forms.LinesForm,
            _stands,
            _(
                "Type your own values, and leave blank the lines that you do not have. "
                "The other figures help to find a cause."
            ),
        ),
        Action(
            "totals",
            _("Type totals"),
            DEPOSITARY,
            statements.hand_in,
            statement_forms.TotalsForm,
            _stands,
            _("Only the totals that you fill in are compared."),
        ),
        Action(
            "act",
            _("Draw up an act"),
            acts.DRAFTERS,
            acts.draw_up,
            forms.ActForm,
            _needs_act,
            _("The differences and figures are filled in for you. Once drawn up, the text cannot change."),
        ),
        Action(
            "comment",
            _("Write a comment"),
            correspondence.WRITERS,
            lambda user, nav, **data: correspondence.write(user, nav, MessageKind.COMMENT, **data),
            forms.CommentForm,
        ),
        Action(
            "request",
            _("Request documents"),
            correspondence.WRITERS,
            lambda user, nav, text: correspondence.write(user, nav, MessageKind.REQUEST, text),
            forms.RequestForm,
        ),
        note.WRITING,
    )
    downloads = (
        Download(
            "statement",
            _("Depositary's statement"),
            READERS,
            _statement_file,
            lambda user, nav: bool(getattr(statements.latest_statement(nav), "lines", None)),
        ),
        Download(
            "blank",
            _("A blank statement with this NAV's lines"),
            DEPOSITARY,
            lambda user, nav: blank_workbook(nav),
            _stands,
        ),
        *note.DOWNLOADS,
    )

    def rows(self, user: User) -> QuerySet[Any]:
        return super().rows(user).defer(*Nav.PACKED)

    def listed(self, user: User) -> QuerySet[Any]:
        return self.rows(user).filter(state=NavState.APPROVED)

    def api_fields(self, row: Reconciliation) -> dict[str, Any]:
        latest = row.latest_comparison()
        return {"comparison": outcome_json(latest.outcome) if latest else None}

    def detail_context(self, request: Request, row: Reconciliation) -> dict[str, Any]:
        dispute, of_day = Dispute(row), {"fund": row.fund_id, "date": row.date}
        stands = _stands(request.user, row)
        top = replace(heading(self, request.user, row), state=row.agreement if stands else row.state)
        handing_in = _take_out(top, row, "upload", "lines", "totals")
        if handing_in and not dispute.comparisons:
            handing_in[0] = handing_in[0]._replace(primary=True)
        acts_of_day = Act.objects.filter(**of_day).select_related("fund", "withdrawal").prefetch_related("signatures")
        return {
            "heading": top,
            "handing_in": handing_in,
            "writing": _take_out(top, row, "comment", "request"),
            "may_correct": stands and request.user.role in ACCOUNTING,
            "acts_due": [title for _nav, title in acts_due(Reconciliation.current(request.user).filter(pk=row.pk))],
            "current": None if stands else self.listed(request.user).filter(**of_day).first(),
            "dispute": dispute,
            "differences": described(row, dispute.latest.outcome) if dispute.latest else [],
            "acts": acts_of_day.defer("pdf", "document"),
            "thread": Message.objects.filter(**of_day).select_related("user"),
            "unanswered": set(Message.open_requests().filter(**of_day).values_list("pk", flat=True)),
        }


@register
class Messages(Resource):
    model, name, readers = Message, "reconciliation-messages", READERS
    columns = ("at", "fund", "date", "party", "user", "kind", "text")
    filters = ("fund", "date", "kind")
    downloads = (
        Download(
            "file",
            _("Attachment"),
            READERS,
            lambda user, row: archive.attachment(row.file["name"], row.file["digest"]),
            lambda user, row: bool(row.file),
        ),
    )


@panel(Nav, "reconciliation/nav_panel.html", READERS, order=5)
def reconciliation_of(request: Request, nav: Nav) -> dict[str, Any] | None:
    found = Reconciliation.current(request.user).filter(pk=nav.pk).first()
    return {"reconciliation": found} if found else None
