"""A sum owed to the fund, in the one shape that credit risk needs, whatever it arose from."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import Purpose
from navsite.money import ZERO
from navsite.text import N_, Labelled


class DebtKind(Labelled):
    BANK_ACCOUNT = "bank_account", N_("Bank account")
    BROKER_ACCOUNT = "broker_account", N_("Broker account")
    DEPOSIT = "deposit", N_("Deposit")
    LOAN = "loan", N_("Loan")
    REPO = "repo", N_("Reverse repo")
    RECEIVABLE = "receivable", N_("Receivable")
    BOND = "bond", N_("Bond")
    COUPON = "coupon", N_("Coupon")
    REDEMPTION = "redemption", N_("Redemption")
    DIVIDEND = "dividend", N_("Dividend")


class Due(NamedTuple):
    #: None: on demand.
    date: dt.date | None
    amount: Decimal


class Debt(NamedTuple):
    #: The key of its NAV line.
    key: str
    kind: DebtKind
    counterparty: str
    currency: str
    #: Everything not yet paid, past and future, oldest first.
    flows: tuple[Due, ...]
    #: Principal with accrued and unpaid interest.
    owed: Decimal
    started_on: dt.date
    #: The due date of its oldest unpaid flow, once the operational grace for that has run out.
    overdue_since: dt.date | None = None
    #: Whether the debtor has ever paid anything on it, interest included.
    ever_paid: bool = False
    purpose: Purpose | None = None
    contract: str | None = None
    security: str | None = None
    #: A tenant's money that the fund holds against this debt.
    security_deposit: Decimal = ZERO


class Delay(NamedTuple):
    """A payment that outlasted its grace and has since been made, or put off."""

    key: str
    kind: DebtKind
    counterparty: str
    due: dt.date
    paid_on: dt.date
    #: It was not paid on `paid_on`, but put off by new terms; and whether a payment has been made on time under them.
    deferred: bool = False
    resumed: bool = False
