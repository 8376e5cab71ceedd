"""A resource: one model's list, card, forms, history and actions, declared in a few lines."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from navsite.facts import services
from navsite.facts.base import Edited, Fact, Observed
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.people.roles import NOBODY, STAFF, Roles
from navsite.screens.actions import Action, Download
from navsite.screens.columns import Cell, Column
from navsite.screens.forms import ReasonForm, RecordForm
from navsite.screens.heading import heading
from navsite.screens.registry import Menu, Request, Text, panels
from navsite.text import DASH


class Resource:
    model: type[Guarded]
    #: The route and the URL namespace; by default the import table's name.
    name: str = ""
    menu: Menu | None = None
    order: int = 50
    readers: Roles = STAFF
    #: Who gets the create and edit forms; by default the model's `writers`.
    writers: Roles = NOBODY

    columns: Sequence[str | Column] = ()
    #: What the card shows, and the form asks for; by default the model's editable fields.
    shown: Sequence[str | Column] = ()
    fields: Sequence[str] = ()
    form: type[RecordForm] = RecordForm
    search: Sequence[str] = ()
    filters: Sequence[str] = ()
    #: Columns summed under the list.
    totals: Sequence[str] = ()
    #: References on whose target's page this list is a tab.
    shown_on: Sequence[str] = ()
    #: For a record with too many tabs to scan: those kept in sight, by resource or route name. The rest are folded.
    main_tabs: Sequence[str] = ()
    #: References that `str(row)` follows.
    named_with: Sequence[str] = ()
    #: Whether the search box in the header looks here.
    searched_globally: bool = False
    empty_hint: Text = ""

    actions: Sequence[Action] = ()
    downloads: Sequence[Download] = ()
    list_template = "screens/list.html"
    detail_template = "screens/detail.html"

    def __init__(self) -> None:
        if not issubclass(self.model, Fact):
            return
        self.name = self.name or self.model.table.replace("_", "-")
        self.fields = self.fields or [field.name for field in self.model.input_fields()]
        if "writers" not in {name for cls in type(self).__mro__[:-2] for name in vars(cls)}:
            self.writers = self.model.writers
        if issubclass(self.model, Edited | Observed) and self.writers:
            delete = Action("delete", _("Delete"), self.writers, services.remove, ReasonForm, self.deletable)
            self.actions = [*self.actions, delete]

    @property
    def title(self) -> Text:
        return self.model._meta.verbose_name_plural or ""

    @cached_property
    def _address(self) -> str:
        return reverse(f"{self.name}:list")

    def address_of(self, pk: int) -> str:
        """The route `detail`, without `reverse`, which is slow for a page of links."""
        return f"{self._address}{pk}/"

    @cached_property
    def list_columns(self) -> list[Column]:
        return [Column.of(self.model, name) for name in self.columns or self.fields]

    @cached_property
    def card_columns(self) -> list[Column]:
        return [Column.of(self.model, name) for name in self.shown or self.fields or self.columns]

    @cached_property
    def form_class(self) -> type[RecordForm]:
        own = [name for name in self.fields if name not in self.form.declared_fields]
        made: Any = forms.modelform_factory(self.model, self.form, fields=own)
        made.field_order = list(self.fields)
        return made

    def rows(self, user: User) -> QuerySet[Any]:
        """All that this user may open."""
        joins = {column.related for column in [*self.list_columns, *self.card_columns]} | {*self.named_with}
        rows = self.model.objects.for_user(user)
        return rows.select_related(*joins - {""}) if joins - {""} else rows

    def listed(self, user: User) -> QuerySet[Any]:
        rows = self.rows(user)
        return rows.filter(superseded_at=None) if issubclass(self.model, Observed) else rows

    def cells(self, row: Any, columns: Sequence[Column], user: User) -> list[Cell]:
        """A row of the list. Its first cell opens the record."""
        first, *rest = (column.cell(row, user) for column in columns)
        return [first._replace(text=first.text or DASH, url=self.address_of(row.pk)), *rest]

    def is_tab_of(self, parent: Any) -> bool:
        """Whether this list makes sense on that record's page."""
        return True

    @property
    def key(self) -> tuple[str, ...]:
        return self.model.key if issubclass(self.model, Fact) else ()

    @property
    def changeable(self) -> bool:
        return issubclass(self.model, Observed) or hasattr(self.model, "history")

    def editable(self, user: User, row: Any) -> bool:
        return self.changeable and getattr(row, "superseded_at", None) is None

    def deletable(self, user: User, row: Any) -> bool:
        return isinstance(row, Edited | Observed) and self.editable(user, row)

    def save(self, user: User, form: RecordForm) -> Guarded:
        """Hand a valid form to its service."""
        return services.save(user, form.instance, form.cleaned_data.get("reason", ""))

    def api_fields(self, row: Any) -> dict[str, Any]:
        """What the API adds to one record's columns."""
        return {}

    def list_context(self, request: Request, rows: QuerySet[Any]) -> dict[str, Any]:
        return {}

    def detail_context(self, request: Request, row: Any) -> dict[str, Any]:
        return {}

    def detail_response(self, request: Request, row: Any) -> HttpResponse:
        cells = [(column.label, column.cell(row, request.user)) for column in self.card_columns]
        shown = [
            (panel.template, context)
            for panel in panels(self.model)
            if request.user.role in panel.roles and (context := panel.context(request, row)) is not None
        ]
        context = {
            "row": row,
            "heading": heading(self, request.user, row),
            "card": [(label, cell) for label, cell in cells if cell.text],
            "panels": shown,
        }
        return render(request, self.detail_template, context | self.detail_context(request, row))
