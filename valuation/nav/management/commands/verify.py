import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from navsite.text import Message
from valuation.nav.verify import verify


class Command(BaseCommand):
    help = (
        "Check the seals, the chain and the uploaded files, and replay every approved NAV. Exits 1 if any is altered."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--head", action="append", default=[], help="a head of the chain from an act or a backup; may be repeated"
        )
        parser.add_argument("--show-head", action="store_true", help="print today's head, if the books are intact")

    def handle(self, *args: Any, **options: Any) -> None:
        run = verify(None, heads=options["head"])
        if run.corrections:
            self.stdout.write(run.corrections)
            corrected = Message(
                "NAVs that are intact, but corrected since they were sealed: {count}.", count=run.corrected_count
            )
            self.stdout.write(str(corrected))
        if run.faults:
            self.stdout.write(run.faults)
            self.stdout.write(str(Message("The books are altered, or cannot be shown to be intact.")))
        elif run.heads_given:
            self.stdout.write(str(Message("The chain holds every head that was given.")))
        if options["show_head"] and run.head:
            self.stdout.write(str(Message("Head of the chain: {head}", head=run.head)))
        summary = Message(
            "NAVs checked: {checked}. Faults found: {faults}.", checked=run.checked, faults=run.fault_count
        )
        self.stdout.write(str(summary))
        if run.faults:
            sys.exit(1)
