"""Loading records: those that people edit, which get a history, and those that are only ever added."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from itertools import repeat
from typing import Any

from django.core.exceptions import ValidationError

from navsite.facts.base import Edited
from navsite.facts.codes import ambiguous, twin_of
from navsite.imports import storing
from navsite.imports.bulk import Bulk
from navsite.imports.catalogue import Importer
from navsite.imports.load import CORRECTED, EXAMPLES, REPEATED, Entry, Load, Part, shown
from navsite.imports.values import Values
from navsite.people.access import disclosing, require
from navsite.tables import limits
from navsite.tables.grid import too_many_rows
from navsite.tables.reading import Chunk, check_length
from navsite.text import Refusal

Key = tuple[Any, ...]


class Records:
    def __init__(self, load: Load, importer: Importer) -> None:
        self.load, self.importer, self.model = load, importer, importer.model
        self.fields = importer.fields
        self.edited = issubclass(self.model, Edited)
        self.seen: dict[Key, Entry] = {}
        #: By folded key, the codes of the stored records and of this import's new ones.
        self._spellings: dict[Key, set[str]] = defaultdict(set)
        self.bulk = Bulk(load, importer)
        self._key_attributes = [self.fields[name].attname for name in importer.key]
        self._blank = vars(self.model())

    def load_parts(self, parts: Sequence[Part]) -> None:
        check_length([part.table for part in parts if part.published], limits.RECORDS)
        waiting = [found for part in parts for chunk in self.load.chunks(part) for found in self._take(part, chunk)]
        while waiting:
            before = sum(len(chunk.numbers) for _, chunk in waiting)
            waiting = [found for part, chunk in waiting for found in self._take(part, chunk)]
            if sum(len(chunk.numbers) for _, chunk in waiting) == before:
                for part, chunk in waiting:
                    self._store(part, chunk)
                break
        refused = {code.strip().casefold() for part in parts for code in part.table.refused_cells["code"]}
        self.load.references.refused[self.model] |= refused
        if not (self.load.problems or self.bulk.holds_together()):
            self._recall_copied()
        for part in {part.whole_of: part for part in reversed(parts) if part.whole_of}.values():
            if not self.load.problems:
                self.importer.replace(self.load, part, list(self.seen.values()))
        by_fund = defaultdict(list)
        for entry in self.seen.values() if not self.load.problems else ():
            if entry.new or entry.before:
                by_fund[getattr(entry.row, "fund_id", None)].append(entry)
        for entries in by_fund.values():
            self._check_together(entries)

    def _take(self, part: Part, chunk: Chunk) -> Iterator[tuple[Part, Chunk]]:
        """Store the chunk, but give back the rows that refer to records of this same table not stored yet."""
        own = [name for name in chunk.columns if name in self.fields and self.fields[name].related_model is self.model]
        matches = self.load.references.matches
        early = {
            at for name in own for at, code in enumerate(chunk.columns[name]) if code and not matches(self.model, code)
        }
        self._store(part, chunk.without(early))
        if early:
            yield part, chunk.without(set(range(len(chunk.numbers))) - early)

    def _store(self, part: Part, chunk: Chunk) -> None:
        if len(self.seen) + self.bulk.count + len(chunk.numbers) > limits.RECORDS:  # Skimming may have missed them.
            raise too_many_rows(limits.RECORDS)
        values = Values(self.load, self.importer, part, chunk)
        if self.bulk.take(values):
            examples = list(self._entries(Values(self.load, self.importer, part, chunk.first(EXAMPLES))))
            self._count(part, examples, 0)
            part.added += len(chunk.numbers) - len(examples)
            return
        self._recall_copied()
        incoming = [entry for position, entry in enumerate(self._entries(values)) if position not in values.bad]
        self.importer.tell_apart(incoming)
        keys = [self._key(entry.row) for entry in incoming]
        stored = self._stored(incoming)
        entries = [entry for entry, key in zip(incoming, keys, strict=True) if self._place(entry, key, stored)]
        for entry in storing.corrected_by_hand(self.model, [entry for entry in entries if entry.before]):
            for name, value in entry.before.items():
                setattr(entry.row, name, value)
            entry.before = {}
            part.skipped[CORRECTED] += 1
            part.unchanged -= 1
        written = [entry for entry in entries if (entry.new or entry.before) and self._checked(entry)]
        storing.write(self.load, self.model, written)
        self._count(part, written, sum(not (entry.new or entry.before) for entry in entries))
        self.importer.stored(self.load, [entry for entry in entries if entry.row.pk])
        self.load.references.forget(self.model)
        good = {entry.number for entry in entries if entry.row.pk}
        codes = zip(chunk.numbers, chunk.columns.get("code", ()), strict=False)
        self.load.references.refused[self.model].update(code.casefold() for at, code in codes if at not in good)
        for entry, key in zip(incoming, keys, strict=True):
            if entry.row.pk is None and self.seen.get(key) is entry:
                del self.seen[key]

    def _recall_copied(self) -> None:
        """Rows that went in bulk become records after all, for a later row to be compared with or an error to name."""
        for part, chunk in self.bulk.copied:
            for entry in self._entries(Values(self.load, self.importer, part, chunk)):
                self.seen[self._key(entry.row)] = entry
        self.bulk.copied.clear()

    def _entries(self, values: Values) -> Iterator[Entry]:
        """Instances are filled directly: their constructor would take most of a large import's time."""
        chunk = values.chunk
        given = {self.fields[name]: values.of(name) for name in chunk.columns if name in self.fields}
        related = {field.name: cells for field, cells in given.items() if field.is_relation}
        stored = {
            field.attname: [cell and cell.pk for cell in cells] if field.is_relation else cells
            for field, cells in given.items()
        }
        extras = {name: values.of(name) for name in chunk.columns if name not in self.fields}
        new_state = type(self._blank["_state"])
        unset = {field.name: None for field in self.fields.values() if field.is_relation and field.null}
        for number, own, targets, extra in zip(
            chunk.numbers, _across(stored), _across(related), _across(extras), strict=False
        ):
            row, state = self.model.__new__(self.model), new_state()
            state.fields_cache = unset | targets
            row.__dict__ = {**self._blank, **own, "_state": state}
            yield Entry(values.part, number, row, extra)

    def _key(self, row: Any) -> Key:
        return tuple(map(row.__dict__.__getitem__, self._key_attributes))

    def _stored(self, entries: list[Entry]) -> dict[Key, Any]:
        """Stored records that may have these keys. An edited one is also found by its code in another case."""
        rows = self.model.objects.order_by()
        for name in self._key_attributes:
            wanted = {getattr(entry.row, name) for entry in entries}
            if None not in wanted and not (self.edited and name == "code"):
                rows = rows.filter(storing.one_of(self.model._meta.get_field(name), wanted))
        if not self.edited:
            return {self._key(row): row for row in rows}
        exact = {self._key(row): row for row in rows.select_for_update(no_key=True)}
        for key, row in exact.items() if "code" in self.importer.key else ():
            self._spellings[_folded(key)].add(row.code)
        return {_folded(key): row for key, row in exact.items()} | exact

    def _place(self, entry: Entry, key: Key, stored: dict[Key, Any]) -> bool:
        """Match the row with an earlier one of this import, or with a stored record. False if it ends there."""
        part = entry.part
        found = stored.get(key) or (stored.get(_folded(key)) if self.edited else None)
        earlier = self.seen.get(self._key(found) if found else key)
        if self.edited and "code" in self.importer.key and (error := self._misspelt(entry.row.code, key, found)):
            self.load.refuse(part, entry.number, error, "code")
            return False
        if not (found or earlier):
            self.seen[key] = entry
            return True
        names = self._differences(entry, earlier.row if earlier else found)
        if earlier and (names or entry.extras != earlier.extras) and not part.published:
            cause = Refusal(
                "The same record has other content at: {place}.", place=earlier.part.table.place(earlier.number)
            )
            self.load.refuse(part, entry.number, cause, names[0] if names else "")
        elif earlier:
            part.skipped[REPEATED] += 1
        elif names and not self.edited:
            cause = Refusal(
                "“{row}” is already recorded with other content: {stored}. It cannot be changed by loading it again.",
                row=found,
                stored=shown(self.fields[names[0]], getattr(found, self.fields[names[0]].name)) or "—",
            )
            self.load.refuse(part, entry.number, cause, names[0])
        else:
            return self._adopt(entry, found, names)
        return False

    def _misspelt(self, code: str, key: Key, found: Any) -> ValidationError | Refusal | None:
        """A code in another case stands for the one stored record that has it, and for nothing else."""
        codes = self._spellings[_folded(key)]
        if not codes or code in codes:
            codes.add(code)
            return None
        if len(codes) > 1:
            return ambiguous(code, codes)
        return None if found else twin_of(*codes)

    def _differences(self, entry: Entry, other: Any) -> list[str]:
        kept = (*self.importer.key, *entry.part.only_when_new)
        given = entry.part.said if self.edited else self.fields
        names = (name for name in given if name in self.fields and name not in kept)
        differing = [name for name in names if _value(entry.row, self.fields[name]) != _value(other, self.fields[name])]
        if differing:  # perhaps only in what the model tidies
            with suppress(ValidationError, Refusal):
                entry.row.clean()
        return [name for name in differing if _value(entry.row, self.fields[name]) != _value(other, self.fields[name])]

    def _adopt(self, entry: Entry, found: Any, names: list[str]) -> bool:
        """Make the entry stand for the stored record, with the row's changes."""
        try:
            require(self.load.user, self.model.writers, found)
        except Refusal as refusal:
            self.load.refuse(entry.part, entry.number, refusal)
            return False
        for name in (self.fields[column].name for column in names):
            entry.before[name] = getattr(found, name)
            setattr(found, name, getattr(entry.row, name))
        entry.row, entry.new = found, False
        self.seen[self._key(found)] = entry
        return True

    def _checked(self, entry: Entry) -> bool:
        try:
            self.importer.prepare(self.load, entry)
            entry.row.clean()
        except (ValidationError, Refusal) as error:
            self.load.refuse(entry.part, entry.number, error)
            return False
        if entry.before:  # the model may have put a value back into its stored form
            entry.before = {name: old for name, old in entry.before.items() if getattr(entry.row, name) != old}
        return bool(entry.new or entry.before)

    def _count(self, part: Part, written: list[Entry], unchanged: int) -> None:
        added, changed = [entry for entry in written if entry.new], [entry for entry in written if not entry.new]
        titles = part.table.layout.by_name
        for entry in added[: max(0, EXAMPLES - part.added)] + changed[: max(0, EXAMPLES - part.changed)]:
            changes = [
                (
                    titles[name].title,
                    shown(field, entry.before[field.name]),
                    shown(field, getattr(entry.row, field.name)),
                )
                for name, field in self.fields.items()
                if field.name in entry.before
            ]
            part.examples.append((entry.number, self._described(entry), changes))
        part.added += len(added)
        part.changed += len(changed)
        part.unchanged += unchanged

    def _described(self, entry: Entry) -> str:
        """A new record by all that it says, and a changed one by its key."""
        names = entry.part.said if entry.new else self.importer.key
        fields = {name: self.fields[name] for name in names if name in self.fields}
        return entry.part.described(
            {name: shown(field, getattr(entry.row, field.name)) for name, field in fields.items()}
        )

    def _check_together(self, entries: list[Entry]) -> None:
        try:
            with nullcontext() if self.load.in_public else disclosing(self.load.user):
                self.model.check_together([entry.row for entry in entries])
        except Refusal as refusal:
            entry, column = self.importer.culprit(entries, refusal) or (None, "")
            self.load.refuse((entry or entries[0]).part, entry.number if entry else None, refusal, column)


def _across(columns: dict[str, list[Any]]) -> Iterator[dict[str, Any]]:
    """Columns as rows; without columns, empty rows for ever."""
    return map(dict, map(zip, repeat(columns), zip(*columns.values(), strict=True) if columns else repeat(())))


def _folded(key: Key) -> Key:
    return tuple(value.casefold() if isinstance(value, str) else value for value in key)


def _value(row: Any, field: Any) -> Any:
    return getattr(row, field.attname)
