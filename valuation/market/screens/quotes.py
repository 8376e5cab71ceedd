"""Quotes, other sources' prices, and venues' days."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from funds.ledger.securities import SecurityKind
from navsite.screens.registry import register
from navsite.screens.resources import Resource
from valuation.market import models
from valuation.market.screens.base import MarketData

_CHOOSE_SECURITY = _("Choose a security to see its chart.")


@register
class Quotes(MarketData):
    model, order = models.Quote, 10
    columns = ("date", "security", "venue", "trades", "value", "low", "high", "close", "waprice", "bid", "offer")
    filters = ("venue", "date")
    shown_on = named_with = ("security",)
    charted, series, chart_hint = ("close",), ("security__name", "venue"), _CHOOSE_SECURITY
    empty_hint = _("Load the exchange's results of the day. They have no bid or offer, which come in a separate file.")


@register
class Prices(MarketData):
    model, order = models.Price, 12
    filters = ("source", "date")
    shown_on = named_with = ("security",)
    charted, series, chart_hint = ("price",), ("security__name", "source"), _CHOOSE_SECURITY
    empty_hint = _("Enter the clean prices of the sources that the rules name, and the values of other funds' units.")


@register
class IndexedFaces(MarketData):
    model, order = models.IndexedFace, 14
    filters = ("date",)
    shown_on = named_with = ("security",)
    charted, series, chart_hint = ("face_value",), ("security__name",), _CHOOSE_SECURITY

    def is_tab_of(self, parent: Any) -> bool:
        return parent.indexed


@register
class VenueClosures(MarketData):
    model, order = models.VenueClosure, 70
    filters = ("venue", "date")
    empty_hint = _("Enter a working day on which a venue did not trade, or its missing results will block the NAV.")


@register
class VenueDays(MarketData):
    model, menu = models.VenueDay, None
    filters = ("venue", "date")


@register
class BoardDays(MarketData):
    model, menu = models.BoardDay, None
    columns = ("date", "venue", "board", "part", "whole", "first_row", "last_row", "total_rows")
    filters = ("date",)
    search = ("board", "tickers")
    empty_hint = _("The exchange's files add these rows by themselves.")


@register
class UnpricedSecurities(MarketData):
    model, order = models.Unpriced, 13
    filters = ("source", "date")
    shown_on = named_with = ("security",)
    empty_hint = _("Enter a security that a source has stopped pricing, or its missing price will block the NAV.")


@register
class BondDays(MarketData):
    model, order = models.BondDay, 15
    columns = ("date", "security", "accrued", "currency", "face_value")
    filters = ("date",)
    shown_on = named_with = ("security",)
    empty_hint = _("They come with the exchange's results of the day, and every NAV is compared with them.")

    def is_tab_of(self, parent: Any) -> bool:
        return parent.kind == SecurityKind.BOND


@register
class Tickers(Resource):
    model, menu = models.Ticker, None
    columns = ("security", "venue", "ticker", "since", "until")
    shown_on = ("security",)
    empty_hint = _("When a ticker changes, enter the old one with its last day and the new one with its first.")
