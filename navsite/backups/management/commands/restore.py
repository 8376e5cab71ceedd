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
        parser.add_argument("--key", type=Path, help="for an encrypted backup, the file of its secret key")

    def handle(self, file: Path, **options: Any) -> None:
        manifest = restore(file, options["key"])
        if manifest.damaged:
            lacking = Message("These uploaded files were already missing or altered when the backup was made:")
            self.stderr.write("\n".join([str(lacking), *manifest.damaged]))
        if manifest.head:
            self.stdout.write(str(Message("Head of the chain: {head}", head=manifest.head)))
        counts = manifest.counts()
        self.stdout.write(str(Message("Restored. Rows: {rows:n}; files: {files:n}. Now run: navsite verify", **counts)))
