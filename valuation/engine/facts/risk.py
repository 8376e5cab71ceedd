"""What is known of counterparties' credit, and what people have decided."""

import datetime as dt
from decimal import Decimal

from navsite.records import Record
from navsite.text import N_, Labelled


class CreditEventKind(Labelled):
    BANKRUPTCY = "bankruptcy", N_("Bankruptcy")
    LIQUIDATION = "liquidation", N_("Liquidation")
    DEFAULT_PUBLISHED = "default_published", N_("Default published")
    LICENCE_REVOKED = "licence_revoked", N_("Licence revoked")
    TEMPORARY_ADMINISTRATION = "temporary_administration", N_("Temporary administration")
    MORATORIUM = "moratorium", N_("Moratorium on payments")
    RESTRUCTURING = "restructuring", N_("Restructuring")


class CreditEvent(Record):
    counterparty: str
    date: dt.date
    kind: CreditEventKind
    ended_on: dt.date | None = None


class CollateralKind(Labelled):
    RESIDENTIAL = "residential", N_("Residential property")
    COMMERCIAL = "commercial", N_("Commercial property")
    SECURITIES = "securities", N_("Securities")
    GUARANTEE = "guarantee", N_("Guarantee or surety")
    INSURANCE = "insurance", N_("Insurance")
    SECURITY_DEPOSIT = "security_deposit", N_("Security deposit")


class Collateral(Record):
    contract: str
    kind: CollateralKind
    value: Decimal
    discount: Decimal | None = None
    provider: str | None = None


class JudgementKind(Labelled):
    REVIEW = "review", N_("Review of credit standing")
    ADD_SIGN = "add_sign", N_("A sign of impairment or default is present")
    DISMISS_SIGN = "dismiss_sign", N_("A sign does not mean impairment")
    CURE_SIGN = "cure_sign", N_("A sign is cured")
    #: `day` is when a debt with no stated term is expected.
    EXPECTED_TERM = "expected_term", N_("Expected date of payment")
    MARKET_INACTIVE = "market_inactive", N_("The market is not active")
    HELD_TO_MATURITY = "held_to_maturity", N_("The bond is held to maturity")
    #: `value` is the clean price, quoted as the security is.
    EXPERT_PRICE = "expert_price", N_("Expert opinion of the price")
    #: `value` is the per cent written off.
    PROVISION = "provision", N_("Provision for impairment")


class Judgement(Record):
    """An approved professional judgement that applies to this fund and has started by the NAV date."""

    id: int
    kind: JudgementKind
    starts_on: dt.date
    ends_on: dt.date | None = None
    counterparty: str | None = None
    security: str | None = None
    contract: str | None = None
    sign: str = ""
    value: Decimal | None = None
    day: dt.date | None = None


class SpecialControl(Record):
    """A security on the special-control list, with its latest approved individual calculation."""

    security: str
    listed_on: dt.date
    calculated_on: dt.date | None = None
    price: Decimal | None = None
