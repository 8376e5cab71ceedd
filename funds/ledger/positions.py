"""What is still owed under a contract, from its terms and the payments made."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from funds.ledger.contracts import LEASES, SHAPES, Contract, ContractKind, Purpose
from funds.ledger.dues import EXACTLY, USUAL, Cause, Customs, Due, Ledger, Part, Remark, in_turn
from funds.ledger.operations import Operation
from funds.ledger.payments import Payment, by_day, funding_kinds, less_refunds, paying_kinds
from funds.ledger.rent import periods
from funds.ledger.running import Running
from funds.ledger.scheduled import Scheduled, rows_of
from funds.ledger.terms import NEEDS_SCHEDULE, Interest, Stretch, Terms
from navsite.money import ZERO, total
from navsite.reasons import Missing

_PLAIN = (ContractKind.RECEIVABLE, ContractKind.PAYABLE)


class Movement(NamedTuple):
    date: dt.date
    amount: Decimal


class Instalment(NamedTuple):
    #: None: on demand.
    date: dt.date | None
    #: What is still unpaid.
    amount: Decimal
    #: What was unpaid when it fell due.
    first_due: Decimal


class Position(NamedTuple):
    terms: Terms
    #: Everything unpaid, past and future, oldest first.
    instalments: tuple[Instalment, ...]
    #: Principal with accrued and unpaid interest.
    owed: Decimal
    #: The interest in `owed`.
    interest: Decimal
    paid: Decimal
    #: Paid beyond what was owed.
    surplus: Decimal = ZERO
    #: What terminating today would pay, if the contract allows that.
    early: Decimal | None = None
    #: The whole life as the contract foresees it. Money lent is negative.
    life: tuple[Movement, ...] = ()
    #: How interest has run so far, where no schedule states it.
    stretches: tuple[Stretch, ...] = ()
    #: When all the principal came back ahead of the schedule, so that only interest is left.
    repaid_on: dt.date | None = None
    #: The dues that the terms give, settled or not, and what is to be said of the payments.
    dues: tuple[Due, ...] = ()
    remarks: tuple[Remark, ...] = ()
    #: The payments in `surplus`.
    ahead: tuple[Part, ...] = ()
    #: The days on which money came back otherwise than the terms foresaw.
    restarts: tuple[dt.date, ...] = ()
    #: What has gone to the debtor, other than its own payments sent back.
    funded: Decimal = ZERO


def instalments(dues: Iterable[Due], customs: Customs = USUAL) -> tuple[Instalment, ...]:
    """Of the dues that are not settled."""
    return tuple(
        Instalment(
            due.date, due.left, due.left_on(customs.payable_on(due.date)) if due.date and due.parts else due.left
        )
        for due in dues
        if due.left
    )


def _as_payments(rows: Iterable[Movement | Payment]) -> list[Payment]:
    return [row if isinstance(row, Payment) else Payment(*row) for row in rows]


def settled(
    dues: Iterable[tuple[dt.date | None, Decimal]], payments: Iterable[Movement | Payment], customs: Customs = EXACTLY
) -> list[Due]:
    """Plain sums, oldest first, as the payments leave them."""
    found, ledger = [Due(*due) for due in dues], Ledger(customs)
    for payment in in_turn(_as_payments(payments)):
        ledger.pay(payment, found)
    return found


def unpaid(dues: Iterable[tuple[dt.date | None, Decimal]], payments: Sequence[Movement]) -> tuple[Instalment, ...]:
    return instalments(settled(dues, payments))


def paid_late(dues: Iterable[Movement], payments: Sequence[Movement]) -> Iterator[tuple[dt.date, dt.date]]:
    """The due date and the day of clearing of each sum that was paid in full, but after it was due."""
    for due in settled(dues, payments):
        if due.date and due.settled_on and due.settled_on > due.date:
            yield due.date, due.settled_on


def owed_by_schedule(terms: Terms, day: dt.date) -> Decimal:
    """The principal that has fallen due and the interest earned, since the start."""
    account = Scheduled(terms, [(terms.contract.start, total(flow.principal for flow in terms.schedule))], EXACTLY)
    account.run_to(day)
    return total(flow.principal for flow in terms.schedule if flow.date <= day) + account.interest


def position(
    terms: Terms,
    funding: Sequence[Movement],
    payments: Sequence[Movement | Payment],
    day: dt.date,
    customs: Customs = USUAL,
    *,
    as_paid: bool = False,
) -> Position:
    """The position at the end of `day`. `funding` is what was lent, and `payments` what has come back.

    A debt that is not lent is owed whole from its start, unless it is recognised `as_paid`.
    """
    funding, kept = without_returns(terms, funding, _as_payments(payments), as_paid=as_paid)
    contract, lent, made = terms.contract, _lent(terms, funding, as_paid), list(in_turn(by_day(kept)))
    account = Scheduled(terms, lent, customs, made) if terms.schedule else Running(terms, lent, customs)
    paid, closed = total(payment.amount for payment in made), False
    so_far = ZERO
    for when, of_day in groupby(made, lambda payment: payment.date):
        todays = list(of_day)
        account.run_to(max(when, lent[0].date))
        if closed:
            account.ledger.ahead += [Part(payment, payment.amount) for payment in todays]
        elif (
            contract.kind is ContractKind.DEPOSIT and lent[-1].date <= when and _closes(terms, account, so_far, todays)
        ):
            closed = True
        else:
            for payment in todays:
                account.take(payment)
        so_far += total(payment.amount for payment in todays)
    account.run_to(day)
    ledger, dues = account.ledger, account.dues
    found = Position(terms, (), ZERO, ZERO, paid, remarks=tuple(ledger.remarks), ahead=tuple(ledger.ahead))
    found = found._replace(funded=total(row.amount for row in funding))
    if closed:
        return found._replace(surplus=total(part.amount for part in ledger.ahead), dues=_closed(dues, made))
    found = found._replace(surplus=account.surplus, dues=tuple(dues), restarts=tuple(account.restarts))
    if not (owed := account.owed):
        return found
    left = instalments(dues, customs)
    back = [*(Movement(row.date, row.amount) for row in made), *(Movement(row.date or day, row.amount) for row in left)]
    return found._replace(
        instalments=left,
        owed=owed,
        interest=min(owed, account.interest),
        early=_early_sum(terms, account, paid, day),
        life=tuple(sorted([*(Movement(when, -amount) for when, amount in lent), *back])),
        stretches=account.stretches,
        repaid_on=account.repaid_on,
    )


def without_returns(
    terms: Terms, funding: Sequence[Movement], payments: Sequence[Payment], *, as_paid: bool = False
) -> tuple[list[Movement], list[Payment]]:
    """A payment that bounced or was refunded counts as never made. Other money to the debtor is lent."""
    contract, lent, left = terms.contract, list[Movement](), list(payments)
    foreseen = total(flow.principal for flow in terms.schedule) if terms.schedule else contract.amount
    scheduled = {ZERO, *(flow.principal + flow.interest for flow in terms.schedule)}
    for when, amount in sorted(funding):
        so_far = [row for row in left if row.date <= when and row.can_return]
        beyond = total(row.amount for row in lent) + amount > foreseen
        if SHAPES[contract.kind].funded or as_paid:
            # Until its end, a contract with no schedule may be topped up with any sum.
            undoes = bool(terms.schedule) and any(row.amount - amount in scheduled for row in so_far)
            returns = bool(lent) and beyond and (undoes or when > (contract.end or when))
        else:
            returns = when > contract.start or beyond or any(row.date < when for row in so_far)
        if back := min(amount, total(row.amount for row in so_far)) if returns else ZERO:
            cash = less_refunds([row for row in left if row.can_return], [(when, back)])
            left = [*cash, *(row for row in left if not row.can_return)]
        if amount > back or not amount:
            lent.append(Movement(when, amount - back))
    return lent, [row for row in left if row.amount]


def recognised_as_paid(contract: Contract, operations: Iterable[Operation], kept_from: dt.date) -> bool:
    """An advance is, unless it was paid before these books began or outside them. Then it is owed whole."""
    if contract.kind not in _PLAIN or contract.purpose not in (Purpose.ADVANCE, Purpose.SERVICE_ADVANCE):
        return False
    lending, paying = funding_kinds(contract), paying_kinds(contract)
    moves = sorted((row.date, row.kind in paying) for row in operations if row.kind in lending or row.kind in paying)
    if not moves:
        return contract.start >= kept_from
    first_day, repays = moves[0]
    return not repays and (contract.start >= kept_from or first_day <= kept_from)


def needs_schedule(terms: Terms) -> dt.date | None:
    """The date of a change of terms from which the dues cannot be worked out."""
    try:
        if terms.contract.kind in LEASES:
            next(periods(terms, terms.contract.start), None)
        elif terms.schedule:
            rows_of(terms)
    except Missing as missing:
        return missing.reason.figures["day"] if missing.reason.code == NEEDS_SCHEDULE.code else None
    return None


def _lent(terms: Terms, funding: Sequence[Movement], as_paid: bool) -> list[Movement]:
    """Money is owed from the day it is paid out, even before the start. Interest runs from the later of the two."""
    contract = terms.contract
    if SHAPES[contract.kind].funded or as_paid:
        return sorted(funding)
    stated = total(flow.principal for flow in terms.schedule) if terms.schedule else contract.amount
    return [Movement(min([contract.start, *(row.date for row in funding)]), stated)]


def _closed(dues: Iterable[Due], payments: Sequence[Payment]) -> tuple[Due, ...]:
    """Closing a deposit ends what was still to come."""
    return tuple(due for due in dues if not due.left and due.date and due.date <= payments[-1].date)


def _early_sum(terms: Terms, account: Running | Scheduled, paid: Decimal, day: dt.date) -> Decimal | None:
    """What closing a deposit on `day` pays: all its interest is worked out again at the early rates."""
    contract = terms.contract
    if contract.kind is not ContractKind.DEPOSIT or contract.early_rate is None or not day < (contract.end or day):
        return None
    accrual, since, gone = Interest(contract.start, terms.early_rates), contract.start, ZERO
    paid_out = account.interest_paid if isinstance(account, Running) else []
    steps = [
        *((when, change, ZERO) for when, change in account.moves),
        *((when, ZERO, sum_) for when, sum_ in paid_out),
    ]
    for when, change, interest in (*sorted(steps, key=itemgetter(0)), (day, ZERO, ZERO)):
        for turn in terms.capitalised_on(since, when):
            gone = accrual.capitalise(turn, gone)
        accrual.run_to(when)
        accrual.principal, since, gone = max(ZERO, accrual.principal + change), when, gone + interest
    return total(change for _, change in account.moves if change > 0) + accrual.run_to(day) - paid


def _closes(terms: Terms, account: Running | Scheduled, paid: Decimal, payments: Sequence[Payment]) -> bool:
    """When the user says so, or when the day's payments are what early closing pays. Otherwise it is a withdrawal."""
    ledger, first, amount = account.ledger, payments[0], total(payment.amount for payment in payments)
    early, owed = _early_sum(terms, account, paid, first.date), account.owed
    fits = early is not None and ledger.customs.is_rounding(amount - early, paid + early, first.date)
    if not owed or not (fits or any(payment.closes for payment in payments)):
        all_but_interest = early is not None and amount >= min(early, owed - account.interest)
        if all_but_interest and amount < owed and not ledger.customs.is_rounding(owed - amount, owed, first.date):
            ledger.remarks.append(Remark(Cause.NOT_CLOSED, first, owed - amount))
        return False
    if not fits and not ledger.customs.is_rounding(amount - owed, owed, first.date):
        ledger.remarks.append(Remark(Cause.CLOSED, first, amount - (owed if early is None else early)))
    return True
