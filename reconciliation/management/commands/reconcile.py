import json
import os
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.imports.forms import read_unstored
from navsite.tables.sheets import Document
from navsite.text import Message, Refusal, show
from reconciliation.importing import STATEMENT, statement_rows
from reconciliation.presenting import described, outcome_json
from reconciliation.statements import compare
from valuation.nav.arguments import add_fund_and_date, fund_coded
from valuation.nav.calculation import calculate


class Command(BaseCommand):
    help = "Compare the depositary's statement with the NAV, recording nothing in its name. Exits 1 if they differ."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_fund_and_date(parser)
        parser.add_argument("file", type=Path, help="the depositary's statement, as CSV or a workbook")
        parser.add_argument("--json", action="store_true", help="print only JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        fund, path = fund_coded(options["fund"]), options["file"]
        if not os.path.isfile(path):
            raise Refusal("There is no file {path}.", path=path)
        rows = statement_rows(read_unstored(None, Document(path.name, path), STATEMENT))
        nav = calculate(None, fund, options["date"])
        outcome = compare(nav, rows)
        if options["json"]:
            self.stdout.write(json.dumps(outcome_json(outcome), ensure_ascii=False))
        elif outcome.agreed:
            self.stdout.write(str(Message("The figures agree.")))
        else:
            for row in described(nav, outcome):
                self.stdout.write(f"{show(row.difference.amount, 'money'):>22}  {row.name}. {row.cause}")
            self.stdout.write(f"{show(outcome.nav_difference, 'money'):>22}  {Message('NAV')}")
            if outcome.material:
                self.stdout.write(
                    str(Message("A difference reaches {threshold:n}% of NAV.", threshold=outcome.threshold))
                )
        if not outcome.agreed:
            sys.exit(1)
