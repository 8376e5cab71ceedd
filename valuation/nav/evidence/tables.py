"""Evidence in words, for a line's page."""

from typing import Any, NamedTuple

from django.db.models import Field
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from navsite.facts.base import Fact, Observed
from navsite.facts.records import lookups
from navsite.screens.columns import Cell, as_text
from navsite.screens.history import FieldChange, differences
from navsite.screens.registry import resource_for
from valuation.nav.evidence.facts import Change, Used, Version

#: A longer table starts folded, as do the directories.
ROWS_IN_SIGHT = 5
CHANGES_SHOWN = 100


class Table(NamedTuple):
    title: str
    total: int
    headings: list[Cell]
    rows: list[tuple[list[Cell], Version | None, str]]
    folded: bool


class Entry(NamedTuple):
    version: Version
    kind: str
    name: str
    url: str
    verb: str
    changes: list[FieldChange]
    #: Its fields are all new, and are listed in one run.
    added: bool


def _address(model: type[Fact], version: Version | None, gone: set[tuple[Any, int]]) -> str:
    resource = resource_for(model)
    if not version or not resource or (model, version.pk) in gone:
        return ""
    return reverse(f"{resource.name}:detail", args=[version.pk])


def deleted(changes: list[Change]) -> set[tuple[Any, int]]:
    """The records that have no page any more."""
    return {(one.model, one.new.pk) for one in changes if one.new.removed and hasattr(one.model, "history")}


def _cell(field: "Field[Any, Any]", value: Any, version: Version | None) -> Cell:
    style = getattr(field, "style", "")
    target = getattr(version.row, field.name) if version and field.is_relation else None
    return Cell(as_text(target if target and target.code == value else value, style), numeric=bool(style))


def table_of(used: Used, gone: set[tuple[Any, int]]) -> Table:
    """With only the columns that hold something."""
    meta = used.model._meta
    fields: dict[str, Any] = {
        name: meta.get_field(path.partition("__")[0])
        for name, path in lookups(used.model, type(used.rows[0][0])).items()
        if any((value := getattr(row, name)) not in (None, "") and value is not False for row, _version in used.rows)
    }
    labels = {name: "№" if field.primary_key else capfirst(field.verbose_name) for name, field in fields.items()}
    return Table(
        str(meta.verbose_name_plural),
        used.total,
        [Cell(str(labels[name]), numeric=bool(getattr(field, "style", ""))) for name, field in fields.items()],
        [
            (
                [_cell(field, getattr(row, name), version) for name, field in fields.items()],
                version,
                _address(used.model, version, gone),
            )
            for row, version in used.rows
        ],
        folded=used.total > ROWS_IN_SIGHT or ("code" in used.model.key and not issubclass(used.model, Observed)),
    )


def _verb(change: Change) -> str:
    if not change.new.removed:
        return _("Record changed") if change.old else _("Record added")
    return _("Record removed") if change.old else _("Operation reversed")


def entries_of(changes: list[Change], gone: set[tuple[Any, int]]) -> dict[str, Any]:
    """For `nav/evidence_changes.html`; empty if there are none."""
    shown = [_entry(change, gone) for change in changes[:CHANGES_SHOWN]]
    return {"entries": shown, "count": len(changes)} if changes else {}


def _entry(change: Change, gone: set[tuple[Any, int]]) -> Entry:
    model, old, new = change
    row = new.row if isinstance(new.row, Fact) else new.row.instance
    changes = [] if new.removed else differences(model, old and old.row, new.row)
    added = old is None and not new.removed
    changes = [one for one in changes if one.label != _("Fund")] if added else changes
    # A deleted record may name others that are deleted too.
    name = "" if (model, new.pk) in gone else str(row)
    owner = name and (getattr(row, "security", None) or getattr(row, "contract", None))
    if owner and str(owner) not in name:
        name = f"{name}: {owner}"
    elif not name:
        changes = changes or [FieldChange(one.label, one.new, "") for one in differences(model, None, new.row)]
    return Entry(new, str(model._meta.verbose_name), name, _address(model, new, gone), _verb(change), changes, added)
