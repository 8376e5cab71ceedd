"""Market data."""

from valuation.market.models.calendar import CalendarDay
from valuation.market.models.coverage import BoardDay, Unpriced
from valuation.market.models.curves import CurvePoint, GCurve, IndexValue
from valuation.market.models.quotes import BondDay, IndexedFace, Price, Quote, VenueClosure, VenueDay
from valuation.market.models.rates import BankRate, CountryPremium, FxRate, Haircut, KeyRate, RepoRate
from valuation.market.models.ratings import DefaultRate, Rating
from valuation.market.models.tickers import Ticker

__all__ = [
    "BankRate",
    "BoardDay",
    "BondDay",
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
    "Ticker",
    "Unpriced",
    "VenueClosure",
    "VenueDay",
]
