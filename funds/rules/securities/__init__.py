"""The ruleset's section: securities."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import SecurityKind
from funds.rules.base import Days, Part, PerCent, Rule
from funds.rules.securities.curves import CurveModel, Curves, Spreads, Years
from funds.rules.securities.markets import ActiveMarket, LevelOne, MainVenue, Venue
from funds.rules.securities.names import Code
from funds.rules.securities.steps import AdequacyStep, CurveStep, EitherStep, Step
from navsite.text import N_, Labelled, Message


class Origin(Labelled):
    ANY = "any", N_("Russian or foreign")
    RUSSIAN = "russian", N_("A Russian issuer, and in roubles")
    FOREIGN = "foreign", N_("A foreign issuer or currency")
    RUSSIAN_ISSUER = "russian_issuer", N_("A Russian issuer, in any currency")
    RUSSIAN_IN_CURRENCY = "russian_in_currency", N_("A Russian issuer, in a foreign currency")
    ROUBLES = "roubles", N_("In roubles, of any issuer")
    OTHER_CURRENCY = "other_currency", N_("In a foreign currency")


class Listed(Labelled):
    ANY = "any", N_("Listed or not")
    LISTED = "listed", N_("Listed on one of the venues")
    UNLISTED = "unlisted", N_("Listed on none of the venues")


class SecurityClass(Part):
    model_config = ConfigDict(title=N_("Class of securities"))

    kinds: list[SecurityKind] = Field([], title=N_("Kinds of security (none: all)"))
    origin: Origin = Field(Origin.ANY, title=N_("Origin"))
    issuer_kinds: list[CounterpartyKind] = Field([], title=N_("Kinds of issuer (none: all)"))
    listed: Listed = Field(Listed.ANY, title=N_("Listing"))
    steps: list[Annotated[Step, Field(discriminator="method")]] = Field(
        min_length=1, title=N_("Methods, the first that gives a price")
    )

    def all_steps(self) -> Iterator[Step]:
        for step in self.steps:
            yield from step.steps if isinstance(step, EitherStep) else (step,)


class AppraisalRules(Rule):
    model_config = ConfigDict(title=N_("Appraisals"))

    months: int = Field(6, ge=1, le=60, title=N_("Months for which a report holds"))
    practice_years: int = Field(3, ge=0, le=50, title=N_("Years of practice, at least"))
    sanctions: int = Field(2, ge=1, le=100, title=N_("Sanctions that bar an appraiser"))
    sanction_years: int = Field(2, ge=1, le=50, title=N_("Years over which sanctions are counted"))
    renewal: Days | None = Field(None, title=N_("A new report is due after an impairment event within"))


class CreditScope(Labelled):
    NONE = "none", N_("No prices")
    MODELS = "models", N_("Prices from discounting, and earlier appraisals")
    BELOW_LEVEL_1 = "below_level_1", N_("All but level-1 prices")


class IssuerFailure(Rule):
    model_config = ConfigDict(title=N_("Failure of an issuer"))

    bankruptcy_zeroes: list[SecurityKind] = Field([], title=N_("Kinds that bankruptcy takes to zero"))
    credit_risk_kinds: list[SecurityKind] = Field([], title=N_("Kinds that are adjusted for credit risk"))
    when_impaired: CreditScope = Field(CreditScope.NONE, title=N_("Adjusted if the issuer is impaired"))
    when_in_default: CreditScope = Field(CreditScope.NONE, title=N_("Adjusted if the issuer is in default"))
    default_after: Days | None = Field(None, title=N_("An unpaid coupon or redemption is a default after"))
    default_zeroes_accrued: bool = Field(False, title=N_("A published default takes accrued coupon to zero"))
    lost_rights: bool = Field(False, title=N_("A security leaves the NAV if its rights cannot be exercised"))


class TradeRisk(Labelled):
    NONE = "none", N_("Never")
    FROM_DEAL = "from_deal", N_("From the day of the deal")
    ONCE_LATE = "once_late", N_("Once its settlement date is missed")


class TradeRules(Rule):
    model_config = ConfigDict(title=N_("Unsettled trades"))

    from_working_days: int = Field(0, ge=0, le=366, title=N_("Valued if settled this many working days on, or more"))
    accrued_at_settlement: bool = Field(False, title=N_("Accrued coupon is taken at the settlement date"))
    credit_risk: TradeRisk = Field(TradeRisk.NONE, title=N_("A deal off the exchange is adjusted for credit risk"))
    on_trade_date_within: int | None = Field(
        None, ge=1, le=30, title=N_("Recognised on the trade date if settled within, working days")
    )


class DerivativeRules(Rule):
    model_config = ConfigDict(title=N_("Futures and options"))

    beyond_clearing: bool = Field(False, title=N_("A cash-settled future adds its fair price less the clearing price"))
    within_days: int = Field(366, ge=1, le=3660, title=N_("Calendar days searched for a price, the date included"))
    holds_pledged: bool = Field(False, title=N_("Pledged securities count in the derivative's line"))
    credit_risk: bool = Field(True, title=N_("Collateral is adjusted for the credit risk of its keeper"))


class AmortisedCost(Rule):
    model_config = ConfigDict(title=N_("Bonds held to maturity"))

    straight_line_months: int = Field(12, ge=0, le=120, title=N_("Straight-line for a term of at most, months"))
    straight_line_gap: PerCent = Field(Decimal(5), title=N_("If it differs from the effective rate by at most, %"))


class SecurityRules(Part):
    model_config = ConfigDict(title=N_("Securities"))

    home_venue: Code = Field("MOEX", title=N_("Home exchange"))
    venues: list[Venue] = Field(min_length=1, title=N_("Venues that count"))
    active_market: ActiveMarket = Field(title=N_("Active market"))
    main_venue: MainVenue = Field(title=N_("Main venue"))
    level_1: LevelOne = Field(title=N_("Level-1 prices"))
    classes: list[SecurityClass] = Field(min_length=1, title=N_("Classes of securities (the first that fits applies)"))
    curve_model: CurveModel | None = Field(None, title=N_("Curve model"))
    spreads: Spreads | None = Field(None, title=N_("Credit spreads"))
    rounded_by_lot: bool = Field(False, title=N_("Each lot's value is rounded by itself"))
    accrued_at_offer: bool = Field(False, title=N_("An offer between coupon dates also pays the accrued coupon"))
    perpetual_years: int = Field(30, ge=1, le=100, title=N_("Years of payments taken for a perpetual bond"))
    analogue_terms: list[Years] = Field(
        [Decimal(1), Decimal(3), Decimal(5)], title=N_("Terms that divide analogues into segments, in years")
    )
    curves: Curves = Field(Curves.model_validate({}), title=N_("Foreign curves and rates"))
    appraisals: AppraisalRules = Field(AppraisalRules.model_validate({}), title=N_("Appraisals"))
    issuer_failure: IssuerFailure = Field(IssuerFailure.model_validate({}), title=N_("Failure of an issuer"))
    trades: TradeRules = Field(TradeRules.model_validate({}), title=N_("Unsettled trades"))
    derivatives: DerivativeRules = Field(DerivativeRules.model_validate({}), title=N_("Futures and options"))
    amortised_cost: AmortisedCost | None = Field(None, title=N_("Bonds held to maturity"))

    def all_steps(self) -> list[Step]:
        return [step for group in self.classes for step in group.all_steps()]

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        codes = [venue.code for venue in self.venues]
        if len(set(codes)) < len(codes):
            raise ValueError(Message("A venue is listed twice."))
        if not any(venue.code == self.home_venue and venue.russian for venue in self.venues):
            raise ValueError(Message("The home exchange must be one of the Russian venues listed."))
        modelled = any(isinstance(step, CurveStep | AdequacyStep) for step in self.all_steps())
        if modelled and not (self.curve_model and self.spreads):
            raise ValueError(
                Message("The curve model and the adequacy test need the curve model's and spreads' rules.")
            )
        return self
