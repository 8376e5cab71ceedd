"""The fund, its accounts and those it deals with."""

import datetime as dt
from decimal import Decimal

from funds.ledger.kinds import AccountKind, CounterpartyKind, FundKind, LegalForm
from navsite.records import Record


class Fund(Record):
    code: str
    name: str
    kind: FundKind
    formed_on: dt.date
    #: The first NAV kept here; earlier operations are history.
    first_nav_date: dt.date | None = None
    #: The counterparty that stands for its management company.
    manager: str | None = None

    @property
    def kept_from(self) -> dt.date:
        return self.first_nav_date or self.formed_on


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
    legal_form: LegalForm | None = None
    ogrn: str = ""
    kpp: str = ""
    #: A bank's number at the Bank of Russia, with its branch's after a slash.
    bank_number: str = ""
    address: str = ""
    #: Its revenue was sought and cannot be had.
    revenue_undisclosed: bool = False


class Account(Record):
    code: str
    kind: AccountKind
    counterparty: str
    currency: str
    number: str = ""
    agreement_number: str = ""
    agreement_date: dt.date | None = None
    #: Where a broker keeps the money.
    bank_name: str = ""
    bank_bik: str = ""


class Organisation(Record):
    name: str = ""
    inn: str = ""
    kpp: str = ""
    ogrn: str = ""
    licence: str = ""


class Letterhead(Record):
    """What the forms print about the fund and those who run it. No value depends on it."""

    company: Organisation = Organisation()
    depositary: Organisation = Organisation()
    #: The management company of a pension portfolio.
    manager: Organisation = Organisation()
    #: Of a unit fund's rules, or of a portfolio's trust management agreement.
    rules_number: str = ""
    rules_date: dt.date | None = None
