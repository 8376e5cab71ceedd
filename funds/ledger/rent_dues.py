"""The dues of a lease: each period's rent, as the payments leave it."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from funds.ledger.dues import USUAL, Customs, Due, Ledger, in_turn
from funds.ledger.operations import OperationKind
from funds.ledger.payments import Payment
from funds.ledger.rent import Period, periods
from funds.ledger.terms import Terms
from navsite.money import ZERO, total
from navsite.reasons import Missing

#: Rent that is paid further ahead than this waits for its period.
_AHEAD = dt.timedelta(400)


@dataclass(eq=False)
class RentDue(Due):
    date: dt.date
    period: Period = field(kw_only=True)
    #: What a change adds to the rent of periods that were due before it was agreed.
    catching_up: bool = field(default=False, kw_only=True)

    def earned(self, through: dt.date) -> Decimal:
        return self.amount if self.catching_up else self.period.earned(through)


def _as_known(terms: Terms, day: dt.date) -> Terms:
    """Without the rents that were agreed after `day` for days before their agreement."""
    late = [row for row in terms.changes if row.rent is not None and row.date < row.known_from > day]
    changes, unscheduled = ([row for row in rows if row not in late] for rows in (terms.changes, terms.unscheduled))
    return terms._replace(changes=changes, unscheduled=unscheduled)


def _dues(terms: Terms, through: dt.date) -> tuple[list[RentDue], list[Payment]]:
    """A rent agreed afterwards puts nothing in arrears: a rise is due with the next rent, and a cut is a credit."""
    agreed = sorted({row.known_from for row in terms.changes if row.rent is not None and row.date < row.known_from})
    found = now = list(periods(_as_known(terms, dt.date.min), through))
    added, credits = [], []
    for day in agreed:
        before, now = now, list(periods(_as_known(terms, day), through))
        past = sum(period.due < day for period in found)
        found, coming = [*found[:past], *now[past:]], now[past : past + 1] or [Period(day, day, day, ZERO)]
        more = total(period.rent for period in now[:past]) - total(period.rent for period in before[:past])
        period = Period(day, max(day, coming[0].last), coming[0].due, more)
        if more > 0:
            added.append(RentDue(period.due, more, period.last, period=period, catching_up=True))
        elif more:
            credits.append(Payment(day, -more, kind=OperationKind.OFFSET))
    dues = [*added, *(RentDue(row.due, row.rent, row.last, period=row) for row in found)]
    return sorted(dues, key=lambda due: due.date), credits


def rent_dues(
    terms: Terms, payments: Sequence[Payment], through: dt.date, customs: Customs = USUAL
) -> tuple[list[RentDue], Ledger]:
    """Of the periods that begin by `through`, and of any later ones that money has been paid for."""
    dues, credits = _dues(terms, through)
    payments, ledger = [*payments, *credits], Ledger(customs)
    named = max((payment.for_date for payment in payments if payment.for_date), default=through)
    if named > through or total(payment.amount for payment in payments) > total(due.amount for due in dues):
        with suppress(Missing):  # a year whose rent is not yet known
            dues = _dues(terms, max(named, through + _AHEAD))[0]
    for payment in in_turn(payments, lambda payment: ledger.fit(payment, payment.amount, dues)):
        # Only money goes on to periods that have not begun.
        begun = [due for due in dues if due.period.first <= payment.date] if payment.written_off else dues
        ledger.hold(payment, ledger.pay(payment, begun, dues if payment.written_off else ()))
    return [due for due in dues if due.period.first <= through or due.parts], ledger
