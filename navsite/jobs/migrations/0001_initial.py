import django.core.serializers.json
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("funds", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ScheduleMark",
            fields=[
                ("kind", models.CharField(max_length=60, primary_key=True, serialize=False)),
                ("due_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=60)),
                ("arguments", models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ("language", models.CharField(default="ru", max_length=5)),
                ("state", models.CharField(default="waiting", max_length=40, verbose_name="Status")),
                ("done", models.PositiveIntegerField(default=0, verbose_name="Steps done")),
                ("total", models.PositiveIntegerField(default=0, verbose_name="Steps in all")),
                ("error", models.TextField(blank=True, verbose_name="Error")),
                ("result_url", models.TextField(blank=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0, verbose_name="Attempts")),
                ("postponed_until", models.DateTimeField(null=True, verbose_name="Next attempt at")),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="Requested at")),
                ("finished_at", models.DateTimeField(null=True, verbose_name="Finished at")),
                (
                    "fund",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="funds.fund",
                        verbose_name="Fund",
                    ),
                ),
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
                "verbose_name": "Background job",
                "verbose_name_plural": "Background jobs",
                "ordering": ["-id"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("state__in", ["waiting", "running"])),
                        fields=["fund", "id"],
                        name="jobs_unfinished",
                    )
                ],
            },
        ),
    ]
