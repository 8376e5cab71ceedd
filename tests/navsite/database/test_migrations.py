from django.core.management import call_command


def test_the_migrations_make_the_models_and_their_triggers(db):
    call_command("makemigrations", check=True, dry_run=True)
