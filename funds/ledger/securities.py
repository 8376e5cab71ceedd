"""Securities and their terms of issue."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from navsite.records import Record
from navsite.text import N_, Labelled


class SecurityKind(Labelled):
    SHARE = "share", N_("Share")
    RECEIPT = "receipt", N_("Depositary receipt")
    FUND_UNIT = "fund_unit", N_("Fund unit")
    MORTGAGE_CERTIFICATE = "mortgage_certificate", N_("Mortgage participation certificate")
    BOND = "bond", N_("Bond")
    BILL = "bill", N_("Bill of exchange")
    DEPOSIT_CERTIFICATE = "deposit_certificate", N_("Certificate of deposit")
    STAKE = "stake", N_("Stake in a limited company, received for shares")
    FUTURE = "future", N_("Futures contract")
    OPTION = "option", N_("Option contract")

    @property
    def derivative(self) -> bool:
        return self in (SecurityKind.FUTURE, SecurityKind.OPTION)


#: Debt that is not issued in series, and may have no schedule.
BILLS = (SecurityKind.BILL, SecurityKind.DEPOSIT_CERTIFICATE)


class Accrual(Labelled):
    PERIOD = "period", N_("Share of the coupon period")
    ACT_365 = "act/365", N_("Actual days / 365")
    DAYS_30_360 = "30/360", N_("30 / 360")


class BondClass(Labelled):
    """The bonds that the reports show apart from their issuer's others."""

    EXCHANGE = "exchange", N_("Exchange-registered bond")
    MORTGAGE_BACKED = "mortgage_backed", N_("Mortgage-backed bond")
    EXTERNAL = "external", N_("Bond of Russia's external loan")
    DOMESTIC = "domestic", N_("Bond of Russia's domestic loan")


class BondEventKind(Labelled):
    COUPON = "coupon", N_("Coupon")
    REDEMPTION = "redemption", N_("Redemption")
    OFFER = "offer", N_("Put offer")


class Security(Record):
    code: str
    name: str
    kind: SecurityKind
    issuer: str
    currency: str
    isin: str = ""
    ticker: str = ""
    face_value: Decimal | None = None
    issue_date: dt.date | None = None
    issue_size: Decimal | None = None
    listing_level: int | None = None
    guarantor: str | None = None
    accrual: Accrual | None = None
    #: The face follows an index, and is published for each day.
    indexed: bool = False
    #: The codes of exchanges that list it, with spaces between. A listing level or a quote says so too.
    venues: str = ""
    #: Blank: the issuer's country.
    risk_country: str = ""
    preferred: bool = False
    subordinated: bool = False
    #: Pension reserves may not hold it.
    ineligible: bool = False
    #: The issue to which this one is additional.
    main_issue: str | None = None
    #: The security that a receipt represents, or that a derivative is written on.
    underlying: str | None = None
    #: Pieces of `underlying` in a receipt, or money in a point of a derivative's price. Blank: 1.
    multiplier: Decimal | None = None
    #: Quoted as the security is. Blank: what the fund paid at the placement.
    placement_price: Decimal | None = None
    #: Of the issue, or of a fund's rules.
    registration_number: str = ""
    #: In the Bank of Russia's classification, such as BON3.
    type_code: str = ""
    bond_class: BondClass | None = None
    #: A bond with no date of maturity.
    perpetual: bool = False
    #: A derivative's last day.
    expires_on: dt.date | None = None
    deliverable: bool = False
    #: A derivative with no daily variation margin. Such an option's premium is paid when it is bought.
    unmargined: bool = False
    #: The last day of a placement that began on `issue_date`.
    placement_ends_on: dt.date | None = None


class BondEvent(Record, gc=False):
    security: str
    date: dt.date
    kind: BondEventKind
    amount: Decimal | None = None
    rate: Decimal | None = None
    #: What a redemption or an offer pays, in per cent of the face that it repays. Blank: 100.
    price: Decimal | None = None
    #: When a floating coupon became known. Before that it counts as not fixed.
    fixed_on: dt.date | None = None

    @property
    def is_fixed(self) -> bool:
        return self.amount is not None or self.rate is not None

    def unfixed(self) -> "BondEvent":
        return BondEvent(self.security, self.date, self.kind)


class Dividend(Record):
    security: str
    record_date: dt.date
    amount: Decimal
    currency: str
    declared_on: dt.date | None = None
    tax: Decimal | None = None
    ex_date: dt.date | None = None
    #: What the depositary bank or a paying agent keeps of each piece's amount.
    fee: Decimal | None = None


class IndexedFace(Record, array_like=True):
    """What a bond's original face has grown to by a day, before any repayment."""

    security: str
    date: dt.date
    face_value: Decimal


class ActionKind(Labelled):
    SPLIT = "split", N_("Split")
    CONSOLIDATION = "consolidation", N_("Consolidation")
    CONVERSION = "conversion", N_("Conversion")
    MERGER = "merger", N_("Merger")
    DIVISION = "division", N_("Division of the company")
    SPIN_OFF = "spin_off", N_("Spin-off with a share of the assets")
    DISTRIBUTION = "distribution", N_("Distribution among shareholders")

    @property
    def keeps_old(self) -> bool:
        return self in (ActionKind.SPIN_OFF, ActionKind.DISTRIBUTION)


class CorporateAction(Record):
    """At the start of `date`, every `old_quantity` of `security` gives `new_quantity` of `new_security`."""

    security: str
    date: dt.date
    kind: ActionKind
    old_quantity: Decimal
    new_quantity: Decimal
    #: Blank: the same security.
    new_security: str | None = None
    #: Per cent of the company's assets that pass to the new one. Blank: all.
    share: Decimal | None = None

    @property
    def gives(self) -> str:
        return self.new_security or self.security

    @property
    def ratio(self) -> Decimal:
        return self.new_quantity / self.old_quantity


class Repayment(NamedTuple):
    date: dt.date
    #: The face still outstanding after it.
    left: Decimal


def repayments(security: Security, events: Iterable[BondEvent]) -> list[Repayment]:
    """A bond's redemptions in order. One with no amount repays all that is left."""
    left, found, redemption = security.face_value, [], BondEventKind.REDEMPTION
    for event in sorted([row for row in events if row.kind is redemption], key=attrgetter("date")):
        if left:
            left -= left if event.amount is None else min(event.amount, left)
            found.append(Repayment(event.date, left))
    return found


def maturities(securities: Iterable[Security], events: Iterable[BondEvent]) -> dict[str, dt.date]:
    """The day on which each security's face is repaid in full, where its schedule gets that far."""
    redemptions = defaultdict(list)
    for event in events:
        if event.kind is BondEventKind.REDEMPTION:
            redemptions[event.security].append(event)
    return {
        security.code: repayment.date
        for security in securities
        if security.code in redemptions
        for repayment in repayments(security, redemptions[security.code])
        if not repayment.left
    }
