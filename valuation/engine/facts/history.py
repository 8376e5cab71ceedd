"""Fee terms, and what earlier NAVs pass on to this one."""

import datetime as dt
from decimal import Decimal

from funds.ledger.kinds import Recipient
from navsite.records import Record


class FeeRate(Record):
    recipient: Recipient
    date: dt.date
    rate: Decimal
    annual_cap: Decimal | None = None


class EarlierNav(Record, array_like=True):
    date: dt.date
    nav: Decimal


class CarriedPrice(Record, array_like=True):
    """A security's clean price, in its currency and as it is quoted, at one of this fund's NAVs."""

    date: dt.date
    price: Decimal
    level: int


class Carried(Record):
    """What a NAV hands to the fund's next one."""

    date: dt.date
    prices: dict[str, CarriedPrice] = {}
    #: The fee engine's running sums, under names of its own choosing.
    fees: dict[str, Decimal] = {}
