"""The company's own particulars."""

from django.utils.translation import gettext_lazy as _

from funds.models import Company
from navsite.people.roles import COMPANY
from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource


@register
class OwnCompany(Resource):
    model, name, menu, order, readers = Company, "company", Menu.SETTINGS, 5, COMPANY
    empty_hint = _("An administrator enters the company's name and licence here. Acts and forms print them.")
