"""Acts."""

import hashlib
from operator import attrgetter
from typing import Any

import msgspec
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from navsite.people.models import User
from navsite.printing import PDF, Printed, pdf
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.files import File
from navsite.screens.forms import ReasonForm
from navsite.screens.registry import Menu, Request, register
from navsite.screens.resources import Resource
from navsite.text import Refusal
from reconciliation import acts, correspondence, signing
from reconciliation.act_text import with_signatures
from reconciliation.models import Act, MessageKind, Party
from reconciliation.models.acts import ActState
from reconciliation.screens import forms
from reconciliation.screens.reconciliations import READERS


def _as_signed(user: User, act: Act) -> File:
    if {act.digest, *(signature.digest for signature in act.signatures.all())} != {hashlib.sha256(act.pdf).hexdigest()}:
        raise Refusal("The act's file does not match its hash: it has been altered. Tell an administrator.")
    return File(f"{_('Act')} {act.number}.pdf", bytes(act.pdf), PDF)


def _signed_copy(user: User, act: Act) -> File:
    with translation.override("ru"):
        return File(f"{_('Act')} {act.number} ({_('Signatures')}).pdf", pdf(with_signatures(act)), PDF)


@register
class Acts(Resource):
    model, name, menu, order, readers = Act, "acts", Menu.NAV, 44, READERS
    columns = (
        Column("number", _("Act number"), attrgetter("number")),
        *("kind", "fund", "date", "at"),
        Column("state", _("Status"), attrgetter("state"), "state", related="withdrawal"),
        "notify_by",
    )
    shown = (*columns, "user", "digest")
    filters = ("fund", "kind", "date")
    detail_template = "reconciliation/act.html"
    empty_hint = _("Acts are drawn up from a NAV's reconciliation.")
    actions = (
        Action(
            "sign",
            _("Sign the act"),
            signing.SIGNERS,
            signing.sign,
            forms.SigningForm,
            lambda user, act: Party.of(user) in act.awaited,
            _("The signature binds you, the time and the act's hash. A signed act cannot change."),
            _("Your signature is recorded."),
            primary=True,
        ),
        Action(
            "notice",
            _("Record the notice to the Bank of Russia"),
            signing.SIGNERS,
            signing.record_notice,
            forms.NoticeForm,
            lambda user, act: act.notify_by is not None and act.state is not ActState.WITHDRAWN,
            _("The product does not send the notice. Record here that you have sent it."),
        ),
        Action(
            "attach",
            _("Attach a signature file"),
            correspondence.WRITERS,
            lambda user, act, file: correspondence.write(user, act, MessageKind.SIGNATURE_FILE, file=file),
            forms.SignatureFileForm,
            lambda user, act: act.state is not ActState.WITHDRAWN,
            _("A detached qualified signature of the act's PDF. The product keeps it and does not verify it."),
        ),
        Action(
            "withdraw",
            _("Withdraw the act"),
            acts.DRAFTERS,
            signing.withdraw,
            ReasonForm,
            lambda user, act: act.state is ActState.AWAITING,
        ),
    )
    downloads = (
        Download("pdf", _("The act as signed, PDF"), READERS, _as_signed),
        Download(
            "copy",
            _("A copy with the record of signatures, PDF"),
            READERS,
            _signed_copy,
            lambda user, act: bool(act.signatures.all()),
        ),
    )

    def rows(self, user: User) -> QuerySet[Any]:
        return super().rows(user).defer("pdf", "document").prefetch_related("signatures")

    def detail_context(self, request: Request, row: Act) -> dict[str, Any]:
        return {"document": msgspec.convert(row.document, Printed), "thread": row.messages.select_related("user")}
