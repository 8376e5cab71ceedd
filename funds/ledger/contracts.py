"""Contracts: what the fund is owed and owes outside securities."""

import datetime as dt
from decimal import Decimal

from navsite.records import Record
from navsite.text import N_, Labelled


class ContractKind(Labelled):
    DEPOSIT = "deposit", N_("Deposit")
    LOAN = "loan", N_("Loan")
    REPO = "repo", N_("Repo")
    REVERSE_REPO = "reverse_repo", N_("Reverse repo")
    RECEIVABLE = "receivable", N_("Receivable")
    PAYABLE = "payable", N_("Payable")
    LEASE = "lease", N_("Lease")
    PROPERTY = "property", N_("Appraised property")


class Purpose(Labelled):
    TRADE = "trade", N_("Settlement of a trade")
    RENT = "rent", N_("Rent")
    ADVANCE = "advance", N_("Advance")
    SERVICE_ADVANCE = "service_advance", N_("Advance for services")
    TAX = "tax", N_("Tax")
    MANAGER = "manager", N_("Owed by the management company")
    IN_TRANSIT = "in_transit", N_("Cash in transit")
    COURT = "court", N_("Court award")
    OTHER = "other", N_("Other")


class Contract(Record):
    code: str
    kind: ContractKind
    currency: str
    start: dt.date
    amount: Decimal
    counterparty: str | None = None
    #: None: on demand.
    end: dt.date | None = None
    rate: Decimal | None = None
    early_rate: Decimal | None = None
    purpose: Purpose | None = None


class ContractFlow(Record):
    contract: str
    date: dt.date
    principal: Decimal
    interest: Decimal
