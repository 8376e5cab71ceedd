from django.db import migrations

from navsite.chain.triggers import PLACING, cover

TABLES = (
    "people_auditentry",
    "funds_operation",
    "imports_upload",
    "reconciliation_act",
    "reconciliation_signature",
    "reconciliation_withdrawal",
    "reconciliation_banknotice",
    "reconciliation_statement",
    "reconciliation_comparison",
    "reconciliation_message",
    "reconciliation_explanation",
)


class Migration(migrations.Migration):
    dependencies = [
        ("chain", "0001_initial"),
        ("funds", "0002_initial"),
        ("imports", "0001_initial"),
        ("people", "0001_initial"),
        ("reconciliation", "0001_initial"),
    ]

    operations = [migrations.RunSQL([PLACING, *(statement for table in TABLES for statement in cover(table))])]
