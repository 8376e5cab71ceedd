"""The fund bears fees and expenses only up to its caps. The manager bears the rest."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import Contract, ContractKind, Purpose
from funds.ledger.kinds import CapKind
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.parties import Account
from navsite.money import HUNDRED, ZERO, r2, total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.fees import terms
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.market.fx import RUB, rate_on
from valuation.engine.year import year_so_far

LIMIT = Phrase(
    "fees.limit",
    "{kind:CapKind}: the cap is {rate:n}% × {average:money} = {limit:money}, "
    "on average annual NAV with this date's taken before fees accrue.",
)
EXCESS = Phrase(
    "fees.excess",
    "{kind:CapKind} of {year}: {charged:money} against a cap of {limit:money}; the excess is {excess:money}.",
)
WITHHELD = Phrase("fees.withheld", "Not recognised, as the year's fees exceed their cap: {amount:money}.")

EXPENSES = (OperationKind.EXPENSE, OperationKind.PURCHASE_COSTS, OperationKind.OPENING_EXPENSES)


class Excess(NamedTuple):
    amount: Decimal = ZERO
    reasons: tuple[Reason, ...] = ()


def cap_rates(book: Book) -> dict[CapKind, Decimal]:
    if book.date < book.inputs.fund.formed_on:
        return {}
    rows = sorted(book.inputs.fee_caps, key=lambda row: (row.kind, row.date))
    return {row.kind: row.rate for row in rows if row.date <= book.date}


def set_limits(book: Book, accounts: FeeAccounts, before: Decimal) -> dict[CapKind, Reason]:
    accounts.limits, reasons = {}, {}
    for kind, rate in cap_rates(book).items():
        average = year_so_far(book).average(before)
        accounts.limits[kind] = limit = r2(average * rate / HUNDRED)
        reasons[kind] = LIMIT(kind=kind, rate=rate, average=average, limit=limit)
    return reasons


def allow_rounding(book: Book, accounts: FeeAccounts) -> None:
    """Rates that add up to no more than the cap never exceed it, however their formula rounds."""
    if (cap := cap_rates(book).get(CapKind.FEES)) is None:
        return
    days = year_so_far(book).days
    weight = total(rate * count for rows in terms.rates(book).values() for *_, rate, count in terms.spells(rows, days))
    if weight <= cap * len(days):
        accounts.limits[CapKind.FEES] = max(accounts.limits[CapKind.FEES], total(accounts.by_rate.values()))


def excess(book: Book, accounts: FeeAccounts, kind: CapKind, day: dt.date, *details: Reason) -> Excess:
    """By how much the year of `day` has run over one cap."""
    if (limit := accounts.limits.get(kind)) is None:
        return Excess()
    charged = accounts.charged if kind is CapKind.FEES else _expenses(book, day)
    if charged <= limit:
        return Excess()
    clause, amount = book.rules.fees.cap_clause, charged - limit
    why = EXCESS(kind=kind, year=day.year, charged=charged, limit=limit, excess=amount, clause=clause, details=details)
    return Excess(amount, (why,))


def withhold(accounts: FeeAccounts, fees: Excess) -> Decimal:
    """The part of an excess of fees that comes off what the manager is still owed."""
    amount = min(fees.amount, max(accounts.payable[terms.MANAGER], ZERO))
    if amount:
        accounts.payable_reasons[terms.MANAGER].append(WITHHELD(amount=amount, details=fees.reasons))
    return amount


def close_year(book: Book, accounts: FeeAccounts, last: dt.date) -> Excess:
    """The excess over the caps of the year's last NAV is final. Returns that of the expenses."""
    fees, expenses = (excess(book, accounts, kind, last) for kind in (CapKind.FEES, CapKind.EXPENSES))
    withheld = withhold(accounts, fees)
    accounts.payable[terms.MANAGER] -= withheld
    accounts.claim += max(fees.amount - withheld + expenses.amount - accounts.refunded, ZERO)
    accounts.closed_year += [*fees.reasons, *expenses.reasons]
    return expenses


class Expense(NamedTuple):
    date: dt.date
    currency: str
    amount: Decimal


def capped_expenses(
    accounts: Iterable[Account], operations: Iterable[Operation], contracts: Iterable[Contract]
) -> list[Expense]:
    """What counts towards the cap: expenses paid at once, and those recognised as payables, from their start."""
    currencies = {account.code: account.currency for account in accounts}
    paid = (row for row in operations if row.kind in EXPENSES)
    owed = (row for row in contracts if row.kind is ContractKind.PAYABLE and row.purpose is Purpose.EXPENSE)
    return [
        *(Expense(row.date, currencies.get(row.account or "", RUB), row.amount or ZERO) for row in paid),
        *(Expense(row.start, row.currency, row.amount) for row in owed),
    ]


def _expenses(book: Book, day: dt.date) -> Decimal:
    """From the start of the year through `day`, each at its own day's exchange rate."""
    found = capped_expenses(book.inputs.accounts, book.inputs.operations, book.inputs.contracts)
    of_year = (row for row in found if row.date.year == day.year and row.date <= day)
    return total(rate_on(book, row.currency, row.date).convert(row.amount)[0] for row in of_year)
