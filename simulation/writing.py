"""A life's tables as files that `navsite import_files` takes."""

import csv
from pathlib import Path

from simulation.lives.life import Tables

#: These need two people, so they are entered on screen.
NOT_IMPORTED = ("judgements",)
_WRITTEN_BY_THE_PRODUCT = "securities_taken_over"


def _text(cell: object) -> str:
    return {True: "yes", False: "no"}[cell] if isinstance(cell, bool) else str(cell)


def write(tables: Tables, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        rows = [row for row in rows if row.get("kind") != _WRITTEN_BY_THE_PRODUCT]
        if rows and name not in NOT_IMPORTED:
            with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
                writer.writeheader()
                writer.writerows({column: _text(cell) for column, cell in row.items()} for row in rows)
