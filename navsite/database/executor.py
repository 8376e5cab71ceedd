"""Running migrations without quadratic cost.

After each operation Django rebuilds the class of every model related to the one changed, which here is nearly all of
them. An operation that only adds something needs just its own model rebuilt, and new tables consist of nothing else.
"""

from functools import partial
from typing import Any

from django.db import migrations
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from pgtrigger.migrations import AddTrigger

ADDITIONS = (
    migrations.CreateModel,
    migrations.AddField,
    migrations.AddIndex,
    migrations.AddConstraint,
    migrations.AlterUniqueTogether,
    AddTrigger,
)


class QuickExecutor(MigrationExecutor):
    def apply_migration(self, state: ProjectState, migration: migrations.Migration, *args: Any, **options: Any) -> Any:
        if not all(type(operation) in ADDITIONS for operation in migration.operations):
            state.clear_delayed_apps_cache()
            return super().apply_migration(state, migration, *args, **options)
        vars(state)["reload_model"] = partial(_rebuild_alone, state)
        try:
            return super().apply_migration(state, migration, *args, **options)
        finally:
            del vars(state)["reload_model"]


def _rebuild_alone(state: ProjectState, app_label: str, model_name: str, delay: bool = False) -> None:
    if "apps" not in vars(state):
        return
    state.is_delayed = True  # Django's own sign that the other classes are out of date.
    apps: Any = state.apps
    old = apps.all_models[app_label].get(model_name)
    for field in old._meta.local_many_to_many if old else ():
        if field.remote_field.through._meta.auto_created:
            apps.unregister_model(app_label, field.remote_field.through._meta.model_name)
    apps.unregister_model(app_label, model_name)
    apps.render_multiple([state.models[app_label, model_name]])
