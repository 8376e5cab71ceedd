"""Quotes, prices, indices and curves."""

from typing import Any

from navsite.screens.registry import register
from valuation.market import models
from valuation.market.screens.base import MarketData


@register
class Quotes(MarketData):
    model, order = models.Quote, 10
    columns = ("date", "security", "venue", "trades", "value", "low", "high", "close", "waprice", "bid", "offer")
    filters = ("venue", "date")
    shown_on = ("security",)


@register
class Prices(MarketData):
    model, order = models.Price, 12
    filters = ("source", "date")
    shown_on = ("security",)


@register
class IndexedFaces(MarketData):
    model, order = models.IndexedFace, 14
    filters = ("date",)
    shown_on = ("security",)

    def is_tab_of(self, parent: Any) -> bool:
        return parent.indexed


@register
class Indices(MarketData):
    model, order = models.IndexValue, 20
    filters = ("code", "date")


@register
class GCurves(MarketData):
    model, order = models.GCurve, 22
    columns = ("date", "b1", "b2", "b3", "t1")
    filters = ("date",)


@register
class CurvePoints(MarketData):
    model, order = models.CurvePoint, 24
    filters = ("currency", "date")


@register
class VenueClosures(MarketData):
    model, order = models.VenueClosure, 70
    filters = ("venue", "date")


@register
class VenueDays(MarketData):
    model, menu = models.VenueDay, None
    filters = ("venue", "date")
