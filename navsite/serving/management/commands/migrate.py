from typing import Any

from django.core.management.commands import migrate

from navsite.database.executor import QuickExecutor
from navsite.database.schema import schema_lock


class Command(migrate.Command):
    """Django's own, one at a time and with the quicker executor, for which it has no setting."""

    def handle(self, *args: Any, **options: Any) -> None:
        usual = vars(migrate)["MigrationExecutor"]
        vars(migrate)["MigrationExecutor"] = QuickExecutor
        try:
            with schema_lock():
                super().handle(*args, **options)
        finally:
            vars(migrate)["MigrationExecutor"] = usual
