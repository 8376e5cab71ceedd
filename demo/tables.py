"""Generated rows, loaded as the files that a user would upload."""

import csv
import io
from collections import defaultdict
from pathlib import Path
from typing import Any

from navsite.imports.services import import_files
from navsite.people.models import User
from navsite.tables.sheets import Document

Row = dict[str, Any]


def listed(name: str) -> list[Row]:
    """A table in `data/`, less its empty cells."""
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [{column: cell for column, cell in row.items() if cell} for row in csv.DictReader(file)]


class Tables:
    def __init__(self) -> None:
        self.rows: dict[str, list[Row]] = defaultdict(list)

    def add(self, table: str, /, **cells: Any) -> None:
        self.rows[table].append(cells)

    def load(self, user: User, reason: str) -> None:
        import_files(user, [Document(f"{table}.csv", _as_csv(rows)) for table, rows in self.rows.items()], reason)


def _as_csv(rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(column for row in rows for column in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
