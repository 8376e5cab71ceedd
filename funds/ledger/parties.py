"""The fund, its accounts and those it deals with."""

import datetime as dt
from decimal import Decimal

from funds.ledger.kinds import AccountKind, CounterpartyKind, FundKind
from navsite.records import Record


class Fund(Record):
    code: str
    name: str
    kind: FundKind
    formed_on: dt.date
    #: The first NAV kept here; earlier operations are history.
    first_nav_date: dt.date | None = None


class Counterparty(Record):
    code: str
    name: str
    kind: CounterpartyKind
    country: str = "RU"
    inn: str = ""
    bik: str = ""
    okved: str = ""
    revenue: Decimal | None = None
    sme_register: bool = False
    #: Any name shared by the companies of one group, their holding company included.
    group: str = ""
    #: For a special-purpose company, the one it serves, whose statements stand for its own.
    spv_of: str | None = None
    #: On a major bank's list of approved insurers.
    approved_insurer: bool = False


class Account(Record):
    code: str
    kind: AccountKind
    counterparty: str
    currency: str
    number: str = ""
