"""Loading market data: checked a column at a time, copied into a staging table, and merged from there."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError

from navsite.imports.catalogue import Importer
from navsite.imports.load import Load, Part
from navsite.imports.staging import Stage
from navsite.imports.values import Values, stored_text
from navsite.tables.reading import Chunk
from navsite.text import Refusal


def load_observations(load: Load, importer: Importer, parts: Sequence[Part]) -> None:
    """Where parts overlap, a person's table wins over a publisher's file, and a later file over an earlier one."""
    stage = Stage(load, importer, sorted(parts, key=lambda part: (not part.published, -len(part.only_when_new))))
    for part in stage.parts:
        stage.copy(part, (_checked(load, importer, part, chunk) for chunk in load.chunks(part)))
    importer.staged(stage)
    stage.merge()


def _checked(load: Load, importer: Importer, part: Part, chunk: Chunk) -> Chunk:
    """The good rows, in the text that the database takes."""
    values = Values(load, importer, part, chunk)
    columns = {name: values.texts(name) for name in chunk.columns}
    for position in importer.doubtful(chunk):
        if position not in values.bad:
            _clean(values, position, columns)
    return Chunk(chunk.layout, chunk.numbers, columns).without(values.bad)


def _clean(values: Values, position: int, columns: dict[str, list[str]]) -> None:
    """Let the model check one row, and take back what it tidies."""
    fields = values.importer.fields
    row = values.importer.model(**{fields[name].name: values.of(name)[position] for name in columns})
    try:
        row.clean()
    except (ValidationError, Refusal) as error:
        values.bad.add(position)
        values.load.refuse(values.part, values.chunk.numbers[position], error)
    for name, cells in columns.items():
        cells[position] = stored_text(getattr(row, fields[name].attname))
