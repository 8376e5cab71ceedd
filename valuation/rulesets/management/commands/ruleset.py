from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from funds.rules import presets
from funds.rules.documents import to_yaml
from funds.rules.schema import Ruleset
from navsite.text import Refusal


class Command(BaseCommand):
    help = "Print a preset, or the ruleset that a fund has in force today, as YAML."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("action", choices=["show"])
        parser.add_argument("name", help=f"a preset ({', '.join(presets.names())}) or a fund's code")

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(to_yaml(_named(options["name"])))


def _named(name: str) -> Ruleset:
    if name in presets.names():
        return presets.load(name)
    if fund := Fund.objects.filter(code=name).first():
        return in_force(versions_of(fund.pk), timezone.localdate()).rules
    raise Refusal(
        "“{name}” is neither a preset ({presets}) nor a fund's code.", name=name, presets=", ".join(presets.names())
    )
