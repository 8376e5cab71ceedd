"""Venues, the active-market test, the main venue and the order of level-1 prices."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Self

from pydantic import ConfigDict, Field, model_validator

from funds.ledger.securities import SecurityKind
from funds.rules.base import Part, PerCent, Rule
from funds.rules.securities.names import Code, Currency, OptionalCode
from navsite.text import N_, Labelled, Message


class Venue(Part):
    model_config = ConfigDict(title=N_("Venue"))

    code: Code = Field(title=N_("Code"))
    russian: bool = Field(False, title=N_("A Russian exchange"))
    index: OptionalCode = Field("", title=N_("Its share index"))
    index_currency: Currency | None = Field(None, title=N_("Currency of the index"))


class WindowKind(Labelled):
    TRADING = "trading", N_("trading days")
    CALENDAR = "calendar", N_("calendar days")


class Window(Part):
    model_config = ConfigDict(title=N_("Window, the date included"))

    days: int = Field(ge=1, le=366, title=N_("Number of days"))
    kind: WindowKind = Field(WindowKind.TRADING, title=N_("Kind of days"))


class Threshold(Part):
    """Met by the trades together with either the turnover or the share of the issue."""

    model_config = ConfigDict(title=N_("Threshold of activity"))

    kinds: list[SecurityKind] = Field([], title=N_("Kinds of security (none: all)"))
    trades: int = Field(0, ge=0, title=N_("Trades, at least"))
    turnover: Decimal | None = Field(None, ge=0, title=N_("Turnover in roubles"))
    turnover_inclusive: bool = Field(False, title=N_("A turnover equal to the threshold is enough"))
    share_of_issue: PerCent | None = Field(None, title=N_("Or per cent of the issue, at least"))
    price_on_date: bool = Field(False, title=N_("There must be a price on the date"))

    @classmethod
    def idle_keys(cls, data: Mapping[str, Any]) -> list[str]:
        return [] if data["price_on_date"] else ["price_on_date"]


class ActiveMarket(Rule):
    model_config = ConfigDict(title=N_("Active market"))

    window: Window = Field(title=N_("Window, the date included"))
    price_on_date: bool = Field(True, title=N_("There must be a price on the date"))
    negotiated_deals: bool = Field(False, title=N_("Negotiated deals count"))
    estimate_trades: bool = Field(False, title=N_("An undisclosed number of trades is turnover / close"))
    thresholds: list[Threshold] = Field([], title=N_("Thresholds (the first for the kind applies)"))


class VenueChoice(Labelled):
    HOME_ONLY = "home_only", N_("Only the home exchange")
    HOME_THEN_RUSSIAN = "home_then_russian", N_("The home exchange if active, else the busiest active Russian one")
    HOME_THEN_ANY = "home_then_any", N_("The home exchange if active, else the busiest active one")
    BUSIEST = "busiest", N_("The busiest active exchange")
    LAST_QUARTER = "busiest_last_quarter", N_("The busiest exchange of the previous quarter")


class MainVenue(Rule):
    model_config = ConfigDict(title=N_("Main venue"))

    russian: VenueChoice = Field(title=N_("For Russian securities"))
    foreign: VenueChoice = Field(title=N_("For foreign securities and eurobonds"))
    window: Window = Field(Window(days=10, kind=WindowKind.TRADING), title=N_("Window in which volumes are compared"))
    by_issuer: bool = Field(False, title=N_("A Russian issuer's security is Russian in any currency"))
    home_if_only_listing: bool = Field(
        False, title=N_("The home exchange, active or not, for a foreign issuer listed nowhere else")
    )


class QuoteField(Labelled):
    WAPRICE = "waprice", N_("Weighted average price")
    CLOSE = "close", N_("Closing price")
    MARKET_PRICE2 = "market_price2", N_("Market price 2")
    BID = "bid", N_("Bid price")
    OFFER = "offer", N_("Offer price")
    MID = "mid", N_("Middle of bid and offer")


class PriceCheck(Labelled):
    NONE = "none", N_("No check")
    TRADED = "traded", N_("The day has volume")
    WITHIN_SPREAD = "within_spread", N_("Between bid and offer")
    WITHIN_RANGE = "within_range", N_("Between the day's low and high")
    WITHIN_SPREAD_OR_CLOSE = "within_spread_or_close", N_("Between bid and offer, the close standing in for either")


class Outside(Labelled):
    REJECT = "reject", N_("Reject the price")
    EDGE = "edge", N_("Take the nearest edge")
    MID = "mid", N_("Take the middle")


class Pick(Labelled):
    HIGHER = "higher", N_("The higher")
    LOWER = "lower", N_("The lower")


class QuoteStep(Rule):
    model_config = ConfigDict(title=N_("Exchange price"))

    take: QuoteField = Field(title=N_("Price"))
    compare_with: QuoteField | None = Field(None, title=N_("Compared with"))
    pick: Pick = Field(Pick.LOWER, title=N_("Which of the two"))
    check: PriceCheck = Field(PriceCheck.NONE, title=N_("Check"))
    below: Outside = Field(Outside.REJECT, title=N_("If it is below the bounds"))
    above: Outside = Field(Outside.REJECT, title=N_("If it is above the bounds"))
    widest_spread: PerCent | None = Field(None, title=N_("Widest spread, per cent of the offer"))

    @model_validator(mode="after")
    def _has_bounds(self) -> Self:
        if self.check in (PriceCheck.NONE, PriceCheck.TRADED) and {self.below, self.above} != {Outside.REJECT}:
            raise ValueError(Message("Choose a check with bounds, to say what happens to a price outside them."))
        return self

    @classmethod
    def idle_keys(cls, data: Mapping[str, Any]) -> list[str]:
        rejecting = [key for key in ("below", "above") if data[key] == Outside.REJECT]
        return rejecting if data["compare_with"] else ["pick", *rejecting]


class LevelOne(Rule):
    model_config = ConfigDict(title=N_("Level-1 prices"))

    russian_venue: list[QuoteStep] = Field(min_length=1, title=N_("On a Russian exchange, the first that passes"))
    foreign_venue: list[QuoteStep] = Field([], title=N_("On a foreign exchange, the first that passes"))
    look_back_days: int = Field(1, ge=1, le=366, title=N_("Calendar days searched for a price, the date included"))
