"""`navsite import_files PATH…`"""

import os
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from navsite.imports.archive import readable_name
from navsite.imports.services import OUTCOMES, import_files
from navsite.imports.sorting import ATTACHMENTS
from navsite.tables.problems import BadInput, Place, Problem
from navsite.tables.sheets import Document
from navsite.tables.web_page import has_tables
from navsite.text import Message, Refusal

#: What is taken from a folder. A file that is named is read whatever it is called.
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".json", *ATTACHMENTS)
#: Taken only with tables in them, as a broker's report has.
PAGES = (".html", ".htm")


class Command(BaseCommand):
    help = "Load tables and publishers' files, all or nothing. Loading them again changes nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a file, or a folder of them")
        parser.add_argument("--reason", default="", help="why, for the history of the records")

    def handle(self, *args: Any, paths: list[Path], reason: str, **options: Any) -> None:
        paths = list(dict.fromkeys(map(Path, paths)))
        documents = [document for path in paths for document in self._documents(path)]
        if not documents:
            raise Refusal("There are no files to load.")
        try:
            upload = import_files(None, documents, readable_name(reason))
        except BadInput as refusal:
            raise BadInput([*refusal.problems, Problem(Place(""), Message("Nothing was loaded."))]) from None
        for part in upload.report["parts"]:
            counts = Message(
                "{table}: added {added:n}, changed {changed:n}, unchanged {unchanged:n}, skipped {skipped:n}",
                table=part["title"],
                **{name: part[name] for name in OUTCOMES},
            )
            self.stdout.write(str(Problem(Place(part["file"], part["sheet"]), counts)))
            for line in (*(f"{cause}: {count}" for cause, count in part["causes"]), *part["notes"]):
                self.stdout.write(f"  {line}")
        for note in upload.report["notes"]:
            self.stdout.write(note)

    def _documents(self, path: Path) -> Iterator[Document]:
        if not os.path.isdir(path):
            yield Document(readable_name(path.name if os.path.isfile(path) else str(path)), path)
            return
        for file in sorted(path.rglob("*")):
            inside = file.relative_to(path)
            if file.is_dir() or any(name.startswith((".", "~$")) for name in inside.parts):
                continue
            document = Document(readable_name(inside.as_posix()), file)
            if file.suffix.lower() in SUFFIXES or (file.suffix.lower() in PAGES and has_tables(document)):
                yield document
            else:
                self.stdout.write(str(Problem(document.place, Message("Not read: this is not a kind of data file."))))
