"""Securities and their terms of issue."""

import datetime as dt
from decimal import Decimal

from navsite.records import Record
from navsite.text import N_, Labelled


class SecurityKind(Labelled):
    SHARE = "share", N_("Share")
    RECEIPT = "receipt", N_("Depositary receipt")
    FUND_UNIT = "fund_unit", N_("Fund unit")
    MORTGAGE_CERTIFICATE = "mortgage_certificate", N_("Mortgage participation certificate")
    BOND = "bond", N_("Bond")
    BILL = "bill", N_("Bill of exchange")


class Accrual(Labelled):
    PERIOD = "period", N_("Share of the coupon period")
    ACT_365 = "act/365", N_("Actual days / 365")
    DAYS_30_360 = "30/360", N_("30 / 360")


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


class BondEvent(Record):
    security: str
    date: dt.date
    kind: BondEventKind
    amount: Decimal | None = None
    rate: Decimal | None = None


class Dividend(Record):
    security: str
    record_date: dt.date
    amount: Decimal
    currency: str
    declared_on: dt.date | None = None
    tax: Decimal | None = None
    ex_date: dt.date | None = None
