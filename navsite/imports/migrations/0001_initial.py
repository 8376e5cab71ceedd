import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("funds", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalSavedLayout",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                ("target", models.CharField(editable=False, max_length=100, verbose_name="Table")),
                ("headers", models.JSONField(editable=False, verbose_name="Headers")),
                ("columns", models.JSONField(editable=False, verbose_name="Columns")),
                ("fixed", models.JSONField(default=dict, editable=False, verbose_name="Values for all rows")),
                ("words", models.JSONField(default=dict, editable=False, verbose_name="Words and their meanings")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "depositary",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="funds.counterparty",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical Saved layout",
                "verbose_name_plural": "historical Saved layouts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="SavedLayout",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="Name")),
                ("target", models.CharField(editable=False, max_length=100, verbose_name="Table")),
                ("headers", models.JSONField(editable=False, verbose_name="Headers")),
                ("columns", models.JSONField(editable=False, verbose_name="Columns")),
                ("fixed", models.JSONField(default=dict, editable=False, verbose_name="Values for all rows")),
                ("words", models.JSONField(default=dict, editable=False, verbose_name="Words and their meanings")),
                (
                    "depositary",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.counterparty",
                    ),
                ),
            ],
            options={
                "verbose_name": "Saved layout",
                "verbose_name_plural": "Saved layouts",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="When")),
                ("state", models.CharField(default="checking", max_length=40, verbose_name="Status")),
                ("reason", models.TextField(blank=True, verbose_name="Reason")),
                ("files", models.JSONField(default=list, verbose_name="Files")),
                ("report", models.JSONField(default=dict, verbose_name="Import report")),
                ("loaded_at", models.DateTimeField(db_index=True, null=True, verbose_name="Loaded at")),
                ("company_wide", models.BooleanField(default=False)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="User",
                    ),
                ),
            ],
            options={
                "verbose_name": "Import",
                "verbose_name_plural": "Imports",
                "ordering": ["-id"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsavedlayout",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="21dc6ec6cfb46fd4337aba0b51bfbb73c93aa1fb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d41e7",
                    table="imports_historicalsavedlayout",
                    when="BEFORE",
                ),
            ),
        ),
    ]
