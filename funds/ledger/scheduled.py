"""The dues of a contract with a schedule. Its interest follows the schedule for as long as the contract does."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from funds.ledger.contracts import SHAPES
from funds.ledger.dues import Cause, Customs, Due, Ledger, Remark
from funds.ledger.payments import Payment
from funds.ledger.terms import NEEDS_SCHEDULE, Rates, Terms, is_round, simple_interest
from navsite.dates import DAY
from navsite.money import ZERO, r2, total
from navsite.reasons import Missing


class Span(NamedTuple):
    """The days for which one sum of interest is paid."""

    after: dt.date
    through: dt.date
    #: What the schedule gives for them. None for the days of an extension.
    stated: Decimal | None


@dataclass(eq=False)
class Row(Due):
    date: dt.date
    principal: Decimal = ZERO
    spans: tuple[Span, ...] = ()
    #: The changes of rate that were agreed by its date, and what they add to the interest of earlier rows.
    rates: Rates = ()
    catching_up: Decimal = ZERO

    @property
    def interest(self) -> Decimal:
        return self.amount - self.principal

    @property
    def principal_left(self) -> Decimal:
        return min(self.principal, self.left)


def _as_stated(terms: Terms) -> list[Row]:
    rows, since = [], terms.contract.start
    for flow in terms.schedule:
        spans = (Span(since, flow.date, flow.interest),) if flow.interest else ()
        rows.append(Row(flow.date, flow.principal + flow.interest, principal=flow.principal, spans=spans))
        since = flow.date if spans else since
    return rows


def rows_of(terms: Terms) -> list[Row]:
    """The schedule under the terms in force. Raises `Missing` where a change leaves it in doubt."""
    rows, end = _as_stated(terms), terms.contract.end
    last = rows[-1]
    earns_until = max((row.date for row in rows if row.spans), default=terms.contract.start)
    for change in terms.unscheduled:
        instalments = sum(1 for row in rows if row.principal and row.date >= change.known_from)
        extends = change.end and change.end > last.date
        if (extends and instalments > 1) or (change.rate and earns_until < last.date and change.date <= last.date):
            raise Missing(NEEDS_SCHEDULE(contract=terms.contract.code, day=change.date))
    if not end or end == last.date:
        return rows
    if end < last.date:
        kept, dropped = [row for row in rows if row.date < end], [row for row in rows if row.date >= end]
        running = tuple(span for row in dropped for span in row.spans if span.after < end)
        return [
            *kept,
            Row(terms.last_due_on or end, ZERO, principal=total(row.principal for row in dropped), spans=running),
        ]
    # The principal moves to the new end. Interest keeps its dates, unless all of it was due at the end.
    added = Row(terms.last_due_on or end, ZERO, principal=last.principal, spans=(Span(last.date, end, None),))
    if len(rows) == 1:
        added.spans = (*last.spans, *added.spans)
        return [added]
    last.principal = ZERO
    return [*rows, added]


def _changed_rate(rates: Rates, day: dt.date) -> Decimal | None:
    return next((rate for since, rate in reversed(rates) if since <= day), None)


class Scheduled:
    """Call `run_to` with rising days, and `take` each payment on its day."""

    stretches = ()

    def __init__(
        self, terms: Terms, funding: Sequence[tuple[dt.date, Decimal]], customs: Customs, made: Sequence[Payment] = ()
    ) -> None:
        """`made` are all the payments so far: a later one may show what an early one was for."""
        self._made = made
        self.ledger, self._terms, self._rows = Ledger(customs), terms, rows_of(terms)
        self._notional = terms.contract.amount if SHAPES[terms.contract.kind].notional else ZERO
        self._funding, self._stated = funding, total(flow.principal for flow in terms.schedule)
        self._rates = [(change.date, change.rate) for change in terms.unscheduled if change.rate is not None]
        agreed = max((change.known_from for change in terms.unscheduled if change.rate is not None), default=None)
        if agreed and agreed > self._rows[-1].date:
            self._rows.append(Row(agreed, ZERO))
        #: Principal that came back ahead of its date.
        self._early: list[Row] = []
        self._day = terms.contract.start
        self.repaid_on: dt.date | None = None
        undrawn = self._stated - total(amount for _, amount in funding)
        for row in reversed(self._rows):  # the last instalments take up what was not lent, or was lent on top
            taken = min(undrawn, row.principal)
            row.principal, undrawn = row.principal - taken, undrawn - taken
        drawn_at_once = total(amount for day, amount in funding if day <= terms.contract.start) == self._stated
        self._as_agreed = drawn_at_once and len({day for day, _ in funding}) < 2 and not terms.unscheduled
        if not self._as_agreed:
            self._revise()

    def run_to(self, day: dt.date) -> None:
        self._day = max(self._day, day)

    def _lent(self, day: dt.date) -> Decimal:
        return total(amount for when, amount in self._funding if when <= day)

    def _outstanding(self, day: dt.date) -> Decimal:
        """What earns interest on the day after."""
        gone = total(row.principal for row in (*self._rows, *self._early) if row.date <= day)
        return self._notional or max(ZERO, self._lent(day) - gone)

    def _rate(self, day: dt.date, rates: Rates) -> Decimal:
        changed = _changed_rate(rates, day)
        return (self._terms.scheduled_rate or ZERO) if changed is None else changed

    def _earned(self, span: Span, day: dt.date, rates: Rates) -> Decimal:
        """Unrounded. The schedule's share by days, in proportion to the principal, until a rate has to be used."""
        after, through, stated = span
        if day < after or through <= after:
            return (stated or ZERO) if day >= through else ZERO
        last, length = min(day, through), (through - after).days
        if self._as_agreed and stated is not None:
            return stated * (last - after).days / length
        turns = [row.date for row in (*self._rows, *self._early)] + [when for when, _ in self._funding]
        turns += [since - DAY for since, _ in rates]
        # A schedule may or may not have foreseen a drawing in parts, and the contract's rate is right either way.
        by_rate = self._lent(after) < self._stated and self._terms.rates[0][1] > 0
        earned = ZERO
        for since, until in pairwise(sorted({after, last, *(turn for turn in turns if after < turn < last)})):
            principal = self._outstanding(since)
            if stated is None or by_rate or _changed_rate(rates, until) is not None:
                earned += simple_interest(principal, self._rate(until, rates), since, until)
            else:
                foreseen = total(flow.principal for flow in self._terms.schedule if flow.date > since)
                earned += stated * (until - since).days * (principal if foreseen else 1) / (length * (foreseen or 1))
        return earned

    def _at_rates(self, row: Row, day: dt.date, rates: Rates) -> Decimal:
        last = min(day, row.date, self._terms.contract.end or day)
        return r2(total(self._earned(span, last, rates) for span in row.spans))

    def _accrued(self, row: Row, day: dt.date) -> Decimal:
        return self._at_rates(row, day, row.rates) + row.catching_up

    def _revise(self) -> None:
        """What a rate that is agreed afterwards adds to earlier periods, or takes off, is due with the next payment."""
        changes, credit = self._terms.unscheduled, ZERO
        for place, row in enumerate(self._rows):
            row.rates = [(new.date, new.rate) for new in changes if new.rate is not None and new.known_from <= row.date]
            row.catching_up, earlier = credit, self._rows[:place]
            if earlier and (before := earlier[-1].rates) != row.rates:
                for old in earlier:
                    row.catching_up += self._at_rates(old, old.date, row.rates) - self._at_rates(old, old.date, before)
            row.amount = row.principal + self._accrued(row, row.date)
            credit = min(row.amount, ZERO) if row is not self._rows[-1] else ZERO
            row.catching_up, row.amount = row.catching_up - credit, row.amount - credit

    def take(self, payment: Payment) -> None:
        ledger, day, unpaid = self.ledger, payment.date, [row for row in self._rows if row.left]
        for row in unpaid:
            row.welcome = self._for_days_off(row, day) if row.date <= day + ledger.customs.early else ZERO
        soon = [row for row in unpaid if row.date <= day + ledger.customs.early]
        earning = any(row.interest for row in unpaid if row.date > day)
        if payment.in_order or payment.written_off or not earning:
            ledger.hold(payment, ledger.pay(payment, unpaid))
        elif (named := ledger.named(payment, unpaid)) and self._is_principal(payment, named[0], unpaid, soon):
            self._repay(payment, self._with_interest(payment, payment.amount), named)
        elif named:
            self._repay(payment, ledger.pay(payment, [row for row in unpaid if row.date <= day], unpaid))
        else:
            self._take_unnamed(payment, unpaid, soon)

    def _for_days_off(self, row: Row, day: dt.date) -> Decimal:
        """A payer may count interest to the working day after a day off, or to the one before it."""
        payable_on = self.ledger.customs.payable_on
        if (moved := payable_on(row.date)) == row.date or (day < row.date and payable_on(day + DAY) != moved):
            return ZERO
        first, last = sorted((row.date, min(day, moved)))
        interest = r2(
            simple_interest(self._outstanding(row.date - DAY), self._rate(row.date, self._rates), first, last)
        )
        return interest if day > row.date else -interest

    def _is_principal(self, payment: Payment, named: Due, unpaid: list[Row], soon: list[Row]) -> bool:
        """Whether a payment that names a due still far off repays its principal early."""
        row = next(row for row in unpaid if row is named)
        if row in soon or not row.principal_left or payment.amount <= self._accrued(row, payment.date) - row.cleared:
            return False
        is_next = row is unpaid[len(soon)] and row is not unpaid[-1]
        as_interest = self.ledger.customs.is_rounding(payment.amount - row.interest, row.interest, payment.date)
        return not as_interest and not (is_next and self.ledger.fit(payment, payment.amount, [row]))

    def _take_unnamed(self, payment: Payment, unpaid: list[Row], soon: list[Row]) -> None:
        ledger, day, amount = self.ledger, payment.date, payment.amount
        if payment.for_date:
            ledger.remarks.append(Remark(Cause.NO_SUCH_DUE, payment, due=payment.for_date))
        if ledger.settle(payment, amount, unpaid if len(soon) == len(unpaid) else unpaid[:-1]):
            return
        arrears = [row for row in unpaid if row.date < day]
        principal = total(row.principal_left for row in unpaid if row.date >= day)
        beyond = amount - total(row.left for row in arrears) - principal
        if principal and (beyond >= 0 or ledger.customs.is_rounding(beyond, principal, day)):
            ledger.spread(payment, amount, arrears)
            self._repay(payment, principal + max(beyond, ZERO))
            return
        if soon:
            ledger.note_better_fit(payment, unpaid)
        self._repay(payment, self._with_interest(payment, ledger.spread(payment, amount, soon)))

    def _with_interest(self, payment: Payment, amount: Decimal) -> Decimal:
        """A sum ahead of the schedule is principal, unless it plainly holds the interest so far. Returns the rest."""
        day, is_rounding = payment.date, self.ledger.customs.is_rounding
        running = next((row for row in self._rows if row.spans and row.left and row.date > day), None)
        principal = total(row.principal_left for row in self._rows if row.date > day)
        if not (amount and running and principal) or (accrued := self._accrued(running, day) - running.cleared) <= 0:
            return amount
        if is_rounding(amount - accrued, accrued, day) or (amount <= accrued and not is_round(amount)):
            return self.ledger.spread(payment, amount, [running])
        later = [row.amount for row in self._made if row.date > day][:1]

        def misses(interest: Decimal) -> list[tuple[Decimal, Decimal]]:
            """How far the next payment is from each sum that may be due next, had this one held so much interest."""
            part = amount - interest
            next_ = accrued - interest + (running.interest - running.cleared - accrued) * (1 - part / principal)
            nexts = (next_, next_ + max(ZERO, running.principal - part))
            return [(abs(paid - sum_), sum_) for paid in later for sum_ in nexts]

        for interest in (accrued, amount * accrued / (principal + accrued)):  # on all the principal, or on the part
            part = amount - interest
            borne_out = any(
                is_rounding(gap, sum_, day) and gap < min(misses(ZERO))[0] for gap, sum_ in misses(interest)
            )
            if 0 < part < principal and (borne_out or (is_round(part) and amount % 1000)):
                part = Decimal(round(part)) if is_round(part) else r2(part)
                running.clear(payment, amount - part)
                return part
        return amount

    def _repay(self, payment: Payment, amount: Decimal, named: Sequence[Due] = ()) -> None:
        """The named or else the nearest instalments of principal. What remains pays the interest, now less."""
        day, repaid = payment.date, ZERO
        if not amount:
            return
        for row in sorted((row for row in self._rows if row.date >= day), key=lambda row: row not in named):
            taken = min(amount - repaid, row.principal_left)
            row.principal, repaid = row.principal - taken, repaid + taken
        if repaid:
            self._early.append(Row(day, repaid, principal=repaid))
            self._early[-1].clear(payment, repaid)
            self._as_agreed = False
            self._revise()
            if any(row.principal_left for row in self._rows):
                self.ledger.remarks.append(Remark(Cause.REPAID_EARLY, payment, repaid))
            else:
                self.repaid_on = day
        left = amount - repaid
        if (left or self.repaid_on) and not self.ledger.settle(payment, left, self._rows):
            self.ledger.hold(payment, self.ledger.spread(payment, left, self._rows))

    def _earned_so_far(self, row: Row) -> Decimal:
        return row.interest if row.date <= self._day else self._accrued(row, self._day)

    @property
    def owed(self) -> Decimal:
        if not any(row.left for row in self._rows):
            return ZERO
        return max(ZERO, total(row.principal + self._earned_so_far(row) - row.cleared for row in self._rows))

    @property
    def interest(self) -> Decimal:
        return max(ZERO, total(self._earned_so_far(row) - min(row.cleared, row.interest) for row in self._rows))

    @property
    def surplus(self) -> Decimal:
        beyond = total(max(ZERO, row.cleared - row.amount) for row in self._rows) if not self.owed else ZERO
        return beyond + total(part.amount for part in self.ledger.ahead)

    @property
    def dues(self) -> list[Due]:
        return [row for row in self._rows if row.amount]

    @property
    def moves(self) -> list[tuple[dt.date, Decimal]]:
        """How the principal has changed."""
        repaid = [(row.date, -row.principal) for row in (*self._rows, *self._early)]
        return sorted(move for move in (*self._funding, *repaid) if move[0] <= self._day)

    @property
    def restarts(self) -> list[dt.date]:
        return [row.date for row in self._early]
