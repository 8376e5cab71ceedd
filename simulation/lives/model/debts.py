"""What is owed under a contract on each day, and what is still to be paid."""

import datetime as dt
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from simulation.lives.model.arithmetic import ZERO, Flow, interest, rounded, through, total
from simulation.lives.model.days import DAY, months_after


class Terms(NamedTuple):
    since: dt.date
    end: dt.date | None
    rate: Decimal
    early_rate: Decimal | None = None
    #: If that was before they took effect.
    agreed_on: dt.date | None = None


@dataclass
class Balance:
    principal: Decimal = ZERO
    #: Unrounded.
    accrued: Decimal = ZERO


@dataclass
class Debt:
    """With no schedule: interest runs on what is out, and all is due at the end."""

    #: Oldest first. The first are those of the start.
    history: list[Terms]
    #: Money lent, or if negative taken back before the end.
    moves: list[Flow]
    capitalised_months: int | None = None
    #: Payments of what fell due at the end.
    repaid: list[Flow] = field(default_factory=list)
    #: From this day nothing is owed.
    closed_on: dt.date = dt.date.max

    @property
    def start(self) -> dt.date:
        return self.history[0].since

    def terms(self, day: dt.date, known_on: dt.date | None = None) -> Terms:
        known = [row for row in self.history if (row.agreed_on or row.since) <= (known_on or day)]
        return next((row for row in reversed(known) if row.since <= day), self.history[0])

    def is_open(self, day: dt.date) -> bool:
        return self.moves[0][0] <= day < self.closed_on

    def owed(self, day: dt.date) -> Decimal:
        return self._grown(min(day, self.terms(day).end or day), day) - through(self.repaid, day)

    def flows(self, day: dt.date) -> list[Flow]:
        end = self.terms(day).end or day
        return [(end, self._grown(end, day) - through(self.repaid, day))]

    def on_early_closing(self, day: dt.date) -> Decimal:
        """All interest is worked out again at the early rate. Zero if it cannot be closed."""
        if self.terms(day).early_rate is None:
            return ZERO
        return self._grown(min(day, self.terms(day).end or day), day, early=True) - through(self.repaid, day)

    def restarts(self) -> list[Flow]:
        """The days on which the effective rate starts again, each with the money that moved on it."""
        return sorted([*self.moves[1:], *((row.since, ZERO) for row in self.history[1:])])

    def interest_due(self, day: dt.date) -> Decimal:
        """Earned, and neither paid nor capitalised."""
        return rounded(self._run(day, day)[0].accrued)

    def _grown(self, until: dt.date, known_on: dt.date, *, early: bool = False) -> Decimal:
        balance = self._run(until, known_on)[early]
        return balance.principal + rounded(balance.accrued)

    def _run(self, until: dt.date, known_on: dt.date) -> tuple[Balance, Balance]:
        """The balance on `until` if nothing happens after `known_on`: at the rate, and at the early rate."""
        moves = [(self.start, self.moves[0][1]), *(move for move in self.moves[1:] if move[0] <= known_on)]
        step = self.capitalised_months
        joins = {months_after(self.start, step * count) for count in range(1, 48)} if step else set()
        eves = {row.since - DAY for row in self.history[1:]}
        full, early, reached = Balance(), Balance(), self.start
        for stop in sorted(day for day in {until, *joins, *eves, *(move[0] for move in moves)} if day <= until):
            terms = self.terms(stop, known_on)
            full.accrued += interest(full.principal, terms.rate, reached, stop)
            early.accrued += interest(early.principal, terms.early_rate or ZERO, reached, stop)
            reached = stop
            for amount in (amount for date, amount in moves if date == stop):
                of_interest = min(max(-amount, ZERO), rounded(full.accrued))
                for balance in (full, early):
                    balance.principal += amount + of_interest
                    balance.accrued -= of_interest
            for balance in (full, early):
                if stop in joins and balance.accrued > 0:
                    balance.principal, balance.accrued = balance.principal + rounded(balance.accrued), ZERO
        return full, early


@dataclass
class Instalment:
    date: dt.date
    principal: Decimal
    #: The period's interest so far, from its start to its date. It grows evenly between these points.
    path: list[Flow]

    @property
    def interest(self) -> Decimal:
        return rounded(self.path[-1][1])

    def earned(self, day: dt.date) -> Decimal:
        for (start, low), (stop, high) in zip(self.path, self.path[1:], strict=False):
            if day < stop:
                return low + (high - low) * max((day - start).days, 0) / max((stop - start).days, 1)
        return self.path[-1][1]

    def repriced(self, after: dt.date, owed: Decimal, rate: Decimal) -> "Instalment":
        """With the days after `after` earning a new rate."""
        if after >= self.date:
            return self
        bend = max(after, self.path[0][0])
        so_far, new_year = self.earned(bend), dt.date(bend.year, 12, 31)
        stops = sorted({bend, min(new_year, self.date), self.date})
        path = [self.path[0], *((day, so_far + interest(owed, rate, bend, day)) for day in stops)]
        return Instalment(self.date, self.principal, path)

    def scaled(self, after: dt.date, factor: Decimal) -> "Instalment":
        """With the interest of the days after `after` multiplied."""
        if after >= self.date:
            return self
        bend = max(after, self.path[0][0])
        so_far = self.earned(bend)
        path = [self.path[0], (bend, so_far), (self.date, so_far + (self.interest - so_far) * factor)]
        return Instalment(self.date, self.principal, path)


@dataclass
class ScheduledDebt(Debt):
    #: Each schedule with the day from which it holds, oldest first.
    schedules: list[tuple[dt.date, list[Instalment]]] = field(default_factory=list)
    #: By instalment's date, what has been cleared of it and when.
    cleared: dict[dt.date, list[Flow]] = field(default_factory=dict)

    def instalments(self, day: dt.date) -> list[Instalment]:
        return next(rows for since, rows in reversed(self.schedules) if since <= day)

    def _cleared(self, row: Instalment, day: dt.date) -> Decimal:
        return through(self.cleared.get(row.date, ()), day)

    def owed(self, day: dt.date) -> Decimal:
        rows = self.instalments(day)
        return total(row.principal + rounded(row.earned(day)) - self._cleared(row, day) for row in rows)

    def flows(self, day: dt.date) -> list[Flow]:
        left = ((row.date, row.principal + row.interest - self._cleared(row, day)) for row in self.instalments(day))
        return [flow for flow in left if flow[1]]

    def on_early_closing(self, day: dt.date) -> Decimal:
        paid = total(self._cleared(row, day) for row in self.instalments(day))
        return max(super().on_early_closing(day) - paid, ZERO)
