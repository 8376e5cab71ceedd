"""Terms, failures and market rates: what the rules for deposits, claims and debts share."""

import datetime as dt
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from funds.rules.base import Part, PerCent, Rule
from navsite.dates import add_months
from navsite.text import N_, Labelled


class TermUnit(Labelled):
    DAYS = "days", N_("days")
    MONTHS = "months", N_("months")


class Term(Part):
    """A span that includes its last day. Twelve months are 365 or 366 days, as the calendar has it."""

    model_config = ConfigDict(title=N_("Term"))

    count: int = Field(ge=0, le=3660, title=N_("Length of the term"))
    unit: TermUnit = Field(TermUnit.DAYS, title=N_("Counted in"))

    def holds(self, start: dt.date, day: dt.date) -> bool:
        if self.unit is TermUnit.DAYS:
            return (day - start).days <= self.count
        return day <= add_months(start, self.count)

    @property
    def about_days(self) -> int:
        return self.count if self.unit is TermUnit.DAYS else self.count * 365 // 12


class Failure(Labelled):
    """The credit events on which a rule may write a claim down."""

    BANKRUPTCY = "bankruptcy", N_("Bankruptcy")
    DEFAULT_PUBLISHED = "default_published", N_("Default published")
    LICENCE_REVOKED = "licence_revoked", N_("Licence revoked")
    TEMPORARY_ADMINISTRATION = "temporary_administration", N_("Temporary administration")
    MORATORIUM = "moratorium", N_("Moratorium on payments")


class WriteDown(Rule):
    model_config = ConfigDict(title=N_("Write-down on a credit event"))

    event: Failure = Field(title=N_("Event"))
    per_cent: PerCent = Field(Decimal(100), title=N_("Per cent written off"))


class RateAdjustment(Labelled):
    DIFFERENCE = "difference", N_("By the change in the key rate")
    PROPORTION = "proportion", N_("In proportion to the key rate")
    NONE = "none", N_("Not adjusted")


class ReferenceRate(Part):
    model_config = ConfigDict(title=N_("Reference rate of a currency"))

    currency: str = Field(pattern="^[A-Z]{3}$", title=N_("Currency"))
    series: str = Field(min_length=1, max_length=64, title=N_("Code of the rate among the indices"))


class MarketRate(Rule):
    """How the Bank of Russia's weighted-average rate is brought up to date."""

    model_config = ConfigDict(title=N_("Market rate"))

    adjustment: RateAdjustment = Field(RateAdjustment.DIFFERENCE, title=N_("Adjustment of the published rate"))
    skip_if_recent: bool = Field(False, title=N_("No adjustment if the published month ended within a month"))
    reference_rates: list[ReferenceRate] = Field([], title=N_("Rates that stand for the key rate in other currencies"))
    country_premium: bool = Field(False, title=N_("Add the difference in country risk for a non-resident debtor"))


class VolatilityBand(Rule):
    model_config = ConfigDict(title=N_("Within the published rate's volatility"))

    band: Literal["volatility"] = Field("volatility", title=N_("Kind of band"))
    months: int = Field(6, ge=1, le=36, title=N_("Months of history"))


class RelativeBand(Rule):
    model_config = ConfigDict(title=N_("Within a share of the market rate"))

    band: Literal["relative"] = Field("relative", title=N_("Kind of band"))
    per_cent: PerCent = Field(title=N_("Per cent of the market rate"))


class PointsBand(Rule):
    model_config = ConfigDict(title=N_("Within so many points of the market rate"))

    band: Literal["points"] = Field("points", title=N_("Kind of band"))
    roubles: Decimal = Field(ge=0, le=50, title=N_("Points, in roubles"))
    other_currencies: Decimal = Field(ge=0, le=50, title=N_("Points, in other currencies"))


Band = Annotated[VolatilityBand | RelativeBand | PointsBand, Field(discriminator="band")]
