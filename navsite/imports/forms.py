"""Form fields that take files: several to import, or one table for another app's own use."""

from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from navsite.imports import archive, tickets
from navsite.imports.catalogue import Unstored
from navsite.imports.models import SavedLayout, Upload
from navsite.people.models import User
from navsite.screens.forms import ActionForm
from navsite.tables.headers import needs_mapping
from navsite.tables.problems import BadInput, Place
from navsite.tables.reading import read_table
from navsite.tables.sheets import Document
from navsite.text import Refusal


class ReadTable(NamedTuple):
    document: Document
    #: Each row's place, and its typed values by column name.
    rows: list[tuple[Place, dict[str, Any]]]


def read_unstored(user: User | None, document: Document, table: Unstored) -> ReadTable:
    """The table in any form that an import takes, saved layouts included; or `BadInput`."""
    return ReadTable(document, read_table(document, table.layout(), SavedLayout.translations(user)))


class TableField(forms.FileField):
    """For an `ActionForm`. Cleans to a `ReadTable`; unknown headers lead to the mapping screen."""

    def __init__(self, table: Unstored, **options: Any) -> None:
        super().__init__(**options)
        self.table = table

    def get_bound_field(self, form: Any, field_name: str) -> forms.BoundField:
        self.user = form.user
        self.help_text = self.help_text or format_html(
            '{} <a href="{}">{}</a>',
            _("A table in Excel or CSV."),
            reverse("import-templates") + f"#{self.table.layout().name}",
            _("Its columns and a template"),
        )
        return super().get_bound_field(form, field_name)

    def clean(self, data: Any, initial: Any = None) -> ReadTable | None:
        if not (file := super().clean(data, initial)):
            return None
        try:
            kept = archive.keep_upload(file)
            return read_unstored(self.user, archive.document_of(kept), self.table)
        except BadInput as refusal:
            messages = list(map(str, refusal.problems))
            for place in needs_mapping(refusal.problems)[:1]:
                url = tickets.mapping_url(self.user, kept, place.sheet, table=self.table.layout().name)
                messages.append(format_html('<a href="{}" target="_blank">{}</a>', url, _("Map the columns")))
            raise ValidationError(messages) from None
        except Refusal as refusal:
            raise ValidationError(str(refusal)) from None


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        one = super().clean
        return [one(file) for file in (data if isinstance(data, list) else [data]) or [None]]


class UploadForm(ActionForm):
    preface_template = "imports/preface.html"

    files = FilesField(  # type: ignore[assignment]
        label=_("Files"), allow_empty_file=True, help_text=_("Choose several at once if you need to.")
    )
    fund = Upload._meta.get_field("fund").formfield(required=False, help_text=_("For the rows that name no fund."))
    reason = forms.CharField(
        label=_("Reason"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Goes into the history of the records that are added or changed."),
    )
