"""Appraisers, their reports, and the analogues that the manager chose."""

import datetime as dt
from decimal import Decimal

from navsite.records import Record


class Appraiser(Record):
    code: str
    name: str
    practising_since: dt.date


class Sanction(Record):
    """A disciplinary measure of the appraiser's self-regulatory organisation."""

    appraiser: str
    date: dt.date


class Appraisal(Record):
    #: A security's code (valued per piece) or a contract's.
    subject: str
    valued_on: dt.date
    received_on: dt.date
    #: In the subject's currency. A bond's includes its accrued coupon.
    value: Decimal
    appraiser: str
    number: str = ""


class Analogue(Record):
    security: str
    analogue: str
    #: The days through which the choice holds; blank for no limit.
    since: dt.date | None = None
    until: dt.date | None = None
