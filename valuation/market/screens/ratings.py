"""Ratings and default rates."""

from operator import attrgetter

from django.utils.translation import gettext_lazy as _

from navsite.screens.columns import Column
from navsite.screens.registry import register
from valuation.market import models
from valuation.market.screens.base import MarketData


@register
class Ratings(MarketData):
    model, order = models.Rating, 40
    columns = ("subject", "agency", "date", Column("rating", _("Rating"), attrgetter("worded")), "outlook")
    search = ("subject",)
    filters = ("agency", "date")


@register
class DefaultRates(MarketData):
    model, order = models.DefaultRate, 42
    filters = ("agency", "date")
