"""The tables that bring a fund in, narrowed to the columns that it needs and begun with the rows that it lacks."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from funds.ledger.kinds import Recipient
from funds.ledger.operations import OperationKind
from funds.rules.fees import FeeFormula
from navsite.imports import blanks
from navsite.imports.catalogue import all_layouts
from navsite.screens.files import File
from navsite.tables.layout import Layout
from valuation.onboarding.moving_in.books import FirstBooks

Rows = list[dict[str, Any]]

_OPENING_COLUMNS = ("fund", "id", "date", "kind", "account", "security", "contract", "quantity", "amount")
_OPENING_KINDS = (
    OperationKind.OPENING_CASH,
    OperationKind.OPENING_HOLDING,
    OperationKind.OPENING_CONTRACT,
    OperationKind.OFFSET,
    OperationKind.OPENING_UNITS,
    OperationKind.OPENING_EXPENSES,
)


def _operations(books: FirstBooks) -> Rows:
    rows: Rows = [{"kind": OperationKind.OPENING_CASH, "account": row.code} for row in books.idle_accounts]
    rows += [{"kind": OperationKind.OPENING_CONTRACT, "contract": row.code} for row in books.unfunded_contracts]
    if books.has_units and not books.balances.units:
        rows.append({"kind": OperationKind.OPENING_UNITS})
    return [row | {"date": books.opening_date} for row in rows]


def _usual_recipients(books: FirstBooks) -> list[Recipient]:
    """Until the fund has terms of its own."""
    accrues = books.rules.fees.formula is not FeeFormula.NONE
    return [Recipient.MANAGER, Recipient.OTHERS] if accrues and not books.fees_since else []


def _fee_rates(books: FirstBooks) -> Rows:
    since = max(books.fund.formed_on, books.fees_date.replace(month=1, day=1))
    return [{"recipient": recipient, "date": since} for recipient in _usual_recipients(books)]


def _opening_fees(books: FirstBooks) -> Rows:
    return [{"recipient": who, "date": books.fees_date} for who in books.unopened_fees or _usual_recipients(books)]


#: In the order in which they are filled in.
_TABLES: dict[str, Callable[[FirstBooks], Rows] | None] = {
    "counterparties": None,
    "accounts": None,
    "securities": None,
    "bond_events": None,
    "contracts": None,
    "contract_flows": None,
    "operations": _operations,
    "fee_rates": _fee_rates,
    "earlier_navs": lambda books: [{"date": day} for day in books.absent_nav_dates],
    "opening_fees": _opening_fees,
    "quotes": None,
    "prices": None,
}
_OF_THE_PAST = ("earlier_navs", "opening_fees")


def _narrowed(layout: Layout) -> Layout:
    if layout.name != "operations":
        return layout
    kind = layout.by_name["kind"]
    columns = layout.by_name | {"kind": replace(kind, choices={name: kind.choices[name] for name in _OPENING_KINDS})}
    return replace(layout, columns=tuple(columns[name] for name in _OPENING_COLUMNS))


def workbook(books: FirstBooks, wanted: Collection[str] = ()) -> File:
    """The wanted tables; or with none known, all."""
    names = [name for name in _TABLES if name in wanted]
    names = names or [name for name in _TABLES if books.has_past or name not in _OF_THE_PAST]
    layouts, sheets = all_layouts(), []
    for name in names:
        lacking = _TABLES[name]
        rows = [row | {"fund": books.fund.code} for row in lacking(books)] if lacking else []
        sheets.append((_narrowed(layouts[name]), rows))
    subject = ", ".join(layouts[name].title for name in _TABLES if name in wanted) or _("Moving in")
    return blanks.workbook(f"{books.fund.code} {subject}", sheets)
