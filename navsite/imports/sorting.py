"""Telling what each file of an import holds."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import PurePath

from django.utils.translation import gettext_lazy as _

from navsite.imports.catalogue import PUBLISHERS, Reader, importers, spellings
from navsite.imports.load import Load, Part
from navsite.imports.models import SavedLayout
from navsite.tables.extracts import Extract, add_up_parts
from navsite.tables.grid import Sheet
from navsite.tables.headers import UnknownHeaders, find_header, remarks
from navsite.tables.problems import Place, Problem
from navsite.tables.reading import Table
from navsite.tables.sheets import Document
from navsite.text import N_, Message, Refusal

#: Files that a table's cell may name, and that are not tables themselves.
ATTACHMENTS = (".yaml", ".yml")
#: The hidden sheet of a template that holds its lists of choices.
CHOICES_SHEET = "_choices"
#: The sheet of a template that explains the others.
GUIDE_SHEET = _("How to fill it in")


def _is_attachment(document: Document) -> bool:
    return PurePath(document.name).suffix.lower() in ATTACHMENTS


class Sorter:
    """Own tables are sorted once. Publishers' files are read again when what their readers look up has changed."""

    def __init__(self, load: Load) -> None:
        self.load = load
        self._layouts = [load.upload.for_its_fund(found.layout) for found in importers().values()]
        self._translations = SavedLayout.translations(load.user)
        self._own: list[Part] = []
        self._published: dict[Document, list[Extract] | Refusal] = {}
        readers = [publishers.reader() for publishers in PUBLISHERS]
        for document in load.documents:
            if not (_is_attachment(document) or self._read_published(document, readers)):
                with load.problems.catching(document.place):
                    self._sort_sheets(document)

    def _read_published(self, document: Document, readers: list[Reader]) -> bool:
        try:
            extracts = next((found for read in readers if (found := read(document)) is not None), None)
        except Refusal as refusal:
            self._published[document] = refusal
            return True
        if extracts is not None:
            document.release()
            self._published[document] = extracts
        return extracts is not None

    def read_published_again(self) -> None:
        readers = [publishers.reader() for publishers in PUBLISHERS] if self._published else []
        for document in list(self._published):
            self._read_published(document, readers)

    def note_refusals(self) -> None:
        for document, outcome in self._published.items():
            if isinstance(outcome, Refusal):
                with self.load.problems.catching(document.place):
                    raise outcome

    def note_unused_attachments(self) -> None:
        unused = Message("Not read: no row of the table of funds names this file as its ruleset.")
        for document in self.load.documents:
            if _is_attachment(document) and not self.load.is_named(document):
                if self.load.parts:
                    self._note(document.place, unused)
                else:
                    self.load.problems.add(document.place, unused)

    def _note(self, place: Place, message: Message) -> None:
        self.load.notes.append(str(Problem(place, message)))

    def _sort_sheets(self, document: Document) -> None:
        if not document.sheets:
            raise Refusal("The file holds no table, and is not a publisher's file that is known here.")
        found = len(self._own) + len(self.load.problems)
        for sheet in document.sheets:
            with self.load.problems.catching(sheet.place):
                self._sort_sheet(document, sheet)
        if len(self._own) + len(self.load.problems) == found:
            raise Refusal("The file holds no table.")

    def _sort_sheet(self, document: Document, sheet: Sheet) -> None:
        if sheet.place.sheet in (CHOICES_SHEET, *spellings(GUIDE_SHEET)):
            return
        if sheet.hidden:
            self._note(sheet.place, Message("The sheet is hidden, and was not read."))
            return
        try:
            header = find_header(sheet, self._layouts, self._translations)
        except UnknownHeaders:
            if len(document.sheets) > 1 and not self._looks_like_a_table(sheet):
                self._note(sheet.place, Message("The sheet holds no table, and was not read."))
                return
            raise
        self._own.append(Part(Table(sheet, header, self.load.problems), document, notes=remarks(header)))

    def _looks_like_a_table(self, sheet: Sheet) -> bool:
        """As against a cover or a few notes."""
        widths = [sum(map(bool, cells)) for _number, cells in sheet.top]
        named = any(layout.is_called(sheet.place.sheet) for layout in self._layouts)
        return named or sum(width > 2 for width in widths) > 1 or sum(width > 1 for width in widths) > 4

    def own(self, table: str) -> list[Part]:
        return [part for part in self._own if part.table.layout.name == table]

    def parts(self, table: str) -> list[Part]:
        return [*self.own(table), *self._extracted(table)]

    def _extracted(self, table: str) -> Iterator[Part]:
        partial: dict[str, list[tuple[Document, Extract]]] = defaultdict(list)
        read = [(document, each) for document, each in self._published.items() if isinstance(each, list)]
        extracts = [(document, extract) for document, each in read for extract in each if extract.table == table]
        latest = {extract.whole_of: document for document, extract in extracts}
        for document, extract in sorted(extracts, key=lambda pair: pair[1].as_of or dt.date.min, reverse=True):
            if extract.whole_of and latest[extract.whole_of] is not document:
                skipped = Counter({N_("a later file of this import replaces it"): len(extract.rows)})
                yield self._part(document, Extract(extract.place, table, skipped=skipped))
            elif extract.parts:
                partial[extract.parts].append((document, extract))
            else:
                yield self._part(document, extract)
        for group in partial.values():
            yield self._part(
                group[0][0], add_up_parts([extract for _document, extract in group], importers()[table].key)
            )

    def _part(self, document: Document, extract: Extract) -> Part:
        table = extract.as_table(importers()[extract.table].layout, self.load.problems)
        self.load.notes += map(str, extract.warnings)
        if extract.mappable:
            self.load.mappable.append(extract.place)
        only_when_new = list(table.header.positions) if extract.fills_gaps else extract.estimated
        part = Part(table, document, True, only_when_new, skipped=extract.skipped.copy(), notes=list(extract.notes))
        part.whole_of, part.about = extract.whole_of, extract.about
        return part
