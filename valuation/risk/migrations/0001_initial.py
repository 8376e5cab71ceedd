import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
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
            name="Collateral",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "value",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Value",
                    ),
                ),
                (
                    "discount",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Discount, %",
                    ),
                ),
            ],
            options={
                "verbose_name": "Collateral",
                "verbose_name_plural": "Collateral",
                "ordering": ["contract_id", "kind"],
            },
        ),
        migrations.CreateModel(
            name="CreditEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("ended_on", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Ended on")),
            ],
            options={
                "verbose_name": "Credit event",
                "verbose_name_plural": "Credit events",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAnalogue",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("since", navsite.facts.fields.Day(blank=True, null=True, verbose_name="First day of use")),
                ("until", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Last day of use")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Analogue",
                "verbose_name_plural": "historical Analogues",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAppraisal",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("subject", navsite.facts.fields.Code(max_length=64, verbose_name="Security or contract")),
                ("valued_on", navsite.facts.fields.Day(verbose_name="Valuation date")),
                ("received_on", navsite.facts.fields.Day(verbose_name="Received on")),
                (
                    "value",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        help_text="In the asset's currency. For a security, of one piece, with any accrued coupon.",
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Value",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=100, verbose_name="Report number")),
                ("file_name", models.CharField(blank=True, editable=False, max_length=255, verbose_name="File")),
                (
                    "file_digest",
                    models.CharField(blank=True, editable=False, max_length=64, verbose_name="File's checksum"),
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
                "verbose_name": "historical Appraiser's report",
                "verbose_name_plural": "historical Appraisers' reports",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAppraiser",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("practising_since", navsite.facts.fields.Day(verbose_name="Practising since")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Appraiser",
                "verbose_name_plural": "historical Appraisers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCollateral",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "value",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Value",
                    ),
                ),
                (
                    "discount",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Discount, %",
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
                "verbose_name": "historical Collateral",
                "verbose_name_plural": "historical Collateral",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCreditEvent",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("ended_on", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Ended on")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Credit event",
                "verbose_name_plural": "historical Credit events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSanction",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("measure", models.CharField(blank=True, max_length=300, verbose_name="Disciplinary measure")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Sanction on an appraiser",
                "verbose_name_plural": "historical Sanctions on appraisers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Sanction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("measure", models.CharField(blank=True, max_length=300, verbose_name="Disciplinary measure")),
            ],
            options={
                "verbose_name": "Sanction on an appraiser",
                "verbose_name_plural": "Sanctions on appraisers",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="Analogue",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("since", navsite.facts.fields.Day(blank=True, null=True, verbose_name="First day of use")),
                ("until", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Last day of use")),
                (
                    "analogue",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.security",
                        verbose_name="Analogue",
                    ),
                ),
                (
                    "fund",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.fund",
                        verbose_name="Fund",
                    ),
                ),
                (
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.security",
                        verbose_name="Security",
                    ),
                ),
            ],
            options={
                "verbose_name": "Analogue",
                "verbose_name_plural": "Analogues",
                "ordering": ["security_id", "-since", "id"],
            },
        ),
        migrations.CreateModel(
            name="Appraiser",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("practising_since", navsite.facts.fields.Day(verbose_name="Practising since")),
            ],
            options={
                "verbose_name": "Appraiser",
                "verbose_name_plural": "Appraisers",
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(fields=("code",), name="risk_appraiser_key", nulls_distinct=False)
                ],
            },
        ),
        migrations.CreateModel(
            name="Appraisal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("subject", navsite.facts.fields.Code(max_length=64, verbose_name="Security or contract")),
                ("valued_on", navsite.facts.fields.Day(verbose_name="Valuation date")),
                ("received_on", navsite.facts.fields.Day(verbose_name="Received on")),
                (
                    "value",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        help_text="In the asset's currency. For a security, of one piece, with any accrued coupon.",
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Value",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=100, verbose_name="Report number")),
                ("file_name", models.CharField(blank=True, editable=False, max_length=255, verbose_name="File")),
                (
                    "file_digest",
                    models.CharField(blank=True, editable=False, max_length=64, verbose_name="File's checksum"),
                ),
                (
                    "fund",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.fund",
                        verbose_name="Fund",
                    ),
                ),
                (
                    "appraiser",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="risk.appraiser",
                        verbose_name="Appraiser",
                    ),
                ),
            ],
            options={
                "verbose_name": "Appraiser's report",
                "verbose_name_plural": "Appraisers' reports",
                "ordering": ["-valued_on"],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraiser",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="e59b444f084b4da15343f69560e15037c5b36be4",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_96e7c",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="risk_appraiser",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraiser",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="2c0b9e1fc8a0422f43f7f86d8374610d6e32f0a5",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_45f49",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="risk_appraiser",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraiser",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="36cff3799ab1dbb04baaf22ba15cb601a3752d0b",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_e46da",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="risk_appraiser",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="collateral",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.contract",
                verbose_name="Contract",
            ),
        ),
        migrations.AddField(
            model_name="collateral",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="collateral",
            name="provider",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Provider",
            ),
        ),
        migrations.AddField(
            model_name="creditevent",
            name="counterparty",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Counterparty",
            ),
        ),
        migrations.AddField(
            model_name="historicalanalogue",
            name="analogue",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.security",
                verbose_name="Analogue",
            ),
        ),
        migrations.AddField(
            model_name="historicalanalogue",
            name="fund",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.fund",
                verbose_name="Fund",
            ),
        ),
        migrations.AddField(
            model_name="historicalanalogue",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalanalogue",
            name="security",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="historicalappraisal",
            name="appraiser",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="risk.appraiser",
                verbose_name="Appraiser",
            ),
        ),
        migrations.AddField(
            model_name="historicalappraisal",
            name="fund",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.fund",
                verbose_name="Fund",
            ),
        ),
        migrations.AddField(
            model_name="historicalappraisal",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalappraiser",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcollateral",
            name="contract",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.contract",
                verbose_name="Contract",
            ),
        ),
        migrations.AddField(
            model_name="historicalcollateral",
            name="fund",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.fund",
                verbose_name="Fund",
            ),
        ),
        migrations.AddField(
            model_name="historicalcollateral",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcollateral",
            name="provider",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Provider",
            ),
        ),
        migrations.AddField(
            model_name="historicalcreditevent",
            name="counterparty",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Counterparty",
            ),
        ),
        migrations.AddField(
            model_name="historicalcreditevent",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalsanction",
            name="appraiser",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="risk.appraiser",
                verbose_name="Appraiser",
            ),
        ),
        migrations.AddField(
            model_name="historicalsanction",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="sanction",
            name="appraiser",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="risk.appraiser",
                verbose_name="Appraiser",
            ),
        ),
        migrations.AddConstraint(
            model_name="analogue",
            constraint=models.UniqueConstraint(
                fields=("fund", "security", "analogue", "since"), name="risk_analogue_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analogue",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="62b73df44ddad3e8e9c574f798cc481213a980ad",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_e4eaf",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="risk_analogue",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analogue",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="fc88700be7321bbc849ff98d98085befd4ce3c32",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_8f04c",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="risk_analogue",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="analogue",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="c86aa273ecb1358f800982deeaba7df7c5e440d7",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_bf527",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="risk_analogue",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="appraisal",
            constraint=models.UniqueConstraint(
                fields=("fund", "subject", "valued_on", "appraiser"), name="risk_appraisal_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("received_on") FROM (SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="bd409c0ce669f904b80dced7f0836492c3717d05",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_977fc",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="risk_appraisal",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("received_on") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="703154342e31f0fc15a465eacd288838c9c46186",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_e5a10",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="risk_appraisal",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="appraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("received_on") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="8856c4fff36c61b8c7df8c04911e0727d33e4661",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_3d029",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="risk_appraisal",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="collateral",
            constraint=models.UniqueConstraint(
                fields=("fund", "contract", "kind", "provider"), name="risk_collateral_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collateral",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="e936eeb14e7ae7229b42c23452df29bdd181b6da",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_c2051",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="risk_collateral",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collateral",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="8d9f6e0f6977efb5116fb280f8adb835799b7b8f",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_28545",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="risk_collateral",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="collateral",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="4e552b089cc1c7ea6b2a5815acda82480cc149e1",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_83e3c",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="risk_collateral",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="creditevent",
            constraint=models.UniqueConstraint(
                fields=("counterparty", "date", "kind"), name="risk_creditevent_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="161189a6e2d342800d416675bbdac43b215b9bfe",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_0034b",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="risk_creditevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="bbc8a29aa1ec4e4c3812926b02e7e3174a7aefaa",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_b3fc7",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="risk_creditevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="9a91dd7ae7d8502f9e769a143b4623651f285c9e",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_4b163",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="risk_creditevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalanalogue",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="8c44b331b5e875871807e6c782268b6675c9fd8a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b36aa",
                    table="risk_historicalanalogue",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalappraisal",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="24db72bdfeabc0da1013c5a178920da1a6bad97a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_59039",
                    table="risk_historicalappraisal",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalappraiser",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="17996297e0cb68b740fead252b58ddf548c1e6db",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_917c9",
                    table="risk_historicalappraiser",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcollateral",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ce83736af9f8414517249b15dbe9620911f3ee5c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d6715",
                    table="risk_historicalcollateral",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcreditevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3a0701fa13ebd81eeba8954ace8fa65b3093bd39",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_55107",
                    table="risk_historicalcreditevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsanction",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="38eb85e463817d4fe9824b24e4e869bebea42a22",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_9b097",
                    table="risk_historicalsanction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="sanction",
            constraint=models.UniqueConstraint(
                fields=("appraiser", "date", "measure"), name="risk_sanction_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanction",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="ecc552c7fc4212e79239b8068898567c07bf5a0c",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_9239f",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="risk_sanction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanction",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="3d8da52f4856594344c3a0e907aba5c3a529b72a",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_fa4c6",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="risk_sanction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanction",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="4d13e8dba2a4e4417d42115ac9982b68149d77ec",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_c537a",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="risk_sanction",
                    when="AFTER",
                ),
            ),
        ),
    ]
