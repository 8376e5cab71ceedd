"""What the risk manager must watch, how often, and by when. None of it changes a value."""

from decimal import Decimal

from pydantic import ConfigDict, Field

from funds.rules.base import Days, Part, Rule
from navsite.text import N_, Labelled


class CheckTopic(Labelled):
    STATEMENTS = "statements", N_("Counterparties' financial statements")
    RATINGS = "ratings", N_("Counterparties' credit ratings")
    COURTS = "courts", N_("Court cases against unrated counterparties")
    INDIVIDUALS = "individuals", N_("The standing of individuals")
    OTHER = "other", N_("Other signs and sources")


class SmallAssets(Part):
    model_config = ConfigDict(title=N_("Less often for small assets"))

    below: Decimal = Field(gt=0, title=N_("An asset is small below, RUB"))
    below_per_cent: Decimal = Field(gt=0, le=100, title=N_("And below this per cent of all assets"))
    months: int = Field(ge=1, le=12, title=N_("Once in this many months"))


class PeriodicCheck(Rule):
    model_config = ConfigDict(title=N_("Periodic check"))

    topic: CheckTopic = Field(title=N_("What is checked"))
    months: int = Field(ge=1, le=12, title=N_("Once in this many months"))
    small_assets: SmallAssets | None = Field(default=None, title=N_("Less often for small assets"))


class PlannedReview(Part):
    model_config = ConfigDict(title=N_("Planned judgement"))

    month: int = Field(ge=1, le=12, title=N_("Due by the end of month number"))
    notice_months: int = Field(default=1, ge=1, le=6, title=N_("Months in which to prepare it"))


class SpreadJump(Rule):
    model_config = ConfigDict(title=N_("Jump in spreads"))

    trading_days: int = Field(default=5, ge=1, le=20, title=N_("Over trading days"))
    points: Decimal = Field(gt=0, le=100, title=N_("Rise beyond the market's, percentage points"))


class AppraisalWatch(Rule):
    model_config = ConfigDict(title=N_("Appraisals"))

    notice_days: int = Field(default=30, ge=0, le=180, title=N_("Days of notice before a report expires"))


class Monitoring(Rule):
    model_config = ConfigDict(title=N_("Monitoring"))

    judgement_within: Days | None = Field(default=None, title=N_("A judgement is due after a sign within"))
    planned_reviews: list[PlannedReview] = Field(default=[], title=N_("Planned judgements on unrated counterparties"))
    checks: list[PeriodicCheck] = Field(default=[], title=N_("Periodic checks"))
    spread_jump: SpreadJump | None = Field(default=None, title=N_("Jump in spreads"))
    appraisals: AppraisalWatch = Field(default_factory=AppraisalWatch, title=N_("Appraisals"))


class Criterion(Labelled):
    BOND_FALL = "bond_fall", N_("Fall in a bond's price")
    SHARE_FALL = "share_fall", N_("Fall in a share's price")
    VARIABLE_FLOWS = "variable_flows", N_("Its cash flow depends on a changing indicator")
    SUBORDINATED = "subordinated", N_("The bond is subordinated")
    INTERNAL_RATING = "internal_rating", N_("The internal rating has moved or differs")
    SHARE_OF_NAV = "share_of_nav", N_("Large share of the NAV")
    DEFAULT_RATING = "default_rating", N_("It has a default rating")
    WEAK_SCORE = "weak_score", N_("Weak or no vendor price")
    OTHER = "other", N_("Other justified reasons")


class SpecialControlRules(Rule):
    model_config = ConfigDict(title=N_("Special-control list"))

    bond_fall: Decimal | None = Field(
        default=None, gt=0, le=100, title=N_("A bond's price fell in the month by over, %")
    )
    share_fall: Decimal | None = Field(
        default=None, gt=0, le=100, title=N_("A share's price fell in the month by over, %")
    )
    variable_flows: bool = Field(default=False, title=N_("Its cash flow depends on a changing indicator"))
    subordinated: bool = Field(default=False, title=N_("The bond is subordinated"))
    rating_notches: int | None = Field(
        default=None, ge=0, le=20, title=N_("The internal rating is off by over, notches")
    )
    share_of_nav: Decimal | None = Field(
        default=None, gt=0, le=100, title=N_("Its share of last month's NAV is over, %")
    )
    default_rating: bool = Field(default=False, title=N_("It has a default rating"))
    score_below: Decimal | None = Field(default=None, ge=0, le=10, title=N_("Its vendor price is scored below"))
    models_within: Decimal = Field(
        default=Decimal(10), gt=0, le=100, title=N_("Several models may span, % of their mean")
    )
    verification_months: int = Field(default=3, ge=1, le=12, title=N_("Valuations are verified once in, months"))
    sample_size: int = Field(default=10, ge=1, le=1000, title=N_("Securities in the verification sample"))
