"""Forms that offer only the records their user may see."""

import datetime as dt
import re
from collections.abc import Iterator
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.forms.utils import flatatt
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from navsite.facts.base import Fact
from navsite.facts.fields import DayInput
from navsite.people.access import Guarded
from navsite.people.models import User
from navsite.screens.registry import resource_for

FIRST_CHOICES = 50
_LINE_END = re.compile(r"\r\n?|\n")


def as_id(text: Any) -> int | None:
    """A record's id from a query string, or None for anything else."""
    return int(text) if re.fullmatch(r"[0-9]{1,18}", str(text)) else None


class Picker(forms.Select):
    """Lists the first few records and the chosen one; typing searches the rest."""

    field: "forms.ModelChoiceField[Any]"

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> Any:
        rows = self.field.queryset
        assert rows is not None
        first = list(rows[:FIRST_CHOICES])
        chosen = [pk for pk in value if as_id(pk) and all(str(row.pk) != pk for row in first)]
        self.choices = [("", ""), *((row.pk, str(row)) for row in [*first, *rows.filter(pk__in=chosen)])]
        return super().optgroups(name, value, attrs)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        """Django's own renders two templates for each option."""
        widget = self.get_context(name, value, attrs)["widget"]
        options = (option for _group, options, _index in widget["optgroups"] for option in options)
        cells = ((one["value"], " selected" if one["selected"] else "", one["label"]) for one in options)
        listed = format_html_join("", '<option value="{}"{}>{}</option>', cells)
        return format_html('<select name="{}"{}>{}</select>', name, flatatt(widget["attrs"]), listed)


def restrict(form: forms.BaseForm, user: User, fund_id: Any = None) -> None:
    """Narrow each choice of records to the user's, and to the fund if it is known."""
    for field in form.fields.values():
        if isinstance(field.widget, forms.Textarea):
            field.widget.attrs["rows"] = min(int(field.widget.attrs["rows"]), 4)
        if not isinstance(field, forms.ModelChoiceField) or field.queryset is None:
            continue
        model = field.queryset.model
        if not issubclass(model, Guarded):
            continue
        rows = field.queryset.filter(model.visible_to(user))
        of_one_fund = model.fund_path == "fund"
        if of_one_fund and as_id(fund_id):
            rows = rows.filter(fund=fund_id)
        resource = resource_for(model)
        if resource and not isinstance(field, forms.ModelMultipleChoiceField):
            rows = rows.select_related(*resource.named_with) if resource.named_with else rows
            picker = Picker({"data-search": reverse(f"{resource.name}:choices"), "data-of-fund": of_one_fund})
            picker.field, picker.is_required = field, field.required
            field.widget = picker
        field.queryset = rows


class Layout:
    """What the form template needs."""

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        """Each visible field, and the kinds that it is shown for (blank: all)."""
        assert isinstance(self, forms.BaseForm)
        return ((field, " ".join(self.kinds_of(field.name))) for field in self.visible_fields())

    def kinds_of(self, name: str) -> list[str]:
        return []


