import getpass
from typing import Any

from django.contrib.auth.management.commands import changepassword
from django.db import transaction

from navsite.people import audit
from navsite.people.models import Event, User


class Command(changepassword.Command):
    """Django's own, with an entry in the audit log."""

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> Any:
        said = super().handle(*args, **options)
        audit.record(None, Event.PASSWORD, User.objects.get(username=options["username"] or getpass.getuser()))
        return said
