"""One import in progress: who loads, what went wrong, and what was done to each table."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils import timezone

from navsite.imports.catalogue import Field, importers
from navsite.imports.models import Upload
from navsite.imports.references import References
from navsite.jobs.kinds import Progress, unwatched
from navsite.screens.columns import as_text
from navsite.tables.headers import needs_mapping
from navsite.tables.problems import Place, Problems
from navsite.tables.reading import Chunk, Table
from navsite.tables.sheets import Document
from navsite.text import N_, Message, Refusal, translate

REPEATED = N_("repeats another row")
CORRECTED = N_("was corrected or withdrawn by hand after it was first loaded")
#: Added and changed rows shown for each part.
EXAMPLES = 20


def shown(field: Field, value: Any) -> str:
    """A field's value in a preview. A record is shown by its code, as in the file."""
    return as_text(getattr(value, "code", value), getattr(field, "style", ""))


@dataclass(eq=False)
class Part:
    """One table of one file, and what became of its rows."""

    table: Table
    document: Document
    published: bool = False
    #: Columns that are set in a new row, and never change a stored one.
    only_when_new: Sequence[str] = ()
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    notes: list[Message] = field(default_factory=list)
    #: A row's number, what it is, and for a changed one each field's label with its old and new value.
    examples: list[tuple[int, str, list[tuple[str, str, str]]]] = field(default_factory=list)
    #: As in `Extract`.
    whole_of: str = ""
    about: Mapping[str, Any] = field(default_factory=dict)
    #: The funds that its rows are of, where its importer notes them.
    funds: set[int] = field(default_factory=set)

    @property
    def columns(self) -> list[str]:
        return [*dict.fromkeys([*self.table.header.fixed, *self.table.header.positions])]

    @property
    def said(self) -> list[str]:
        """A column that a person left wholly blank, as templates' mostly are, says nothing about a stored record."""
        return [name for name in self.columns if self.published or name in self.table.used]

    def described(self, cells: dict[str, str]) -> str:
        columns = self.table.layout.columns
        return "; ".join(f"{column.title}: {cells[column.name]}" for column in columns if cells.get(column.name))

    def report(self) -> dict[str, Any]:
        skipped = self.skipped + Counter({N_("a totals row"): len(self.table.totals_rows)})
        return {
            "table": self.table.layout.name,
            "title": self.table.layout.title,
            "file": self.table.sheet.place.file,
            "sheet": self.table.sheet.place.sheet,
            "added": self.added,
            "changed": self.changed,
            "unchanged": self.unchanged,
            "skipped": skipped.total(),
            "causes": [[translate(cause), count] for cause, count in skipped.items()],
            "notes": [str(note) for note in self.notes],
            "examples": [
                [number, text, [list(change) for change in changes]] for number, text, changes in self.examples
            ],
        }


@dataclass(eq=False, slots=True)
class Entry:
    """A file's row as a record."""

    part: Part
    number: int
    row: Any
    #: The values of the importer's extra columns.
    extras: dict[str, Any]
    new: bool = True
    #: For a stored record, the former value of each field that the row changes.
    before: dict[str, Any] = field(default_factory=dict)


class Offer(NamedTuple):
    """What the user may want to do next."""

    text: str
    #: Each label and address.
    links: list[tuple[str, str]]
    #: It leads to rows that a preview has not saved.
    once_loaded: bool = False


class Load:
    def __init__(self, upload: Upload, documents: Sequence[Document]) -> None:
        self.upload, self.user, self.documents = upload, upload.user, list(documents)
        self.at = timezone.now()
        self.problems = Problems()
        self.references = References(self.user)
        self.parts: list[Part] = []
        #: About whole files and sheets.
        self.notes: list[str] = []
        #: What importers keep for a review of the whole load, under names of their own.
        self.met: dict[str, set[str]] = defaultdict(set)
        #: Publishers' files whose layout can be changed.
        self.mappable: list[Place] = []
        self.offers: list[Offer] = []
        self._named: set[str] = set()
        self.progress: Progress = unwatched
        #: Its problems go where all staff read them, as a feed's do.
        self.in_public = False
        self._rows_read = 0

    def chunks(self, part: Part) -> Iterator[Chunk]:
        """The part's rows, with the progress reported between chunks."""
        for chunk in part.table.chunks():
            self.progress(self._rows_read, 0)
            self._rows_read += len(chunk.numbers)
            yield chunk

    def reason(self, part: Part) -> str:
        """What the history says about a record that this import writes."""
        source = str(Message("Import {number}, file {file}", number=self.upload.pk, file=part.document.name))
        return f"{self.upload.reason} ({source})" if self.upload.reason else source

    def refuse(self, part: Part, number: int | None, error: ValidationError | Refusal, column: str = "") -> None:
        """Note an error in a row. A model's error for a field goes to that field's column."""
        if isinstance(error, Refusal):
            self.problems.add(part.table.place(number, column), error)
            return
        importer = importers()[part.table.layout.name]
        for name, messages in (
            error.message_dict if hasattr(error, "error_dict") else {column: error.messages}
        ).items():
            self.problems.add(part.table.place(number, importer.column_of(name)), messages[0])

    def file_beside(self, part: Part, name: str) -> Document:
        """A file that a cell names: among those given or, at the command line, in the table's folder."""
        self._named.add(wanted := _bare(name))
        content = part.document.content
        if self.user is None and isinstance(content, Path) and os.path.isfile(content.parent / name):
            if all(document.content != content.parent / name for document in self.documents):
                self.documents.append(Document(name, content.parent / name))
            return Document(name, content.parent / name)
        for document in self.documents:
            if _bare(document.name) == wanted:
                return document
        raise Refusal("The file “{name}” was not given with the table.", name=name)

    def is_named(self, document: Document) -> bool:
        return _bare(document.name) in self._named

    def report(self) -> dict[str, Any]:
        tables = (part.table for part in self.parts if part.table.header.unknown or part.table.header.translation)
        unread = needs_mapping(self.problems.found)
        foreign = dict.fromkeys([*unread, *(table.sheet.place for table in tables), *self.mappable])
        return {
            "parts": [part.report() for part in self.parts],
            "notes": self.notes,
            "offers": self.offers,
            "mappable": [[place.file, place.sheet] for place in foreign],
            # The first so many of those cannot be read until they are mapped.
            "unmapped": len(unread),
        }


def _bare(name: str) -> str:
    return PurePath(name.replace("\\", "/")).name.casefold()
