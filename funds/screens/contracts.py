"""Contracts and their schedules."""

from funds.models import Contract, ContractFlow
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


@register
class Contracts(Resource):
    model, menu, order = Contract, Menu.BOOKS, 32
    columns = ("code", "fund", "kind", "counterparty", "amount", "currency", "start", "end", "rate")
    search = ("code", "counterparty__name")
    filters = ("kind",)
    shown_on = ("fund", "counterparty")
    searched_globally = True


@register
class ContractFlows(Resource):
    model = ContractFlow
    columns = ("date", "contract", "principal", "interest")
    totals = ("principal", "interest")
    shown_on = ("contract",)
