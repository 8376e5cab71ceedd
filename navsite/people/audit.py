"""Writing the audit log. A service calls this in the transaction of what it did."""

from django.conf import settings
from django.utils import translation

from navsite.people.access import Guarded
from navsite.people.models import AuditEntry, Event, User


def record(user: User | None, event: Event, subject: Guarded | str = "", note: object = "") -> None:
    """The subject, and a note that is a `Message`, are worded in the site's language, not the user's."""
    with translation.override(settings.LANGUAGE_CODE):
        entry = AuditEntry(user=user, event=event, subject=str(subject), note=str(note))
        if isinstance(subject, Guarded):
            kind = str(subject._meta.verbose_name)
            entry.subject = entry.subject if entry.subject.startswith(f"{kind} ") else f"{kind}: {entry.subject}"
            entry.subject_type, entry.subject_id = subject._meta.label_lower, subject.pk
            entry.fund_id = subject.owning_fund_id
    entry.save()
