"""The zip archive that an XLSX or ODS workbook is."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from navsite.tables import limits
from navsite.tables.grid import damaged
from navsite.tables.source import Source
from navsite.text import Refusal

#: What a broken archive, or a broken value inside it, raises.
_BREAKAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, ArithmeticError, StopIteration),
)
_MOST_PARTS = 20_000


@contextmanager
def unpacked(source: Source) -> Iterator[zipfile.ZipFile]:
    """The open archive. A part is never read past its stated size, so the stated sizes can be trusted."""
    try:
        with source.open() as stream:
            blocks = iter(lambda: stream.read(limits.MEGABYTE), b"")
            if sum(block.count(b"PK\x01\x02") for block in blocks) > _MOST_PARTS:
                raise damaged()
            with zipfile.ZipFile(stream) as archive:
                _check(archive.infolist())
                yield archive
    except _BREAKAGE:
        raise damaged() from None


def _check(parts: list[zipfile.ZipInfo]) -> None:
    if sum(part.file_size for part in parts) > limits.UNPACKED_SIZE:
        limit = limits.UNPACKED_SIZE // limits.MEGABYTE
        raise Refusal("The workbook unpacks to more than {limit} MB. Save it as CSV, or split it.", limit=limit)
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise damaged()
