import django.contrib.postgres.fields
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("chain", models.BigIntegerField()),
                ("table", models.TextField(blank=True)),
                ("columns", django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), size=None)),
                ("row_ids", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ("row_digests", django.contrib.postgres.fields.ArrayField(base_field=models.BinaryField(), size=None)),
                ("number", models.BigIntegerField(null=True)),
                ("digest", models.CharField(blank=True, db_default="", default="", max_length=64)),
            ],
            options={
                "indexes": [
                    models.Index(condition=models.Q(("number", None)), fields=["chain", "id"], name="links_to_place")
                ],
                "constraints": [models.UniqueConstraint(fields=("chain", "number"), name="link_place")],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="link",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1f6f585e766ce229300aaf275ae1c56609d1b598",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_0b8b2",
                    table="chain_link",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="link",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_once_placed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.number IS NOT NULL)",
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="db94fa51296941fd4bf7b0862cb5313c1421edad",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_once_placed_24640",
                    table="chain_link",
                    when="BEFORE",
                ),
            ),
        ),
    ]
