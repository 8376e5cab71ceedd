"""Editions of the forms, a YAML file each: lines, tables, captions, and the rules that place a NAV's line."""

import datetime as dt
from functools import cache
from pathlib import Path

import msgspec
import yaml

from funds.ledger.contracts import AssetKind, ContractKind, Purpose
from funds.ledger.kinds import AccountKind, CounterpartyKind, LegalForm
from funds.ledger.securities import BondClass, SecurityKind
from valuation.engine.results import Section, Side
from valuation.reports.items import Traits


class Entry(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    pass


class When(Entry, frozen=True):
    """Holds if each trait that it names has one of the values given. `null` among them stands for a blank."""

    key: tuple[str, ...] | None = None
    recipient: tuple[str, ...] | None = None
    section: tuple[Section, ...] | None = None
    account: tuple[AccountKind, ...] | None = None
    contract: tuple[ContractKind, ...] | None = None
    purpose: tuple[Purpose, ...] | None = None
    asset: tuple[AssetKind | None, ...] | None = None
    security: tuple[SecurityKind, ...] | None = None
    bond_class: tuple[BondClass | None, ...] | None = None
    party: tuple[CounterpartyKind | None, ...] | None = None
    legal_form: tuple[LegalForm | None, ...] | None = None
    foreign: bool | None = None
    abroad: bool | None = None
    roubles: bool | None = None
    listed: bool | None = None
    revoked: bool | None = None
    mortgage_note: bool | None = None

    def holds(self, traits: Traits) -> bool:
        return all(
            found in wanted if isinstance(wanted, tuple) else found == wanted
            for name, found in traits._asdict().items()
            if (wanted := getattr(self, name)) is not None
        )


class Rule(Entry, frozen=True):
    line: str
    when: When = When()
    #: Printed under the form, with the lines placed so: the books did not say enough, or the form has no better line.
    assumed: str = ""


class Table(Entry, frozen=True):
    """A list of the NAV's lines. Each goes to the first table that takes it."""

    code: str
    title: str
    #: Names from `FIELDS`.
    columns: tuple[str, ...]
    #: The form's lines that it lists, with those under them.
    lines: tuple[str, ...]
    when: When = When()
    captions: dict[str, str] = {}
    order: tuple[str, ...] = ()
    #: The same holding in several portfolios makes one row.
    merged: bool = False


class Part(Entry, frozen=True):
    """A table of the form's own lines: their codes and captions."""

    code: str
    title: str
    side: Side
    lines: dict[str, str]
    heading: str = ""


class Layout(Entry, frozen=True):
    form: str
    edition: str
    #: The NAV dates for which this edition is known to hold.
    since: dt.date
    until: dt.date | None
    title: str
    notice: str
    notes: tuple[str, ...]
    signatories: tuple[str, ...]
    captions: dict[str, str]
    #: The first that holds places the line, and a side's last has no condition.
    rules: dict[Side, tuple[Rule, ...]]
    tables: tuple[Table, ...]
    parts: tuple[Part, ...] = ()
    #: The codes of the lines that hold the NAV's totals.
    totals: dict[str, str] = {}
    #: The wording of the explanatory note.
    note: dict[str, str] = {}

    def __post_init__(self) -> None:
        if any(self.rules[side][-1].when != When() for side in Side):
            raise ValueError("Each side's last rule must take whatever is left")

    def covers(self, date: dt.date) -> bool:
        return self.since <= date <= (self.until or dt.date.max)


def under(code: str, line: str) -> bool:
    """Whether `code` is that line, or a part of it."""
    return f"{code}.".startswith(f"{line}.")


@cache
def editions(form: str) -> list[Layout]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = Path(__file__).parent.glob(f"{form}-*.yaml")
    found = (msgspec.convert(yaml.load(file.read_text("utf-8"), loader), Layout) for file in files)
    return sorted(found, key=lambda layout: layout.since)


def layout_on(form: str, date: dt.date) -> Layout:
    """The latest edition that had begun by the date; before them all, the first."""
    known = editions(form)
    return next((layout for layout in reversed(known) if layout.since <= date), known[0])
