"""The forms of reconciliation."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import DayInput, NumberInput
from navsite.imports.forms import TableField
from navsite.screens.forms import ActionForm
from navsite.text import Refusal
from reconciliation.comparing import Matcher, StatementRow
from reconciliation.dispute import Dispute
from reconciliation.importing import STATEMENT
from reconciliation.models.acts import DocumentKind
from reconciliation.statements import latest_statement
from reconciliation.totals import totals_of
from valuation.engine.results import Side
from valuation.nav.presenting import title

#: A longer statement comes as a file.
MOST_LINES_TYPED = 180
SPARE_LINES = 4
FIGURES = {
    "value": _("Value, RUB"),
    "quantity": _("Quantity"),
    "price": _("Price"),
    "accrued": _("Accrued coupon"),
    "fx_rate": _("Exchange rate"),
}


def _figure(label: Any, *, money: bool, signed: bool = False, required: bool = False) -> NumberInput:
    places = 2 if money else 12
    limits = {"decimal_places": places, "max_digits": 18 + places, "min_value": None if signed else 0}
    return NumberInput(label=label, required=required, **limits)  # type: ignore[arg-type]


def _text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=10_000, widget=forms.Textarea, **options)


class StatementFileForm(ActionForm):
    file = TableField(STATEMENT, label=_("Depositary's statement"))


class TotalsForm(ActionForm):
    """Blank on purpose: the depositary calculates for itself."""

    preface_template = "reconciliation/totals_form.html"
    nav = _figure(_("NAV, RUB"), money=True, signed=True, required=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.totals = {total.name: total for total in totals_of(self.row)}
        for total in self.totals.values():
            self.fields.setdefault(total.name, _figure(total.label, money=bool(total.side), signed=True))

    def clean(self) -> dict[str, Any]:
        """The pension form shows a liability with a minus, and the statement without: either will do."""
        typed = {name: value for name, value in self.cleaned_data.items() if value is not None}
        owed = {name: abs(value) for name, value in typed.items() if self.totals[name].side is Side.LIABILITY}
        return {"totals": typed | owed}

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        return iter(())

    def grid(self) -> Iterator[tuple[forms.BoundField, str]]:
        """Each field, and its line on the form."""
        return ((self[name], self.totals[name].line) for name in self.fields)


class LinesForm(ActionForm):
    """A row for each of the manager's lines, and a few for what only the depositary has.

    It starts from the depositary's own last statement, never from the manager's figures.
    """

    preface_template = "reconciliation/lines_form.html"
    wide = True
    headings = tuple(FIGURES.values())

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.lines = self.row.result.lines
        earlier, unmatched = self._earlier()
        self.size = len(self.lines) + len(unmatched) + SPARE_LINES
        starts = [*(earlier.get(line.key) for line in self.lines), *unmatched, *[None] * SPARE_LINES]
        for position, start in enumerate(starts):
            fields: dict[str, forms.Field] = {
                name: _figure(label, money=name == "value") for name, label in FIGURES.items()
            }
            if position >= len(self.lines):
                sides = [(side.value, side.label) for side in Side]
                fields["code"] = forms.CharField(label=_("Code"), max_length=200, required=False)
                fields["side"] = forms.ChoiceField(label=_("Asset or liability"), choices=sides, required=False)
            for name, field in fields.items():
                field.initial = getattr(start, name, None)
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{name}_{position}"] = field

    def _earlier(self) -> tuple[dict[str, StatementRow], list[StatementRow]]:
        statement, matcher = latest_statement(self.row), Matcher(self.row.inputs, self.lines)
        matched, unmatched = {}, []
        for row in statement.rows if statement else ():
            key = ""
            with suppress(Refusal):
                key = matcher.key(row)
            if key in matcher.lines and key not in matched and matcher.lines[key].side is row.side:
                matched[key] = row
            else:
                unmatched.append(row)
        return matched, unmatched

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        return iter(())

    def grid(self) -> Iterator[dict[str, Any]]:
        for position in range(self.size):
            row: dict[str, Any] = {"figures": [self[f"{name}_{position}"] for name in FIGURES]}
            if position < len(self.lines):
                yield row | {"title": title(self.lines[position]), "line": self.lines[position]}
            else:
                yield row | {"code": self[f"code_{position}"], "side": self[f"side_{position}"]}

    def clean(self) -> dict[str, Any]:
        data, rows = dict(self.cleaned_data), []
        if self.errors:
            raise ValidationError(_("Correct the marked figures."))
        for position in range(self.size):
            figures = {name: data[f"{name}_{position}"] for name in FIGURES}
            line = self.lines[position] if position < len(self.lines) else None
            code, side = (line.key, line.side) if line else (data[f"code_{position}"], data[f"side_{position}"])
            if figures["value"] is not None and code and side:
                rows.append(StatementRow(code, Side(side), **figures))
            elif any(figure is not None for figure in figures.values()) or (code and not line):
                self.add_error(f"value_{position}", _("A line needs its code, side and value."))
        return {"rows": rows}


class CommentForm(ActionForm):
    text = _text(_("Text"), required=False)
    file = forms.FileField(label=_("Attachment"), required=False)


class RequestForm(ActionForm):
    text = _text(_("Which documents are needed"))


class SignatureFileForm(ActionForm):
    file = forms.FileField(label=_("Detached signature file"))


class PasswordForm(ActionForm):
    password = forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


class ActForm(ActionForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=[(kind.value, _(kind.source_label)) for kind in DocumentKind])
    harmful = forms.BooleanField(label=_("Holders were harmed, or the error has happened before"), required=False)
    causes = _text(_("Causes, or the parties' positions"))
    measures = _text(_("Measures taken"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = [kind for kind in Dispute(self.row).possible_acts() if kind is not DocumentKind.AGREEMENT]
        self.fields["kind"] = forms.ChoiceField(label=_("Kind"), choices=[(kind.value, kind.label) for kind in kinds])


class NoticeForm(ActionForm):
    sent_on = DayInput(label=_("Sent on"))
    reference = forms.CharField(label=_("Outgoing number"), max_length=200)
