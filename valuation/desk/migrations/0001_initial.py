from django.db import migrations, models

import navsite.facts.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Monitored",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", navsite.facts.fields.Day()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PriceVerification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("date", navsite.facts.fields.Day(verbose_name="NAV date")),
                ("state", models.CharField(default="open", max_length=40, verbose_name="Status")),
                ("conclusion", models.TextField(blank=True, verbose_name="Conclusion")),
            ],
            options={
                "verbose_name": "Verification of valuations",
                "verbose_name_plural": "Verifications of valuations",
                "ordering": ["-date"],
            },
        ),
        migrations.CreateModel(
            name="StageChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("explanation", models.JSONField()),
                ("date", navsite.facts.fields.Day()),
                ("stage", models.CharField(max_length=40)),
            ],
        ),
        migrations.CreateModel(
            name="Task",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("explanation", models.JSONField()),
                ("kind", models.CharField(max_length=40, verbose_name="Risk task")),
                ("key", models.TextField()),
                ("cause", models.CharField(blank=True, max_length=40)),
                ("since", navsite.facts.fields.Day(null=True)),
                ("found_on", navsite.facts.fields.Day(verbose_name="Found on")),
                ("due_on", navsite.facts.fields.Day(null=True, verbose_name="Deadline")),
                ("state", models.CharField(default="open", max_length=40, verbose_name="Status")),
                ("closed_at", models.DateTimeField(null=True, verbose_name="Closed at")),
                ("outcome", models.TextField(blank=True, verbose_name="What was done or found")),
            ],
            options={
                "verbose_name": "Risk task",
                "verbose_name_plural": "Risk tasks",
                "ordering": [models.OrderBy(models.F("closed_at"), descending=True, nulls_first=True), "due_on", "id"],
            },
        ),
        migrations.CreateModel(
            name="VerifiedPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("level", models.PositiveSmallIntegerField(null=True, verbose_name="Level")),
                (
                    "price",
                    navsite.facts.fields.Number(decimal_places=20, max_digits=38, verbose_name="Price in the NAV"),
                ),
                ("value", navsite.facts.fields.Money(decimal_places=2, max_digits=20, verbose_name="Value, RUB")),
                (
                    "checked_price",
                    navsite.facts.fields.Number(
                        decimal_places=20, max_digits=38, null=True, verbose_name="Independent price"
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="Source of the information")),
            ],
            options={
                "verbose_name": "Sampled price",
                "verbose_name_plural": "Sampled prices",
                "ordering": ["id"],
            },
        ),
    ]
