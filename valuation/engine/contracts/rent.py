"""Rent earned and unpaid under a lease, whichever side the fund is on."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import Contract, Purpose
from funds.ledger.dues import Due, Ledger, Part, Remark, latest
from funds.ledger.payments import less_refunds
from funds.ledger.positions import Instalment, Movement
from funds.ledger.rent import Period, estimates
from funds.ledger.rent_dues import RentDue, rent_dues
from funds.ledger.terms import Terms
from navsite.dates import DAY, days
from navsite.money import ZERO, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book, remembered
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import Claim, flows
from valuation.engine.contracts.delays import delays_under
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
    dues: Sequence[RentDue] = ()
    remarks: Sequence[Remark] = ()
    #: What has been paid and is not yet earned. An earlier period may be unpaid even so.
    ahead: Sequence[Part] = ()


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


def dues_of_rent(
    book: Book, code: str, through: dt.date, day: dt.date = dt.date.max, known_on: dt.date | None = None
) -> tuple[list[RentDue], Ledger]:
    """Of the periods that begin by `through`, as the payments made by `day` leave them."""
    terms = ledger.terms_known_on(book, code, known_on or book.date)
    paid = [row for row in ledger.paid_under(book, code) if row.date <= day]
    refunds = [row for row in ledger.funding(book, terms.contract) if row.date <= day]
    return rent_dues(terms, less_refunds(paid, refunds), through, ledger.customs(book, terms.contract.currency))


@remembered
def rent_of(book: Book, code: str) -> Rent:
    terms, (dues, settled) = ledger.terms(book, code), dues_of_rent(book, code, book.date)
    begun = [due for due in dues if due.period.first <= book.date and not due.catching_up]
    through = _earned_through(book, begun[-1].period.last) if begun else book.date
    earned, ahead, still_open, left = ZERO, [], [], []
    for due in dues:
        so_far = due.earned(through if due.period.first <= book.date else dt.date.min)
        earned += so_far
        ahead += latest(due.parts, due.cleared - so_far)
        if so_far > due.cleared:
            in_time = due.amount - due.left_on(book.calendar.payable_on(due.date))
            still_open.append(due.period)
            left.append(Instalment(due.date, so_far - due.cleared, so_far - in_time))
    ahead += settled.ahead
    paid = total(row.amount for row in rent_payments(book, terms.contract))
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
    late = [(due.period, due.settled_on) for due in dues if due.settled_on and due.settled_on > due.date]
    balance = total(row.amount for row in left) - total(part.amount for part in ahead)
    return Rent(still_open, tuple(left), balance, paid, reason, late, dues, settled.remarks, ahead)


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
    code = contract.code

    def dues_on(day: dt.date, known_on: dt.date) -> Sequence[Due]:
        now = day == known_on == book.date
        return rent_of(book, code).dues if now else dues_of_rent(book, code, day, day, known_on)[0]

    def overdue_since(due: Due, day: dt.date) -> dt.date | None:
        return receivable_grace(book, Purpose.RENT, due.name or day, due.date, due.date, code, day).overdue_since

    return delays_under(book, contract, DebtKind.RECEIVABLE, dues_on, overdue_since)
