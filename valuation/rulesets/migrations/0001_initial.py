import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import navsite.facts.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("funds", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Amendment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(verbose_name="Amendment number")),
                ("state", models.CharField(default="draft", max_length=40, verbose_name="Status")),
                ("draft", models.JSONField()),
                ("revision", models.PositiveIntegerField(default=1, verbose_name="Revision")),
                ("document", models.TextField(blank=True)),
                ("effective_from", navsite.facts.fields.Day(null=True, verbose_name="In force from")),
                ("reason", models.TextField(blank=True, verbose_name="Why the rules are amended")),
                (
                    "exception",
                    models.TextField(blank=True, verbose_name="Why NAV cannot be determined without the amendment"),
                ),
                ("approved_on", navsite.facts.fields.Day(null=True, verbose_name="Date of approval")),
                ("agreed_on", navsite.facts.fields.Day(null=True, verbose_name="Date of the depositary's agreement")),
                ("publish_by", navsite.facts.fields.Day(null=True, verbose_name="To be published by")),
                ("published_on", navsite.facts.fields.Day(null=True, verbose_name="Date of publication")),
                ("notify_by", navsite.facts.fields.Day(null=True, verbose_name="To be sent to the Bank of Russia by")),
                (
                    "notified_on",
                    navsite.facts.fields.Day(null=True, verbose_name="Date of sending to the Bank of Russia"),
                ),
                (
                    "base",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.rulesetversion",
                        verbose_name="Rules being amended",
                    ),
                ),
                (
                    "fund",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.fund",
                        verbose_name="Fund",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Amendment submitted by",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.rulesetversion",
                        verbose_name="Rules that came of it",
                    ),
                ),
            ],
            options={
                "verbose_name": "Amendment to the rules",
                "verbose_name_plural": "Amendments to the rules",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="AmendmentStep",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("at", models.DateTimeField(auto_now_add=True)),
                ("dated", navsite.facts.fields.Day(null=True)),
                ("note", models.TextField(blank=True)),
                (
                    "amendment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="steps", to="rulesets.amendment"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="User",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="WhatIf",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64)),
                ("first", navsite.facts.fields.Day()),
                ("last", navsite.facts.fields.Day()),
                ("at", models.DateTimeField(auto_now=True)),
                ("packed_dates", models.BinaryField()),
                (
                    "amendment",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="what_if", to="rulesets.amendment"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="amendment",
            constraint=models.UniqueConstraint(fields=("fund", "number"), name="amendment_number"),
        ),
        migrations.AddConstraint(
            model_name="amendment",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["submitted", "with_depositary", "awaiting"])),
                fields=("fund",),
                name="one_amendment_under_way",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendment",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b57c39ee0b3bd67f5bc2cc653b2519d9d657d0a7",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_58619",
                    table="rulesets_amendment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendment",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_submitted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.state <> 'draft' AND NEW.state <> 'draft' AND ROW(OLD.document, OLD.effective_from, OLD.reason, OLD.exception, OLD.base_id) IS DISTINCT FROM ROW(NEW.document, NEW.effective_from, NEW.reason, NEW.exception, NEW.base_id))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="796dfc7e7ed0f84f8228af44ee1f7c0b67d87849",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_once_submitted_b1dc6",
                    table="rulesets_amendment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendment",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_ended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.state IN ('complete', 'withdrawn') AND to_jsonb(OLD) - 'notified_on' - 'revision' <> to_jsonb(NEW) - 'notified_on' - 'revision')",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="15a2310f583ccd71cae9dd57d0ca222b0b4592e6",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_once_ended_4d105",
                    table="rulesets_amendment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="amendmentstep",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="86fde7ff617e14f4c0ea52011d3fe362bd048c84",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_172ea",
                    table="rulesets_amendmentstep",
                    when="BEFORE",
                ),
            ),
        ),
    ]
