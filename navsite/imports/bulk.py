"""The short way in for a chunk of records that are all new and all good: by columns, with no instance for each row.

It reports nothing but bad cells. A chunk that it does not take goes row by row, which names what is at fault.
"""

from collections.abc import Hashable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction

from navsite.imports import storing
from navsite.imports.catalogue import Importer
from navsite.imports.load import Load, Part
from navsite.imports.values import Values, stored_text
from navsite.tables.reading import Chunk
from navsite.text import Refusal


class Bulk:
    def __init__(self, load: Load, importer: Importer) -> None:
        self.load, self.importer, self.model = load, importer, importer.model
        #: What was stored this way, and is not known as records.
        self.copied: list[tuple[Part, Chunk]] = []
        #: A checked record for each likeness. Likenesses of different parts cannot be compared.
        self._samples: dict[tuple[Part, Hashable], Any] = {}

    @property
    def count(self) -> int:
        return sum(len(chunk.numbers) for _, chunk in self.copied)

    def take(self, values: Values) -> bool:
        """Store the whole chunk, or none of it. The database is what finds a key that is not new."""
        part, chunk = values.part, values.chunk
        if not chunk.numbers or (likenesses := self.importer.likeness(chunk)) is None:
            return False
        texts = {name: values.texts(name) for name in chunk.columns}
        if values.bad:
            return False
        try:
            sorts = dict(zip(likenesses, range(len(chunk.numbers)), strict=True))
            fresh = {(part, sort): at for sort, at in sorts.items() if (part, sort) not in self._samples}
            samples = {sort: self._checked(values, at) for sort, at in fresh.items()}
            with transaction.atomic():
                self._copy(texts, len(chunk.numbers))
        except (ValidationError, Refusal, IntegrityError):
            return False
        self._samples |= samples
        self.copied.append((part, chunk))
        return True

    def holds_together(self) -> bool:
        """Whether the books are right as a whole with what was copied."""
        try:
            if self.copied:
                self.model.check_together(list(self._samples.values()))
        except Refusal:
            return False
        return True

    def _checked(self, values: Values, position: int) -> Any:
        fields = self.importer.fields
        row = self.model(**{fields[name].name: values.one(name, position) for name in values.chunk.columns})
        row.clean()
        return row

    def _copy(self, texts: dict[str, list[str]], count: int) -> None:
        fields, upload = self.importer.fields, self.load.upload
        same = {str(field.column): field.get_default() for name, field in fields.items() if name not in texts}
        same |= {"added_at": self.load.at, "added_by_id": upload.user_id, "upload_id": upload.pk}
        same["reason"] = upload.reason
        columns = {str(fields[name].column): cells for name, cells in texts.items()}
        columns |= {name: [storing.escaped(stored_text(value))] * count for name, value in same.items()}
        filled = [field.column for field in self.model._meta.fields if field.column in columns and not field.null]
        storing.copy_texts(self.model._meta.db_table, columns, map(str, filled))
