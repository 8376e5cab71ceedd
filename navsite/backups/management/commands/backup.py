import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.utils import timezone

from navsite.backups.encryption import SUFFIX
from navsite.backups.write import back_up
from navsite.text import Message


class Command(BaseCommand):
    help = "Writes the database and the uploaded files to one archive. Exits 1 if an upload is missing or altered."
    needs_tables = False  # A backup before an upgrade must be of the tables as they are.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, nargs="?", default=Path(), help="a new file, or a folder to put one in")
        parser.add_argument(
            "--encrypt-to", action="append", default=[], metavar="KEY", help="a public key from `navsite backup_key`"
        )

    def handle(self, path: Path, **options: Any) -> None:
        keys = options["encrypt_to"]
        name = f"navsite-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip{SUFFIX if keys else ''}"
        target = path / name if path.is_dir() else path
        made = back_up(target, keys)
        said = Message("Backed up to {file}. Rows: {rows:n}; files: {files:n}.", file=target, **made.counts())
        self.stdout.write(str(said))
        if made.head:
            self.stdout.write(str(Message("Head of the chain: {head}", head=made.head)))
        if made.damaged:
            lacking = Message("The backup is written, but it lacks a sound copy of these uploaded files:")
            self.stderr.write("\n".join([str(lacking), *made.damaged]))
            sys.exit(1)