class ActionForm(Layout, forms.Form):
    def __init__(self, *args: Any, user: User, row: Any = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user, self.row = user, row
        restrict(self, user, row.owning_fund_id if isinstance(row, Guarded) else None)


class ReasonForm(ActionForm):
    reason = forms.CharField(label=_("Reason"), max_length=2000, widget=forms.Textarea)


def _is_given(value: Any) -> bool:
    return value is not False and value not in (None, "", [])


class RecordForm(Layout, forms.ModelForm):
    """Creates or changes a record. A change needs a reason, and must start from the latest version."""

    #: The field whose value decides which others are asked for.
    kind_field: ClassVar[str] = "kind"

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        if not self.instance._state.adding:
            self._prepare_change()
        elif not self.is_bound:
            self._infer_fund()
        everything = {name: getattr(field, "queryset", None) for name, field in self.fields.items()}
        restrict(self, user, self["fund"].value() if "fund" in self.fields else self.instance.owning_fund_id)
        if not self.instance._state.adding:
            self._keep_unseen(everything)

    def _infer_fund(self) -> None:
        """A form opened from an account's or a contract's page starts with that fund."""
        for name, field in self.fields.items():
            rows, pk = getattr(field, "queryset", None), as_id(self.initial.get(name))
            if rows is not None and pk and getattr(rows.model, "fund_path", "") == "fund" and "fund" in self.fields:
                self.initial["fund"] = rows.for_user(self.user).filter(pk=pk).values_list("fund", flat=True).first()

    def _prepare_change(self) -> None:
        for name in self.instance.fixed_fields() if isinstance(self.instance, Fact) else ():
            if name in self.fields:
                self.fields[name].disabled = True
        self.fields["reason"] = forms.CharField(
            label=_("Reason for the change"), max_length=2000, widget=forms.Textarea
        )
        if hasattr(self.instance, "version"):
            self.fields["version"] = forms.IntegerField(initial=self.instance.version, widget=forms.HiddenInput)

    def _keep_unseen(self, everything: dict[str, Any]) -> None:
        """A reference to a record that the user may not choose stays as it is."""
        for name, rows in everything.items():
            if rows is None or not issubclass(rows.model, Guarded) or not (stored := self.initial.get(name)):
                continue
            ids = {getattr(one, "pk", one) for one in (stored if isinstance(stored, list) else [stored])}
            if rows.filter(rows.model.visible_to(self.user), pk__in=ids).count() < len(ids):
                field: Any = self.fields[name]
                field.queryset, field.disabled = rows.model.objects.filter(pk__in=ids), True
                field.widget.attrs.pop("data-search", None)
                field.help_text = _("Only a colleague who may open this record can change it here.")

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        """What is stored stays in sight while the kind does, since a hidden field is not sent and would be cleared."""
        kind = None if self.instance._state.adding else self.initial.get(self.kind_field)
        for field, kinds in super().rows():
            unusual = kinds and kind and kind not in kinds.split() and _is_given(self.initial.get(field.name))
            yield field, f"{kinds} {kind}" if unusual else kinds

    @property
    def is_untouched(self) -> bool:
        """Whether a valid form leaves a stored record as it is."""
        touched = (name for name in self.changed_data if name != "reason" and not self._is_as_shown(name))
        return not (self.instance._state.adding or any(touched))

    def _is_as_shown(self, name: str) -> bool:
        """A browser rewrites a text's line ends, or in a one-line box drops them, and the form trims it."""
        stored, sent = self.initial.get(name), self.cleaned_data.get(name)
        if not (isinstance(stored, str) and isinstance(sent, str)):
            return False
        line_end = "\n" if isinstance(self.fields[name].widget, forms.Textarea) else ""
        return _LINE_END.sub(line_end, stored).strip() == _LINE_END.sub(line_end, sent)

    def kinds_of(self, name: str) -> list[str]:
        row, chooser = self.instance, self.fields.get(self.kind_field)
        if not isinstance(row, Fact) or not isinstance(chooser, forms.ChoiceField) or self.fields[name].required:
            return []
        taken = {kind: row.fields_of_kind(kind) for kind, _label in chooser.choices if kind}  # type: ignore[misc, union-attr]
        kinds = [kind for kind, fields in taken.items() if fields is None or name in fields]
        return [] if len(kinds) == len(taken) else kinds

    def clean(self) -> dict[str, Any]:
        data = super().clean() or {}
        if not self.instance._state.adding:
            data.update({name: self.initial[name] for name in data if self._is_as_shown(name)})
        if "version" in data:
            self.instance.version = data["version"]
        return data

    def _update_errors(self, errors: ValidationError) -> None:
        # The model may blame a field that this form does not show.
        for name in [name for name in getattr(errors, "error_dict", ()) if name not in (*self.fields, "__all__")]:
            errors.error_dict.setdefault("__all__", []).extend(errors.error_dict.pop(name))
        super()._update_errors(errors)  # type: ignore[misc]


class DayForm(forms.Form):
    date = DayInput(label=_("Date"))


def chosen_day(query: Any, default: dt.date | None = None) -> tuple[DayForm, dt.date]:
    """The form for `screens/day_form.html`, and the date asked for; else the default, or today."""
    default = default or timezone.localdate()
    form = DayForm(query if query.get("date") else {"date": default})
    if form.is_valid():
        return DayForm({"date": form.cleaned_data["date"]}), form.cleaned_data["date"]
    return form, default
