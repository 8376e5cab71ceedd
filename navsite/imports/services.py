"""Importing at once, for commands and feeds; and with a preview to confirm, for people."""

from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from navsite.imports import archive, loading
from navsite.imports.catalogue import importers
from navsite.imports.load import Load
from navsite.imports.models import LOADERS, Upload, UploadState
from navsite.jobs.kinds import Progress, kind_named, unwatched
from navsite.jobs.models import Job
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.tables import limits
from navsite.tables.problems import BadInput, Problem
from navsite.tables.sheets import Document
from navsite.text import Forbidden, Message, Refusal

OUTCOMES = ("added", "changed", "unchanged", "skipped")
#: Nothing has been written, so the files may be checked again.
OPEN = (UploadState.CHECKING, UploadState.AWAITING, UploadState.REFUSED, UploadState.LOADING, UploadState.UNCHANGED)


@transaction.atomic
def import_files(
    user: User | None, documents: Sequence[Document], reason: str = "", *, in_public: bool = False
) -> Upload:
    """Load the files, or raise `BadInput`. If they hold nothing new, no trace is left, and the result is unsaved."""
    require(user, LOADERS)
    loading.wait_for_other_imports()
    upload = Upload.objects.create(user=user, reason=reason)
    load = Load(upload, documents)
    load.in_public = in_public
    loading.run(load)
    upload.report = load.report()
    if not _changes_anything(upload):
        transaction.set_rollback(True)
        upload.pk, upload.state = None, UploadState.UNCHANGED
        return upload
    upload.files = [archive.keep_document(document) for document in load.documents]
    _record(load)
    return upload


def _changes_anything(upload: Upload) -> bool:
    return bool(upload.total("added") or upload.total("changed"))


def _record(load: Load) -> None:
    upload = load.upload
    upload.state, upload.loaded_at = UploadState.LOADED, load.at
    models = (importers()[part.table.layout.name].model for part in load.parts)
    upload.company_wide = not (upload.fund or any(model.fund_path for model in models))
    upload.save()
    audit.record(load.user, Event.IMPORTED, upload, upload.reason)


@transaction.atomic
def upload_files(user: User, files: Sequence[UploadedFile], reason: str = "", fund: Any = None) -> Job:
    """Keep the files, and start working out what loading them would do."""
    require(user, LOADERS, fund)
    if len(files) > limits.FILES:
        raise Refusal("No more than {limit} files can be uploaded at once.", limit=limits.FILES)
    kept = [archive.keep_upload(file) for file in files]
    upload = Upload.objects.create(user=user, reason=reason, fund=fund, files=kept)
    return kind_named("check_upload").start(user, upload=upload.pk)


def _move(user: User, upload: Upload, allowed: Sequence[UploadState], state: UploadState) -> None:
    require(user, LOADERS)
    if upload.user_id != user.pk:
        raise Forbidden("Only the person who uploaded the files can do this.")
    if not Upload.objects.filter(pk=upload.pk, state__in=allowed).update(state=state):
        raise Refusal("This cannot be done now. Perhaps it already has been: open the record again.")


@transaction.atomic
def confirm(user: User, upload: Upload) -> Job:
    _move(user, upload, [UploadState.AWAITING], UploadState.LOADING)
    return kind_named("load_upload").start(user, upload=upload.pk)


@transaction.atomic
def check_again(user: User, upload: Upload) -> Job:
    _move(user, upload, OPEN, UploadState.CHECKING)
    return kind_named("check_upload").start(user, upload=upload.pk)


@transaction.atomic
def cancel(user: User, upload: Upload) -> None:
    _move(user, upload, OPEN, UploadState.CANCELLED)
    audit.record(user, Event.CHANGED, upload, UploadState.CANCELLED.label)


@transaction.atomic
def process(upload_id: int, state: UploadState, progress: Progress = unwatched) -> Upload:
    """Run an upload that is in this state. A preview is the import itself, rolled back.

    A confirmed one is kept only if it does just what its preview showed; otherwise it becomes the new preview.
    """
    loading.wait_for_other_imports()
    upload = Upload.objects.select_for_update(no_key=True).get(pk=upload_id)
    if upload.state is not state:
        return upload
    load, shown = Load(upload, [archive.document_of(kept) for kept in upload.files]), _effect(upload.report)
    load.progress = progress
    try:
        with transaction.atomic():
            loading.run(load)
            upload.report = load.report()
            if state is UploadState.LOADING and _effect(upload.report) == shown:
                _record(load)
                return upload
            transaction.set_rollback(True)
        upload.state = UploadState.AWAITING if _changes_anything(upload) else UploadState.UNCHANGED
        if state is UploadState.LOADING:
            upload.report["notes"].insert(0, str(Message("The books changed after the preview. This is a new one.")))
    except BadInput as refusal:
        upload.state = UploadState.REFUSED
        upload.report = load.report() | {"parts": [], "problems": list(map(_as_json, refusal.problems))}
    upload.save()
    return upload


def _effect(report: dict[str, Any]) -> list[Any]:
    return [
        (
            [part[name] for name in ("table", *OUTCOMES)],
            sorted(example[2] for example in part["examples"] if example[2]),
        )
        for part in report.get("parts", ())
    ]


def _as_json(problem: Problem) -> dict[str, Any]:
    return vars(problem.place) | {"message": str(problem.message)}
