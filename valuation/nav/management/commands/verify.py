import sys
from typing import Any

from django.core.management import BaseCommand

from navsite.text import Message
from valuation.nav.verify import verify


class Command(BaseCommand):
    help = "Replay every approved NAV from its stored inputs, and check its seal. Exits 1 unless all are intact."

    def handle(self, *args: Any, **options: Any) -> None:
        run = verify(None)
        if run.corrections:
            self.stdout.write(run.corrections)
            corrected = Message(
                "NAVs that are intact, but corrected since they were sealed: {count}.", count=run.corrected_count
            )
            self.stdout.write(str(corrected))
        if run.faults:
            self.stdout.write(run.faults)
            self.stdout.write(str(Message("The books are altered, or cannot be shown to be intact.")))
        summary = Message(
            "NAVs checked: {checked}. Faults found: {faults}.", checked=run.checked, faults=run.fault_count
        )
        self.stdout.write(str(summary))
        if run.faults:
            sys.exit(1)
