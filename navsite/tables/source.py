"""A file to be read: on disk or in memory, known by its content and not by its extension."""

import hashlib
import io
import re
from enum import Enum, auto
from functools import cached_property
from pathlib import Path, PurePath
from typing import IO

from navsite.tables import limits
from navsite.tables.encoding import detect_encoding, marked_encoding
from navsite.tables.problems import Place
from navsite.text import Refusal


class Format(Enum):
    ZIP = auto()  # XLSX and ODS
    XLS = auto()
    XML = auto()
    JSON = auto()
    TEXT = auto()


_WEB_PAGE = re.compile(r"<(!doctype\s+html|html|head|body|table)[\s>]", re.IGNORECASE)
_BINARY = re.compile(r"^%PDF|[\x00-\x08](?s:.*)[\x01-\x08]")


class Source:
    def __init__(self, name: str, content: bytes | Path) -> None:
        self.name, self.content = name, content
        self.place = Place(name)

    @property
    def stem(self) -> str:
        return PurePath(self.name).stem

    @property
    def size(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else self.content.stat().st_size

    def open(self) -> IO[bytes]:
        try:
            return io.BytesIO(self.content) if isinstance(self.content, bytes) else self.content.open("rb")
        except OSError:
            raise Refusal("The file cannot be opened: it is missing, or reading it is not permitted.") from None

    @cached_property
    def digest(self) -> str:
        with self.open() as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[arg-type]

    @cached_property
    def _start(self) -> bytes:
        with self.open() as stream:
            return stream.read(4096)

    @cached_property
    def head(self) -> str:
        """The first few thousand characters, roughly decoded: enough to recognise a format by."""
        if encoding := marked_encoding(self._start):
            return self._start.decode(encoding, "replace").lstrip()
        as_utf8 = self._start.decode("utf-8", "replace")
        return (self._start.decode("cp1251", "replace") if "\ufffd" in as_utf8[:-1] else as_utf8).lstrip()

    @cached_property
    def format(self) -> Format:
        if not self.head:
            raise Refusal("The file is empty.")
        check_size(self.size, limits.FILE_SIZE)
        if self._start.startswith(b"PK\x03\x04"):
            return Format.ZIP
        if self._start.startswith(b"\xd0\xcf\x11\xe0"):
            return Format.XLS
        if _BINARY.search(self.head):
            raise Refusal("This is not a table. Use CSV, XLSX, XLS or ODS, or a publisher's own XML or JSON.")
        if self.head.startswith("<") and _WEB_PAGE.search(self.head):
            raise Refusal("This is a web page, not data. If it opens in Excel as a table, save it as XLSX.")
        if self.head.startswith("<"):
            return Format.XML
        return Format.JSON if re.match(r'\{|\[\s*[\[{"\]]', self.head) else Format.TEXT

    @cached_property
    def encoding(self) -> str:
        with self.open() as stream:
            return detect_encoding(stream)

    def open_text(self) -> IO[str]:
        encoding = self.encoding
        return io.TextIOWrapper(self.open(), encoding, newline="")

    def whole(self) -> bytes:
        with self.open() as stream:
            check_size(self.size, limits.DOCUMENT_SIZE)
            return stream.read()

    def text(self) -> str:
        return self.whole().decode(self.encoding)


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise Refusal("The file is larger than {limit} MB. Split it into parts.", limit=limit // limits.MEGABYTE)
