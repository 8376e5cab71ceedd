"""Securities, their schedules and dividends."""

from funds.models import BondEvent, Dividend, Security
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


@register
class Securities(Resource):
    model, menu, order = Security, Menu.REFERENCE, 20
    columns = ("name", "code", "kind", "issuer", "isin", "currency")
    search = ("code", "name", "isin", "ticker")
    filters = ("kind",)
    shown_on = ("issuer",)
    searched_globally = True


@register
class BondEvents(Resource):
    model, menu, order = BondEvent, Menu.REFERENCE, 22
    columns = ("date", "security", "kind", "amount", "rate")
    filters = ("kind", "date")
    shown_on = ("security",)


@register
class Dividends(Resource):
    model, menu, order = Dividend, Menu.REFERENCE, 24
    columns = ("record_date", "security", "amount", "currency", "declared_on", "tax")
    filters = ("record_date",)
    shown_on = ("security",)
