from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.os_errors import cause_of
from navsite.people import audit
from navsite.people.models import Event
from navsite.text import Refusal
from valuation.nav.arguments import add_fund_and_date, fund_coded
from valuation.nav.models import Nav
from valuation.nav.package import pack


class Command(BaseCommand):
    help = "Write an approved NAV with its inputs and seal as a package, which `navsite replay` checks anywhere."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_fund_and_date(parser)
        parser.add_argument("--out", type=Path, required=True, help="the .zip file to write")
        parser.add_argument("--revision", type=int, help="by default, the latest")

    def handle(self, *args: Any, **options: Any) -> None:
        revisions = Nav.objects.filter(fund=fund_coded(options["fund"]), date=options["date"])
        nav = (revisions.filter(revision=options["revision"]) if options["revision"] else revisions).first()
        if nav is None:
            raise Refusal("There is no such NAV of {fund} on {date:date}.", fund=options["fund"], date=options["date"])
        try:
            options["out"].write_bytes(pack(nav))
        except OSError as error:
            raise Refusal("{path} cannot be written: {cause}", path=options["out"], cause=cause_of(error)) from error
        audit.record(None, Event.EXPORTED, nav, options["out"].name)
        self.stdout.write(nav.seal)
