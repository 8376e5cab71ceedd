from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("nav", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="sealcheck",
            name="corrected_count",
            field=models.PositiveIntegerField(db_default=0, default=0, verbose_name="NAVs corrected since"),
        ),
        migrations.AddField(
            model_name="sealcheck",
            name="corrections",
            field=models.TextField(
                blank=True, db_default="", default="", verbose_name="Corrected since they were sealed"
            ),
        ),
        migrations.AddField(
            model_name="watch",
            name="engine_version",
            field=models.PositiveSmallIntegerField(db_default=1, default=1),
        ),
    ]
