"""Fee terms."""

from funds.models import FeeRate
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


@register
class FeeRates(Resource):
    model, menu, order = FeeRate, Menu.BOOKS, 50
    columns = ("date", "fund", "recipient", "rate", "annual_cap")
    shown_on = ("fund",)
