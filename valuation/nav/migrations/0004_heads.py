from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("nav", "0003_write_down_count"),
    ]

    operations = [
        migrations.AddField(
            model_name="sealcheck",
            name="head",
            field=models.CharField(
                blank=True, db_default="", default="", max_length=64, verbose_name="Head of the chain, SHA-256"
            ),
        ),
        migrations.AddField(
            model_name="sealcheck",
            name="heads_given",
            field=models.TextField(blank=True, db_default="", default="", verbose_name="Checked against the head"),
        ),
    ]
