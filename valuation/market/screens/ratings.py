"""Ratings and default rates."""

from navsite.screens.registry import register
from valuation.market import models
from valuation.market.screens.base import MarketData


@register
class Ratings(MarketData):
    model, order = models.Rating, 40
    search = ("subject",)
    filters = ("agency", "date")


@register
class DefaultRates(MarketData):
    model, order = models.DefaultRate, 42
    filters = ("agency", "date")
