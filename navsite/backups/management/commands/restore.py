from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.backups.restore import restore
from navsite.text import Message


class Command(BaseCommand):
    help = "Restores a backup, of this release or an earlier one, into an empty installation."
    needs_tables = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, file: Path, **options: Any) -> None:
        counts = restore(file).counts()
        self.stdout.write(str(Message("Restored. Rows: {rows:n}; files: {files:n}. Now run: navsite verify", **counts)))
