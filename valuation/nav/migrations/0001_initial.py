import django.db.models.deletion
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
                ("packed_inputs", models.BinaryField()),
                ("packed_result", models.BinaryField()),
                ("packed_carried", models.BinaryField()),
                ("inputs_digest", models.CharField(max_length=64)),
                ("engine_version", models.PositiveSmallIntegerField()),
                ("changes_seen", models.BigIntegerField()),
                ("fed_by", models.CharField(max_length=64)),
                ("calculated_at", models.DateTimeField(verbose_name="Calculated at")),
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
        migrations.AddIndex(
            model_name="navline",
            index=models.Index(
                condition=models.Q(("security", ""), _negated=True), fields=["security"], name="nav_lines_by_security"
            ),
        ),
        migrations.AddIndex(
            model_name="navline",
            index=models.Index(
                condition=models.Q(("counterparty", ""), _negated=True),
                fields=["counterparty"],
                name="nav_lines_by_counterparty",
            ),
        ),
    ]
