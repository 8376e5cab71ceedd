"""Contracts: what the fund is owed and owes outside securities."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from funds.ledger.kinds import Takes
from navsite.records import Record
from navsite.text import N_, Labelled


class ContractKind(Labelled):
    DEPOSIT = "deposit", N_("Deposit")
    LOAN = "loan", N_("Loan")
    REPO = "repo", N_("Repo")
    REVERSE_REPO = "reverse_repo", N_("Reverse repo")
    RECEIVABLE = "receivable", N_("Receivable")
    PAYABLE = "payable", N_("Payable")
    LEASE = "lease", N_("Lease: the fund is the tenant")
    TENANCY = "tenancy", N_("Lease: the fund is the landlord")
    MINIMUM_BALANCE = "minimum_balance", N_("Minimum balance agreement")
    SECURITIES_LENT = "securities_lent", N_("Securities lent")
    SECURITIES_BORROWED = "securities_borrowed", N_("Securities borrowed")
    PROPERTY = "property", N_("Appraised property")


class Purpose(Labelled):
    TRADE = "trade", N_("Settlement of a trade")
    RENT = "rent", N_("Rent")
    ADVANCE = "advance", N_("Advance")
    SERVICE_ADVANCE = "service_advance", N_("Advance for services")
    TAX = "tax", N_("Tax")
    EXPENSE = "expense", N_("Expense within the cap")
    MANAGER = "manager", N_("Owed by the management company")
    IN_TRANSIT = "in_transit", N_("Cash in transit")
    BROKER = "broker", N_("Return of money by a broker")
    STAKE_INCOME = "stake_income", N_("Income from a stake in a company")
    COURT = "court", N_("Court award")
    OTHER = "other", N_("Other")


class AssetKind(Labelled):
    """What appraised property is."""

    REAL_ESTATE = "real_estate", N_("Real estate")
    UNFINISHED = "unfinished", N_("Unfinished building")
    LEASE_RIGHT = "lease_right", N_("Right to lease real estate")
    COMPANY_STAKE = "company_stake", N_("Stake in a Russian limited company")
    FOREIGN_STAKE = "foreign_stake", N_("Stake in a foreign company")
    SHARED_CONSTRUCTION = "shared_construction", N_("Rights under a shared-construction contract")
    FUTURE_TITLE = "future_title", N_("Rights to real estate once it is built")
    CONSTRUCTION = "construction", N_("Rights under a construction contract")
    RECONSTRUCTION = "reconstruction", N_("Rights under a reconstruction contract")
    DESIGN = "design", N_("Design documentation")
    EASEMENT = "easement", N_("Easement")
    METAL = "metal", N_("Precious metal")
    METAL_CLAIM = "metal_claim", N_("Claim on a bank for the value of a precious metal")
    ARTWORK = "artwork", N_("Work of art")
    OTHER = "other", N_("Other property")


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
    #: The account on which a minimum balance is kept.
    account: str | None = None
    #: What is pledged in a repo, lent or borrowed, or to be delivered in kind.
    security: str | None = None
    quantity: Decimal | None = None
    #: Settled by delivering `security`, or else property that is appraised under this contract's code.
    in_kind: bool = False
    #: A repo made at the exchange's trading.
    on_exchange: bool = False
    #: A reverse repo's credit spread in per cent, fixed at its first leg.
    spread: Decimal | None = None
    #: A lease's `amount` is the rent for a calendar period of this many months.
    period_months: int | None = None
    #: Rent is due on this day of the month after the period, or if `in_advance` of its first month.
    due_day: int | None = None
    in_advance: bool = False
    #: Per cent by which rent rises on each anniversary of the start.
    indexation: Decimal | None = None
    #: The right of use is part of an appraised building's value, so only rent earned is a liability.
    in_property: bool = False
    asset_kind: AssetKind | None = None
    #: From this day the lease does not set the rent, which is forecast for each calendar year.
    rent_unset_from: dt.date | None = None
    #: From here on, what only the reports read. A blank number is the code, and a blank date the start.
    number: str = ""
    signed_on: dt.date | None = None
    account_number: str = ""
    subordinated: bool = False
    mortgage_note: bool = False
    description: str = ""
    cadastral_number: str = ""
    address: str = ""
    #: Where the object is. Blank: in Russia.
    country: str = ""
    #: Per cent of a company's capital.
    stake: Decimal | None = None
    #: Every so many months from the start, the interest earned joins the principal.
    capitalised_months: int | None = None


class ContractFlow(Record):
    contract: str
    date: dt.date
    principal: Decimal
    interest: Decimal
    #: From this day the rows that bear it are the contract's whole schedule. None: the original one.
    agreed_on: dt.date | None = None


class ContractChange(Record):
    """Terms in force from `date`. What is blank stays as it was."""

    contract: str
    date: dt.date
    end: dt.date | None = None
    rate: Decimal | None = None
    early_rate: Decimal | None = None
    rent: Decimal | None = None
    #: When it was agreed, if that was not the day it took effect.
    agreed_on: dt.date | None = None

    @property
    def known_from(self) -> dt.date:
        return self.agreed_on or self.date


class RentForecast(Record):
    """A year's rent as estimated on `date`: given, or else the let asset's value over the gross rent multiplier."""

    contract: str
    date: dt.date
    #: None: any year with no forecast of its own.
    year: int | None = None
    annual_rent: Decimal | None = None
    asset_value: Decimal | None = None
    multiplier: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Shape(Takes):
    """Who owes under a kind of contract, and the optional fields that it takes."""

    #: The fund is the debtor.
    owes: bool = False
    #: Recognised by its funding payment, not from its start.
    funded: bool = False
    #: `amount` only earns interest and is not itself owed.
    notional: bool = False


_K = ContractKind
LEASES = (_K.LEASE, _K.TENANCY)
#: The kinds under which the fund receives securities that it may sell.
BORROWING = (_K.SECURITIES_BORROWED, _K.REVERSE_REPO)

_PLAIN = "counterparty end rate purpose in_kind security quantity"
_RENT = "end period_months due_day in_advance indexation rent_unset_from"
_REPO = "counterparty end rate security quantity on_exchange"
_OBJECT = "description cadastral_number address country"
SHAPES: dict[ContractKind, Shape] = {
    _K.DEPOSIT: Shape(
        "", "counterparty end rate early_rate capitalised_months account_number subordinated", funded=True
    ),
    _K.LOAN: Shape("", "counterparty end rate capitalised_months mortgage_note", funded=True),
    _K.REPO: Shape("", _REPO, owes=True, funded=True),
    _K.REVERSE_REPO: Shape("", f"{_REPO} spread", funded=True),
    _K.RECEIVABLE: Shape("", _PLAIN),
    _K.PAYABLE: Shape("", _PLAIN, owes=True),
    _K.LEASE: Shape("", f"counterparty {_RENT} rate in_property {_OBJECT}", owes=True),
    _K.TENANCY: Shape("counterparty", _RENT),
    _K.MINIMUM_BALANCE: Shape("account rate", "end", notional=True),
    _K.SECURITIES_LENT: Shape("counterparty security quantity", "end rate", notional=True),
    _K.SECURITIES_BORROWED: Shape("counterparty security quantity", "end rate", owes=True, notional=True),
    _K.PROPERTY: Shape("", f"counterparty end asset_kind {_OBJECT} stake"),
}
