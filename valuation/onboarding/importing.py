"""Opening balances as a table of their own: operations that need no number and no date."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from django.utils.translation import gettext_lazy as _

from funds.ledger.operations import OperationKind
from funds.models import Fund, Operation
from navsite.imports.catalogue import Importer, importer, spellings
from navsite.imports.load import Entry
from navsite.reasons import Missing
from navsite.tables.layout import Column
from navsite.text import Refusal
from valuation.onboarding.moving_in.books import FirstBooks

_K = OperationKind
#: Each kind's mark in an operation's number, by which a row that is loaded again is known; and its short name.
_KINDS = {
    _K.OPENING_CASH: ("ДС", _("Cash")),
    _K.OPENING_HOLDING: ("ЦБ", _("Securities")),
    _K.OPENING_UNITS: ("ПАИ", _("Units outstanding")),
    _K.OPENING_TO_ISSUE: ("ВЫДАЧА", _("Money for units not yet issued")),
    _K.OPENING_TO_PAY: ("ПОГАШЕНИЕ", _("Compensation to pay for units")),
    _K.OPENING_SECURITY_DEPOSIT: ("ОП", _("A tenant's security deposit")),
    _K.OPENING_EXPENSES: ("РАСХОДЫ", _("Expenses since the year began")),
}
_COLUMNS = ("fund", "kind", "account", "security", "contract", "quantity", "amount", "acquired_on", "date")


@importer(Operation)
class OpeningBalances(Importer):
    table, title = "opening_balances", _("Opening balances")

    def columns(self) -> list[Column]:
        own = {column.name: column for column in super().columns()}
        labels = {kind.value: spellings(label) + own["kind"].choices[kind] for kind, (_mark, label) in _KINDS.items()}
        own["kind"] = replace(own["kind"], choices=labels)
        own["date"] = replace(
            own["date"], required=False, hint=str(_("If blank, the working day before the first NAV."))
        )
        return [own[name] for name in _COLUMNS]

    def tell_apart(self, entries: Sequence[Entry]) -> None:
        funds = {entry.row.fund_id: entry.row.fund for entry in entries}
        days = {pk: _opening_date(fund) for pk, fund in funds.items()}
        undone = Operation.objects.filter(fund__in=funds, reversals__isnull=False)
        reversed_ = {(row.fund_id, row.reference): _figures(row) for row in undone}
        taken: set[tuple[int, str]] = set()
        for row in (entry.row for entry in entries):
            row.date = row.date or days[row.fund_id]
            # A second lot takes the next number, and so does the correction of a row that was reversed.
            numbers = ((row.fund_id, _number(row, turn)) for turn in count(1))
            key = next(key for key in numbers if key not in taken and reversed_.get(key) in (None, _figures(row)))
            taken.add(key)
            row.reference = key[1]


def _opening_date(fund: Fund) -> dt.date:
    try:
        return FirstBooks(fund).opening_date
    except Missing as missing:
        raise Refusal("Give the date of the balances. {cause}", cause=missing) from None


def _figures(row: Operation) -> tuple[object, ...]:
    return row.date, row.quantity, row.amount


def _number(row: Operation, turn: int) -> str:
    subject = row.account or row.security or row.contract
    bought = row.acquired_on and f"{row.acquired_on:%y%m%d}"
    return "-".join(filter(None, ["ВО", _KINDS[row.kind][0], subject and subject.code, bought, str(turn) * (turn > 1)]))
