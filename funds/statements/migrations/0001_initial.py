import django.db.models.deletion
import django.db.models.functions.datetime
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import navsite.facts.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("funds", "0001_initial"),
        ("imports", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="BankPayment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "added_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), editable=False, verbose_name="Added at"
                    ),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", editable=False, verbose_name="Reason"),
                ),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("direction", models.CharField(max_length=40, verbose_name="Direction of payment")),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Amount",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="Document number")),
                ("occurrence", models.PositiveIntegerField(default=1, verbose_name="Order among equal payments")),
                ("party", models.CharField(blank=True, max_length=500, verbose_name="Payer or payee")),
                ("party_inn", models.CharField(blank=True, max_length=40, verbose_name="INN")),
                (
                    "party_account",
                    models.CharField(blank=True, max_length=60, verbose_name="Account of the payer or payee"),
                ),
                ("purpose", models.TextField(blank=True, verbose_name="Purpose of payment")),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.account",
                        verbose_name="Account",
                    ),
                ),
                (
                    "added_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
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
                    "upload",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="imports.upload",
                        verbose_name="Import",
                    ),
                ),
            ],
            options={
                "verbose_name": "Payment in a statement",
                "verbose_name_plural": "Payments in bank statements",
                "ordering": ["-date", "-id"],
            },
        ),
        migrations.CreateModel(
            name="CustodyBalance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "added_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), editable=False, verbose_name="Added at"
                    ),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", editable=False, verbose_name="Reason"),
                ),
                ("superseded_at", models.DateTimeField(editable=False, null=True, verbose_name="Superseded at")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                (
                    "quantity",
                    navsite.facts.fields.Number(
                        decimal_places=10,
                        max_digits=28,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Quantity",
                    ),
                ),
                (
                    "section",
                    models.CharField(blank=True, default="", max_length=100, verbose_name="Custody account or section"),
                ),
                (
                    "added_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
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
                    "security",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.security",
                        verbose_name="Security",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="imports.upload",
                        verbose_name="Import",
                    ),
                ),
            ],
            options={
                "verbose_name": "Line of a custody statement",
                "verbose_name_plural": "Custody statements",
                "ordering": ["-date", "fund_id", "id"],
            },
        ),
        migrations.CreateModel(
            name="Match",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("amount", navsite.facts.fields.Money(decimal_places=2, max_digits=20)),
                ("clues", models.CharField(blank=True, max_length=100)),
                ("reason", models.TextField(blank=True)),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("undone_at", models.DateTimeField(null=True)),
                (
                    "operation",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.operation"
                    ),
                ),
                (
                    "payment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="matches", to="statements.bankpayment"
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
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="RegisterBalance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "added_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), editable=False, verbose_name="Added at"
                    ),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", editable=False, verbose_name="Reason"),
                ),
                ("superseded_at", models.DateTimeField(editable=False, null=True, verbose_name="Superseded at")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                (
                    "units",
                    navsite.facts.fields.Number(
                        decimal_places=10,
                        max_digits=28,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Units in the register",
                    ),
                ),
                (
                    "added_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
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
                    "upload",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="imports.upload",
                        verbose_name="Import",
                    ),
                ),
            ],
            options={
                "verbose_name": "Statement of the register",
                "verbose_name_plural": "Statements of the register",
                "ordering": ["-date", "fund_id"],
            },
        ),
        migrations.CreateModel(
            name="AccountBalance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "added_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), editable=False, verbose_name="Added at"
                    ),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", editable=False, verbose_name="Reason"),
                ),
                ("superseded_at", models.DateTimeField(editable=False, null=True, verbose_name="Superseded at")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                (
                    "closing",
                    navsite.facts.fields.Money(decimal_places=2, max_digits=20, verbose_name="Closing balance"),
                ),
                ("start", navsite.facts.fields.Day(blank=True, null=True, verbose_name="First day of the statement")),
                (
                    "opening",
                    navsite.facts.fields.Money(
                        blank=True, decimal_places=2, max_digits=20, null=True, verbose_name="Opening balance"
                    ),
                ),
                (
                    "received",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Total received",
                    ),
                ),
                (
                    "paid",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Total paid",
                    ),
                ),
                (
                    "account",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="funds.account",
                        verbose_name="Account",
                    ),
                ),
                (
                    "added_by",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Added by",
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
                    "upload",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="imports.upload",
                        verbose_name="Import",
                    ),
                ),
            ],
            options={
                "verbose_name": "Balance in an account statement",
                "verbose_name_plural": "Balances in account statements",
                "ordering": ["-date", "account_id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("superseded_at", None)),
                        fields=("fund", "account", "date"),
                        name="statements_accountbalance_key",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("superseded_at", None), _negated=True),
                        fields=("fund", "account", "date", "id"),
                        name="statements_accountbalance_past",
                    ),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="accountbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="62d40087123c424dfefa2c2901269017113ad2af",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_3cccc",
                    table="statements_accountbalance",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="accountbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="5c0bb3375f168ac65d986c258978e783f1264770",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_592e7",
                    table="statements_accountbalance",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="bankpayment",
            constraint=models.UniqueConstraint(
                fields=("fund", "account", "date", "direction", "amount", "number", "occurrence"),
                name="statements_bankpayment_key",
                nulls_distinct=False,
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankpayment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d522f33c442a5b5706e3348cdb8846a4c4d4e2f3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_366fa",
                    table="statements_bankpayment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="custodybalance",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("fund", "date", "security", "section"),
                name="statements_custodybalance_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="custodybalance",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("fund", "date", "security", "section", "id"),
                name="statements_custodybalance_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="custodybalance",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d83598849d4445beb2ec36ee3283b990b7218028",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_755dc",
                    table="statements_custodybalance",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="custodybalance",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8b32a97078f41654d293a33528fadbae0a39fcef",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_dc9f2",
                    table="statements_custodybalance",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="registerbalance",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("fund", "date"),
                name="statements_registerbalance_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="registerbalance",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("fund", "date", "id"),
                name="statements_registerbalance_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="registerbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="6c8e074bb1b47fb33e4cc8290d5a7eb2a07eb214",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_073b0",
                    table="statements_registerbalance",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="registerbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="263374397cc1d7b2896ca46d62fc974e9ffff29c",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_d9f4b",
                    table="statements_registerbalance",
                    when="BEFORE",
                ),
            ),
        ),
    ]
