"""Appraisers, their reports, and the analogues that the manager chose."""

import datetime as dt
from decimal import Decimal

from navsite.records import Record


class Appraiser(Record):
    code: str
    name: str
    practising_since: dt.date


class Appraisal(Record):
    #: A security's code (valued per piece) or a contract's.
    subject: str
    valued_on: dt.date
    received_on: dt.date
    value: Decimal
    appraiser: str


class Analogue(Record):
    security: str
    analogue: str
