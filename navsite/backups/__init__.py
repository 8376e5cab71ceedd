"""Backups: one zip archive with every table's rows and every uploaded file.

    manifest.json   the migrations that made the tables; their columns, row counts and sequences; the chain's head
    tables/NAME     rows in the text format of PostgreSQL's COPY
    files/...       the uploaded files

The archive holds no table definitions: restoring builds them from the migrations it names. So it
needs no `pg_dump`, and moves between any versions of PostgreSQL, downwards too.
"""

import datetime as dt

import msgspec

FORMAT = 1
MANIFEST = "manifest.json"
TABLES = "tables/"
FILES = "files/"


class Table(msgspec.Struct, frozen=True):
    name: str
    columns: list[str]
    rows: int


class Manifest(msgspec.Struct, frozen=True):
    format: int
    made_at: dt.datetime
    migrations: list[tuple[str, str]]
    tables: list[Table]
    sequences: dict[str, int]
    files: list[str]
    #: Of the chain. Blank if the books had none.
    head: str = ""
    #: What was wrong with the uploaded files that records name: one for each that was missing or altered.
    damaged: list[str] = []

    def counts(self) -> dict[str, int]:
        return {"rows": sum(table.rows for table in self.tables), "files": len(self.files)}
