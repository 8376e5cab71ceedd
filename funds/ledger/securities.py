"""Securities and their terms of issue."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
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
    #: The face follows an index, and is published for each day.
    indexed: bool = False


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


class IndexedFace(Record, array_like=True):
    """What a bond's original face has grown to by a day, before any repayment."""

    security: str
    date: dt.date
    face_value: Decimal


class Repayment(NamedTuple):
    date: dt.date
    #: The face still outstanding after it.
    left: Decimal


def repayments(security: Security, events: Iterable[BondEvent]) -> list[Repayment]:
    """A bond's redemptions in order. One with no amount repays all that is left."""
    left, found = security.face_value, []
    for event in sorted((row for row in events if row.kind is BondEventKind.REDEMPTION), key=lambda row: row.date):
        if left:
            left -= left if event.amount is None else min(event.amount, left)
            found.append(Repayment(event.date, left))
    return found
