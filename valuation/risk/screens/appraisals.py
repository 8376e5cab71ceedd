"""Appraisers, their reports, and analogues."""

from navsite.screens.registry import Menu, register
from navsite.screens.resources import Resource
from valuation.risk.models import Analogue, Appraisal, Appraiser, Sanction


@register
class Appraisers(Resource):
    model, menu, order = Appraiser, Menu.REFERENCE, 60
    search = ("code", "name")


@register
class Sanctions(Resource):
    model, order = Sanction, 61
    columns = ("date", "appraiser", "measure")
    shown_on = named_with = ("appraiser",)


@register
class Appraisals(Resource):
    model, menu, order = Appraisal, Menu.RISK, 60
    columns = ("subject", "fund", "valued_on", "received_on", "value", "appraiser")
    search = ("subject",)
    filters = ("fund",)
    shown_on = ("appraiser",)


@register
class Analogues(Resource):
    model, order = Analogue, 62
    columns = ("analogue", "security", "fund")
    shown_on = ("security",)
