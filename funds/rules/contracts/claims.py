"""Rules for receivables, income due on securities, payables and leases."""

from decimal import Decimal
from itertools import pairwise
from typing import Literal, Self

from pydantic import ConfigDict, Field, model_validator

from funds.ledger.contracts import Purpose
from funds.rules.base import Days, Part, PerCent, Rule
from funds.rules.contracts.common import Band, MarketRate, Term, WriteDown
from navsite.text import N_, Labelled, Message


class ScaleStep(Part):
    model_config = ConfigDict(title=N_("Step of the overdue scale"))

    up_to: Term = Field(title=N_("Overdue by at most"))
    per_cent: PerCent = Field(title=N_("Per cent kept"))


class ScaleBase(Labelled):
    STILL_OWED = "still_owed", N_("What is still owed")
    FIRST_DUE = "first_due", N_("What was owed on the due date")


class OverdueScale(Rule):
    model_config = ConfigDict(title=N_("By an overdue scale"))

    method: Literal["scale"] = Field("scale", title=N_("Method"))
    steps: list[ScaleStep] = Field(min_length=1, title=N_("Steps"))
    afterwards: PerCent = Field(Decimal(0), title=N_("Per cent kept after the last step"))
    of: ScaleBase = Field(ScaleBase.STILL_OWED, title=N_("Per cent of"))

    @model_validator(mode="after")
    def _steps_lengthen(self) -> Self:
        if any(later.up_to.about_days <= step.up_to.about_days for step, later in pairwise(self.steps)):
            raise ValueError(Message("Each step of the scale must be longer than the one before it."))
        return self


class ByCreditRisk(Rule):
    model_config = ConfigDict(title=N_("By credit risk, unless operational"))

    method: Literal["credit_risk"] = Field("credit_risk", title=N_("Method"))


class ByProvisions(Rule):
    model_config = ConfigDict(title=N_("Only by provisions"))

    method: Literal["provisions"] = Field("provisions", title=N_("Method"))


class Treatment(Labelled):
    GENERAL = "general", N_("By the general rule")
    NOT_DISCOUNTED = "not_discounted", N_("Never discounted")
    NOT_AGED = "not_aged", N_("At face even when overdue")
    ALWAYS_FACE = "always_face", N_("At face whatever happens")


class PurposeRule(Rule):
    """Under the credit-risk method, only a receivable whose purpose has a grace can be operational."""

    model_config = ConfigDict(title=N_("Rule for one kind of receivable"))

    purpose: Purpose = Field(title=N_("Purpose"))
    treatment: Treatment = Field(Treatment.GENERAL, title=N_("Treatment"))
    grace: Days | None = Field(None, title=N_("Delay that is not yet overdue"))
    grace_from_start: bool = Field(False, title=N_("The grace runs from the start, not the due date"))
    longest_term: Days | None = Field(None, title=N_("The grace applies to a term of at most"))
    waivable: bool = Field(False, title=N_("A judgement may extend the grace"))


class Discounting(Rule):
    model_config = ConfigDict(title=N_("Discounting"))

    above: Term = Field(title=N_("Discounted if the term is longer than"))
    market_rate: MarketRate = Field(title=N_("Market rate"))
    own_rate_within: Band | None = Field(None, title=N_("The contract's own rate is used"))


class ReceivableRules(Rule):
    model_config = ConfigDict(title=N_("Receivables and loans"))

    impairment: OverdueScale | ByCreditRisk | ByProvisions = Field(discriminator="method", title=N_("Impairment"))
    purposes: list[PurposeRule] = Field([], title=N_("Rules by purpose"))
    discounting: Discounting | None = Field(None, title=N_("Discounting"))
    debtor_failures: list[WriteDown] = Field([], title=N_("Write-downs when the debtor fails"))
    court_award_days: int = Field(14, ge=0, le=3660, title=N_("Days in which a court award with no term is due"))

    @model_validator(mode="after")
    def _one_rule_a_purpose(self) -> Self:
        if len({rule.purpose for rule in self.purposes}) < len(self.purposes):
            raise ValueError(Message("A purpose may have only one rule."))
        return self


class Lapse(Labelled):
    ZERO = "zero", N_("Zero")
    CREDIT_RISK = "credit_risk", N_("By credit risk")


class IncomeRule(Rule):
    """With no limit a claim stands at face until it is paid or provided for."""

    model_config = ConfigDict(title=N_("Claim on an issuer"))

    russian: Days | None = Field(None, title=N_("Stands at face, Russian issuer"))
    foreign: Days | None = Field(None, title=N_("Stands at face, foreign issuer"))
    afterwards: Lapse = Field(Lapse.ZERO, title=N_("Afterwards"))
    issuer_failures: list[WriteDown] = Field([], title=N_("Write-downs when the issuer fails"))


class DividendRule(IncomeRule):
    model_config = ConfigDict(title=N_("Dividends and income on units"))

    waits_for_declaration: bool = Field(False, title=N_("Arises on its declaration if that is after the record date"))
    limit_from_record_date: bool = Field(False, title=N_("Its limit runs from the record date even so"))
    foreign_from_ex_date: bool = Field(False, title=N_("A foreign dividend arises on the ex-date"))
    net_of_tax: bool = Field(False, title=N_("Shown net of tax withheld"))
    net_of_fees: bool = Field(False, title=N_("Shown net of fees withheld"))
    unknown_foreign_tax: PerCent = Field(Decimal(0), title=N_("Tax of a foreign issuer when unknown, per cent"))


class ProbableIncome(Rule):
    model_config = ConfigDict(title=N_("Likelihood of income"))

    applies: bool = Field(False, title=N_("Interest and dividends that a judgement holds unlikely are not recognised"))


class IncomeRules(Part):
    model_config = ConfigDict(title=N_("Income due on securities"))

    coupon: IncomeRule = Field(title=N_("Coupons"))
    redemption: IncomeRule = Field(title=N_("Redemptions"))
    dividend: DividendRule = Field(title=N_("Dividends and income on units"))
    only_if_probable: ProbableIncome = Field(
        default_factory=lambda: ProbableIncome.model_validate({}), title=N_("Likelihood of income")
    )
    early_receipt_days: int = Field(
        7, ge=0, le=31, title=N_("Money received at most this many days early pays the coming coupon or redemption")
    )


class PayableRules(Rule):
    model_config = ConfigDict(title=N_("Payables"))

    discounting: Discounting | None = Field(None, title=N_("Discounting"))
    never_discounted: list[Purpose] = Field([], title=N_("Purposes that are never discounted"))
    end_on_liquidation: bool = Field(False, title=N_("A payable ends when the creditor is liquidated"))


class LeaseRules(Rule):
    model_config = ConfigDict(title=N_("Leases"))

    market_rate: MarketRate = Field(
        default_factory=lambda: MarketRate.model_validate({}),
        title=N_("Market rate, where no capitalisation rate is given"),
    )
    whole_on_last_working_day: bool = Field(True, title=N_("A period's rent accrues in full on its last working day"))
