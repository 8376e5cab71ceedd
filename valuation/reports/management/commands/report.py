import os
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.os_errors import cause_of
from navsite.people import audit
from navsite.people.models import Event
from navsite.text import Refusal
from valuation.nav.arguments import add_fund_and_date, fund_coded
from valuation.nav.daily import calculate_and_look_back
from valuation.reports.forms import FORMATS, FORMS, PENSION, form_of, report_file


class Command(BaseCommand):
    help = "Write the NAV statement or the pension form of DATE, calculating the NAV if it is missing or stale."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_fund_and_date(parser)
        parser.add_argument("--form", choices=list(FORMS), help="by default, the one for the fund's kind")
        parser.add_argument("--out", type=Path, required=True, help="the .xlsx, .pdf or .xml file to write")

    def handle(self, *args: Any, **options: Any) -> None:
        target: Path = options["out"]
        extension = target.suffix.lower().removeprefix(".")
        if extension not in FORMATS:
            raise Refusal("The name of {path} must end in .xlsx, .pdf or .xml.", path=target)
        fund = fund_coded(options["fund"])
        form = FORMS[options["form"]] if options["form"] else form_of(fund)
        if form is PENSION and form_of(fund) is not PENSION:
            raise Refusal(
                "{fund} is not a pension fund, so it has no pension form. Use --form statement.", fund=fund.code
            )
        nav = calculate_and_look_back(None, fund, options["date"])
        file = report_file(nav, form, extension)
        _write_whole(target, file.content)
        audit.record(None, Event.EXPORTED, nav, target.name)
        self.stdout.write(f"{nav}: {nav.state.label}. {target}")


def _write_whole(target: Path, content: bytes) -> None:
    """The file appears, or replaces the old one, only when it is complete."""
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".unfinished-report-") as folder:
            unfinished = Path(folder, target.name)
            with unfinished.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            unfinished.replace(target)
    except OSError as error:
        raise Refusal("{path} cannot be written: {cause}", path=target, cause=cause_of(error)) from error
