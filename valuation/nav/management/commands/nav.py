import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management import BaseCommand

from navsite.text import show
from valuation.nav.arguments import add_fund_and_date, fund_coded
from valuation.nav.daily import calculate_and_look_back
from valuation.nav.models import Nav, NavState
from valuation.nav.presenting import nav_json, title
from valuation.nav.storing import TOTALS


class Command(BaseCommand):
    help = "Calculate the fund's NAV dates that are missing or stale up to DATE, and print DATE's. Exits 1 if blocked."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_fund_and_date(parser)
        parser.add_argument("--json", action="store_true", help="print only JSON, with every line's reasons")

    def handle(self, *args: Any, **options: Any) -> None:
        nav = calculate_and_look_back(None, fund_coded(options["fund"]), options["date"])
        self.stdout.write(json.dumps(nav_json(nav), ensure_ascii=False) if options["json"] else "\n".join(_words(nav)))
        if nav.state is NavState.BLOCKED:
            sys.exit(1)


def _words(nav: Nav) -> Iterator[str]:
    yield f"{nav}: {nav.state.label}"
    for line in nav.result.lines:
        yield f"{show(line.signed, 'money'):>22}  {title(line)}"
    for field in map(Nav._meta.get_field, TOTALS):
        if (figure := getattr(nav, field.name)) is not None:
            yield f"{field.verbose_name}: {show(figure, field.style)}"  # type: ignore[union-attr]
    for mark, problems in (("✕", nav.result.problems), ("!", nav.result.warnings)):
        for problem in problems:
            yield f"{mark} {problem.key}: {problem.reason.text}"
