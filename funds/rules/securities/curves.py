"""Risk-free curves, rating groups with their spreads, and the curve model."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from funds.ledger.kinds import CounterpartyKind
from funds.rules.base import Part, Rule
from funds.rules.ratings import Agency, grade
from funds.rules.securities.names import Code, Currency, OptionalCode
from navsite.text import N_, Labelled, Message, Refusal

Years = Annotated[Decimal, Field(ge=Decimal("0.01"), le=100)]


class RiskFreeCurve(Part):
    model_config = ConfigDict(title=N_("Risk-free curve"))

    currency: Currency = Field(title=N_("Currency"))
    country: Code = Field(title=N_("Country"))
    overnight_rate: OptionalCode = Field("", title=N_("Rate for one day"))


class Curves(Rule):
    model_config = ConfigDict(title=N_("Foreign curves and rates"))

    foreign_days: int = Field(7, ge=0, le=31, title=N_("Calendar days for which a foreign curve, rate or index holds"))
    risk_free: list[RiskFreeCurve] = Field(
        [
            RiskFreeCurve(currency="USD", country="US", overnight_rate="SOFR"),
            RiskFreeCurve(currency="EUR", country="EU", overnight_rate="ESTR"),
        ],
        title=N_("Risk-free curves"),
    )


class LowestRating(Part):
    model_config = ConfigDict(title=N_("Lowest rating"))

    agency: Agency = Field(title=N_("Agency"))
    rating: str = Field(title=N_("Rating"))

    @model_validator(mode="after")
    def _on_the_scale(self) -> Self:
        try:
            grade(self.agency, self.rating)
        except Refusal as refusal:
            raise ValueError(refusal) from None
        return self


class Spread(Part):
    """Each day's mean of the indices' yields less the base index's, times a factor."""

    model_config = ConfigDict(title=N_("Spread"))

    indices: list[Code] = Field([], title=N_("Indices (none: no spread)"))
    times: Decimal = Field(Decimal(1), gt=0, le=100, title=N_("Multiplied by"))
    fallback_index: OptionalCode = Field("", title=N_("Fallback index"))


class RatingGroup(Part):
    model_config = ConfigDict(title=N_("Rating group"))

    name: str = Field(min_length=1, max_length=60, title=N_("Name"))
    issuer_kinds: list[CounterpartyKind] = Field([], title=N_("Kinds of issuer (none: all)"))
    listing_level: int | None = Field(None, ge=1, le=3, title=N_("Only at this listing level"))
    down_to: list[LowestRating] = Field([], title=N_("Lowest ratings (none: any rating, or no rating)"))
    spread: Spread = Field(title=N_("Spread"))
    least: Spread | None = Field(None, title=N_("Least adequate spread"))
    most: Spread | None = Field(None, title=N_("Greatest adequate spread"))

    @model_validator(mode="after")
    def _both_edges(self) -> Self:
        if (self.least is None) != (self.most is None):
            raise ValueError(Message("Give both the least and the greatest adequate spread, or neither."))
        return self


class Average(Labelled):
    MEDIAN = "median", N_("Median")
    MEAN = "mean", N_("Mean")


class Spreads(Rule):
    model_config = ConfigDict(title=N_("Credit spreads"))

    base_index: Code = Field(title=N_("Index of state bonds"))
    fallback_index: OptionalCode = Field("", title=N_("Fallback index"))
    days: int = Field(20, ge=1, le=260, title=N_("Trading days, the date included"))
    average: Average = Field(Average.MEDIAN, title=N_("Average"))
    places: int | None = Field(None, ge=0, le=12, title=N_("Decimal places, in per cent (none: not rounded)"))
    issue_rating_first: bool = Field(False, title=N_("Issuer and guarantor count only if the issue has no rating"))
    issue_rating_in_currency: bool = Field(False, title=N_("An issue's rating counts only in the currency of its face"))
    groups: list[RatingGroup] = Field(min_length=1, title=N_("Rating groups (the first that fits applies)"))

    @model_validator(mode="after")
    def _last_takes_all(self) -> Self:
        last = self.groups[-1]
        if last.down_to or last.issuer_kinds or last.listing_level:
            raise ValueError(Message("The last rating group must have no conditions, so that every bond has a group."))
        return self


class CurveTerm(Labelled):
    EACH_FLOW = "each_flow", N_("Each payment's own term")
    WEIGHTED = "weighted", N_("The term weighted by repayments of face")
    NEAREST_TENOR = "nearest_tenor", N_("The listed tenor nearest to the term")


class AnalogueTests(Part):
    """An analogue is of the bond's rating group and issuer; or without such, of its sector and this country."""

    model_config = ConfigDict(title=N_("Tests of analogues in other currencies"))

    duration_days: int = Field(90, ge=0, le=36500, title=N_("Durations differ by at most, days"))
    risk_country: Code = Field("RU", title=N_("Country of risk of other issuers' bonds"))


class CurveModel(Rule):
    model_config = ConfigDict(title=N_("Curve model"))

    term: CurveTerm = Field(title=N_("Term at which the curve is read"))
    tenors: list[Years] = Field([], title=N_("Tenors, in years"))
    actual_year: bool = Field(False, title=N_("Days are divided by the length of the payment's year, not by 365"))
    places: int = Field(8, ge=2, le=8, title=N_("Decimal places in the price"))
    foreign_currency: bool = Field(False, title=N_("Other currencies take the spread of analogues"))
    analogue_tests: AnalogueTests | None = Field(None, title=N_("Tests of analogues in other currencies"))
    refuses_default_ratings: bool = Field(False, title=N_("Not for bonds in default, by a rating or an event"))

    @model_validator(mode="after")
    def _has_tenors(self) -> Self:
        if self.term is CurveTerm.NEAREST_TENOR and not self.tenors:
            raise ValueError(Message("List the tenors to choose the nearest from."))
        return self
