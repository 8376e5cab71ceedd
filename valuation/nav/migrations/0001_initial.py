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
            name="Nav",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", navsite.facts.fields.Day(db_index=True, verbose_name="Date")),
                ("revision", models.PositiveSmallIntegerField(default=1, verbose_name="Revision")),
                ("state", models.CharField(max_length=40, verbose_name="Status")),
                ("scheduled", models.BooleanField(verbose_name="NAV date under the rules")),
                (
                    "assets",
                    navsite.facts.fields.Money(decimal_places=2, max_digits=20, null=True, verbose_name="Assets"),
                ),
                (
                    "liabilities",
                    navsite.facts.fields.Money(decimal_places=2, max_digits=20, null=True, verbose_name="Liabilities"),
                ),
                ("nav", navsite.facts.fields.Money(decimal_places=2, max_digits=20, null=True, verbose_name="NAV")),
                (
                    "units",
                    navsite.facts.fields.Number(
                        decimal_places=20, max_digits=38, null=True, verbose_name="Units in the register"
                    ),
                ),
                (
                    "unit_price",
                    navsite.facts.fields.Number(decimal_places=20, max_digits=38, null=True, verbose_name="Unit price"),
                ),
                (
                    "average_nav",
                    navsite.facts.fields.Money(
                        decimal_places=2, max_digits=20, null=True, verbose_name="Average annual NAV"
                    ),
                ),
                ("problem_count", models.PositiveIntegerField(default=0, verbose_name="Problems")),
                ("flag_count", models.PositiveIntegerField(default=0, verbose_name="To look at")),
                ("packed_flags", models.BinaryField()),
                ("packed_inputs", models.BinaryField()),
                ("packed_result", models.BinaryField()),
                ("packed_carried", models.BinaryField()),
                ("inputs_digest", models.CharField(max_length=64)),
                ("engine_version", models.PositiveSmallIntegerField()),
                ("changes_seen", models.BigIntegerField()),
                ("fed_by", models.CharField(max_length=64)),
                ("calculated_at", models.DateTimeField(verbose_name="Calculated at")),
                ("approved_at", models.DateTimeField(null=True, verbose_name="NAV approved at")),
                ("seal_number", models.PositiveIntegerField(null=True)),
                ("manifest", models.TextField(blank=True)),
                ("seal", models.CharField(blank=True, max_length=64, verbose_name="Seal, SHA-256")),
                (
                    "approved_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="NAV approved by",
                    ),
                ),
                (
                    "calculated_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Calculated by",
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
                    "ruleset",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.rulesetversion",
                        verbose_name="Ruleset",
                    ),
                ),
            ],
            options={
                "verbose_name": "NAV calculation",
                "verbose_name_plural": "NAV calculations",
                "ordering": ["-date", "fund_id", "-revision"],
            },
        ),
        migrations.CreateModel(
            name="Watch",
            fields=[
                (
                    "nav",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="watch",
                        serialize=False,
                        to="nav.nav",
                    ),
                ),
                ("dated_changes", models.BigIntegerField()),
                ("undated_changes", models.BigIntegerField()),
                ("found", models.CharField(blank=True, max_length=64)),
                ("waived", models.CharField(blank=True, max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Recalculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("state", models.CharField(default="open", max_length=40, verbose_name="Status")),
                ("found_at", models.DateTimeField(auto_now_add=True, verbose_name="Deviation found at")),
                ("first_date", navsite.facts.fields.Day(verbose_name="First date affected")),
                ("last_date", navsite.facts.fields.Day(verbose_name="Last date affected")),
                ("material", models.BooleanField(verbose_name="Threshold reached")),
                (
                    "owed_to_holders",
                    navsite.facts.fields.Money(
                        decimal_places=2, max_digits=20, verbose_name="Compensation to holders, RUB"
                    ),
                ),
                (
                    "owed_to_fund",
                    navsite.facts.fields.Money(
                        decimal_places=2, max_digits=20, verbose_name="Compensation to the fund, RUB"
                    ),
                ),
                ("packed_finding", models.BinaryField()),
                ("fingerprint", models.CharField(max_length=64)),
                ("reason", models.TextField(blank=True, verbose_name="Reason")),
                ("proposed_at", models.DateTimeField(null=True, verbose_name="Correction proposed at")),
                ("decided_at", models.DateTimeField(null=True, verbose_name="Decision taken at")),
                (
                    "decided_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Decision taken by",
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
                    "proposed_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Correction proposed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "Recalculation",
                "verbose_name_plural": "Recalculations",
                "ordering": ["-id"],
            },
        ),
        migrations.AddField(
            model_name="nav",
            name="correction",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="revisions",
                to="nav.recalculation",
                verbose_name="Recalculation",
            ),
        ),
        migrations.CreateModel(
            name="SealCheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(auto_now_add=True, verbose_name="When")),
                ("checked", models.PositiveIntegerField(verbose_name="NAVs checked")),
                ("fault_count", models.PositiveIntegerField(verbose_name="Faults found")),
                ("faults", models.TextField(blank=True, verbose_name="What is wrong")),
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
                "verbose_name": "Check of seals",
                "verbose_name_plural": "Checks of seals",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="StepMark",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", navsite.facts.fields.Day(verbose_name="NAV date")),
                ("number", models.PositiveSmallIntegerField(verbose_name="Step number")),
                ("done_at", models.DateTimeField(auto_now_add=True, verbose_name="Step marked at")),
                (
                    "done_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Step marked by",
                    ),
                ),
                (
                    "fund",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="funds.fund",
                        verbose_name="Fund",
                    ),
                ),
            ],
            options={
                "verbose_name": "Timetable mark",
                "verbose_name_plural": "Timetable marks",
                "ordering": ["-date", "fund_id", "number"],
            },
        ),
        migrations.CreateModel(
            name="Checkpoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("asked", models.CharField(max_length=64)),
                ("securities", models.JSONField()),
                ("checksum", models.TextField()),
                ("packed", models.BinaryField()),
                (
                    "fund",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="funds.fund",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("fund", "asked"), name="nav_checkpoint_key")],
            },
        ),
        migrations.CreateModel(
            name="NavLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.TextField()),
                ("side", models.CharField(max_length=40)),
                ("section", models.CharField(max_length=40)),
                ("value", navsite.facts.fields.Money(decimal_places=2, max_digits=20)),
                ("method", models.TextField()),
                ("level", models.PositiveSmallIntegerField(null=True)),
                ("quantity", navsite.facts.fields.Number(decimal_places=20, max_digits=38, null=True)),
                ("price", navsite.facts.fields.Number(decimal_places=20, max_digits=38, null=True)),
                ("security", models.TextField()),
                ("counterparty", models.TextField()),
                ("stage", models.TextField()),
                (
                    "nav",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="nav.nav",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("security", ""), _negated=True),
                        fields=["security"],
                        name="nav_lines_by_security",
                    ),
                    models.Index(
                        condition=models.Q(("counterparty", ""), _negated=True),
                        fields=["counterparty"],
                        name="nav_lines_by_counterparty",
                    ),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="navline",
            trigger=pgtrigger.compiler.Trigger(
                name="sealed_none_added",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF EXISTS (SELECT FROM nav_nav WHERE id = ANY (ARRAY(SELECT DISTINCT nav_id FROM added)) AND state IN ('approved', 'superseded')) THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;",
                    hash="c2bb4232696bc9506f1e78427478129a437f98c4",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_sealed_none_added_f1c0b",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="nav_navline",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="navline",
            trigger=pgtrigger.compiler.Trigger(
                name="sealed_never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF EXISTS (SELECT FROM nav_nav WHERE id = ANY (ARRAY(SELECT DISTINCT nav_id FROM removed UNION SELECT DISTINCT nav_id FROM added)) AND state IN ('approved', 'superseded')) THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;",
                    hash="f39ee11105d2f7ed23fe8dcb2858605702ba33e3",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_sealed_never_changed_b4a47",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="nav_navline",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="navline",
            trigger=pgtrigger.compiler.Trigger(
                name="sealed_never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF EXISTS (SELECT FROM nav_nav WHERE id = ANY (ARRAY(SELECT DISTINCT nav_id FROM removed)) AND state IN ('approved', 'superseded')) THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;",
                    hash="ace102dc46b8e954032ea28534817801b44b8680",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_sealed_never_deleted_0e854",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="nav_navline",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="recalculation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["open", "proposed"])),
                fields=("fund",),
                name="nav_one_undecided_recalculation",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recalculation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d1696eb1810af98459db3e1231819bd63258d11e",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_ec04c",
                    table="nav_recalculation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recalculation",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_ended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.state NOT IN ('open', 'proposed'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4a7593d51a45a843be0d0354982fb1033eb8e857",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_once_ended_90cc8",
                    table="nav_recalculation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="nav",
            constraint=models.UniqueConstraint(fields=("fund", "date", "revision"), name="nav_revision"),
        ),
        migrations.AddConstraint(
            model_name="nav",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "superseded"), _negated=True),
                fields=("fund", "date"),
                name="nav_that_stands",
            ),
        ),
        migrations.AddConstraint(
            model_name="nav",
            constraint=models.UniqueConstraint(fields=("fund", "seal_number"), name="nav_place_in_chain"),
        ),
        migrations.AddConstraint(
            model_name="nav",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("seal", ""), ("seal_number", None), ("state__in", ["blocked", "draft"])),
                    models.Q(
                        ("seal_number__isnull", False),
                        ("state__in", ["approved", "superseded"]),
                        models.Q(("seal", ""), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="nav_sealed_when_approved",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="nav",
            trigger=pgtrigger.compiler.Trigger(
                name="sealed_never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.state IN ('approved', 'superseded'))",
                    func="IF NOT (OLD.state = 'approved' AND NEW.state = 'superseded' AND to_jsonb(OLD) - 'state' = to_jsonb(NEW) - 'state') THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;",
                    hash="78959daeda052db49252ce19e91c17abe11e95de",
                    operation="UPDATE",
                    pgid="pgtrigger_sealed_never_changed_3f33f",
                    table="nav_nav",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="nav",
            trigger=pgtrigger.compiler.Trigger(
                name="sealed_never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF OLD.state IN ('approved', 'superseded') THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;",
                    hash="1b69bf37e8493cbae7b3968c3b4691a78f84fa13",
                    operation="DELETE",
                    pgid="pgtrigger_sealed_never_deleted_52b33",
                    table="nav_nav",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sealcheck",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="133c07d34ca4b112801ee1319094430ba9482f91",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ca16d",
                    table="nav_sealcheck",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="stepmark",
            constraint=models.UniqueConstraint(fields=("fund", "date", "number"), name="nav_step_marked_once"),
        ),
    ]
