"""What the cards and forms of the books have in common."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.db.models import BooleanField, IntegerField
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import Takes
from navsite.facts.base import Fact
from navsite.screens.columns import Column
from navsite.screens.forms import RecordForm

#: For a list too wide for funds' full names.
FUND_CODE = Column("fund", _("Fund"), lambda row: row.fund.code, sort="fund__code", related="fund")


def card_of(model: type[Fact]) -> tuple[Column, ...]:
    """Its fields, without the name that heads the page, and with a tick only where it is set."""
    return tuple(_on_card(model, field) for field in model.input_fields() if field.name != "name")


def _on_card(model: type[Fact], field: Any) -> Column:
    column = Column.of(model, field.name)
    if isinstance(field, BooleanField):
        return replace(column, value=lambda row: getattr(row, field.name) or None)
    if isinstance(field, IntegerField) and field.choices:
        return replace(column, value=lambda row: dict(field.flatchoices).get(getattr(row, field.name)), style="")
    return column


class BooksForm(RecordForm):
    #: What the page of a new record starts with, unless its link says otherwise. The API assumes none of it.
    starts_with: Mapping[str, Any] = {"currency": "RUB"}
    #: By field: the hint that is shown while one of these kinds is chosen.
    hints: Mapping[str, Mapping[Collection[str], Any]] = {}
    #: What each kind needs, beyond the fields that all do.
    shapes: Mapping[Any, Takes] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding and "initial" in kwargs:
            self.initial = {**self.starts_with} | {name: value for name, value in self.initial.items() if value}
        if self.instance._state.adding and "code" in self.fields:
            self.fields["code"].help_text = _("A short name by which files refer to it.")

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        """With the hints, and the marks of what is required, that follow the chosen kind."""
        for field, kinds in super().rows():
            if hints := self.hints.get(field.name):
                spans = ((" ".join(own), hint) for own, hint in hints.items())
                field.help_text = format_html_join("", '<span data-kinds="{}" hidden>{}</span>', spans)
            if needing := [kind for kind, shape in self.shapes.items() if field.name in shape.required]:
                mark = '{}<span class="text-danger" data-kinds="{}" aria-hidden="true" hidden> *</span>'
                field.label = format_html(mark, field.field.label, " ".join(needing))
            yield field, kinds
