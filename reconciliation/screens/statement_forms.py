"""The three ways in which the depositary hands in its figures."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from navsite.facts.fields import NumberInput
from navsite.imports.forms import TableField
from navsite.screens.forms import ActionForm
from navsite.text import Refusal
from reconciliation.comparing import Matcher, StatementRow
from reconciliation.importing import FIGURES, LABELS, STATEMENT, TITLE
from reconciliation.statements import latest_statement
from reconciliation.totals import totals_of
from valuation.engine.results import Side
from valuation.nav.presenting import title

SPARE_LINES = 4
#: As many as one request can carry, with room for its other fields.
MOST_LINES = (settings.DATA_UPLOAD_MAX_NUMBER_FIELDS - 10) // (len(FIGURES) + 2)


def _figure(label: Any, *, money: bool, signed: bool = False, required: bool = False) -> NumberInput:
    places = 2 if money else 12
    limits = {"decimal_places": places, "max_digits": 18 + places, "min_value": None if signed else 0}
    return NumberInput(label=label, required=required, **limits)  # type: ignore[arg-type]


class StatementFileForm(ActionForm):
    preface_template = "reconciliation/file_form.html"
    file = TableField(STATEMENT, label=TITLE)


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

    def own(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if not self.totals[name].line]

    def by_line(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if self.totals[name].line]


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
        starts = dict(enumerate([*(earlier.get(line.key) for line in self.lines), *unmatched]))
        # The rows that were sent stay, though a colleague has since handed in a shorter statement.
        sent = next(position for position in count(len(self.lines)) if f"code_{position}" not in self.data)
        self.size = max(len(starts) + SPARE_LINES, sent)
        if self.size > MOST_LINES:
            raise Refusal("A form holds at most {lines:n} lines. Upload the statement as a file.", lines=MOST_LINES)
        for position in range(self.size):
            fields: dict[str, forms.Field] = {
                name: _figure(label, money=name == "value") for name, label in FIGURES.items()
            }
            if position >= len(self.lines):
                sides = [(side.value, side.label) for side in Side]
                fields["code"] = forms.CharField(label=LABELS["code"], max_length=200, required=False)
                fields["code"].widget.attrs["placeholder"] = _("A line that only you have")
                fields["side"] = forms.ChoiceField(label=LABELS["side"], choices=sides, required=False)
            for name, field in fields.items():
                field.initial = getattr(starts.get(position), name, None)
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
