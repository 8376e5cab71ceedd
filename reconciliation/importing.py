"""The depositary's statement as a table: read from a file, and written to one."""

from collections.abc import Iterable, Mapping
from operator import methodcaller
from typing import Any

from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict

from navsite.imports.catalogue import spellings, unstored
from navsite.imports.forms import ReadTable
from navsite.people.roles import DEPOSITARY
from navsite.screens import columns
from navsite.screens.files import File, spreadsheet
from navsite.tables.layout import Column, Kind, Layout
from navsite.text import Refusal
from reconciliation.comparing import StatementRow
from valuation.engine.results import Side
from valuation.nav.models import Nav
from valuation.nav.presenting import title

TITLE = _("Depositary's statement")
FIGURES = {
    "value": _("Value, RUB"),
    "quantity": _("Quantity"),
    "price": _("Price"),
    "accrued": _("Accrued coupon"),
    "fx_rate": _("Exchange rate"),
}
_OPTIONAL = [name for name in FIGURES if name != "value"]
#: The name is for whoever fills the table in. Rows are matched by their codes.
LABELS = {"code": _("Code"), "name": _("Name"), "side": _("Asset or liability"), **FIGURES}


def _layout() -> Layout:
    sides = {side.value: spellings(_(side.source_label)) for side in Side}
    titles = {name: spellings(label) for name, label in LABELS.items()}
    found = (
        Column("code", Kind.DIGITS, True, titles["code"]),
        Column("name", Kind.TEXT, False, titles["name"]),
        Column("side", Kind.CHOICE, True, titles["side"], choices=sides),
        Column("value", Kind.DECIMAL, True, titles["value"], signed=False, whole=18, places=2),
        *(Column(name, Kind.DECIMAL, False, titles[name], signed=False, whole=18) for name in _OPTIONAL),
    )
    return Layout("depositary_statement", found, spellings(TITLE))


STATEMENT = unstored(_layout, DEPOSITARY)


def statement_rows(table: ReadTable) -> list[StatementRow]:
    if not table.rows:
        raise Refusal("The statement has no lines.")
    return [
        StatementRow(row["code"], Side(row["side"]), row["value"], **{name: row.get(name) for name in _OPTIONAL})
        for _place, row in table.rows
    ]


def statement_workbook(nav: Nav, rows: Iterable[StatementRow]) -> File:
    names = {line.key: title(line) for line in nav.result.lines}
    return _workbook(nav, (asdict(row) | {"name": names.get(row.code)} for row in rows))


def blank_workbook(nav: Nav) -> File:
    """The NAV's lines with none of its figures, for the depositary to fill in."""
    return _workbook(nav, ({"code": line.key, "name": title(line), "side": line.side} for line in nav.result.lines))


def _workbook(nav: Nav, rows: Iterable[Mapping[str, Any]]) -> File:
    shown = [
        columns.Column(name, label, methodcaller("get", name), "money" if name == "value" else "")
        for name, label in LABELS.items()
    ]
    return spreadsheet(f"{TITLE} {nav.fund.code} {nav.date}", shown, rows)
