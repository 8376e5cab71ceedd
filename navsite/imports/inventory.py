"""Every kept file that a record names, held against the disk."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.apps import apps
from django.conf import settings

from navsite.database import catalogue
from navsite.imports import archive
from navsite.os_errors import cause_of
from navsite.people.models import User
from navsite.text import Message, Refusal

#: The models that name files: in a column of one `Kept` or a list of them, or in a column of names and one of digests.
_NAMED_IN = {
    "imports.Upload": ("files",),
    "feeds.Fetch": ("replies",),
    "reconciliation.Statement": ("file",),
    "reconciliation.Message": ("file",),
    "risk.Attachment": ("name", "digest"),
    "risk.Appraisal": ("file_name", "file_digest"),
    "risk.HistoricalAppraisal": ("file_name", "file_digest"),
}


class Damaged(NamedTuple):
    #: Within the folder of uploaded files.
    path: str
    why: Message


def named_files(user: User | None = None) -> dict[str, str]:
    """A name for each digest, from the records that the user may see. The tables may be older than the models."""
    tables = catalogue.tables()
    names: dict[str, str] = {}
    for label, columns in _NAMED_IN.items():
        model: Any = apps.get_model(label)
        if set(columns) <= set(tables.get(model._meta.db_table, ())) and (not user or hasattr(model, "visible_to")):
            rows = model.objects.for_user(user) if user else model.objects
            for values in rows.order_by().values_list(*columns).iterator():
                names |= {digest: name for name, digest in _files_in(*values) if digest}
    return names


def _files_in(first: Any, digest: str | None = None) -> list[tuple[str, str]]:
    if digest is not None:
        return [(first, digest)]
    files = first if isinstance(first, list) else [first]
    return [(str(kept.get("name")), str(kept.get("digest", ""))) for kept in files if isinstance(kept, dict)]


def damaged_files(named: Mapping[str, str]) -> Iterator[Damaged]:
    """Those of `named_files` that are missing, altered or unreadable."""
    for digest, name in sorted(named.items()):
        path = archive.path_of(digest).as_posix().removeprefix(f"{settings.MEDIA_ROOT}/")
        try:
            archive.stored(name, digest)
        except Refusal as refusal:
            yield Damaged(path, refusal)
        except OSError as error:
            yield Damaged(path, Message("{path} cannot be read: {cause}", path=name, cause=cause_of(error)))
