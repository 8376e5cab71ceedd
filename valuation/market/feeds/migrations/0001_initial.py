import django.core.validators
import simple_history.models
from django.db import migrations, models

import navsite.facts.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Fetch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(verbose_name="When")),
                ("source", models.CharField(max_length=40, verbose_name="Source")),
                ("subject", models.CharField(blank=True, max_length=64, verbose_name="Security or index")),
                ("first", navsite.facts.fields.Day(verbose_name="From date")),
                ("last", navsite.facts.fields.Day(db_index=True, verbose_name="Date")),
                ("state", models.CharField(max_length=40, verbose_name="Status")),
                ("error", models.TextField(blank=True, verbose_name="Error")),
                ("replies", models.JSONField(default=list)),
            ],
            options={
                "verbose_name": "Request to a source",
                "verbose_name_plural": "Requests to sources",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalFeed",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("publisher", models.CharField(max_length=40, verbose_name="Publisher")),
                ("enabled", models.BooleanField(default=False, verbose_name="Turned on")),
                (
                    "address",
                    models.CharField(
                        max_length=200,
                        validators=[django.core.validators.URLValidator(["https", "http"])],
                        verbose_name="Address of the service",
                    ),
                ),
                (
                    "indices",
                    models.TextField(
                        blank=True,
                        help_text="The exchange's codes, with spaces between.",
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9_\\s]*\\Z", "Use Latin letters and digits, as in MOEX."
                            )
                        ],
                        verbose_name="Indices to fetch",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Data feed",
                "verbose_name_plural": "historical Data feeds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Feed",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("publisher", models.CharField(max_length=40, verbose_name="Publisher")),
                ("enabled", models.BooleanField(default=False, verbose_name="Turned on")),
                (
                    "address",
                    models.CharField(
                        max_length=200,
                        validators=[django.core.validators.URLValidator(["https", "http"])],
                        verbose_name="Address of the service",
                    ),
                ),
                (
                    "indices",
                    models.TextField(
                        blank=True,
                        help_text="The exchange's codes, with spaces between.",
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9_\\s]*\\Z", "Use Latin letters and digits, as in MOEX."
                            )
                        ],
                        verbose_name="Indices to fetch",
                    ),
                ),
            ],
            options={
                "verbose_name": "Data feed",
                "verbose_name_plural": "Data feeds",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(fields=("publisher",), name="feeds_feed_key", nulls_distinct=False)
                ],
            },
        ),
    ]
