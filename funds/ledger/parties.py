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


class Account(Record):
    code: str
    kind: AccountKind
    counterparty: str
    currency: str
    number: str = ""
