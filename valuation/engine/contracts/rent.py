"""Rent earned and unpaid under a lease, whichever side the fund is on."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import Contract, Purpose
from funds.ledger.positions import Instalment, Movement, paid_late, unpaid
from funds.ledger.rent import Period, estimates, periods
from funds.ledger.terms import Terms
from navsite.dates import DAY, days
from navsite.money import ZERO, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import Claim, flows
from valuation.engine.contracts.grace import receivable_grace
from valuation.engine.debts import Debt, DebtKind, Delay
from valuation.engine.results import Section

RENT = Phrase(
    "rent.earned",
    "Rent earned by days through {through:date}: {earned:money} {currency:currency}; paid: {paid:money}.",
    columns=[
        (N_("From"), "date"),
        (N_("To"), "date"),
        (N_("Due on"), "date"),
        (N_("Rent"), "money"),
        (N_("Earned and unpaid"), "money"),
    ],
)

FORECAST = Phrase(
    "rent.forecast",
    "The lease does not set the rent from {since:date}. Each year takes its forecast, or else the let asset's value "
    "over the gross rent multiplier.",
    columns=[
        (N_("From"), "date"),
        (N_("Forecast of"), "date"),
        (N_("Appraised value of the let asset"), "money"),
        (N_("Gross rent multiplier"), "n"),
        (N_("Rent for the year"), "money"),
        (N_("Rent for a period"), "money"),
    ],
)


class Rent(NamedTuple):
    #: The periods with rent earned and unpaid, and how much of each.
    open: list[Period]
    instalments: tuple[Instalment, ...]
    #: Earned less paid: negative when paid ahead.
    balance: Decimal
    paid: Decimal
    reason: Reason
    #: The periods paid for after their due date, each with the day on which it was.
    late: list[tuple[Period, dt.date]]


@remembered
def _earned_through(book: Book, last: dt.date) -> dt.date:
    """On a period's last working day, the days off that end it are earned too."""
    whole = book.rules.contracts.leases.whole_on_last_working_day
    if whole and last > book.date and not any(map(book.calendar.is_working, days(book.date + DAY, last))):
        return last
    return book.date


def rent_payments(book: Book, contract: Contract) -> list[Movement]:
    """Payments less refunds, oldest first."""
    refunds = [Movement(day, -amount) for day, amount in ledger.funding(book, contract)]
    return sorted([*ledger.payments(book, contract), *refunds]) if refunds else ledger.payments(book, contract)


def forecasts_used(book: Book, terms: Terms, through: dt.date) -> tuple[Reason, ...]:
    if not terms.contract.rent_unset_from:
        return ()
    rows = [
        (since, row.date, row.asset_value, row.multiplier, annual, rent)
        for since, row, annual, rent in estimates(terms, through)
    ]
    clause = book.rules.contracts.leases.clause
    return (FORECAST(since=terms.contract.rent_unset_from, rows=rows, clause=clause),) if rows else ()


@remembered
def rent_of(book: Book, code: str) -> Rent:
    terms = ledger.terms(book, code)
    begun, payments = list(periods(terms, book.date)), rent_payments(book, terms.contract)
    through = _earned_through(book, begun[-1].last) if begun else book.date
    dues = [Movement(period.due, period.earned(through)) for period in begun]
    earned, paid = total(amount for _, amount in dues), total(row.amount for row in payments)
    left = unpaid(dues, payments)
    earning = [period for period, (_, amount) in zip(begun, dues, strict=True) if amount]
    still_open = earning[len(earning) - len(left) :]
    rows = [(*period, instalment.amount) for period, instalment in zip(still_open, left, strict=True)]
    clause = book.rules.contracts.leases.clause
    reason = RENT(
        through=through,
        earned=earned,
        paid=paid,
        currency=terms.contract.currency,
        rows=rows,
        clause=clause,
        details=forecasts_used(book, terms, book.date),
    )
    by_due = {period.due: period for period in begun}
    late = [(by_due[due], paid_on) for due, paid_on in paid_late(dues, payments)]
    return Rent(still_open, left, earned - paid, paid, reason, late)


def rent_claim(book: Book, contract: Contract) -> Claim | None:
    rent = rent_of(book, contract.code)
    if not rent.instalments:
        return None
    oldest = rent.open[0]
    grace = receivable_grace(book, Purpose.RENT, oldest.last, oldest.due, oldest.due, contract.code)
    debt = Debt(
        ledger.key_of(contract),
        DebtKind.RECEIVABLE,
        contract.counterparty or "",
        contract.currency,
        flows(rent.instalments),
        total(instalment.amount for instalment in rent.instalments),
        oldest.first,
        grace.overdue_since,
        bool(rent.paid),
        Purpose.RENT,
        contract.code,
        security_deposit=max(ZERO, ledger.security_deposit(book, contract)),
    )
    reasons = (rent.reason, *grace.reasons)
    return Claim(debt, Section.RECEIVABLES, rent.instalments, reasons, grace.operational, judgements=grace.judgements)


def rent_delays(book: Book, contract: Contract) -> Iterator[Delay]:
    for (_, last, due, _), paid_on in rent_of(book, contract.code).late:
        if receivable_grace(book, Purpose.RENT, last, due, due, contract.code, paid_on).overdue_since:
            yield Delay(ledger.key_of(contract), DebtKind.RECEIVABLE, contract.counterparty or "", due, paid_on)
