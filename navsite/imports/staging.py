"""The staging table of market data, and the SQL that merges it into what is stored.

A staged row carries two bit masks over the value columns: `given`, those that its file has, and `firm`, those of them
that may change a stored value.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.db import connection

from navsite.imports.catalogue import Field, Importer
from navsite.imports.load import CORRECTED, EXAMPLES, REPEATED, Load, Part, shown
from navsite.imports.storing import copy_texts, quoted
from navsite.tables import limits
from navsite.tables.reading import Chunk
from navsite.text import Refusal

#: With this many rows, a plan made on stale statistics could take time quadratic in them.
_MANY = 5_000


class Stage:
    def __init__(self, load: Load, importer: Importer, parts: Sequence[Part]) -> None:
        self.load, self.importer, self.parts = load, importer, parts
        self.fields = importer.fields
        self.table = quoted(importer.model._meta.db_table)
        self.bits = {name: 1 << at for at, name in enumerate(name for name in self.fields if name not in importer.key)}
        self.keys = ", ".join(map(self._column, importer.key))
        self.columns = ", ".join(map(self._column, self.fields))
        self._run("SET LOCAL work_mem = '64MB'; SET LOCAL jit = off")
        self._run(
            f"CREATE TEMPORARY TABLE staged AS SELECT 0 AS _line, 0 AS _part, 0::bigint AS _given, 0::bigint AS _firm, "
            f"{self.columns} FROM {self.table} WITH NO DATA"
        )
        for name, field in self.fields.items():
            if (default := field.get_default()) is not None:
                self._default(self._column(name), field.get_prep_value(default))

    def _run(self, sql: str, parameters: Sequence[Any] | None = None) -> list[Any]:
        with connection.cursor() as cursor:
            cursor.execute(sql, parameters)
            return cursor.fetchall() if cursor.description else []

    def _column(self, name: str) -> str:
        return quoted(str(self.fields[name].column))

    def _default(self, column: str, value: Any) -> None:
        self._run(connection.ops.compose_sql(f"ALTER TABLE staged ALTER {column} SET DEFAULT %s", [value]))  # type: ignore[attr-defined]

    def _each_value(self, sql: Callable[[str, int], str], glue: str = ", ", empty: str = "") -> str:
        return glue.join(sql(self._column(name), bit) for name, bit in self.bits.items()) or empty

    def _same_key(self, left: str, right: str) -> str:
        def same(name: str) -> str:
            equals = "IS NOT DISTINCT FROM" if self.fields[name].null else "="
            return f"{left}.{self._column(name)} {equals} {right}.{self._column(name)}"

        return " AND ".join(map(same, self.importer.key))

    def _differs(self, new: str, old: str, mask: str) -> str:
        each = self._each_value(lambda c, bit: f"({mask} & {bit} > 0 AND {new}.{c} IS DISTINCT FROM {old}.{c})", " OR ")
        return f"({each or 'false'})"

    def copy(self, part: Part, chunks: Iterable[Chunk]) -> None:
        given = sum(self.bits.get(name, 0) for name in {*part.columns, *self.importer.implied})
        firm = given & ~sum(self.bits.get(name, 0) for name in part.only_when_new)
        for column, value in (("_part", self.parts.index(part)), ("_given", given), ("_firm", firm)):
            self._default(column, value)
        for chunk in chunks:
            lines = {"_line": list(map(str, chunk.numbers))}
            cells = {str(self.fields[name].column): cells for name, cells in chunk.columns.items()}
            filled = [str(self.fields[name].column) for name in chunk.columns if not self.fields[name].null]
            copy_texts("staged", lines | cells, ["_line", *filled])

    def merge(self) -> None:
        self._run("ANALYZE staged (_part, " + self.keys + ")")
        staged = self._count_by_part("staged")
        if self._run(f"SELECT 1 FROM staged GROUP BY {self.keys} HAVING count(*) > 1 LIMIT 1"):
            self._refuse_conflicts()
            self._fold_repeats()
            distinct = self._count_by_part("staged")
            for part, count in staged.items():
                part.skipped[REPEATED] += count - distinct.get(part, 0)
            staged = distinct
        self._run(f"LOCK {self.table} IN SHARE ROW EXCLUSIVE MODE")  # corrections by hand wait; readers do not
        if sum(staged.values()) > _MANY:
            self._run("SET LOCAL enable_nestloop = off")
        self._match()
        self._tally(staged)
        self._write()
        self._run("DROP TABLE staged, matched; SET LOCAL enable_nestloop TO DEFAULT")
        if sum(part.added + part.changed for part in self.parts) > _MANY:
            self._run(f"ANALYZE {self.table} ({self.keys}, superseded_at, upload_id)")

    def _count_by_part(self, rows: str) -> dict[Part, int]:
        return {self.parts[at]: count for at, count in self._run(f"SELECT _part, count(*) FROM {rows} GROUP BY 1")}

    def _refuse_conflicts(self) -> None:
        """People's tables may repeat a row, but not contradict themselves."""
        own = [at for at, part in enumerate(self.parts) if not part.published]
        differs = self._differs("(this)", "(former)", "(this)._given & (former)._given")
        conflicts = self._run(
            f"SELECT (this)._part, (this)._line, (former)._part, (former)._line FROM ("
            f"SELECT staged AS this, lag(staged) OVER (PARTITION BY {self.keys} ORDER BY _part, _line) AS former "
            f"FROM staged WHERE _part = ANY(%s)) pairs WHERE {differs} ORDER BY 1, 2 LIMIT {limits.PROBLEMS + 1}",
            [own],
        )
        for at, line, former_at, former_line in conflicts:
            place = self.parts[former_at].table.place(former_line)
            self.load.refuse(
                self.parts[at], line, Refusal("The same record has other content at: {place}.", place=place)
            )

    def _fold_repeats(self) -> None:
        """One row for each key, with each value from the last part that gives it."""

        def last(column: str, bit: int = 0) -> str:
            return f"(array_agg({column} ORDER BY _given & {bit} > 0 DESC, _part DESC, _line DESC))[1]"

        values = ", ".join(
            last(self._column(name), self.bits[name]) if name in self.bits else self._column(name)
            for name in self.fields
        )
        repeated = f"SELECT {self.keys} FROM staged GROUP BY {self.keys} HAVING count(*) > 1"
        self._run(
            f"WITH gone AS (DELETE FROM staged s USING ({repeated}) r WHERE {self._same_key('s', 'r')} RETURNING s.*) "
            f"INSERT INTO staged SELECT {last('_line')}, max(_part), bit_or(_given), bit_or(_firm), {values} "
            f"FROM gone GROUP BY {self.keys}"
        )

    def _version(self, alias: str, *, current: bool) -> str:
        """The stored rows with a staged row's key, for a FROM clause. Each of the two kinds has its own index."""
        state = "NULL" if current else "NOT NULL"
        return f"{self.table} {alias} WHERE {alias}.superseded_at IS {state} AND {self._same_key(alias, 's')}"

    def _undoing(self) -> str:
        """Staged rows that an import has loaded before, and that a person then withdrew or corrected."""
        loaded_before = (
            f"SELECT s.ctid AS _row FROM staged s, {self._version('old', current=False)} "
            f"AND old.upload_id IS NOT NULL AND NOT {self._differs('s', 'old', 's._firm')}"
        )
        withdrawn = f"NOT EXISTS (SELECT FROM {self._version('now', current=True)})"
        corrected = (
            f"EXISTS (SELECT FROM {self._version('fix', current=current)} "
            "AND fix.upload_id IS NULL AND fix.id > old.id)"
            for current in (True, False)
        )
        return " UNION ".join(f"{loaded_before} AND {since}" for since in (withdrawn, *corrected))

    def _match(self) -> None:
        """`matched` lists the staged rows that are not simply new, each with its fate."""
        self._run(
            "CREATE TEMPORARY TABLE matched AS SELECT s.ctid AS _row, s._part, now.id AS _stored, "
            f"CASE WHEN now.id IS NOT NULL AND NOT {self._differs('s', 'now', 's._firm')} THEN 'unchanged' "
            "WHEN undoing._row IS NOT NULL THEN 'corrected' ELSE 'changed' END AS _fate FROM staged s "
            f"LEFT JOIN {self.table} now ON now.superseded_at IS NULL AND {self._same_key('now', 's')} "
            f"LEFT JOIN ({self._undoing()}) undoing ON undoing._row = s.ctid "
            "WHERE now.id IS NOT NULL OR undoing._row IS NOT NULL; ANALYZE matched"
        )

    def _tally(self, staged: dict[Part, int]) -> None:
        for part, count in staged.items():
            part.added = count
        for at, fate, count in self._run("SELECT _part, _fate, count(*) FROM matched GROUP BY 1, 2"):
            part = self.parts[at]
            part.added -= count
            part.changed += count * (fate == "changed")
            part.unchanged += count * (fate == "unchanged")
            part.skipped[CORRECTED] += count * (fate == "corrected")
        for at, part in enumerate(self.parts):
            self._examples(at, part)

    @property
    def _new_rows(self) -> str:
        return "staged s WHERE NOT EXISTS (SELECT FROM matched WHERE _row = s.ctid)"

    @property
    def _changed_rows(self) -> str:
        return (
            f"matched JOIN staged s ON _row = s.ctid JOIN {self.table} now ON now.id = _stored WHERE _fate = 'changed'"
        )

    @property
    def _merged(self) -> str:
        """A changed row's columns: the stored value wherever the file has no firm one."""
        return ", ".join(
            f"CASE WHEN _firm & {self.bits.get(name, 0)} > 0 THEN s.{column} ELSE now.{column} END"
            for name, column in zip(self.fields, map(self._column, self.fields), strict=True)
        )

    def _examples(self, at: int, part: Part) -> None:
        own, width = f"AND s._part = {at}", len(self.fields)
        stored = ", ".join(f"now.{self._column(name)}" for name in self.fields)
        added = (
            self._run(f"SELECT _line, {self.columns} FROM {self._new_rows} {own} LIMIT {EXAMPLES}")
            if part.added
            else []
        )
        first_changed = f"{self._changed_rows} {own} ORDER BY _line LIMIT {EXAMPLES}"
        changed = self._run(f"SELECT _line, {self._merged}, {stored} FROM {first_changed}") if part.changed else []
        titles = {name: column.title for name, column in part.table.layout.by_name.items()}
        for line, *cells in added + changed:
            new, old = self._shown(cells[:width]), self._shown(cells[width:])
            changes = [(titles[name], old[name], new[name]) for name in old if old[name] != new[name]]
            names = self.importer.key if old else new
            part.examples.append((line, part.described({name: new[name] for name in names}), changes))

    def _shown(self, cells: list[Any]) -> dict[str, str]:
        return {name: self._text(field, cell) for (name, field), cell in zip(self.fields.items(), cells, strict=False)}

    def _text(self, field: Field, cell: Any) -> str:
        return shown(
            field,
            self.load.references.code_of(field.related_model, cell) if field.is_relation else field.to_python(cell),
        )

    def _write(self) -> None:
        upload = self.load.upload
        insert = (
            f"INSERT INTO {self.table} (added_at, added_by_id, upload_id, reason, {self.columns}) SELECT %s, %s, %s, %s"
        )
        about = [self.load.at, upload.user_id, upload.pk, upload.reason]
        if any(part.changed for part in self.parts):
            superseded = "SELECT _stored FROM matched WHERE _fate = 'changed'"
            self._run(f"UPDATE {self.table} SET superseded_at = %s WHERE id IN ({superseded})", [self.load.at])
            self._run(f"{insert}, {self._merged} FROM {self._changed_rows}", about)
        if any(part.added for part in self.parts):
            self._run(f"{insert}, {self.columns} FROM {self._new_rows}", about)
