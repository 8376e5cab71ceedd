"""Writing the audit log. A service calls this in the transaction of what it did."""

from navsite.people.access import Guarded
from navsite.people.models import AuditEntry, Event, User


def record(user: User | None, event: Event, subject: Guarded | str = "", note: str = "") -> None:
    entry = AuditEntry(user=user, event=event, subject=str(subject), note=note)
    if isinstance(subject, Guarded):
        entry.subject = f"{subject._meta.verbose_name}: {subject}"
        entry.subject_type, entry.subject_id = subject._meta.label_lower, subject.pk
        entry.fund_id = subject.owning_fund_id
    entry.save()
