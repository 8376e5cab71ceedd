"""The compound file that an XLS workbook is kept in: a small file system of chained sectors."""

import struct
from collections.abc import Sequence

from navsite.tables.grid import damaged

_LAST_SECTOR = 0xFFFFFFFA
_ENTRY, _SMALL_SECTOR, _SMALL_STREAM = 128, 64, 4096


def workbook_stream(content: bytes) -> bytes:
    """The workbook's records. Every count and chain is checked against the size of the file."""
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    counts = struct.unpack_from("<9I", content, 40)
    directories, tables, directory_start, _, _, small_table_start, small_tables, more_tables, extras = counts
    if size not in (512, 4096) or max(directories, tables, small_tables, extras) * size > len(content):
        raise damaged()
    body = content[size:]
    table_sectors = list(struct.unpack_from("<109I", content, 76))
    for _ in range(extras):
        *listed, more_tables = _numbers(body[more_tables * size : (more_tables + 1) * size])
        table_sectors += listed
    table_sectors = [sector for sector in table_sectors if sector < _LAST_SECTOR]
    if more_tables < _LAST_SECTOR or len(table_sectors) != tables or any(s * size >= len(body) for s in table_sectors):
        raise damaged()
    table = _numbers(b"".join(body[sector * size : (sector + 1) * size] for sector in table_sectors))
    directory = _chain(body, size, table, directory_start)
    entries = [directory[offset : offset + _ENTRY] for offset in range(0, len(directory), _ENTRY)]
    extents = [struct.unpack_from("<II", entry, 116) for entry in entries]
    if any(length > len(content) for _, length in extents):
        raise damaged()
    small_body = _chain(body, size, table, extents[0][0])
    small_table = _numbers(_chain(body, size, table, small_table_start))
    for entry, (start, length) in zip(entries, extents, strict=True):
        if entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower() in ("workbook", "book"):
            if length < _SMALL_STREAM:
                return _chain(small_body, _SMALL_SECTOR, small_table, start)[:length]
            return _chain(body, size, table, start)[:length]
    raise damaged()


def _numbers(content: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(content) // 4}I", content)


def _chain(body: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: list[bytes] = []
    while sector < _LAST_SECTOR:
        if max(sector, len(parts)) * size >= len(body):
            raise damaged()
        parts.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(parts)
