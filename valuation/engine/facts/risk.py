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
    DEFAULT_RESTRUCTURING = "default_restructuring", N_("Restructuring of a defaulted debt")
    BANKRUPTCY_SIGNS = "bankruptcy_signs", N_("Signs of bankruptcy")
    SPREAD_JUMP = "spread_jump", N_("Jump in the spreads of its bonds")
    MARKET_LOST = "market_lost", N_("Active market lost through financial difficulties")
    INCOME_LOSS = "income_loss", N_("Loss of income or ability to pay")
    CRIMINAL_CASE = "criminal_case", N_("Criminal case or search")
    ENFORCEMENT = "enforcement", N_("Enforcement proceedings")
    CONVICTION = "conviction", N_("Criminal conviction")
    MISSING_PERSON = "missing_person", N_("Declared missing")
    DEATH = "death", N_("Death")


class CreditEvent(Record):
    counterparty: str
    date: dt.date
    kind: CreditEventKind
    #: When its cause ended: the licence was restored, the restructured debt repaid, the case closed.
    ended_on: dt.date | None = None


class FinancialStatement(Record):
    """A counterparty's figures in roubles. Revenue is for the `months` that end on `period_end`."""

    counterparty: str
    period_end: dt.date
    months: int
    published_on: dt.date
    net_assets: Decimal
    revenue: Decimal
    #: For the same months a year earlier. Blank: from that year's statement.
    prior_revenue: Decimal | None = None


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
    #: In the contract's currency.
    value: Decimal
    discount: Decimal | None = None
    provider: str | None = None
    #: Pledged securities, which are priced on each date in place of `value`.
    security: str | None = None
    quantity: Decimal | None = None
    #: The guarantor whose guarantee this secures. Blank: it secures the debt itself.
    backs: str | None = None
    starts_on: dt.date | None = None
    ends_on: dt.date | None = None


class JudgementKind(Labelled):
    REVIEW = "review", N_("Review of credit standing")
    ADD_SIGN = "add_sign", N_("A sign of impairment or default is present")
    DISMISS_SIGN = "dismiss_sign", N_("A sign does not mean impairment")
    CURE_SIGN = "cure_sign", N_("A sign is cured")
    #: `day` is when a debt with no stated term is expected.
    EXPECTED_TERM = "expected_term", N_("Expected date of payment")
    MARKET_INACTIVE = "market_inactive", N_("The market is not active")
    RIGHTS_LOST = "rights_lost", N_("The security's rights cannot be exercised")
    HELD_TO_MATURITY = "held_to_maturity", N_("The bond is held to maturity")
    AVAILABLE_FOR_SALE = "available_for_sale", N_("The security is available for sale")
    #: `security` is the defaulted bond whose quote sets the loss on the debts of `counterparty`.
    LOSS_FROM_QUOTE = "loss_from_quote", N_("The loss given default follows a bond's quote")
    INTERNAL_RATING = "internal_rating", N_("Internal credit rating")
    #: `value` is the clean price, quoted as the security is.
    EXPERT_PRICE = "expert_price", N_("Expert opinion of the price")
    #: Of `security`, or of `contract`.
    INCOME_UNLIKELY = "income_unlikely", N_("Interest or dividends are unlikely to be received")
    #: `value` is the per cent written off. With `day`, only of the security's income that fell due then.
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
    account: str | None = None
    grade: str = ""


class SpecialControl(Record):
    """A security on the special-control list, with its latest approved individual calculation."""

    security: str
    listed_on: dt.date
    calculated_on: dt.date | None = None
    price: Decimal | None = None
