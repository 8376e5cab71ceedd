"""What stands in the inputs for old and settled operations."""

import datetime as dt
from decimal import Decimal

from navsite.money import ZERO
from navsite.records import Record


class BroughtForward(Record):
    """What the operations that are left out had come to by the start of `date`."""

    date: dt.date
    cash: dict[str, Decimal] = {}
    units: Decimal = ZERO
    holdings: dict[str, Decimal] = {}
    #: The sizes of the lots in a holding of several, oldest first, where the ruleset rounds by lot.
    lots: dict[str, tuple[Decimal, ...]] = {}
    #: By their names in `UNIT_DEBTS`.
    unit_debts: dict[str, Decimal] = {}
    #: The securities that had paid some of their income.
    paying: tuple[str, ...] = ()
    #: Days on which each counterparty had paid something: as many as can decide a cure.
    receipts: dict[str, tuple[dt.date, ...]] = {}
