"""What the two import cases share."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from django.conf import settings

from benchmarks.measuring import check
from navsite.imports.services import import_files
from navsite.tables.sheets import Document


def table_file(name: str, columns: str, rows: Iterable[Sequence[Any]]) -> Path:
    path = settings.HOME / f"{name}.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns.split())
        writer.writerows(rows)
    return path


def load(path: Path, expected: int) -> None:
    """As `navsite import_files` does: checked, committed, and with the file kept."""
    added = import_files(None, [Document(path.name, path)]).total("added")
    check(added == expected, f"{added} rows of {path.name} were added, not {expected}.")
