"""The depositary's statement as a table."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from navsite.imports.catalogue import spellings, unstored
from navsite.imports.forms import ReadTable
from navsite.people.roles import DEPOSITARY
from navsite.tables.layout import Column, Kind, Layout
from navsite.text import Refusal
from reconciliation.comparing import StatementRow
from valuation.engine.results import Side


def _layout() -> Layout:
    def figure(name: str, label: Any, **options: Any) -> Column:
        return Column(name, Kind.DECIMAL, titles=spellings(label), signed=False, whole=18, **options)

    sides = {side.value: spellings(_(side.source_label)) for side in Side}
    columns = (
        Column("code", Kind.DIGITS, True, spellings(_("Code"))),
        Column("side", Kind.CHOICE, True, spellings(_("Asset or liability")), choices=sides),
        figure("value", _("Value, RUB"), required=True, places=2),
        figure("quantity", _("Quantity")),
        figure("price", _("Price")),
        figure("accrued", _("Accrued coupon")),
        figure("fx_rate", _("Exchange rate")),
    )
    return Layout("depositary_statement", columns, spellings(_("Depositary's statement")))


STATEMENT = unstored(_layout, DEPOSITARY)


def statement_rows(table: ReadTable) -> list[StatementRow]:
    if not table.rows:
        raise Refusal("The statement has no lines.")
    return [StatementRow(**values | {"side": Side(values["side"])}) for _place, values in table.rows]
