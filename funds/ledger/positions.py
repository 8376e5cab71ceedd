"""What is still owed under a contract, from its terms and the payments made."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from funds.ledger.contracts import SHAPES, ContractKind
from funds.ledger.terms import Interest, Stretch, Terms
from navsite.money import ZERO, r2, total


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
    #: The whole life as the contract foresees it, for the effective rate. Money lent is negative.
    life: tuple[Movement, ...] = ()
    #: How interest has run so far, where no schedule states it.
    stretches: tuple[Stretch, ...] = ()
    #: When all the principal came back ahead of the schedule, so that only interest is left.
    repaid_on: dt.date | None = None


def unpaid(dues: Iterable[tuple[dt.date | None, Decimal]], payments: Sequence[Movement]) -> tuple[Instalment, ...]:
    """Payments clear what falls due first. Both come oldest first."""
    paid_by = list(accumulate((payment.amount for payment in payments), initial=ZERO))
    left, through = [], ZERO
    for day, amount in dues:
        through += amount
        if amount and through > paid_by[-1]:
            in_time = paid_by[bisect_right(payments, day, key=lambda payment: payment.date) if day else -1]
            owed = min(amount, through - paid_by[-1])
            left.append(Instalment(day, owed, max(owed, min(amount, through - in_time))))
    return tuple(left)


def paid_late(dues: Iterable[Movement], payments: Sequence[Movement]) -> Iterator[tuple[dt.date, dt.date]]:
    """The due date and the day of clearing of each sum that was paid in full, but after it was due."""
    paid_by = list(accumulate(payment.amount for payment in payments))
    through = ZERO
    for day, amount in dues:
        through += amount
        clearing = bisect_left(paid_by, through)
        if amount and clearing < len(payments) and payments[clearing].date > day:
            yield day, payments[clearing].date


def position(terms: Terms, funding: Sequence[Movement], payments: Sequence[Movement], day: dt.date) -> Position:
    """The position at the end of `day`. `funding` is what was lent, and `payments` what has come back."""
    contract, shape = terms.contract, SHAPES[terms.contract.kind]
    if not shape.funded:
        funding = [Movement(contract.start, contract.amount)]
    # The first payment earns from the contract's start, whenever it was booked.
    funding = [Movement(contract.start, funding[0].amount), *funding[1:]]
    if terms.schedule:
        found = _scheduled(terms, funding, payments, day)
    elif shape.notional:
        found = _interest_only(terms, payments, day)
    else:
        found = _running(terms, funding, payments, day)
    if contract.kind is ContractKind.DEPOSIT and contract.early_rate is not None and contract.end:
        return _with_early_termination(found, funding, payments, day)
    return found


def _closed(terms: Terms, paid: Decimal, surplus: Decimal) -> Position:
    return Position(terms, (), ZERO, ZERO, paid, surplus)


def _earned_by_schedule(terms: Terms, day: dt.date) -> Decimal:
    earned, since = ZERO, terms.contract.start
    for flow in (flow for flow in terms.schedule if flow.interest):
        if flow.date > day:
            return earned + r2(flow.interest * (day - since).days / (flow.date - since).days) if day > since else earned
        earned, since = earned + flow.interest, flow.date
    return earned


def owed_by_schedule(terms: Terms, day: dt.date) -> Decimal:
    """The principal that has fallen due and the interest earned, since the start."""
    return total(flow.principal for flow in terms.schedule if flow.date <= day) + _earned_by_schedule(terms, day)


def _repaid_early(terms: Terms, principal: Decimal, payments: Sequence[Movement]) -> dt.date | None:
    """The day on which payments covered all the principal and any interest in arrears, if more was to accrue."""
    last = max((flow.date for flow in terms.schedule if flow.interest), default=dt.date.min)
    for payment, so_far in zip(payments, accumulate(row.amount for row in payments), strict=True):
        arrears = (flow.interest for flow in terms.schedule if flow.date < payment.date)
        if 0 < principal <= so_far and payment.date < last and so_far - principal >= total(arrears):
            return payment.date
    return None


def _cut_short(terms: Terms, day: dt.date) -> list[Movement]:
    """The schedule with its later principal repaid on `day`. The interest earned by then keeps its date."""
    past, later = [row for row in terms.schedule if row.date <= day], [row for row in terms.schedule if row.date > day]
    running = _earned_by_schedule(terms, day) - total(flow.interest for flow in past)
    return [
        *(Movement(flow.date, flow.principal + flow.interest) for flow in past),
        Movement(day, total(flow.principal for flow in later)),
        Movement(next(flow.date for flow in later if flow.interest), running),
    ]


def _scheduled(terms: Terms, funding: Sequence[Movement], payments: Sequence[Movement], day: dt.date) -> Position:
    """Interest stops once all the principal is repaid, and the rest of the schedule falls away."""
    principal, paid = total(flow.principal for flow in terms.schedule), total(payment.amount for payment in payments)
    earned, repaid_on = _earned_by_schedule(terms, day), _repaid_early(terms, principal, payments)
    owed = principal + (_earned_by_schedule(terms, repaid_on) if repaid_on else earned) - paid
    if owed <= 0:
        return _closed(terms, paid, max(ZERO, paid - principal - earned))
    lent = [Movement(when, -amount) for when, amount in funding]
    if repaid_on:
        dues = _cut_short(terms, repaid_on)
        return Position(terms, unpaid(dues, payments), owed, owed, paid, life=(*lent, *dues), repaid_on=repaid_on)
    interest_paid, left = ZERO, paid
    for flow in terms.schedule:
        interest_paid += min(left, flow.interest)
        left = max(ZERO, left - flow.interest - flow.principal)
    dues = [Movement(flow.date, flow.principal + flow.interest) for flow in terms.schedule]
    return Position(terms, unpaid(dues, payments), owed, max(ZERO, earned - interest_paid), paid, life=(*lent, *dues))


def _interest_only(terms: Terms, payments: Sequence[Movement], day: dt.date) -> Position:
    contract = terms.contract
    accrual, paid = Interest(contract.start, terms.rates, contract.amount), total(row.amount for row in payments)
    owed = accrual.run_to(min(day, contract.end or day)) - paid
    if owed <= 0:
        return _closed(terms, paid, -owed)
    stretches = tuple(accrual.stretches)
    due = unpaid([(contract.end, accrual.run_to(contract.end or day))], payments)
    return Position(terms, due, owed, owed, paid, stretches=stretches)


def _running(terms: Terms, funding: Sequence[Movement], payments: Sequence[Movement], day: dt.date) -> Position:
    """With no schedule all is due at the end, and a payment clears interest before principal."""
    end = terms.contract.end or day
    accrual = Interest(terms.contract.start, terms.rates)
    moves = sorted([*(Movement(when, -amount) for when, amount in funding), *payments])
    paid = interest_paid = surplus = after_end = ZERO
    for when, amount in moves:
        earned = accrual.run_to(min(when, end))
        if amount > 0:
            paid, after_end = paid + amount, after_end + (amount if when > end else ZERO)
            on_interest = min(amount, earned - interest_paid)
            interest_paid, amount = interest_paid + on_interest, amount - on_interest
        balance = accrual.principal - surplus - amount
        accrual.principal, surplus = max(ZERO, balance), max(ZERO, -balance)
    interest = accrual.run_to(min(day, end)) - interest_paid
    if not accrual.principal and not interest:
        return _closed(terms, paid, surplus)
    stretches = tuple(accrual.stretches)
    last = accrual.principal + accrual.run_to(end) - interest_paid
    due = Instalment(terms.contract.end, last, last + after_end)
    life = (*(move for move in moves if move.date <= end), Movement(end, due.first_due))
    return Position(terms, (due,), accrual.principal + interest, interest, paid, life=life, stretches=stretches)


def _with_early_termination(
    found: Position, funding: Sequence[Movement], payments: Sequence[Movement], day: dt.date
) -> Position:
    """Interest is recalculated at the early rate. A deposit repaid on those terms is closed."""
    contract = found.terms.contract
    if not found.owed or not contract.end:
        return found
    accrual = Interest(contract.start, [(contract.start, contract.early_rate or ZERO)])
    if found.terms.schedule:
        repaid = [Movement(flow.date, flow.principal) for flow in found.terms.schedule if flow.date <= day]
    else:
        repaid = list(payments)
    lent = total(row.amount for row in funding)
    if found.repaid_on:
        repaid.append(Movement(found.repaid_on, lent))
    last = payments[-1].date if payments and funding[-1].date <= payments[-1].date < contract.end else None
    checks = [Movement(last, ZERO)] if last else []
    for when, amount in sorted([*(Movement(when, -amount) for when, amount in funding), *repaid, *checks]):
        earned = accrual.run_to(when)
        if when == last and found.paid >= lent + earned:
            return _closed(found.terms, found.paid, ZERO)
        accrual.principal = max(ZERO, accrual.principal - amount)
    return found._replace(early=lent + accrual.run_to(day) - found.paid) if day < contract.end else found
