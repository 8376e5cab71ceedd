from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from navsite.backups.write import back_up
from navsite.text import Message


class Command(BaseCommand):
    help = "Writes the database and the uploaded files to one archive. People may go on working."
    needs_tables = False  # A backup before an upgrade must be of the tables as they are.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, nargs="?", default=Path(), help="a new file, or a folder to put one in")

    def handle(self, path: Path, **options: Any) -> None:
        target = path / f"navsite-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip" if path.is_dir() else path
        made = back_up(target)
        said = Message("Backed up to {file}. Rows: {rows:n}; files: {files:n}.", file=target, **made.counts())
        self.stdout.write(str(said))
