from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.backups.encryption import make_key
from navsite.text import Message


class Command(BaseCommand):
    help = "Makes a pair of keys for encrypted backups: writes the secret one to a file, and prints the public one."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a new file for the secret key")

    def handle(self, file: Path, **options: Any) -> None:
        public = make_key(file)
        said = Message(
            "The secret key is in {file}. Move it off this machine and keep copies: no backup opens without it. "
            "Back up with: navsite backup --encrypt-to {key}",
            file=file,
            key=public,
        )
        self.stdout.write(str(said))
