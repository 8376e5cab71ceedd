from typing import Any

from django.core.management.commands import migrate

from navsite.database import catalogue
from navsite.database.executor import QuickExecutor
from navsite.database.schema import schema_lock
from navsite.facts.guards import refuse_truncation
from navsite.text import Refusal


class _OnlyForwards(QuickExecutor):
    def migration_plan(self, targets: Any, clean_start: bool = False) -> Any:
        plan = super().migration_plan(targets, clean_start)
        if any(backwards for _migration, backwards in plan):
            raise Refusal("Undoing a migration would erase books. To go back, restore a backup with the old release.")
        return plan


class Command(migrate.Command):
    """Django's own, one at a time and with the quicker executor, for which it has no setting."""

    def handle(self, *args: Any, **options: Any) -> None:
        usual = vars(migrate)["MigrationExecutor"]
        try:
            with schema_lock():
                guarded = catalogue.holds_books()
                if guarded and (options["fake"] or options["prune"]):
                    raise Refusal(
                        "With --fake or --prune, the record of migrations would no longer be true of the books."
                    )
                vars(migrate)["MigrationExecutor"] = _OnlyForwards if guarded else QuickExecutor
                super().handle(*args, **options)
                if not (options["plan"] or options["check_unapplied"]):
                    refuse_truncation()
        finally:
            vars(migrate)["MigrationExecutor"] = usual
