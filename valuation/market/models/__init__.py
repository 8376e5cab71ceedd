"""Market data."""

from valuation.market.models.calendar import CalendarDay
from valuation.market.models.curves import CurvePoint, GCurve, IndexValue
from valuation.market.models.quotes import IndexedFace, Price, Quote, VenueClosure, VenueDay
from valuation.market.models.rates import BankRate, CountryPremium, FxRate, Haircut, KeyRate, RepoRate
from valuation.market.models.ratings import DefaultRate, Rating

__all__ = [
    "BankRate",
    "CalendarDay",
    "CountryPremium",
    "CurvePoint",
    "DefaultRate",
    "FxRate",
    "GCurve",
    "Haircut",
    "IndexValue",
    "IndexedFace",
    "KeyRate",
    "Price",
    "Quote",
    "Rating",
    "RepoRate",
    "VenueClosure",
    "VenueDay",
]
