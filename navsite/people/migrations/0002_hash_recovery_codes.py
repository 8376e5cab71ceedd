from typing import Any

from django.db import migrations

from navsite.people.code_hashes import HASH_LENGTH, hashed, new_salt


def hash_codes(apps: Any, schema_editor: Any) -> None:
    tokens = apps.get_model("otp_static", "StaticToken").objects
    for device in apps.get_model("otp_static", "StaticDevice").objects.all():
        if clear := [token for token in tokens.filter(device=device) if len(token.token) != HASH_LENGTH]:
            device.name = new_salt()
            device.save()
            for token in clear:
                token.token = hashed(token.token, device.name)
                token.save()


class Migration(migrations.Migration):
    dependencies = [("people", "0001_initial"), ("otp_static", "0003_add_timestamps")]

    operations = [migrations.RunPython(hash_codes)]
