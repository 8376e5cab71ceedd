"""The explanatory note: its button on a reconciliation, and its files there and on the NAV."""

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, DEPOSITARY, STAFF
from navsite.screens.actions import Action, Download
from navsite.screens.registry import add_download
from reconciliation.explaining import explain, note_file
from reconciliation.screens.forms import ExplanationForm
from valuation.nav.models import Nav, NavState
from valuation.nav.screens.navs import Navs
from valuation.reports.forms import FORMATS, STATEMENT, form_of


def _has_note(user: User, nav: Nav) -> bool:
    return nav.state is NavState.APPROVED and form_of(nav.fund) is STATEMENT


def _download(extension: str) -> Download:
    label = format_lazy("{}, {}", _("Explanatory note"), extension.upper())
    return Download(
        f"note-{extension}", label, STAFF | DEPOSITARY, lambda user, nav: note_file(nav, extension), _has_note
    )


WRITING = Action(
    "explain",
    _("Add to the explanatory note"),
    ACCOUNTING,
    explain,
    ExplanationForm,
    _has_note,
    _("Corrections, disagreements and futures are filled in for you. The depositary sees the note."),
    _("Saved."),
)
DOWNLOADS = tuple(map(_download, FORMATS))

for _offer in DOWNLOADS:
    add_download(Navs, _offer)
