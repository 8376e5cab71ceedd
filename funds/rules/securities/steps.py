"""The methods that can give a security its price. A ruleset lists them in order for each class of security."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, model_validator

from funds.ledger.securities import ActionKind
from funds.rules.base import Days, PerCent, Rule
from funds.rules.securities.markets import Pick, QuoteField
from funds.rules.securities.names import Code, OptionalCode
from navsite.text import N_, Labelled, Message

_METHOD = N_("Method")


class ExchangeStep(Rule):
    model_config = ConfigDict(title=N_("Level-1 price of the main venue"))

    method: Literal["exchange"] = Field(title=_METHOD)


class BestMarketStep(Rule):
    model_config = ConfigDict(title=N_("Price of the most advantageous venue, if none discloses volumes"))

    method: Literal["best_market"] = Field(title=_METHOD)


class ClearingStep(Rule):
    model_config = ConfigDict(title=N_("A derivative's close, or else its clearing price"))

    method: Literal["clearing"] = Field(title=_METHOD)
    tests_activity: bool = Field(False, title=N_("Its market must be active, unless it is settled daily in cash"))


class SourceDay(Labelled):
    NAV_DATE = "nav_date", N_("Of the NAV date")
    TRADING_DAY = "last_trading_day", N_("Of the NAV date, or the last trading day if it is not one")
    LATEST = "latest", N_("The latest, the NAV date included")
    BEFORE = "before", N_("The latest before the NAV date")


class SourceStep(Rule):
    model_config = ConfigDict(title=N_("Price from a named source"))

    method: Literal["source"] = Field(title=_METHOD)
    source: Code = Field(title=N_("Price source"))
    day: SourceDay = Field(SourceDay.NAV_DATE, title=N_("Which day's price"))
    within_days: int = Field(366, ge=1, le=3660, title=N_("Calendar days searched for the latest, the date included"))
    least_score: Decimal | None = Field(None, ge=0, title=N_("Score, at least"))
    methods: list[int] = Field([], title=N_("Numbers of the source's methods that count (none: all)"))
    level: int = Field(2, ge=1, le=3, title=N_("Fair-value level"))
    level_1_score: Decimal | None = Field(None, ge=0, title=N_("Score from which it is level 1"))

    @classmethod
    def idle_keys(cls, data: Mapping[str, Any]) -> list[str]:
        idle = {
            "within_days": data["day"] in (SourceDay.NAV_DATE, SourceDay.TRADING_DAY),
            "methods": not data["methods"],
        }
        return [key for key in idle if idle[key]]


class _Recent(Rule):
    limit: Days = Field(title=N_("For how long"))

    @model_validator(mode="after")
    def _within_a_year(self) -> Self:
        if self.limit.days > 366:
            raise ValueError(Message("This limit cannot be more than 366 days."))
        return self


class LastPriceStep(_Recent):
    model_config = ConfigDict(title=N_("Last level-1 price"))

    method: Literal["last_price"] = Field(title=_METHOD)
    same_month: bool = Field(False, title=N_("Only within the calendar month"))
    ends_at_month_end: bool = Field(False, title=N_("Not on the month's last day"))


class CapmStep(_Recent):
    model_config = ConfigDict(title=N_("CAPM"))

    method: Literal["capm"] = Field(title=_METHOD)
    beta_days: int = Field(45, ge=3, le=260, title=N_("Trading days for beta"))
    beta_places: int = Field(5, ge=1, le=12, title=N_("Decimal places in beta"))
    foreign_rate: Code = Field(title=N_("Risk-free rate for foreign issuers and venues"))
    underlying_index: bool = Field(False, title=N_("A receipt follows the index of the security that it represents"))
    fallback_index: OptionalCode = Field("", title=N_("Fallback index"))


class IndexStep(_Recent):
    model_config = ConfigDict(title=N_("Last price moved with the venue's index"))

    method: Literal["index"] = Field(title=_METHOD)
    fallback_index: OptionalCode = Field("", title=N_("Fallback index"))
    foreign_venues_only: bool = Field(False, title=N_("Only for a price from a foreign venue"))


class CurveStep(Rule):
    model_config = ConfigDict(title=N_("Curve model"))

    method: Literal["curve"] = Field(title=_METHOD)


class AdequacyStep(Rule):
    model_config = ConfigDict(title=N_("Recent exchange price that passes the adequacy test"))

    method: Literal["adequacy"] = Field(title=_METHOD)
    take: list[QuoteField] = Field(min_length=1, title=N_("Each day's price, the first there is"))
    within_days: int = Field(35, ge=1, le=366, title=N_("Calendar days searched for a price, the date included"))


class AnaloguesStep(Rule):
    model_config = ConfigDict(title=N_("Mean yield of analogues"))

    method: Literal["analogues"] = Field(title=_METHOD)
    source: Code = Field(title=N_("Price source"))
    least: int = Field(3, ge=1, le=50, title=N_("Analogues, at least"))


class PlacementStep(_Recent):
    model_config = ConfigDict(title=N_("Placement price"))

    method: Literal["placement"] = Field(title=_METHOD)
    follows_key_rate: bool = Field(False, title=N_("Adjusted for the change in the key rate"))
    from_purchase: bool = Field(False, title=N_("The limit runs from the fund's last purchase, not the issue date"))
    key_rate_from_purchase: bool = Field(
        False, title=N_("That change runs from the first purchase, not the issue date")
    )

    @classmethod
    def idle_keys(cls, data: Mapping[str, Any]) -> list[str]:
        return [] if data["follows_key_rate"] else ["key_rate_from_purchase"]


class MainIssueStep(Rule):
    model_config = ConfigDict(title=N_("Price of the main issue"))

    method: Literal["main_issue"] = Field(title=_METHOD)
    worst_level: int = Field(3, ge=1, le=3, title=N_("Worst level of that price"))


class UnderlyingStep(Rule):
    model_config = ConfigDict(title=N_("Price of the security that a receipt represents"))

    method: Literal["underlying"] = Field(title=_METHOD)
    worst_level: int = Field(2, ge=1, le=3, title=N_("Worst level of that price"))


class ConversionStep(_Recent):
    model_config = ConfigDict(title=N_("Price carried over a corporate action"))

    method: Literal["conversion"] = Field(title=_METHOD)
    actions: list[ActionKind] = Field([], title=N_("Kinds of corporate action (none: all)"))
    while_quoted: bool = Field(False, title=N_("And longer, while the original security has a level-1 price"))
    until_priced: bool = Field(False, title=N_("And longer, until an earlier method gives a price"))


class LargeStakeStep(Rule):
    model_config = ConfigDict(title=N_("Appraisal of a large stake"))

    method: Literal["large_stake"] = Field(title=_METHOD)
    over: PerCent = Field(title=N_("Per cent of the ordinary shares, more than"))


class AppraisalStep(Rule):
    model_config = ConfigDict(title=N_("Appraiser's report"))

    method: Literal["appraisal"] = Field(title=_METHOD)


class ExpertStep(Rule):
    model_config = ConfigDict(title=N_("Expert opinion"))

    method: Literal["expert"] = Field(title=_METHOD)
    months: int = Field(1, ge=0, le=12, title=N_("Further calendar months for which it holds"))
    renewed_at_month_end: bool = Field(False, title=N_("The month's last day needs a new one"))


class SpecialControlStep(Rule):
    model_config = ConfigDict(title=N_("Individual calculation under special control"))

    method: Literal["special_control"] = Field(title=_METHOD)
    months: int = Field(1, ge=0, le=12, title=N_("Further calendar months for which it holds"))


class CostStep(Rule):
    model_config = ConfigDict(title=N_("Cost of an ineligible asset"))

    method: Literal["cost"] = Field(title=_METHOD)


class ZeroStep(Rule):
    model_config = ConfigDict(title=N_("Zero"))

    method: Literal["zero"] = Field(title=_METHOD)


Comparable = (
    ExchangeStep | SourceStep | LastPriceStep | CapmStep | IndexStep | CurveStep | AnaloguesStep | AppraisalStep
)


class EitherStep(Rule):
    """Where only one of the two gives a price, that one is taken."""

    model_config = ConfigDict(title=N_("The higher or lower of two prices"))

    method: Literal["either"] = Field(title=_METHOD)
    pick: Pick = Field(title=N_("Which of the two"))
    steps: list[Annotated[Comparable, Field(discriminator="method")]] = Field(
        min_length=2, max_length=2, title=N_("The two methods")
    )


Step = (
    Comparable
    | BestMarketStep
    | ClearingStep
    | AdequacyStep
    | PlacementStep
    | MainIssueStep
    | UnderlyingStep
    | ConversionStep
    | LargeStakeStep
    | ExpertStep
    | SpecialControlStep
    | CostStep
    | ZeroStep
    | EitherStep
)
