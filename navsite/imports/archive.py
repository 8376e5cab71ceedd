"""The files of every import, kept under the digest of their content."""

import hashlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from navsite.screens.files import File
from navsite.tables import limits
from navsite.tables.sheets import Document
from navsite.tables.source import check_size
from navsite.text import Refusal

#: A kept file's `name`, `size` and `digest`.
Kept = dict[str, Any]


def path_of(digest: str) -> Path:
    return Path(settings.MEDIA_ROOT) / "imports" / digest[:2] / digest


def stored(name: str, digest: str) -> Path:
    """The kept file, which somebody may have removed from the disk or changed there."""
    if not path_of(digest).is_file():
        raise Refusal("The file “{name}” is not on the server's disk. Ask an administrator to restore it.", name=name)
    with path_of(digest).open("rb") as file:
        if hashlib.file_digest(file, "sha256").hexdigest() != digest:
            raise Refusal(
                "The file “{name}” has been altered on the server's disk. Ask an administrator to restore it.",
                name=name,
            )
    return path_of(digest)


def attachment(name: str, digest: str) -> File:
    return File(name, stored(name, digest).read_bytes())


def readable_name(name: str) -> str:
    return "".join(letter if letter.isprintable() else "_" for letter in name)


def _keep(name: str, blocks: Iterable[bytes]) -> Kept:
    folder = Path(settings.MEDIA_ROOT) / "imports"
    folder.mkdir(parents=True, exist_ok=True)
    digest, size = hashlib.sha256(), 0
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        unfinished = Path(scratch) / "file"
        with unfinished.open("wb") as copy:
            for block in blocks:
                digest.update(block)
                size += copy.write(block)
        target = path_of(digest.hexdigest())
        target.parent.mkdir(exist_ok=True)
        os.replace(unfinished, target)
    return {"name": readable_name(name), "size": size, "digest": digest.hexdigest()}


def keep_upload(file: UploadedFile) -> Kept:
    check_size(file.size or 0, limits.FILE_SIZE)
    return _keep(file.name or "", file.chunks())


def keep_document(document: Document) -> Kept:
    with document.open() as stream:
        return _keep(document.name, iter(lambda: stream.read(limits.MEGABYTE), b""))


def document_of(kept: Kept) -> Document:
    return Document(kept["name"], stored(kept["name"], kept["digest"]))
