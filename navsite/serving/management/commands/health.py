import json
import sys
from typing import Any

from django.core.management import BaseCommand

from navsite.serving import health


class Command(BaseCommand):
    help = "Prints the readiness checks as JSON. The exit status is 1 if any fails."
    needs_tables = False

    def handle(self, **options: Any) -> None:
        checks = health.checks()
        self.stdout.write(json.dumps(checks))
        if not all(checks.values()):
            sys.exit(1)
