"""Stages, the signs that move a counterparty between them, and how each sign is cured."""

from collections.abc import Mapping
from typing import Any

from pydantic import ConfigDict, Field

from funds.rules.base import Days, Rule
from navsite.text import N_, Labelled


class Stage(Labelled):
    STANDARD = "standard", N_("Standard")
    IMPAIRED = "impaired", N_("Impaired")
    DEFAULT = "default", N_("In default")


class SignStage(Labelled):
    IMPAIRED = "impaired", N_("Sign of impairment")
    DEFAULT = "default", N_("Sign of default")


class Sign(Labelled):
    """A sign that a credit event reports has that event's value."""

    NEGATIVE_NET_ASSETS = "negative_net_assets", N_("Negative net assets")
    REVENUE_FALL = "revenue_fall", N_("Fall in revenue")
    DOWNGRADE = "downgrade", N_("Rating downgraded")
    RATING_WITHDRAWN = "rating_withdrawn", N_("Only rating withdrawn")
    SPREAD_JUMP = "spread_jump", N_("Jump in the spreads of its bonds")
    LICENCE_REVOKED = "licence_revoked", N_("Licence revoked")
    MARKET_LOST = "market_lost", N_("Active market lost through financial difficulties")
    BANKRUPTCY_SIGNS = "bankruptcy_signs", N_("Signs of bankruptcy")
    TEMPORARY_ADMINISTRATION = "temporary_administration", N_("Temporary administration")
    MORATORIUM = "moratorium", N_("Moratorium on payments")
    RESTRUCTURING = "restructuring", N_("Restructuring")
    OVERDUE = "overdue", N_("Overdue payment")
    GROUP_DEFAULT = "group_default", N_("Default in its group")
    GROUP_SPREAD_JUMP = "group_spread_jump", N_("Jump in the spreads of its group's bonds")
    INCOME_LOSS = "income_loss", N_("Loss of income or ability to pay")
    CRIMINAL_CASE = "criminal_case", N_("Criminal case or search")
    ENFORCEMENT = "enforcement", N_("Enforcement proceedings")
    OTHER_IMPAIRMENT = "other_impairment", N_("Another sign of impairment")
    LONG_OVERDUE = "long_overdue", N_("Overdue beyond the default limit")
    DEFAULT_RESTRUCTURING = "default_restructuring", N_("Restructuring of a defaulted debt")
    BANKRUPTCY = "bankruptcy", N_("Bankruptcy")
    DEFAULT_PUBLISHED = "default_published", N_("Default published")
    LIQUIDATION = "liquidation", N_("Liquidation")
    CONVICTION = "conviction", N_("Criminal conviction")
    MISSING_PERSON = "missing_person", N_("Declared missing")
    DEATH = "death", N_("Death")
    OTHER_DEFAULT = "other_default", N_("Another sign of default")

    @property
    def is_lateness(self) -> bool:
        return self in (Sign.OVERDUE, Sign.LONG_OVERDUE)


class Cure(Labelled):
    ON_END = "on_end", N_("When its cause ends")
    MONTHS = "months", N_("Some months after its cause ends")
    PUNCTUAL_MONTHS = "punctual_months", N_("After some months of paying on time")
    STATEMENTS = "statements", N_("After sound financial statements")
    FIRST_PAYMENT = "first_payment", N_("After the first payment on time")
    NEVER = "never", N_("Never")


class SignRule(Rule):
    model_config = ConfigDict(title=N_("Sign"))

    sign: Sign = Field(title=N_("Sign"))
    stage: SignStage = Field(default=SignStage.IMPAIRED, title=N_("What it means"))
    cure: Cure = Field(default=Cure.ON_END, title=N_("When it is cured"))
    months: int = Field(default=0, ge=0, le=120, title=N_("Months to the cure"))

    @classmethod
    def idle_keys(cls, data: Mapping[str, Any]) -> list[str]:
        return [] if data["cure"] in (Cure.MONTHS, Cure.PUNCTUAL_MONTHS) else ["months"]


class StatementRules(Rule):
    model_config = ConfigDict(title=N_("Financial statements"))

    revenue_fall: int = Field(default=50, ge=1, le=100, title=N_("Fall in revenue that is a sign, %"))
    quarters_to_cure: int = Field(default=2, ge=1, le=12, title=N_("Sound quarterly statements that cure"))


class RatingActionRules(Rule):
    model_config = ConfigDict(title=N_("Rating actions"))

    notches: int = Field(default=1, ge=1, le=20, title=N_("Notches of a downgrade that are a sign"))
    stable_months: int | None = Field(default=12, ge=1, le=120, title=N_("Months of a stable outlook that cure"))
    excused_with_sovereign: bool = Field(default=True, title=N_("A downgrade together with Russia's is not a sign"))


class DefaultLimits(Rule):
    model_config = ConfigDict(title=N_("Lateness that means default"))

    russian_bonds: Days = Field(title=N_("Bonds of Russian issuers"))
    foreign_bonds: Days = Field(title=N_("Bonds of foreign issuers"))
    russian_dividends: Days = Field(title=N_("Dividends of Russian issuers"))
    foreign_dividends: Days = Field(title=N_("Dividends of foreign issuers"))
    money_market: Days = Field(title=N_("Bank accounts, deposits and repos"))
    loans: Days = Field(title=N_("Loans to legal entities"))
    other: Days = Field(title=N_("Other debts of legal entities"))
    individuals: Days = Field(title=N_("Debts of individuals"))
