"""Saying which of our columns each header of an unknown layout is, and saving that for next time."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from navsite.facts import services
from navsite.imports.models import SavedLayout
from navsite.people.models import User
from navsite.tables.grid import Row, Sheet
from navsite.tables.headers import Header, header_key, known_by, position_key
from navsite.tables.labels import letters
from navsite.tables.layout import Column, Kind, Layout, fold
from navsite.tables.reading import is_total_label
from navsite.tables.words import clean

_SCANNED_ROWS, _MOST_WORDS, _SAMPLES = 20_000, 60, 3


def _choices(column: Column) -> list[tuple[str, str]]:
    return [("", ""), *((value, column.shown(value)) for value in column.choices)]


def saved_for(user: User, headers: list[str]) -> SavedLayout | None:
    return saved_by_headers(user).get(known_by(map(header_key, headers)))


def saved_by_headers(user: User) -> dict[frozenset[str], SavedLayout]:
    return {known_by(saved.columns): saved for saved in SavedLayout.objects.for_user(user).order_by("pk")}


def unnamed(position: int) -> str:
    return _("Column {letter}, with no header").format(letter=letters(position))


def _guesses(header: Header) -> dict[int, str]:
    """By position: the column that a header names, or else the free one with the longest title among its words."""
    found, known = {at: name for name, at in header.positions.items()}, header.layout.by_header
    for at, words in enumerate(cell.split()[:10] for cell in header.cells):
        runs = (fold("".join(words[first:last])) for first, last in combinations(range(len(words) + 1), 2))
        if at not in found and (
            free := [run for run in runs if run in known and known[run].name not in found.values()]
        ):
            found[at] = known[max(free, key=len)].name
    return found


class MappingForm(forms.Form):
    """A select for each header, a value for each column that none fills, and a select for each unknown word."""

    name = forms.CharField(label=_("Name of the layout"), max_length=200, help_text=_("Such as the broker's name."))

    def __init__(self, user: User, sheet: Sheet, header: Row, layout: Layout, **answers: Any) -> None:
        super().__init__(**answers)
        self.user, self.layout = user, layout
        below = (cells for number, cells in islice(sheet.rows(), _SCANNED_ROWS) if number > header[0])
        self.body = [cells for cells in below if not is_total_label(next(filter(None, cells), ""))]
        self._written = {at: clean(cell) for at, cell in enumerate(header[1]) if clean(cell)}
        filled = {at for cells in self.body for at, cell in enumerate(cells) if cell.strip("\x1a").strip()}
        #: Every column that has a header or holds anything.
        self.headers = {at: self._written.get(at) or unnamed(at) for at in sorted({*self._written, *filled})}
        named = {at: header_key(cell) for at, cell in self._written.items()}
        own = {at: key for at, key in named.items() if [*named.values()].count(key) == 1}
        self._keys = {at: own.get(at) or position_key(at) for at in self.headers}
        self.saved = saved_for(user, header[1]) or SavedLayout(depositary_id=user.depositary_id, columns={})
        self.initial.setdefault("name", self.saved.name or sheet.names[0])
        guessed = _guesses(Header(layout, *header))
        known = self.saved if self.saved.target == layout.name else SavedLayout(columns={})
        ours = [("", _("Do not read")), *((c.name, c.title + " *" * c.required) for c in layout.columns)]
        for at, cell in self.headers.items():
            initial = known.columns.get(self._keys[at], guessed.get(at))
            self.fields[f"column-{at}"] = forms.ChoiceField(choices=ours, required=False, label=cell, initial=initial)
        #: The columns that one value can fill: not a record's own code or number, nor what the upload gives.
        self.fixable = [column for column in layout.columns if column.name not in ("code", "id") and not column.default]
        if "code" in layout.by_name:
            self.fields["code_from"] = forms.ChoiceField(
                choices=[("", ""), *((self._keys[at], cell) for at, cell in self.headers.items())],
                required=False,
                label=_("Take the code from the column"),
                initial=known.code_from,
                help_text=_("Other files will refer to the record by it: an ISIN, an INN or a number will do."),
            )
        for column in self.fixable:
            options = {"required": False, "label": column.title, "initial": known.fixed.get(column.name)}
            self.fields[f"fixed-{column.name}"] = (
                forms.ChoiceField(choices=_choices(column), **options)
                if column.kind is Kind.CHOICE
                else forms.CharField(max_length=200, **options)
            )
        self.words = dict(islice(self._unknown_words(), _MOST_WORDS))
        for name, (column, word) in self.words.items():
            self.fields[name] = forms.ChoiceField(
                choices=_choices(column),
                label=f"{column.title}: «{word}»",
                initial=known.words.get(column.name, {}).get(fold(word)),
                error_messages={"required": _("Say what this word means.")},
            )

    def _cells(self, at: int) -> list[str]:
        return list(filter(None, dict.fromkeys(clean(cells[at])[:100] for cells in self.body if at < len(cells))))

    def _unknown_words(self) -> Iterator[tuple[str, tuple[Column, str]]]:
        for at, heading in self.headers.items():
            column = self.layout.by_name.get(self[f"column-{at}"].value() or "")
            if column and column.kind is Kind.CHOICE:
                for key, word in {fold(cell): cell for cell in self._cells(at) if cell != heading}.items():
                    if key and key not in column.spellings:
                        yield f"word-{column.name}-{key.encode().hex()}", (column, word)

    def header_rows(self) -> list[tuple[forms.BoundField, list[str]]]:
        return [(self[f"column-{at}"], self._cells(at)[:_SAMPLES]) for at in self.headers]

    def _unmapped(self) -> list[tuple[Column, forms.BoundField]]:
        """The columns that no header fills, each with the field that can."""
        mapped = {self[f"column-{at}"].value() for at in self.headers}
        names = {"code": "code_from"} | {column.name: f"fixed-{column.name}" for column in self.fixable}
        columns = (column for column in self.layout.columns if column.name in names and column.name not in mapped)
        return [(column, self[names[column.name]]) for column in columns]

    def needed_fields(self) -> list[forms.BoundField]:
        return [field for column, field in self._unmapped() if column.required or field.value()]

    def spare_fields(self) -> list[forms.BoundField]:
        return [field for column, field in self._unmapped() if not (column.required or field.value())]

    def word_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.words]

    def clean(self) -> None:
        chosen = [self.cleaned_data.get(f"column-{at}") for at in self.headers]
        for at, name in zip(self.headers, chosen, strict=True):
            if name and chosen.count(name) > 1:
                self.add_error(f"column-{at}", _("Another header is mapped to the same column."))
        fillers = {column.name: field for column, field in self._unmapped()}
        for column in (column for column in self.layout.columns if column.required and column.name not in chosen):
            if column.name not in fillers:
                self.add_error(None, _("Map a header to the column “{column}”.").format(column=column.title))
            elif not self.cleaned_data.get(fillers[column.name].name):
                self.add_error(fillers[column.name].name, _("Map a header to this column, or give its value here."))

    @transaction.atomic
    def save(self) -> SavedLayout:
        saved, data = self.saved, self.cleaned_data
        words = saved.words if saved.target == self.layout.name else {}
        for name, (column, word) in self.words.items():
            words.setdefault(column.name, {})[fold(word)] = data[name]
        saved.name, saved.target, saved.words = data["name"], self.layout.name, words
        saved.headers = [cell for at, cell in self._written.items() if self._keys[at] != position_key(at)]
        saved.columns = dict.fromkeys(map(header_key, self._written.values()), "")
        saved.columns |= {key: data[f"column-{at}"] for at, key in self._keys.items()}
        saved.fixed = {column.name: data[field.name] for column, field in self._unmapped() if data[field.name]}
        saved.code_from = saved.fixed.pop("code", "")
        return services.save(self.user, saved, str(_("Columns mapped again")) if saved.pk else "")
