from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fund_id", models.BigIntegerField(db_index=True, null=True)),
                ("since", models.DateField(null=True)),
            ],
        ),
    ]
