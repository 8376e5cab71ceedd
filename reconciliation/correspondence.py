"""Comments, requests for documents, and attachments."""

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy

from navsite.imports import archive
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING, DEPOSITARY
from navsite.text import Refusal
from reconciliation.models import Act, Message, MessageKind, Party, Reconciliation
from reconciliation.parties import people_of

WRITERS = ACCOUNTING | DEPOSITARY


@transaction.atomic
def write(
    user: User, about: Reconciliation | Act, kind: MessageKind, text: str = "", file: UploadedFile | None = None
) -> None:
    require(user, WRITERS, about)
    if not text.strip() and not file:
        raise Refusal("Write something, or attach a file.")
    party = Party.of(user)
    message = Message.objects.create(
        fund=about.fund,
        date=about.date,
        user=user,
        party=party,
        kind=kind,
        text=text,
        file=archive.keep_upload(file) if file else None,
        act=about if isinstance(about, Act) else None,
    )
    audit.record(user, Event.CREATED, message, str(about))
    notify(people_of(about.fund, party.other), about, gettext_lazy(kind.source_label), path=about.get_absolute_url())
