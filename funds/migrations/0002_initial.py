import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("funds", "0001_initial"),
        ("imports", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalaccount",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalbondevent",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcompany",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
            name="account",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.account",
                verbose_name="Account",
            ),
        ),
        migrations.AddField(
            model_name="historicalcontract",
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
            model_name="historicalcontract",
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
            model_name="historicalcontract",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcontractchange",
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
            model_name="historicalcontractchange",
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
            model_name="historicalcontractchange",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcontractflow",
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
            model_name="historicalcontractflow",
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
            model_name="historicalcontractflow",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcorporateaction",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcounterparty",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalcounterparty",
            name="spv_of",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="That company's statements are monitored in place of its own.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Special-purpose company of",
            ),
        ),
        migrations.AddField(
            model_name="historicaldividend",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalearliernav",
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
            model_name="historicalearliernav",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalfeecap",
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
            model_name="historicalfeecap",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalfeerate",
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
            model_name="historicalfeerate",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalfixedfee",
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
            model_name="historicalfixedfee",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalfund",
            name="depositary",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Depositary",
            ),
        ),
        migrations.AddField(
            model_name="historicalfund",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalfund",
            name="manager",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="As a counterparty: for a pension portfolio's forms, and for the credit risk of what it owes.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Management company",
            ),
        ),
        migrations.AddField(
            model_name="historicalfund",
            name="parent",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.fund",
                verbose_name="Portfolio of the pension fund",
            ),
        ),
        migrations.AddField(
            model_name="historicalfundevent",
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
            model_name="historicalfundevent",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalopeningfee",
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
            model_name="historicalopeningfee",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalperformancefee",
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
            model_name="historicalperformancefee",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalrulesetversion",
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
            model_name="historicalrulesetversion",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalsecurity",
            name="guarantor",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Guarantor",
            ),
        ),
        migrations.AddField(
            model_name="historicalsecurity",
            name="history_user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="historicalsecurity",
            name="issuer",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Issuer",
            ),
        ),
        migrations.AddField(
            model_name="openingfee",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="account",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.account",
                verbose_name="Account",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="added_by",
            field=models.ForeignKey(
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
        migrations.AddField(
            model_name="operation",
            name="contract",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.contract",
                verbose_name="Contract",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="fund",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.fund",
                verbose_name="Fund",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="reverses",
            field=models.ForeignKey(
                db_index=False,
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="reversals",
                to="funds.operation",
                verbose_name="Reverses",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="to_account",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.account",
                verbose_name="Receiving account",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="upload",
            field=models.ForeignKey(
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
        migrations.AddField(
            model_name="performancefee",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="rulesetversion",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="security",
            name="guarantor",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Guarantor",
            ),
        ),
        migrations.AddField(
            model_name="security",
            name="issuer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Issuer",
            ),
        ),
        migrations.AddField(
            model_name="security",
            name="main_issue",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Main issue, if this one is additional",
            ),
        ),
        migrations.AddField(
            model_name="security",
            name="underlying",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Represented security",
            ),
        ),
        migrations.AddField(
            model_name="operation",
            name="security",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="historicalsecurity",
            name="main_issue",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.security",
                verbose_name="Main issue, if this one is additional",
            ),
        ),
        migrations.AddField(
            model_name="historicalsecurity",
            name="underlying",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.security",
                verbose_name="Represented security",
            ),
        ),
        migrations.AddField(
            model_name="historicaldividend",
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
            model_name="historicalcorporateaction",
            name="new_security",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                help_text="If blank, the same security.",
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.security",
                verbose_name="New security",
            ),
        ),
        migrations.AddField(
            model_name="historicalcorporateaction",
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
            model_name="historicalcontract",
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
            model_name="historicalbondevent",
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
            model_name="dividend",
            name="security",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="corporateaction",
            name="new_security",
            field=models.ForeignKey(
                blank=True,
                help_text="If blank, the same security.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="New security",
            ),
        ),
        migrations.AddField(
            model_name="corporateaction",
            name="security",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="security",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="bondevent",
            name="security",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddConstraint(
            model_name="counterparty",
            constraint=models.UniqueConstraint(fields=("code",), name="funds_counterparty_key", nulls_distinct=False),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="counterparty",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added WHERE kind = 'state' OR \"group\" <> '' OR bik <> '') touched GROUP BY 1; RETURN NULL;",
                    hash="3ac4c75a84599d1b9cbc9a4a402fafd8490d2fac",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_befed",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_counterparty",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="counterparty",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="1e11ff30842f6cd05aa96b54d2dc49738941c701",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_b2129",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_counterparty",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="counterparty",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="ddd9f684fac48acb2b225b7bb1380f2906db9652",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_e26b4",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_counterparty",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="fund",
            constraint=models.UniqueConstraint(fields=("code",), name="funds_fund_key", nulls_distinct=False),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fund",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "id", NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="e12ad9be878a3e474074e4109d7e21cb189967d0",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_f0a12",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_fund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fund",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="2bbde41d0145ae17fadfa6fcfae7b1b5632e5235",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_7115f",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_fund",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fund",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="aecdc74e4ac90c343d0aaf79d28f6d30b0c5f0d0",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_60e87",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_fund",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="fixedfee",
            constraint=models.UniqueConstraint(
                fields=("fund", "recipient", "date"), name="funds_fixedfee_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixedfee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="07c0ef2270574cf1a8c66b879bea613bea71e7c2",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_ee811",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_fixedfee",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixedfee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="1f3795e3cb48b1cec78934e4a080ed9294f2edfc",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_d6891",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_fixedfee",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fixedfee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="44df77b2100067466dea3f073dbf1c8d71511ac5",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_08951",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_fixedfee",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="feerate",
            constraint=models.UniqueConstraint(
                fields=("fund", "recipient", "date"), name="funds_feerate_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feerate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="9cb60590aad84dfd5472732132f0022865876e98",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_9ae86",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_feerate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feerate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="fd81595589b8198027bae9ed46ccd234eda8fddf",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_a0953",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_feerate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feerate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="13d8f5a44c031f847d6f6289b353c2f810dde9c4",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_91c16",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_feerate",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="feecap",
            constraint=models.UniqueConstraint(
                fields=("fund", "kind", "date"), name="funds_feecap_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feecap",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="1d98c4fb74509ad092af97aa9e1cbbea5cf4d0cf",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_a65f2",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_feecap",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feecap",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="4dce1d181392bfa5e54d276b75855fe35a009e54",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_dd021",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_feecap",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feecap",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="a8d89ff6ece1873274ad2ae85c3588a4dc3274fb",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_2b24e",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_feecap",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="earliernav",
            constraint=models.UniqueConstraint(
                fields=("fund", "date"), name="funds_earliernav_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="earliernav",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="0948f246d264c0d5fb3490d29e9d78fb7b32acd5",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_d068c",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_earliernav",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="earliernav",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="73265615600cf90e698054430f0a02c1c61a5ed2",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_03d21",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_earliernav",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="earliernav",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="4c7ab7e86936f9e73dfaec0c27892d69f6e56a89",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_c20db",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_earliernav",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="contractflow",
            constraint=models.UniqueConstraint(
                fields=("fund", "contract", "date", "agreed_on"), name="funds_contractflow_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractflow",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="366f0c7f9d185d49f93a654e1e88c1e28ffccc16",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_94ec4",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_contractflow",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractflow",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="a64f5fedd7b59192b15b09a099c553ee4b6e1562",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_f114b",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_contractflow",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractflow",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="6da68a298351b20b57b70778f32fc1752ccb8f16",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_0d1a0",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_contractflow",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="contractchange",
            constraint=models.UniqueConstraint(
                fields=("fund", "contract", "date"), name="funds_contractchange_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractchange",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="b4a859fe6d63ebcffa8453d5dfd070a5e3614335",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_07279",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_contractchange",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractchange",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="a6c91d7d52993100851bd516ff77020ccc783d54",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_5c6cf",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_contractchange",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractchange",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="7d5215718e589f9a060be7612560ac7f8db38851",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_ee1c7",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_contractchange",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="account",
            constraint=models.UniqueConstraint(fields=("fund", "code"), name="funds_account_key", nulls_distinct=False),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="account",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="cae23b290ce36caf616642da06e3089467811656",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_e90ee",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_account",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="account",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="4ab8103661b60b23ced5aec3d77389b7808fbf59",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_fd17a",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_account",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="account",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="0695920d60157023d18288bb8636c800da9d68e8",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_c5cef",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_account",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="fundevent",
            constraint=models.UniqueConstraint(
                fields=("fund", "date", "kind"), name="funds_fundevent_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fundevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="156621899f3e69f151a97538023d9a633b1001c5",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_08f11",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_fundevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fundevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="893e411908a15ab82dced99f5f27852bc3e124d3",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_16ac0",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_fundevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fundevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="e4883f77807927f7da190c6cbd5929da553849dd",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_77f8f",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_fundevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="60d045b854c8e8da102a871408d3cbb1ee6ed4c8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_065fa",
                    table="funds_historicalaccount",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcompany",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="1eee3e3842f5a2dcbaf4f608b5c54e7a2e762141",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4899a",
                    table="funds_historicalcompany",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcontractchange",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6a1834a7e2450845fed7384e5d4823b9b08ac0bb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_478ba",
                    table="funds_historicalcontractchange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcontractflow",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b11784ae0c17bc32f6fb7fed2e58f4bd298f04d8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dbd40",
                    table="funds_historicalcontractflow",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcounterparty",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="4797eb882dd81a8da296a91eb441500f7588f4be",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2413f",
                    table="funds_historicalcounterparty",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalearliernav",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d0478e6f504ef3bb6ca00f8bcd064c3745a15556",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_80366",
                    table="funds_historicalearliernav",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalfeecap",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d66a8a6ae9d7bb46db5ca364a36cdbf26b10f162",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_8980c",
                    table="funds_historicalfeecap",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalfeerate",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dbdc1abf796d8ad949d59cbeddd8c9beac7207bc",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f83bb",
                    table="funds_historicalfeerate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalfixedfee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="da0c061ca7286fad1f78ba732b909239c2d983f1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_71f83",
                    table="funds_historicalfixedfee",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalfund",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a30072100d1248fce28f8236ae5f988bada2fc14",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b0809",
                    table="funds_historicalfund",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalfundevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e6b393a053baa834e8797b0970e8756cc3de2a5e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d543f",
                    table="funds_historicalfundevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalopeningfee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dc3db7cd8fa36712344cf9d67c33fbd9b8fb6ac0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_7aa82",
                    table="funds_historicalopeningfee",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalperformancefee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="81fc8f87c2dfed7d730c93fb63505df988a29ba6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_7f3e8",
                    table="funds_historicalperformancefee",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalrulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f8bfbcf1a30e9c463acdb9e47f5827a41173931f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4acc7",
                    table="funds_historicalrulesetversion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="openingfee",
            constraint=models.UniqueConstraint(
                fields=("fund", "date", "recipient"), name="funds_openingfee_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="openingfee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="b9db860910d6f8a7c43a92a8b1d897c47f7c9c33",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_5ab61",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_openingfee",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="openingfee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="dd5f0fa26efafbed92111c388df6b781c369ac4f",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_0f9f3",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_openingfee",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="openingfee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="6bef44e84d4c34dd2f8f967e34405e7688be28d8",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_1081f",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_openingfee",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="performancefee",
            constraint=models.UniqueConstraint(
                fields=("fund", "period_end"), name="funds_performancefee_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="performancefee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("period_end") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="1145c38c523acaf75781503f91d8cba09cecc546",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_53cc9",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_performancefee",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="performancefee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("period_end") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="c55e60e56699c4e18f646c3869cef1cbdfea3470",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_afd36",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_performancefee",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="performancefee",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("period_end") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="94bfa8e7b9275363963cb238ead2ef430bbace9a",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_f4a05",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_performancefee",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="rulesetversion",
            constraint=models.UniqueConstraint(
                fields=("fund", "effective_from"), name="funds_rulesetversion_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="e40ab964f01b1a47e9424239f84f90a4608840d6",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_dca33",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_rulesetversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="7b213b7404bcaf3a4f33c173bd74edac3eaa090d",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_ddb85",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_rulesetversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="827c5673cdc756683c812207fc4875424f1d7cac",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_ae4e6",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_rulesetversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_sealed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (ROW(OLD.document, OLD.effective_from, OLD.fund_id) <> ROW(NEW.document, NEW.effective_from, NEW.fund_id))",
                    func="IF EXISTS (SELECT FROM nav_nav WHERE ruleset_id = OLD.id AND state IN ('approved', 'superseded')) THEN RAISE EXCEPTION 'A sealed NAV cannot change (%)', TG_TABLE_NAME; END IF; RETURN NULL;",
                    hash="5881038fbe2d6216bed3bef0437e23da24ba26c7",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_once_sealed_98cb8",
                    table="funds_rulesetversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="not_backdated",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF EXISTS (SELECT FROM nav_nav WHERE fund_id = NEW.fund_id AND date >= NEW.effective_from AND seal_number IS NOT NULL) THEN RAISE EXCEPTION 'Rules cannot take effect behind an approved NAV'; END IF; RETURN NULL;",
                    hash="1b1a026228b347ae165910a4ee223157631e27dd",
                    operation="INSERT",
                    pgid="pgtrigger_not_backdated_a44bb",
                    table="funds_rulesetversion",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rulesetversion",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_amended",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="IF EXISTS (SELECT FROM funds_rulesetversion WHERE fund_id = OLD.fund_id AND id <> OLD.id) THEN RAISE EXCEPTION 'A ruleset version cannot change'; END IF; RETURN NULL;",
                    hash="d6d9c461b499b0ec47e0a8cb31df4c932cd6e5d5",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_once_amended_86337",
                    table="funds_rulesetversion",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.UniqueConstraint(fields=("code",), name="funds_security_key", nulls_distinct=False),
        ),
        migrations.AddConstraint(
            model_name="security",
            constraint=models.UniqueConstraint(
                condition=models.Q(("isin", ""), _negated=True),
                fields=("isin",),
                name="funds_security_isin",
                violation_error_message="Another security has this ISIN.",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="security",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added WHERE false) touched GROUP BY 1; RETURN NULL;",
                    hash="2e545d6b82e5cb5e558a8c40172faf94b4461106",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_81341",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_security",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="security",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="bd61870d013cd8d3b4cc3a41ba03823f7f10585a",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_9fe18",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_security",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="security",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="a5a84932643edd070fc19ea981c121d956d6d27d",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_4cc52",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_security",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(fields=["fund", "date"], name="operations_by_date"),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(fields=["date"], name="operations_of_all_by_date"),
        ),
        migrations.AddIndex(
            model_name="operation",
            index=models.Index(
                condition=models.Q(("to_account__isnull", False)), fields=["to_account"], name="operations_by_receiver"
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.UniqueConstraint(
                fields=("fund", "reference"), name="funds_operation_key", nulls_distinct=False
            ),
        ),
        migrations.AddConstraint(
            model_name="operation",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reverses__isnull", False)), fields=("reverses",), name="reversed_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="operation",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="5d8b74cb72f545e836f004990145c1464e376442",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_95cf9",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_operation",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="operation",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="87dc0e2cf37e4420fad6726a6391a458f2f9163f",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_67dfb",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_operation",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="operation",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="dc6ea52440fdf3223e885cc4698f567926813e7b",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_22bce",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_operation",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="operation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b295c3481a2b774dad7e731152d7bdb300eb11dd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3bd5f",
                    table="funds_operation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalsecurity",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bf64a084e4df9446a3bdce50bcbf8da1a3c4cd8d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_731d8",
                    table="funds_historicalsecurity",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicaldividend",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="111b900a4db7505d392a7415ceee6e8c7a288f3f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_22696",
                    table="funds_historicaldividend",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcorporateaction",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bd3b6f911cd7fffb70fe1ddbcbe49f8292002b1f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_744b4",
                    table="funds_historicalcorporateaction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalcontract",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9997acba5c7ad3d96ae667434c21836a61368b22",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_963b4",
                    table="funds_historicalcontract",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="historicalbondevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7a0b63f689cb2483e943b7494ab35ccfa2c101bf",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_c7618",
                    table="funds_historicalbondevent",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="dividend",
            constraint=models.UniqueConstraint(
                fields=("security", "record_date"), name="funds_dividend_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dividend",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;",
                    hash="df32801fefd8caf09b758e1050346e21b15eaa46",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_3b0b3",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_dividend",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dividend",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="cc2f981d9126cc0bb8712861d0fbc9ca56565321",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_b4daa",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_dividend",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="dividend",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="cfb2e79635e3b14f1da2f34c0870411cf9de3a88",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_2aef3",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_dividend",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="corporateaction",
            constraint=models.UniqueConstraint(
                fields=("security", "date", "new_security"), name="funds_corporateaction_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="corporateaction",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="a6dd2b264953d2a5af2f7c4c2f6ab8b3b47a1f23",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_30e5c",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_corporateaction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="corporateaction",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="1c9ef483e0ffbe868e58ef09332af1c512499781",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_e81cc",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_corporateaction",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="corporateaction",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="d1d4e66652c39babcd5ab71ce7ae5e7e28c275d5",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_0979d",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_corporateaction",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="contract",
            constraint=models.UniqueConstraint(
                fields=("fund", "code"), name="funds_contract_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", min("start") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="334f182445dafee67ed95d4d9801cf19e0755799",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_363f2",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="a209ba45520bedd6167ea54397dd0da3e1b322b4",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_8bef5",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_contract",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contract",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT "fund_id", NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="590221af6756f4c99ca978b57dbca087087eadc0",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_87e67",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_contract",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="bondevent",
            constraint=models.UniqueConstraint(
                fields=("security", "date", "kind"), name="funds_bondevent_key", nulls_distinct=False
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bondevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;",
                    hash="c34c8847560a5b936544f467344820f2c7bd4fde",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_a1b37",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_bondevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bondevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="cf51e1e8b0a7198a8071371face8c6a57309b089",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_2665f",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_bondevent",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bondevent",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="fc6cd1e4dd7b0c47945de9fb1f96279580c5a1b2",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_6fe4c",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_bondevent",
                    when="AFTER",
                ),
            ),
        ),
    ]
