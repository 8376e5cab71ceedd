"""Credit events and collateral."""

from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource
from valuation.risk.models import Collateral, CreditEvent


@register
class CreditEvents(Resource):
    model, menu, order = CreditEvent, Menu.RISK, 50
    columns = ("date", "counterparty", "kind", "ended_on")
    filters = ("kind",)
    shown_on = ("counterparty",)


@register
class Collaterals(Resource):
    model, menu, order = Collateral, Menu.RISK, 52
    columns = ("kind", "fund", "contract", "value", "discount", "provider")
    filters = ("fund",)
    shown_on = ("contract",)
