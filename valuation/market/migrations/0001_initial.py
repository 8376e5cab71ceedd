import django.core.validators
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
            name="CalendarDay",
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
                ("working", models.BooleanField(default=False, verbose_name="Working day")),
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
                "verbose_name": "Day of the production calendar",
                "verbose_name_plural": "Production calendar",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="CountryPremium",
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
                    "country",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country",
                    ),
                ),
                (
                    "premium",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Premium, %",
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
                "verbose_name": "Country-risk premium",
                "verbose_name_plural": "Country-risk premiums",
                "ordering": ["-date", "country"],
            },
        ),
        migrations.CreateModel(
            name="CurvePoint",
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
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                (
                    "country",
                    models.CharField(
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country",
                    ),
                ),
                (
                    "years",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Term, years",
                    ),
                ),
                ("rate", navsite.facts.fields.Number(decimal_places=20, max_digits=38, verbose_name="Rate, % a year")),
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
                "verbose_name": "Point of a foreign curve",
                "verbose_name_plural": "Foreign-currency curves",
                "ordering": ["-date", "currency", "years"],
            },
        ),
        migrations.CreateModel(
            name="DefaultRate",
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
                ("agency", models.CharField(max_length=40, verbose_name="Agency")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("rating", models.CharField(max_length=20, verbose_name="Rating")),
                (
                    "pd",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Default rate, % a year",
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
                "verbose_name": "Default rate",
                "verbose_name_plural": "Default rates",
                "ordering": ["-date", "agency", "pd"],
            },
        ),
        migrations.CreateModel(
            name="FxRate",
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
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Exchange rate",
                    ),
                ),
                (
                    "nominal",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="Units of currency",
                    ),
                ),
                ("base", navsite.facts.fields.Currency(default="RUB", max_length=3, verbose_name="Quoted in")),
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
                "verbose_name": "Exchange rate",
                "verbose_name_plural": "Exchange rates",
                "ordering": ["-date", "currency"],
            },
        ),
        migrations.CreateModel(
            name="GCurve",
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
                    "b1",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="B1",
                    ),
                ),
                (
                    "b2",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="B2",
                    ),
                ),
                (
                    "b3",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="B3",
                    ),
                ),
                (
                    "t1",
                    navsite.facts.fields.Number(
                        decimal_places=20, max_digits=38, validators=[navsite.facts.fields.positive], verbose_name="T1"
                    ),
                ),
                (
                    "g1",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G1",
                    ),
                ),
                (
                    "g2",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G2",
                    ),
                ),
                (
                    "g3",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G3",
                    ),
                ),
                (
                    "g4",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G4",
                    ),
                ),
                (
                    "g5",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G5",
                    ),
                ),
                (
                    "g6",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G6",
                    ),
                ),
                (
                    "g7",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G7",
                    ),
                ),
                (
                    "g8",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G8",
                    ),
                ),
                (
                    "g9",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[
                            django.core.validators.MinValueValidator(-20000),
                            django.core.validators.MaxValueValidator(20000),
                        ],
                        verbose_name="G9",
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
                "verbose_name": "Zero curve parameters",
                "verbose_name_plural": "Zero curve",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="IndexedFace",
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
                    "face_value",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        help_text="Before any repayment of the face.",
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Indexed face",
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
                    "security",
                    models.ForeignKey(
                        db_index=False,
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
                "verbose_name": "Indexed face",
                "verbose_name_plural": "Indexed faces",
                "ordering": ["-date", "id"],
            },
        ),
        migrations.CreateModel(
            name="IndexValue",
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
                ("code", navsite.facts.fields.Symbol(max_length=32, verbose_name="Index")),
                (
                    "close",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Index value",
                    ),
                ),
                (
                    "yield_rate",
                    navsite.facts.fields.Number(
                        blank=True, decimal_places=20, max_digits=38, null=True, verbose_name="Yield, % a year"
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
                "verbose_name": "Index value",
                "verbose_name_plural": "Indices and reference rates",
                "ordering": ["-date", "code"],
            },
        ),
        migrations.CreateModel(
            name="KeyRate",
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
                    "rate",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Rate, % a year",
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
                "verbose_name": "Key rate",
                "verbose_name_plural": "Key rate",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="Price",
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
                    "source",
                    navsite.facts.fields.Symbol(
                        help_text="Its code in the fund's rules: NSD for the settlement depository.",
                        max_length=32,
                        verbose_name="Source",
                    ),
                ),
                (
                    "price",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        help_text="For one piece, in the security's currency. For a bond: per cent of face, without accrued coupon.",
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Price",
                    ),
                ),
                (
                    "score",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Score",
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
                    "security",
                    models.ForeignKey(
                        db_index=False,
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
                "verbose_name": "Price from a source",
                "verbose_name_plural": "Prices from sources",
                "ordering": ["-date", "id"],
            },
        ),
        migrations.CreateModel(
            name="Quote",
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
                    "venue",
                    navsite.facts.fields.Symbol(
                        help_text="Its code in the fund's rules: MOEX for the Moscow Exchange.",
                        max_length=32,
                        verbose_name="Venue",
                    ),
                ),
                ("trades", models.PositiveIntegerField(blank=True, null=True, verbose_name="Number of trades")),
                (
                    "volume",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Volume, pieces",
                    ),
                ),
                (
                    "value",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Turnover",
                    ),
                ),
                (
                    "low",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Low",
                    ),
                ),
                (
                    "high",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="High",
                    ),
                ),
                (
                    "close",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Close price",
                    ),
                ),
                (
                    "waprice",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Weighted average price",
                    ),
                ),
                (
                    "market_price2",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Market price 2",
                    ),
                ),
                (
                    "bid",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Bid",
                    ),
                ),
                (
                    "offer",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Offer",
                    ),
                ),
                (
                    "currency",
                    navsite.facts.fields.Currency(
                        blank=True, help_text="If blank, the security's.", max_length=3, verbose_name="Currency"
                    ),
                ),
                (
                    "negotiated_trades",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="Number of negotiated trades"),
                ),
                (
                    "negotiated_volume",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Negotiated volume, pieces",
                    ),
                ),
                (
                    "negotiated_value",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Negotiated turnover",
                    ),
                ),
                (
                    "clearing_price",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Clearing price",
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
                    "security",
                    models.ForeignKey(
                        db_index=False,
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
                "verbose_name": "Quote",
                "verbose_name_plural": "Quotes",
                "ordering": ["-date", "venue", "id"],
            },
        ),
        migrations.CreateModel(
            name="Rating",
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
                ("subject", navsite.facts.fields.Code(max_length=64, verbose_name="Counterparty or security")),
                ("agency", models.CharField(max_length=40, verbose_name="Agency")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("rating", models.CharField(max_length=20, verbose_name="Rating")),
                ("outlook", models.CharField(blank=True, max_length=40, verbose_name="Outlook")),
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
                "verbose_name": "Rating",
                "verbose_name_plural": "Ratings",
                "ordering": ["-date", "subject"],
            },
        ),
        migrations.CreateModel(
            name="RepoRate",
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
                ("days_from", models.PositiveIntegerField(verbose_name="Term from, days")),
                ("days_to", models.PositiveIntegerField(blank=True, null=True, verbose_name="Term to, days")),
                ("low", navsite.facts.fields.Number(decimal_places=20, max_digits=38, verbose_name="Lowest rate, %")),
                ("high", navsite.facts.fields.Number(decimal_places=20, max_digits=38, verbose_name="Highest rate, %")),
                (
                    "last",
                    navsite.facts.fields.Number(
                        decimal_places=20, max_digits=38, verbose_name="Rate of the last deal, %"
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
                "verbose_name": "Exchange repo rate",
                "verbose_name_plural": "Exchange repo rates",
                "ordering": ["-date", "security_id", "days_from"],
            },
        ),
        migrations.CreateModel(
            name="VenueClosure",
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
                ("venue", navsite.facts.fields.Symbol(max_length=32, verbose_name="Venue")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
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
                "verbose_name": "Day without trading",
                "verbose_name_plural": "Days without trading",
                "ordering": ["-date", "venue"],
            },
        ),
        migrations.CreateModel(
            name="VenueDay",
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
                ("venue", navsite.facts.fields.Symbol(max_length=32, verbose_name="Venue")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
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
                "verbose_name": "Loaded trading day",
                "verbose_name_plural": "Loaded trading days",
                "ordering": ["-date", "venue"],
            },
        ),
        migrations.CreateModel(
            name="BankRate",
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
                ("month", navsite.facts.fields.Day(verbose_name="Month")),
                ("published_on", navsite.facts.fields.Day(verbose_name="Published on")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("days_from", models.PositiveIntegerField(verbose_name="Term from, days")),
                ("days_to", models.PositiveIntegerField(blank=True, null=True, verbose_name="Term to, days")),
                ("rate", navsite.facts.fields.Number(decimal_places=20, max_digits=38, verbose_name="Rate, % a year")),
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
                "verbose_name": "Weighted average rate",
                "verbose_name_plural": "Weighted average rates",
                "ordering": ["-month", "kind", "currency", "days_from"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("superseded_at", None)),
                        fields=("month", "kind", "currency", "days_from"),
                        name="market_bankrate_key",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("superseded_at", None), _negated=True),
                        fields=("month", "kind", "currency", "days_from", "id"),
                        name="market_bankrate_past",
                    ),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("published_on") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="b4cf21798bbd129a550b1e6379c70ce39cb443bb",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_add8c",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_bankrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("published_on") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="7f7518426a0513a40e9db43fc53ad6806b315a73",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_1b12e",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_bankrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("published_on") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="452b1885a48ce02803d13399f2d4fe835215ed48",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_ce75e",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_bankrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankrate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="da15b92fdb7cf237fc5de34417978c57e37e91de",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_cf6f1",
                    table="market_bankrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bankrate",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="f3bab9ef9ccf98a7c15c7cb8c144562114200e6d",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_c1414",
                    table="market_bankrate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="calendarday",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("date",), name="market_calendarday_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="calendarday",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "id"),
                name="market_calendarday_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;",
                    hash="b4d52cc058ff59cbd44720b9eeb345c5769c611b",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_5bd76",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_calendarday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="de21d2696aa6207224835e5185ce7d4c182f2ac7",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_72877",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_calendarday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="f545521d2a27d424562981e2882d4cb323e7b6e0",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_68632",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_calendarday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="f7a069699e4ba154eaad3b6ec3de7069dd49318f",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_2bbc7",
                    table="market_calendarday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calendarday",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e3628a3ef7ff07a768b7ba1c37838d159095b59f",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_b731e",
                    table="market_calendarday",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="countrypremium",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("date", "country"),
                name="market_countrypremium_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="countrypremium",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "country", "id"),
                name="market_countrypremium_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="countrypremium",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="5c91b5a4df44278704b30e8db331486cf57d212a",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_654bc",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_countrypremium",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="countrypremium",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="1e37be0fd2ef390ad9da35f1d2b41462bab0bc74",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_dd808",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_countrypremium",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="countrypremium",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="eaabac1f5d716200ce96c6233bdcb82a7b86babf",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_81c9d",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_countrypremium",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="countrypremium",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8113e3cc7b693f7dbb493db9399def4b03a4c16c",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_40a7d",
                    table="market_countrypremium",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="countrypremium",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="1c49c78f76e3fc38accb2eade423740a39f3bfaf",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_00ceb",
                    table="market_countrypremium",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="curvepoint",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("date", "currency", "country", "years"),
                name="market_curvepoint_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="curvepoint",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "currency", "country", "years", "id"),
                name="market_curvepoint_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="curvepoint",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="6cbb0ab73302c59421c24192e5f27cd99750d193",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_09374",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_curvepoint",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="curvepoint",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="52ce43742b0993868fd57797293ffaa1eec2286c",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_7c0a8",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_curvepoint",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="curvepoint",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="d8e852e1903108d79b7d5470ed800d61b4c1b06c",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_3a782",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_curvepoint",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="curvepoint",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="af1c84008d202abbf8065119ae7712a9d07c9edb",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_be009",
                    table="market_curvepoint",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="curvepoint",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="c65e3b66c43d53543d321fcbd56bdc45b91fc3d8",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_77a55",
                    table="market_curvepoint",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="defaultrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("agency", "date", "rating"),
                name="market_defaultrate_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="defaultrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("agency", "date", "rating", "id"),
                name="market_defaultrate_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="defaultrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="1847e05ac48168b93c182640cf87164d439bf031",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_1b229",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_defaultrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="defaultrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="10450876806693972243103f676be7612f121946",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_0621a",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_defaultrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="defaultrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="e9b7a2c8ee876f4583af7b7107b1d9aa15e6bd9a",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_6d1b6",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_defaultrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="defaultrate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a0005fcb37e05c69d7dc36e70fcf81462165801b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_fe50f",
                    table="market_defaultrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="defaultrate",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="072a7cb4d95118c84becbedc08fbe6fd312c59be",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_cddd4",
                    table="market_defaultrate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="fxrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("date", "currency", "base"),
                name="market_fxrate_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="fxrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "currency", "base", "id"),
                name="market_fxrate_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="633917d2afe1c8de98cff45627f0bde646ec6a66",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_7567b",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_fxrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="d4d4ff35902720de57fa2007188b44877a8397cd",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_94264",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_fxrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="40d3d50fe4b055df97ae840581dc36db351d52a8",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_4ad4c",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_fxrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="75e27b26fdc4d128146b42fc684da5a9a17f24f1",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_7db3c",
                    table="market_fxrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fxrate",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="c66dcdb9ea8cda6a3f33eb5a6b4ca67d13ed5e82",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_a00b7",
                    table="market_fxrate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="gcurve",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("date",), name="market_gcurve_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="gcurve",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "id"),
                name="market_gcurve_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="gcurve",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="5e6ed6d9ff1cec0476f7de384981501ecb44e129",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_3d516",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_gcurve",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="gcurve",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="0f5227f09704e1b349b0175e05e94efea663d8f4",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_95629",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_gcurve",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="gcurve",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="74a161df3f4e2b22d335783e2d2922104a20637e",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_b503b",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_gcurve",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="gcurve",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="87a13e211848a17af2208bfb7b75005323339dc7",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_c77d8",
                    table="market_gcurve",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="gcurve",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="48229c140ef27e4a6d48dfdd12f3d75e13b22880",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_d1aa6",
                    table="market_gcurve",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="indexedface",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("security", "date"), name="market_indexedface_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="indexedface",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("security", "date", "id"),
                name="market_indexedface_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexedface",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="8f51c87837b1ff45992330ea67080bb71c9091a8",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_ea353",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_indexedface",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexedface",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="4e0e874e0aed1eb8ba71660e066129a2a91661ee",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_61c5e",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_indexedface",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexedface",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="39e1b54f0d8c8f3cf45010de1dd51e1b04f7eb21",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_3863a",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_indexedface",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexedface",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="57e74c0293ba9b82d84bc26ca47b65660652dc7b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_fd475",
                    table="market_indexedface",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexedface",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="f93a079dc2f750d395fc67d23340f1712ea0f72c",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_8fa69",
                    table="market_indexedface",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="indexvalue",
            index=models.Index(fields=["date"], name="indices_by_day"),
        ),
        migrations.AddConstraint(
            model_name="indexvalue",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("code", "date"), name="market_indexvalue_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="indexvalue",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("code", "date", "id"),
                name="market_indexvalue_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="927ab1bbf91039764009deefacf6e1e0f47a7723",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_59d87",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_indexvalue",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="5d02dbddcb759765030f76e466c87177773a1cf4",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_3a395",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_indexvalue",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="6b7722b704f2c342cfb6a2d6f8e1548628141836",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_7522a",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_indexvalue",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="bebf7371295cae7832057a08d08ca2e4aa9d6092",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_1cfc0",
                    table="market_indexvalue",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="indexvalue",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="5ea98cc06ded495a75aad2ed74dfa8712371537d",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_d9b24",
                    table="market_indexvalue",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="keyrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("date",), name="market_keyrate_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="keyrate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "id"),
                name="market_keyrate_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="keyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="b55fc3e4c4028968e6d636d5bac39b7aeb1ae39b",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_13232",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_keyrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="keyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="222711e859410f3580b6fd02abfcbebf014788d9",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_faf78",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_keyrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="keyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="32c78ff64e8b452e1fa95c0d3833db7467d26f38",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_7e898",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_keyrate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="keyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="bb14eea8c7af7ff871b5030d2692479fc7b5e9c3",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_1792b",
                    table="market_keyrate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="keyrate",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="2f2ac2d1afd1eed1a92ba72cf2d213fb61e0413c",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_de72f",
                    table="market_keyrate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("security", "date", "source"),
                name="market_price_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="price",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("security", "date", "source", "id"),
                name="market_price_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="price",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="bd166e6f4f9c84a017fd4e440d758010a1912d68",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_4efdf",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_price",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="price",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="3eda81bb6189bc3a9ed00cc186f93c77198a09be",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_eb9d2",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_price",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="price",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="78e7e5d00861dc2fa4c0f4777d5437e63a324db2",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_efb29",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_price",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="price",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1e58daf5c7775ee7820abdb0cda732eb5f39219c",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_84318",
                    table="market_price",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="price",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4f0c27939508f2a0357a4968a371c1862d08d057",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_9420a",
                    table="market_price",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="quote",
            index=models.Index(fields=["date", "venue"], name="quotes_by_day"),
        ),
        migrations.AddConstraint(
            model_name="quote",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("security", "venue", "date"),
                name="market_quote_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="quote",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("security", "venue", "date", "id"),
                name="market_quote_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quote",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="acdc46eb2f3f9d0a3f0d1891044b7fbc22ca33f7",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_cfd27",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_quote",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quote",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="35120cd05a1806799fd6db6983e67c5f685cc7f6",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_7e102",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_quote",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quote",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="89523de9bf82da4254b646e468e68d0d490a4daf",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_0b68e",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_quote",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quote",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b9a8452d1c3f87fe44e16693d3b8f3b09374aa3f",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_235f8",
                    table="market_quote",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="quote",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="a245585b4bdf8606b881fda16eba769ba0065b6e",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_53ded",
                    table="market_quote",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("subject", "agency", "date"),
                name="market_rating_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="rating",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("subject", "agency", "date", "id"),
                name="market_rating_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rating",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="04fcb1cde17d8113a923fef0b7151f52e29afd2d",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_6e47f",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_rating",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rating",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="f87b3ceda11bf7f63ec499179d9f030689eb7087",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_48055",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_rating",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rating",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="614d006c370f07816d6cf19d08b9498bf43bdf66",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_2fd6a",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_rating",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rating",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="13887fcc5de324655b3ef43973f3bbe66f4b8dec",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_12892",
                    table="market_rating",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rating",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="454c6d27fc9b6ce210ed22240fcdfcac6ae83f59",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_bd836",
                    table="market_rating",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reporate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)),
                fields=("date", "security", "days_from"),
                name="market_reporate_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="reporate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("date", "security", "days_from", "id"),
                name="market_reporate_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reporate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="321dd227ee3f30d1485658c3def5ba6306796bd6",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_b0f9e",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_reporate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reporate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="215347d309b54a1c4b82b2bfd4ac8669ed605d6b",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_328e6",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_reporate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reporate",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="87164bb34c29bf5dddb325cfbd4ab2001689bda9",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_6d961",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_reporate",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reporate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="de0834083bb11f8172712069830d8f9a82eeb17b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_a98f6",
                    table="market_reporate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reporate",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="84249e4268894186f2122e4a71961c4d8adc4f9a",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_1640f",
                    table="market_reporate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="venueclosure",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("venue", "date"), name="market_venueclosure_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="venueclosure",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("venue", "date", "id"),
                name="market_venueclosure_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="eff7f1a1901fbee104aaa9fdef70009a30954171",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_105df",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_venueclosure",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="e02d325b53cd5dccf15bdcf91eee2d97da33accd",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_64f8a",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_venueclosure",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="6e289f24331518cd09c8c5ef16a3deb6965ee5d5",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_a9e3e",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_venueclosure",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e5680e240c73f6822eb6be4748d6416602a9b8bb",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_2a670",
                    table="market_venueclosure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueclosure",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="2444f72d87620df1b0f3fdaf8ba16a0fea132811",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_e79a9",
                    table="market_venueclosure",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="venueday",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None)), fields=("venue", "date"), name="market_venueday_key"
            ),
        ),
        migrations.AddConstraint(
            model_name="venueday",
            constraint=models.UniqueConstraint(
                condition=models.Q(("superseded_at", None), _negated=True),
                fields=("venue", "date", "id"),
                name="market_venueday_past",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueday",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;',
                    hash="bdaa550237ae26cefe08c9cf0ceb2f8d844d8c9a",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_7a3f9",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="market_venueday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueday",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;',
                    hash="cbc63d364eb3ccd9c11122bce4a5227b0d669cd5",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_04753",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="market_venueday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueday",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func='INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, min("date") FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;',
                    hash="709857374849a77d8d76679b44a5478071179f93",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_a23a1",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="market_venueday",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueday",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d331ab5db99004396f36972108c1e70ecf17fa08",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_d914f",
                    table="market_venueday",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="venueday",
            trigger=pgtrigger.compiler.Trigger(
                name="only_superseded",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (NOT (OLD.superseded_at IS NULL AND to_jsonb(OLD) - 'superseded_at' = to_jsonb(NEW) - 'superseded_at'))",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="f283e07985bfd7446c2f8e39a3b72ae8e4a5b43e",
                    operation="UPDATE",
                    pgid="pgtrigger_only_superseded_5f110",
                    table="market_venueday",
                    when="BEFORE",
                ),
            ),
        ),
    ]
