"""The dues of a lease: each period's rent, as the payments leave it."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from funds.ledger.dues import USUAL, Customs, Due, Ledger, in_turn
from funds.ledger.payments import Payment
from funds.ledger.rent import Period, periods
from funds.ledger.terms import Terms
from navsite.money import total
from navsite.reasons import Missing

#: Rent that is paid further ahead than this waits for its period.
_AHEAD = dt.timedelta(400)


@dataclass(eq=False)
class RentDue(Due):
    date: dt.date
    period: Period = field(kw_only=True)


def rent_dues(
    terms: Terms, payments: Sequence[Payment], through: dt.date, customs: Customs = USUAL
) -> tuple[list[RentDue], Ledger]:
    """Of the periods that begin by `through`, and of any later ones that money has been paid for."""
    found = list(periods(terms, through))
    named = max((payment.for_date for payment in payments if payment.for_date), default=through)
    if named > through or total(payment.amount for payment in payments) > total(period.rent for period in found):
        with suppress(Missing):  # a year whose rent is not yet known
            found = list(periods(terms, max(named, through + _AHEAD)))
    dues, ledger = [RentDue(row.due, row.rent, row.last, period=row) for row in found], Ledger(customs)
    for payment in in_turn(payments, lambda payment: ledger.fit(payment, payment.amount, dues)):
        # Only money goes on to periods that have not begun.
        begun = [due for due in dues if due.period.first <= payment.date] if payment.written_off else dues
        ledger.hold(payment, ledger.pay(payment, begun, dues if payment.written_off else ()))
    return [due for due in dues if due.period.first <= through or due.parts], ledger
