import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.os_errors import cause_of
from navsite.text import Message, Refusal
from valuation.nav.package import check_package


class Command(BaseCommand):
    help = "Check a NAV's package against its seal and calculate it again. Exits 1 if it is altered."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the package, a .zip file")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            with options["file"].open("rb") as file:
                manifest, seal, faults, corrections = check_package(file)
        except OSError as error:
            raise Refusal("{path} cannot be read: {cause}", path=options["file"], cause=cause_of(error)) from error
        about = Message(
            "NAV of {fund} on {date:date}, revision {revision}: {nav:money} RUB. Seal: {seal}",
            fund=manifest.fund,
            date=manifest.date,
            revision=manifest.revision,
            nav=manifest.totals.nav,
            seal=seal,
        )
        if faults:
            verdict = Message("The package is altered, or cannot be shown to be intact.")
        elif corrections:
            verdict = Message(
                "The package agrees with its seal, but an earlier release made it, and this one gives other figures. "
                "Compare the seal with the one on the approved NAV."
            )
        else:
            verdict = Message("The package is intact, and the replay gives the same figures.")
        for line in (about, *faults, *corrections, verdict):
            self.stdout.write(str(line))
        if faults:
            sys.exit(1)
