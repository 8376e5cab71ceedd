"""Describing a broker's layout from one of its reports: its sections, their headers, and its words."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from funds.statements.brokers import guessing
from funds.statements.brokers.blocks import Block, filled, key, stem
from funds.statements.brokers.instruments import currency_code
from funds.statements.brokers.layout import (
    REPEATABLE,
    ReportColumn,
    ReportLayout,
    Section,
    SectionKind,
    TradeSide,
    TradeStatus,
    best_for,
    columns_of,
    needed_columns,
)
from funds.statements.models import BrokerLayout
from funds.statements.natures import PaymentNature
from navsite.facts import services
from navsite.people.models import User
from navsite.tables.words import clean
from navsite.text import Labelled

C = ReportColumn
_MOST_SECTIONS, _MOST_WORDS, _SAMPLES, _SPARE_PHRASES = 30, 80, 3, 2
_NATURES = [one for one in PaymentNature if one not in (PaymentNature.DOUBTFUL_FEE, PaymentNature.REVERSAL)]


def _choices(members: Iterable[Labelled], blank: Any = "") -> list[tuple[str, Any]]:
    return [("", blank), *((member.value, member.label) for member in members)]


@dataclass
class Table:
    """One section on the screen. Tables with the same title and headers are one."""

    prefix: str
    blocks: list[Block]
    #: What the layout that is being changed takes it for.
    known: Section | None
    holds: SectionKind | None = None

    @property
    def block(self) -> Block:
        return self.blocks[0]

    def column_name(self, at: int) -> str:
        """It changes with the kind of section, which then starts from guesses of its own."""
        return f"{self.prefix}-{self.holds}-{at}"

    def cells(self, at: int | None) -> list[str]:
        rows = (cells for block in self.blocks for _, cells in block.rows)
        return [clean(cells[at])[:200] if at is not None and at < len(cells) else "" for cells in rows]


class LayoutForm(forms.Form):
    name = forms.CharField(label=_("Name of the layout"), max_length=200, help_text=_("Such as the broker's name."))
    totals = forms.CharField(
        label=_("Rows of totals begin with"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("One to a line. The usual words for a total are known already."),
    )

    def __init__(self, user: User, blocks: Sequence[Block], **answers: Any) -> None:
        super().__init__(**answers)
        self.user, self.blocks, self.layouts = user, blocks, BrokerLayout.in_use()
        self.base = best_for(blocks, self.layouts) or ReportLayout("", ())
        self.initial = {"name": self.base.name, "totals": "\n".join(self.base.totals), **self.initial}
        self.tables = self._tables()
        for table in self.tables:
            self._add_section(table)
        #: By field: which of the layout's vocabularies the word belongs to, and the word.
        self.words: dict[str, tuple[str, str]] = {}
        for vocabulary, word, members, guess in islice(dict.fromkeys(self._words()), _MOST_WORDS):
            name = f"{vocabulary}-{hashlib.sha256(key(word).encode()).hexdigest()[:12]}"
            self.words.setdefault(name, (vocabulary, word))
            options: dict[str, Any] = {"error_messages": {"required": _("Say what this word means.")}}
            self.fields[name] = forms.ChoiceField(
                choices=_choices(members), label=f"«{word}»", initial=guess, **options
            )
        for turn in range(_SPARE_PHRASES):
            label = _("Other words in a movement's description or comment")
            self.fields[f"phrase-{turn}"] = forms.CharField(label=label, required=False, max_length=200)
            self.fields[f"nature-{turn}"] = forms.ChoiceField(
                choices=_choices(_NATURES), label=_("What they mean"), required=False
            )

    def _tables(self) -> list[Table]:
        found: dict[Any, Table] = {}
        for block in self.blocks:
            known = self.base.section_of(block)
            if block.header and (block.rows or known or guessing.section_kind(block)):
                same = (block.title, tuple(map(tuple, map(filled, block.header))))
                found.setdefault(same, Table(f"section{len(found)}", [], known)).blocks.append(block)
        return list(found.values())[:_MOST_SECTIONS]

    def _add_section(self, table: Table) -> None:
        block, known, prefix = table.block, table.known, table.prefix
        self.fields[f"{prefix}-holds"] = forms.ChoiceField(
            choices=_choices(SectionKind, _("Not known: warn of it")),
            required=False,
            label=_("What the section holds"),
            initial=known.holds if known else guessing.section_kind(block),
        )
        table.holds = next((kind for kind in SectionKind if kind == self[f"{prefix}-holds"].value()), None)
        if table.holds is None:
            return
        read = columns_of(table.holds)
        texts = {"title": (_("Title of the section"), _("Without dates and numbers. If blank, any title will do."))}
        if C.CURRENCY in read:
            texts["currency"] = _("Currency, where no column gives it"), _("Such as RUB.")
        if C.COMMISSION in read:
            texts["commission_currency"] = _("Currency of the commission"), _("If blank, the trade's.")
        if read:
            texts["only"] = _("Read only the rows that have this cell"), _("If blank, all of them.")
        for name, (label, hint) in texts.items():
            initial = getattr(known, name) if known else block.title if name == "title" else ""
            options = {"label": label, "help_text": hint, "initial": initial}
            self.fields[f"{prefix}-{name}"] = forms.CharField(required=False, max_length=300, **options)  # type: ignore[arg-type]
        guessed: dict[Any, ReportColumn] = guessing.columns(block, table.holds)
        if known and known.holds is table.holds:
            lost = {known.columns[header] for header in known.missing(block)} | {C.IN_CURRENCY}
            guessed = {at: column for at, column in guessed.items() if column in lost}
            guessed |= {block.position(header): column for header, column in known.columns.items()}
        for at, header in block.labels.items() if read else ():
            self.fields[table.column_name(at)] = forms.ChoiceField(
                choices=_choices(read, _("Do not read")), required=False, label=header, initial=guessed.get(at)
            )

    def _chosen(self, table: Table) -> dict[int, ReportColumn]:
        names = {at: name for at in table.block.labels if (name := table.column_name(at)) in self.fields}
        values = {at: self[name].value() for at, name in names.items()}
        return {at: C(value) for at, value in values.items() if value in tuple(C)}

    def _words(self) -> Iterator[tuple[str, str, tuple[Any, ...], Any]]:
        """Each with its vocabulary, what it may mean, and what it is taken to."""
        base = self.base
        for table in self.tables:
            at = {column: position for position, column in self._chosen(table).items()}
            for word in filter(key, dict.fromkeys(table.cells(at.get(C.SIDE)))):
                yield "sides", word, tuple(TradeSide), _meaning(base.sides, word) or guessing.side(word)
            for word in filter(key, dict.fromkeys(table.cells(at.get(C.STATUS)))):
                yield "statuses", word, tuple(TradeStatus), _meaning(base.statuses, word)
            said = zip(table.cells(at.get(C.DESCRIPTION)), table.cells(at.get(C.COMMENT)), strict=True)
            for description, comment in dict.fromkeys(said):
                if description and key(phrase := base.phrase_in(f"{description}. {comment}") or stem(description)):
                    yield "movements", phrase, tuple(_NATURES), base.movements.get(phrase) or guessing.nature(phrase)

    def sections(self) -> Iterator[dict[str, Any]]:
        """For the page."""
        for table in self.tables:
            names = (f"{table.prefix}-{name}" for name in ("title", "currency", "commission_currency", "only"))
            columns = [
                (self[name], list(filter(None, dict.fromkeys(table.cells(at))))[:_SAMPLES])
                for at in table.block.labels
                if (name := table.column_name(at)) in self.fields
            ]
            yield {
                "id": table.prefix,
                "title": table.block.title,
                "place": table.block.place,
                "headers": " | ".join(table.block.labels.values()),
                "holds": self[f"{table.prefix}-holds"],
                "fields": [self[name] for name in names if name in self.fields],
                "columns": columns,
            }

    def word_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.words]

    def spare_fields(self) -> list[forms.BoundField]:
        return [self[f"{name}-{turn}"] for turn in range(_SPARE_PHRASES) for name in ("phrase", "nature")]

    def _section(self, table: Table) -> Section:
        assert table.holds
        said = {name: self.cleaned_data.get(f"{table.prefix}-{name}", "") for name in Section.__dataclass_fields__}
        columns = {table.block.labels[at]: column for at, column in self._chosen(table).items()}
        currency, of_commission = (currency_code(said[name]) for name in ("currency", "commission_currency"))
        section = Section(said["title"], table.holds, columns, currency, of_commission, said["only"])
        if not (columns or section.is_titled(table.block)):
            return replace(section, title=filled(table.block.header[0])[0])
        return section

    def _check(self, table: Table, section: Section) -> None:
        chosen = self._chosen(table)
        for at, column in chosen.items():
            if column not in REPEATABLE and [*chosen.values()].count(column) > 1:
                self.add_error(table.column_name(at), _("Another header is mapped to the same column."))
        for group in needed_columns(section.holds):
            if not {*group} & {*chosen.values()}:
                names = "», «".join(column.label for column in group)
                self.add_error(f"{table.prefix}-holds", _("Map a header to one of: «{names}».").format(names=names))
        if C.CLEAN_AMOUNT in chosen.values() and (C.AMOUNT in chosen.values() or C.ACCRUED not in chosen.values()):
            cause = _("Map either the amount with accrued coupon, or the amount without it and the coupon itself.")
            self.add_error(f"{table.prefix}-holds", cause)
        if section.title and not section.is_titled(table.block):
            self.add_error(f"{table.prefix}-title", _("The section in this report has another title."))

    def clean(self) -> None:
        sections = []
        for table in (table for table in self.tables if table.holds):
            sections.append(self._section(table))
            self._check(table, sections[-1])
        for turn in range(_SPARE_PHRASES):
            if self.cleaned_data.get(f"phrase-{turn}") and not self.cleaned_data.get(f"nature-{turn}"):
                self.add_error(f"nature-{turn}", _("Say what this word means."))
        name = self.cleaned_data.get("name")
        if name != self.base.name and any(layout.name == name for layout in self.layouts):
            self.add_error("name", _("Another layout has this name."))
        if not self.errors:
            self.layout = self._layout(sections)
            if not any(self.layout.fit(self.blocks)):
                self.add_error(None, _("Say what at least one section holds, and map its columns."))

    def _layout(self, described: list[Section]) -> ReportLayout:
        """The sections and words that this report lacks are kept from the layout that is being changed."""
        data, base = self.cleaned_data, self.base
        turns = [base.sections.index(table.known) if table.known else -1 for table in self.tables if table.holds]
        seen = [table.known for table in self.tables]
        kept = [(turn, section) for turn, section in enumerate(base.sections) if section not in seen]
        ordered = sorted([*zip(turns, described, strict=True), *kept], key=lambda pair: pair[0])
        words: dict[str, Any] = {name: dict(getattr(base, name)) for name in ("sides", "statuses", "movements")}
        for name, (vocabulary, word) in self.words.items():
            words[vocabulary] = {old: value for old, value in words[vocabulary].items() if key(old) != key(word)}
            words[vocabulary][word] = data[name]
        spare = ((data[f"phrase-{turn}"], data[f"nature-{turn}"]) for turn in range(_SPARE_PHRASES))
        words["movements"] |= {phrase: nature for phrase, nature in spare if phrase}
        totals = tuple(filter(key, map(clean, data["totals"].splitlines())))
        return ReportLayout(data["name"], tuple(section for _turn, section in ordered), **words, totals=totals)

    def save(self) -> BrokerLayout:
        saved = BrokerLayout.objects.filter(name=self.layout.name).first() or BrokerLayout(name=self.layout.name)
        saved.document = self.layout.as_document()
        return services.save(self.user, saved, str(_("Columns mapped again")) if saved.pk else "")


def _meaning(words: dict[str, Any], word: str) -> Any:
    return next((meaning for known, meaning in words.items() if key(known) == key(word)), None)
