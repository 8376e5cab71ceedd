"""Importing a file of quotes, against the database's own fastest way to take the same rows."""

import csv
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from django.db import connection

from benchmarks.data.market import TODAY, working_days
from benchmarks.data.securities import QUOTE_COLUMNS, quotes, seed_securities, universe
from benchmarks.data.tables import settle
from benchmarks.imports import load, table_file
from benchmarks.measuring import Figure, apart, check, duration, peak_megabytes, scaled, timed
from navsite.dates import DAY, add_months
from valuation.market.models import Quote

#: These give a little over a million quotes in a year.
PLACES = 4200
COLUMNS = QUOTE_COLUMNS.replace("security", "security_id").replace(" ", ", ")


def bare_copy(path: Path, ids: dict[str, int]) -> float:
    """Into a table with the same columns and indexes, but no foreign key or trigger. Only the COPY is timed."""
    with path.open(encoding="utf-8") as file:
        lines = [",".join((day, str(ids[code]), *rest)) for day, code, *rest in islice(csv.reader(file), 1, None)]
    blocks = ["\n".join(lines[at : at + 10_000]).encode() + b"\n" for at in range(0, len(lines), 10_000)]
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE bare (LIKE {Quote._meta.db_table} INCLUDING ALL)")
        cursor.execute("ALTER TABLE bare ALTER currency SET DEFAULT ''")

        def copy_all() -> None:
            with cursor.copy(f"COPY bare ({COLUMNS}) FROM STDIN (FORMAT csv)") as copy:
                for block in blocks:
                    copy.write(block)

        seconds, _ = timed(copy_all)
    return seconds


def imported(path: Path, count: int) -> tuple[float, float]:
    """Seconds, and the peak of a process that does nothing else."""
    return timed(lambda: load(path, count))[0], peak_megabytes()


def _digest(table: str) -> tuple[int, int]:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT count(*), sum(hash_record(ROW({COLUMNS}))) FROM {table}")
        return cursor.fetchone()


def run(scale: float) -> Iterator[Figure]:
    count, since = scaled(1_000_000, scale), add_months(TODAY, -12)
    papers = [paper for place in universe(scaled(PLACES, scale), working_days(since)[0]) for paper in place]
    seed_securities(papers, quoted_since=TODAY + DAY)
    codes = {paper.id: paper.code for paper in papers}
    rows = ((day, codes[pk], *figures) for day, pk, *figures in islice(quotes(papers, since), count))
    path = table_file("quotes", QUOTE_COLUMNS, rows)
    settle()
    bare = bare_copy(path, {code: pk for pk, code in codes.items()})
    settle()
    seconds, memory = apart(imported, path, count)
    check(_digest("bare") == _digest(Quote._meta.db_table), "The import and the COPY stored different rows.")
    yield Figure(
        f"Importing {count:,} quotes",
        "at most 4× a bare `COPY`; under 500 MB",
        f"{seconds / bare:.1f}× ({duration(seconds)} against {duration(bare)}); {memory:.0f} MB",
        seconds <= 4 * bare and memory < 500,
    )
