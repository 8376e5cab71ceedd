import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("desk", "0001_initial"),
        ("funds", "0001_initial"),
        ("risk", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="monitored",
            name="fund",
            field=models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="funds.fund"),
        ),
        migrations.AddField(
            model_name="priceverification",
            name="completed_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="Completed by",
            ),
        ),
        migrations.AddField(
            model_name="priceverification",
            name="drawn_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="Sample drawn by",
            ),
        ),
        migrations.AddField(
            model_name="priceverification",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="stagechange",
            name="counterparty",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="funds.counterparty"
            ),
        ),
        migrations.AddField(
            model_name="stagechange",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="closed_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="Closed by",
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="contract",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="funds.contract",
                verbose_name="Contract",
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="counterparty",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Counterparty",
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="judgement",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="risk.judgement",
                verbose_name="Professional judgement",
            ),
        ),
        migrations.AddField(
            model_name="task",
            name="security",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="verifiedprice",
            name="checked_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="Checked by",
            ),
        ),
        migrations.AddField(
            model_name="verifiedprice",
            name="security",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.security",
                verbose_name="Security",
            ),
        ),
        migrations.AddField(
            model_name="verifiedprice",
            name="verification",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="prices",
                to="desk.priceverification",
                verbose_name="Verification of valuations",
            ),
        ),
        migrations.AddConstraint(
            model_name="priceverification",
            constraint=models.UniqueConstraint(fields=("fund", "date"), name="desk_verified_once"),
        ),
        migrations.AddConstraint(
            model_name="stagechange",
            constraint=models.UniqueConstraint(fields=("fund", "counterparty", "date"), name="desk_stage_once"),
        ),
        migrations.AddConstraint(
            model_name="task",
            constraint=models.UniqueConstraint(fields=("fund", "kind", "key"), name="desk_task_once"),
        ),
    ]
