"""The dues of a contract with no schedule: all is due at the end, and a payment clears interest before principal."""

import copy
import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from funds.ledger.contracts import SHAPES
from funds.ledger.dues import Customs, Due, Ledger, Part, latest
from funds.ledger.payments import Payment
from funds.ledger.terms import Interest, Stretch, Terms, is_round
from navsite.money import ZERO, total


class Running:
    """Call `run_to` with rising days, and `take` each payment on its day."""

    repaid_on = None

    def __init__(self, terms: Terms, funding: Sequence[tuple[dt.date, Decimal]], customs: Customs) -> None:
        contract = terms.contract
        self.ledger, self._terms, self._end = Ledger(customs), terms, contract.end or dt.date.max
        self._notional = SHAPES[contract.kind].notional
        self._funding = [] if self._notional else list(funding)
        self._accrual = Interest(contract.start, terms.rates, contract.amount if self._notional else ZERO)
        #: On interest that a withdrawal cleared. A bank that takes a withdrawal from the principal pays this less.
        self._doubtful = Interest(contract.start, terms.rates)
        #: The interest that is paid or capitalised.
        self._gone = ZERO
        self._day = contract.start
        self._last: Due | None = None
        #: Payments made just before the end, which count towards the last due.
        self._near: list[Part] = []
        #: How the principal has changed, other than by capitalising; and the days of payments before the end.
        self.moves: list[tuple[dt.date, Decimal]] = []
        self.restarts: list[dt.date] = []
        #: What those payments cleared of interest.
        self.interest_paid: list[tuple[dt.date, Decimal]] = []

    def run_to(self, day: dt.date) -> None:
        """Interest that is paid out on a day of capitalising is not capitalised, so that waits for the next call."""
        while self._funding and self._funding[0][0] <= day:
            when, amount = self._funding.pop(0)
            self._accrue(when)
            self._lend(when, amount)
        self._accrue(day)
        if day >= self._end and not self._last:
            self._last = self._last_due(self._principal + self._interest)

    def _accrue(self, day: dt.date) -> None:
        for turn in self._terms.capitalised_on(self._day, min(day, self._end)):
            self._gone = self._accrual.capitalise(turn, self._gone)
        self._accrual.run_to(min(day, self._end))
        self._day = max(self._day, day)

    def _lend(self, day: dt.date, amount: Decimal) -> None:
        """What was overpaid goes back first."""
        held = total(part.amount for part in self.ledger.ahead)
        self.ledger.ahead, amount = latest(self.ledger.ahead, held - amount), max(ZERO, amount - held)
        self._accrual.principal += amount
        self.moves.append((day, amount))
        if self._last:
            self._last.amount += amount

    @property
    def _principal(self) -> Decimal:
        return ZERO if self._notional else self._accrual.principal

    @property
    def _interest(self) -> Decimal:
        return max(ZERO, self._accrual.run_to(min(self._day, self._end)) - self._gone)

    def _last_due(self, amount: Decimal) -> Due:
        due = Due(self._terms.last_due_on, amount + total(part.amount for part in self._near), self._terms.contract.end)
        due.leeway = self._doubtful.run_to(min(self._day, self._end))
        for part in self._near:
            due.clear(*part)
        return due

    def _at_end(self) -> Decimal:
        """What will be owed then if nothing more is paid."""
        if self._end == dt.date.max:
            return self.owed
        accrual, gone = copy.copy(self._accrual), self._gone
        accrual.stretches = []
        for turn in self._terms.capitalised_on(self._day, self._end):
            gone = accrual.capitalise(turn, gone)
        return (ZERO if self._notional else accrual.principal) + max(ZERO, accrual.run_to(self._end) - gone)

    def take(self, payment: Payment) -> None:
        if not (last := self._last):
            self._take_early(payment)
            return
        extra = Interest(self._end, self._terms.rates, self._accrual.principal)
        last.welcome = extra.run_to(min(payment.date, self.ledger.customs.payable_on(self._end)))
        self.ledger.hold(payment, self.ledger.pay(payment, [last]))

    def _take_early(self, payment: Payment) -> None:
        day, near = self._day, self._end - self._day <= self.ledger.customs.early
        interest, principal = Due(day, self._interest, self._end), Due(day, self._principal, self._end)
        principal.leeway = self._doubtful.run_to(day)
        if near:
            (principal if principal.amount else interest).welcome = self._at_end() - self.owed
        left = self.ledger.pay(payment, [interest, principal])
        self._gone += interest.cleared + (left if self._notional else ZERO)
        self._accrual.principal -= principal.cleared
        if principal.cleared or is_round(payment.amount):
            self._doubtful.principal += interest.cleared
        if not self._notional:
            self.ledger.hold(payment, left)
        if near and principal.cleared:
            self._near.append(Part(payment, interest.cleared + principal.cleared))
        self.moves.append((day, -principal.cleared))
        self.restarts.append(day)
        self.interest_paid.append((day, interest.cleared))

    @property
    def owed(self) -> Decimal:
        return self._last.left if self._last else self._principal + self._interest

    @property
    def interest(self) -> Decimal:
        if not self._last:
            return self._interest
        paid_since = self._last.cleared - total(part.amount for part in self._near)
        return max(ZERO, self._interest - paid_since)

    @property
    def surplus(self) -> Decimal:
        unearned = max(ZERO, self._gone - self._accrual.run_to(min(self._day, self._end)))
        return unearned + total(part.amount for part in self.ledger.ahead)

    @property
    def dues(self) -> list[Due]:
        return [self._last] if self._last else [self._last_due(self._at_end())] if self.owed else []

    @property
    def stretches(self) -> tuple[Stretch, ...]:
        return tuple(self._accrual.stretches)
