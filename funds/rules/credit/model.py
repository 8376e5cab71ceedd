"""The probability of default, the loss given default, and the value that follows. Rates are in per cent."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from funds.rules.base import Part, PerCent, Rule
from funds.rules.credit.signs import RatingActionRules, SignRule, StatementRules
from funds.rules.ratings import GRADES, Agency, study_row
from navsite.text import N_, Message, Refusal


def _a_grade(text: str) -> str:
    if text not in GRADES:
        raise ValueError(Message("“{grade}” is not a grade: write it as in AA-, BBB or CCC.", grade=text))
    return text


def _check_row(agency: Agency, *rows: str) -> None:
    try:
        for row in rows:
            study_row(agency, row)
    except Refusal as refusal:
        raise ValueError(refusal) from None


def _check_once(values: Iterable[object]) -> None:
    if twice := [value for value, count in Counter(values).items() if count > 1]:
        raise ValueError(Message("“{value}” is listed twice.", value=getattr(twice[0], "label", twice[0])))


Grade = Annotated[str, AfterValidator(_a_grade)]
OkvedClass = Annotated[int, Field(ge=1, le=99)]


class ScaleRow(Part):
    model_config = ConfigDict(title=N_("Matching grades"))

    acra: list[Grade] = Field(min_length=1, title=N_("ACRA"))
    expert_ra: list[Grade] = Field(min_length=1, title=N_("Expert RA"))
    international: Grade = Field(title=N_("International scale"))


class Rated(Rule):
    model_config = ConfigDict(title=N_("Rated counterparties"))

    agencies: list[Agency] = Field(min_length=1, title=N_("Agencies"))
    international_first: bool = Field(default=True, title=N_("International ratings displace national ones"))
    impaired_notches: int = Field(default=1, ge=0, le=20, title=N_("Notches down when impaired"))
    lowest: Grade = Field(default="CCC", title=N_("Lowest grade when impaired"))
    scales: list[ScaleRow] = Field(default=[], title=N_("Correspondence of rating scales"))


class SpreadIndex(Part):
    model_config = ConfigDict(title=N_("Bond index"))

    index: str = Field(min_length=1, title=N_("Index"))
    rating: str = Field(title=N_("Rating that it implies"))
    up_to_years: int = Field(default=3, ge=1, le=100, title=N_("For terms under, years"))
    duration_days: int = Field(default=730, ge=1, le=36500, title=N_("Its duration, days"))


class Implied(Rule):
    model_config = ConfigDict(title=N_("Unrated counterparties with traded bonds"))

    agency: Agency = Field(title=N_("Agency whose default rates apply"))
    price_days: int = Field(default=30, ge=0, le=365, title=N_("A bond is traded if it has a price this recent, days"))
    shortest_days: int = Field(default=365, ge=0, le=3650, title=N_("Bonds must be longer than, days"))
    analogues: int = Field(default=3, ge=1, le=20, title=N_("Analogues that may stand in for shorter bonds"))
    indices: list[SpreadIndex] = Field(min_length=1, title=N_("Indices"))

    @model_validator(mode="after")
    def _ratings_exist(self) -> Self:
        _check_row(self.agency, *(row.rating for row in self.indices))
        return self


class Large(Rule):
    model_config = ConfigDict(title=N_("Large unrated counterparties"))

    agency: Agency = Field(title=N_("Agency whose default rates apply"))
    standard: str = Field(title=N_("Rating category when standard"))
    impaired: str = Field(title=N_("Rating category when impaired"))

    @model_validator(mode="after")
    def _ratings_exist(self) -> Self:
        _check_row(self.agency, self.standard, self.impaired)
        return self


class Industries(Part):
    model_config = ConfigDict(title=N_("Industries"))

    pd: PerCent = Field(title=N_("Annual probability of default, %"))
    classes: list[OkvedClass] = Field(min_length=1, title=N_("OKVED classes"))


class Small(Rule):
    model_config = ConfigDict(title=N_("Small and medium businesses"))

    revenue_up_to: Decimal = Field(ge=0, title=N_("Annual revenue up to, RUB"))
    russian: list[Industries] = Field(title=N_("Russian, by industry"))
    foreign: list[Industries] = Field(title=N_("Foreign, by industry"))
    foreign_other: PerCent | None = Field(default=None, title=N_("Foreign, in any other industry, %"))

    @model_validator(mode="after")
    def _one_rate_a_class(self) -> Self:
        for table in (self.russian, self.foreign):
            _check_once(code for row in table for code in row.classes)
        return self


class Individuals(Rule):
    model_config = ConfigDict(title=N_("Individuals' cost of risk"))

    secured_from: PerCent = Field(title=N_("Secured if housing covers, % of the debt"))
    standard_unsecured: PerCent = Field(title=N_("Standard, unsecured, %"))
    standard_secured: PerCent = Field(title=N_("Standard, secured, %"))
    impaired_unsecured: PerCent = Field(title=N_("Impaired, unsecured, %"))
    impaired_secured: PerCent = Field(title=N_("Impaired, secured, %"))


class Loss(Rule):
    model_config = ConfigDict(title=N_("Loss given default"))

    unsecured: PerCent = Field(default=Decimal(100), title=N_("Loss on an unsecured debt, %"))
    residential_discount: PerCent = Field(title=N_("Discount on housing, %"))
    security_deposit_discount: PerCent = Field(default=Decimal(0), title=N_("Discount on a security deposit, %"))
    sound_insurer: Grade = Field(default="BBB-", title=N_("Insurance is not discounted from the international grade"))
    bond_guarantors: bool = Field(default=False, title=N_("A security's guarantor counts as a guarantee of it"))
    from_quote: bool = Field(default=True, title=N_("By a judgement, a defaulted issuer's quote sets the loss"))


class CreditModel(Rule):
    model_config = ConfigDict(title=N_("Adjustment for credit risk"))

    pd_places: int = Field(default=3, ge=2, le=10, title=N_("Decimal places in a flow's probability of default"))
    signs: list[SignRule] = Field(title=N_("Signs of impairment and default"))
    statements: StatementRules = Field(default_factory=StatementRules, title=N_("Financial statements"))
    rating_actions: RatingActionRules = Field(default_factory=RatingActionRules, title=N_("Rating actions"))
    rated: Rated = Field(title=N_("Rated counterparties"))
    implied: Implied | None = Field(default=None, title=N_("Unrated counterparties with traded bonds"))
    large: Large = Field(title=N_("Large unrated counterparties"))
    small: Small = Field(title=N_("Small and medium businesses"))
    individuals: Individuals = Field(title=N_("Individuals' cost of risk"))
    loss: Loss = Field(title=N_("Loss given default"))

    @model_validator(mode="after")
    def _one_rule_a_sign(self) -> Self:
        _check_once(row.sign for row in self.signs)
        return self
