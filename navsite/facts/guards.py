"""Database triggers: what may never change, and the note of every change that could move a NAV."""

from typing import Any, TypeVar

import pgtrigger
from django.db import connection, models
from django.dispatch import receiver

from navsite.database import catalogue

M = TypeVar("M", bound=type[models.Model])


def append_only(model: M) -> M:
    """The database refuses to update or delete the model's rows."""
    pgtrigger.register(pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete))(model)
    return model


def only_superseded(model: type[models.Model]) -> None:
    """A row may be marked superseded, once, and is otherwise fixed."""
    unchanged = "to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'"
    pgtrigger.register(
        pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
        pgtrigger.Protect(
            name="only_superseded",
            operation=pgtrigger.Update,
            condition=pgtrigger.Condition(f"NOT (OLD.superseded_at IS NULL AND {unchanged})"),
        ),
    )(model)


_NO_TRUNCATION = """
    CREATE OR REPLACE FUNCTION refuse_truncation() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION 'The books cannot be emptied (%)', TG_TABLE_NAME; END $$
"""


def refuse_truncation() -> None:
    """TRUNCATE fires no row's trigger. This guards each table of the books against it, and is run after migrating."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = 'never_truncated'")
        guarded = {name for (name,) in cursor.fetchall()}
        triggers = [
            f"CREATE OR REPLACE TRIGGER never_truncated BEFORE TRUNCATE ON {catalogue.quoted(name)} "
            "EXECUTE FUNCTION refuse_truncation()"
            for name in catalogue.tables()
            if name not in guarded and not name.startswith(catalogue.HOUSEKEEPING)
        ]
        if triggers:
            cursor.execute(";".join([_NO_TRUNCATION, *triggers]))


def note_additions(model: type[models.Model], fund_column: str, date_column: str, condition: str) -> None:
    rows = f"SELECT * FROM added WHERE {condition}"
    pgtrigger.register(_noting("insert", pgtrigger.Insert, rows, fund_column, date_column, new="added"))(model)


def note_changes(model: type[models.Model], fund_column: str, date_column: str) -> None:
    both = "SELECT * FROM removed UNION ALL SELECT * FROM added"
    pgtrigger.register(
        _noting("update", pgtrigger.Update, both, fund_column, date_column, old="removed", new="added"),
        _noting("delete", pgtrigger.Delete, "SELECT * FROM removed", fund_column, date_column, old="removed"),
    )(model)


def _noting(
    name: str, operation: pgtrigger.Operation, rows: str, fund_column: str, date_column: str, **tables: str
) -> pgtrigger.Trigger:
    """Every statement that touches such rows adds a `Change` for each fund, however it was written."""
    fund = f'"{fund_column}"' if fund_column else "NULL::bigint"
    since = f'min("{date_column}")' if date_column else "NULL::date"
    return pgtrigger.Trigger(
        name=f"note_{name}",
        level=pgtrigger.Statement,
        when=pgtrigger.After,
        operation=operation,
        referencing=pgtrigger.Referencing(**tables),
        func=f"INSERT INTO facts_change (fund_id, since) SELECT {fund}, {since} FROM ({rows}) touched "
        "GROUP BY 1; RETURN NULL;",
    )


@receiver(models.signals.class_prepared)
def _guard(sender: Any, **kwargs: Any) -> None:
    if sender.__module__ == "__fake__":  # a migration's picture of a model
        return
    if hasattr(sender, "instance_type"):  # django-simple-history's table for a model
        append_only(sender)
    elif hasattr(sender, "install_guards"):
        sender.install_guards()
