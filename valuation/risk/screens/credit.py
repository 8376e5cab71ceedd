"""Credit events, financial statements and collateral."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from funds.ledger.kinds import CounterpartyKind
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource
from valuation.risk.models import Collateral, CreditEvent, FinancialStatement

BY_COUNTERPARTY = ("counterparty__code", "counterparty__name", "counterparty__inn")


@register
class CreditEvents(Resource):
    model, menu, order = CreditEvent, Menu.RISK, 50
    columns = ("date", "counterparty", "kind", "ended_on")
    search = BY_COUNTERPARTY
    filters = ("kind",)
    shown_on = ("counterparty",)


@register
class FinancialStatements(Resource):
    model, menu, order = FinancialStatement, Menu.RISK, 51
    columns = ("period_end", "counterparty", "months", "published_on", "net_assets", "revenue", "prior_revenue")
    search = BY_COUNTERPARTY
    filters = ("period_end",)
    shown_on = ("counterparty",)
    empty_hint = _("Enter debtors' net assets and revenue: negative net assets and a fall in revenue then count.")

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind is not CounterpartyKind.INDIVIDUAL


@register
class Collaterals(Resource):
    model, menu, order = Collateral, Menu.RISK, 52
    columns = ("kind", "fund", "contract", "name", "value", "discount", "provider", "ends_on")
    search = ("contract__code", "name")
    filters = ("fund", "kind")
    shown_on = ("contract",)
