"""Uploading files, the preview, and the record of every import."""

import io
import zipfile
from functools import partial
from pathlib import PureWindowsPath
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from navsite.imports import archive, services, tickets
from navsite.imports.catalogue import importers
from navsite.imports.forms import UploadForm
from navsite.imports.models import LOADERS, Upload, UploadState
from navsite.people import audit
from navsite.people.models import Event, User
from navsite.people.roles import COMPANY
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Column
from navsite.screens.files import File
from navsite.screens.heading import heading
from navsite.screens.registry import Menu, Request, page, register, resource_for
from navsite.screens.resources import Resource
from navsite.screens.way_back import returning, way_back


def _own(*states: UploadState) -> Any:
    return lambda user, upload: upload.user_id == user.pk and upload.state in states


def _originals(user: User, upload: Upload) -> File:
    """Numbered, since two files may have one name."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bundle:
        for number, kept in enumerate(upload.files, 1):
            with archive.document_of(kept).open() as file:
                bundle.writestr(f"{number} {PureWindowsPath(kept['name']).name}", file.read())
    return File(f"import-{upload.pk}.zip", content.getvalue(), "application/zip")


@register
class Uploads(Resource):
    model, name, menu, order = Upload, "imports", Menu.DATA, 20
    readers = COMPANY
    columns = (
        "created_at",
        Column("file_names", _("Files")),
        "user",
        "state",
        Column("added", _("Rows added"), partial(Upload.total, outcome="added"), "n"),
        Column("changed", _("Rows changed"), partial(Upload.total, outcome="changed"), "n"),
    )
    shown = ("user", "created_at", "loaded_at", "state", "fund", "reason")
    filters = ("state",)
    detail_template = "imports/upload.html"
    empty_hint = _("Upload your tables, or files of the exchange and the Bank of Russia.")
    actions = (
        Action("upload", _("Upload files"), LOADERS, services.upload_files, UploadForm, on_list=True, primary=True),
        Action(
            "confirm", _("Confirm the import"), LOADERS, services.confirm, when=_own(UploadState.AWAITING), primary=True
        ),
        Action("check", _("Check again"), LOADERS, services.check_again, when=_own(*services.OPEN)),
        Action("cancel", _("Cancel the import"), LOADERS, services.cancel, when=_own(*services.OPEN)),
    )
    downloads = (Download("originals", _("Original files, ZIP"), COMPANY, _originals),)

    def api_fields(self, row: Upload) -> dict[str, Any]:
        return {"files": row.files, "report": row.report}

    def detail_response(self, request: Request, row: Upload) -> HttpResponse:
        if row.state is UploadState.LOADED and (back := way_back(request)):
            text = _("The files are loaded. Rows added: {added}, changed: {changed}.")
            messages.success(request, text.format(added=row.total("added"), changed=row.total("changed")))
            return redirect(back)
        return super().detail_response(request, row)

    def detail_context(self, request: Request, row: Upload) -> dict[str, Any]:
        user, loaded = request.user, row.state is UploadState.LOADED
        saved = loaded or row.state is UploadState.UNCHANGED
        files = {file["name"]: file for file in row.files}
        mappable = row.report.get("mappable", ()) if _own(*services.OPEN)(user, row) else ()
        top, back = heading(self, user, row), way_back(request)
        top.buttons = [button._replace(url=returning(button.url, back)) for button in top.buttons]
        again = reverse("imports:upload") + (f"?fund={row.fund_id}" if row.fund_id else "")
        return {
            "heading": top,
            "back": back,
            "parts": [part | {"url": _list_url(user, part["table"]) * loaded} for part in _filled(row)],
            "mappable": [
                (name, sheet, returning(tickets.mapping_url(user, files[name], sheet, upload=row.pk), back))
                for name, sheet in mappable
            ],
            "offers": [
                (text, [(label, returning(url, request.get_full_path())) for label, url in links])
                for text, links, once_loaded in row.report.get("offers", ())
                if row.user_id == user.pk and (saved or not once_loaded)
            ],
            "files": [(file, reverse("import-file", args=[row.pk, at])) for at, file in enumerate(row.files)],
            "loaded": loaded,
            "has_examples": row.total("added") or row.total("changed"),
            "upload_url": user.role in LOADERS and returning(again, back),
        }


def _filled(upload: Upload) -> list[dict[str, Any]]:
    """Without the sheets of a template that were left empty, unless all were."""
    parts = upload.report.get("parts", [])
    return [part for part in parts if any(part[outcome] for outcome in services.OUTCOMES)] or parts


def _list_url(user: User, table: str) -> str:
    resource = resource_for(importers()[table].model) if table in importers() else None
    return reverse(f"{resource.name}:list") if resource and user.role in resource.readers else ""


@page("upload/", "upload", LOADERS, title=_("Upload files"), menu=Menu.DATA, order=10)
def upload(request: Request) -> HttpResponse:
    return redirect("imports:upload")


@page("imports/<int:pk>/files/<int:position>/", "import-file", COMPANY)
def original_file(request: Request, pk: int, position: int) -> FileResponse:
    row = get_object_or_404(Upload.objects.for_user(request.user), pk=pk)
    if position >= len(row.files):
        raise Http404
    document = archive.document_of(row.files[position])
    content = document.open()
    audit.record(request.user, Event.EXPORTED, row, document.name)
    return FileResponse(content, as_attachment=True, filename=document.name, content_type="application/octet-stream")
