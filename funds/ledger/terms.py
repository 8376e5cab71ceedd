"""A contract's terms in force on a date, and simple interest under them."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import count, pairwise, takewhile
from typing import NamedTuple

from msgspec.structs import replace

from funds.ledger.contracts import LEASES, Contract, ContractChange, ContractFlow, RentForecast
from navsite.dates import DAY, add_months, days_in_year
from navsite.money import ZERO, r2, r8, total
from navsite.reasons import Phrase

NEEDS_SCHEDULE = Phrase(
    "contract.needs_schedule",
    "The payments under {contract} cannot be worked out from the change of {day:date}. Enter its new schedule.",
    fix="contract_flows",
)

#: Per cent, and both lengths of a year, so that interest is exact until its one division.
_DIVISOR = 100 * 365 * 366

#: (the day from which it is in force, the rate), oldest first.
Rates = Sequence[tuple[dt.date, Decimal]]


class Terms(NamedTuple):
    #: With the changes made so far.
    contract: Contract
    #: The start, or the day on which the end was last changed: terms do not add up.
    term_from: dt.date
    rates: Rates
    schedule: Sequence[ContractFlow]
    changes: Sequence[ContractChange]
    #: Those known so far, oldest first.
    forecasts: Sequence[RentForecast] = ()
    early_rates: Rates = ()
    #: The changes that the schedule does not yet show.
    unscheduled: Sequence[ContractChange] = ()
    #: The rate at which the schedule was drawn up.
    scheduled_rate: Decimal | None = None
    #: The first term that it was given, as its first and last day.
    first_term: tuple[dt.date, dt.date] | None = None

    @property
    def wholly_scheduled(self) -> bool:
        """A lease's schedule may cover only the time for which the rent is set."""
        return bool(self.schedule) and not self.contract.rent_unset_from

    @property
    def last_due_on(self) -> dt.date | None:
        """The end, unless that was only agreed on a later day. Nothing is late before it is agreed."""
        agreed = (change.known_from for change in self.changes if change.end and change.end == self.contract.end)
        return self.contract.end and max([self.contract.end, min(agreed, default=dt.date.min)])

    def capitalised_on(self, first: dt.date, before: dt.date) -> Iterator[dt.date]:
        """The days from `first` on which interest joins the principal. A schedule says that for itself."""
        start, months = self.contract.start, self.contract.capitalised_months
        if months and not self.schedule:
            passed = ((first.year - start.year) * 12 + first.month - start.month) // months
            turns = (add_months(start, step * months) for step in count(max(passed, 1)))
            yield from (turn for turn in takewhile(lambda turn: turn < before, turns) if turn >= first)


def terms_on(
    contract: Contract, changes: Sequence[ContractChange], flows: Sequence[ContractFlow], day: dt.date
) -> Terms:
    """As they are known on `day`. A change that is agreed for a later date already shapes the payments to come."""
    made = sorted((change for change in changes if change.known_from <= day), key=lambda change: change.date)
    agreed_on = max((flow.agreed_on for flow in flows if flow.agreed_on and flow.agreed_on <= day), default=None)
    schedule = sorted((flow for flow in flows if flow.agreed_on == agreed_on), key=lambda flow: flow.date)
    unscheduled = [change for change in made if schedule and change.known_from > (agreed_on or dt.date.min)]
    ends = _ends(contract, made, flows, agreed_on)
    moved = [max(now[0], contract.start) for was, now in pairwise(ends) if was[1] != now[1]]
    rates, early_rates = _rates(contract, made, "rate"), _rates(contract, made, "early_rate")
    covered = _rates(contract, [change for change in made if change not in unscheduled], "rate")
    scheduled_rate = (
        covered[-1][1] if covered else None if contract.kind in LEASES else schedule_rate(contract.start, schedule)
    )
    in_force = replace(
        contract,
        end=ends[-1][1],
        rate=next((rate for since, rate in reversed(rates) if since <= max(day, contract.start)), scheduled_rate),
        early_rate=next((rate for since, rate in reversed(early_rates) if since <= max(day, contract.start)), None),
    )
    return Terms(
        in_force,
        moved[-1] if moved else contract.start,
        rates if contract.rate is not None else [(contract.start, ZERO), *rates],
        schedule,
        made,
        early_rates=[(contract.start, early_rates[0][1]), *early_rates[1:]] if early_rates else (),
        unscheduled=unscheduled,
        scheduled_rate=scheduled_rate,
        first_term=next(((max(since, contract.start), last) for since, last in ends if last), None),
    )


def _ends(
    contract: Contract, changes: Sequence[ContractChange], flows: Sequence[ContractFlow], agreed_on: dt.date | None
) -> list[tuple[dt.date, dt.date | None]]:
    """Each end that the contract has had, with the day from which. A lease may end before its schedule does."""
    ends = [(contract.start, contract.end)]
    schedules = {None, agreed_on} if not contract.rent_unset_from else set()
    last = {since: max((flow.date for flow in flows if flow.agreed_on == since), default=None) for since in schedules}
    if (original := last.get(None)) and not (contract.kind in LEASES and contract.end and contract.end < original):
        ends = [(contract.start, original)]
    changed = [change for change in changes if change.end]
    ends += [(change.date, change.end) for change in changed if change.known_from <= (agreed_on or dt.date.min)]
    if agreed_on and (new := last.get(agreed_on)):
        ended = ends[-1][1]
        if not (contract.kind in LEASES and ended and ended != original and ended < min(new, original or new)):
            ends.append((agreed_on, new))
    return ends + [(change.date, change.end) for change in changed if change.known_from > (agreed_on or dt.date.min)]


def _rates(contract: Contract, changes: Sequence[ContractChange], name: str) -> list[tuple[dt.date, Decimal]]:
    dated = [(contract.start, getattr(contract, name)), *((change.date, getattr(change, name)) for change in changes)]
    return [(since, rate) for since, rate in dated if rate is not None]


def _weight(after: dt.date, through: dt.date) -> int:
    """The days after one date and through another, each as a share of its own year, times 365 × 366."""
    weight = 0
    while after < through:
        year = (after + DAY).year
        last = min(through, dt.date(year, 12, 31))
        weight += (last - after).days * (365 * 366 // days_in_year(year))
        after = last
    return weight


def simple_interest(principal: Decimal, rate: Decimal, after: dt.date, through: dt.date) -> Decimal:
    """Unrounded."""
    return principal * rate * _weight(after, through) / _DIVISOR


def is_round(amount: Decimal) -> bool:
    """Whole thousands, as people repay principal and as interest hardly ever comes."""
    return amount > 1 and abs(amount - round(amount, -3)) < Decimal("0.5")


class Stretch(NamedTuple):
    """Days on which one principal earned one rate."""

    after: dt.date
    through: dt.date
    principal: Decimal
    rate: Decimal

    def by_year(self) -> Iterator[tuple[dt.date, dt.date, int, int, Decimal, Decimal]]:
        """For each calendar year: the first and last day, their count, the year's length, principal and rate."""
        for year in range((self.after + DAY).year, self.through.year + 1):
            first, last = max(self.after + DAY, dt.date(year, 1, 1)), min(self.through, dt.date(year, 12, 31))
            yield first, last, (last - first).days + 1, days_in_year(year), self.principal, self.rate


class Interest:
    """Simple interest on a principal that changes, from the day after the start."""

    def __init__(self, start: dt.date, rates: Rates, principal: Decimal = ZERO) -> None:
        self.principal = principal
        self.stretches: list[Stretch] = []
        self._rates, self._through, self._sum = rates, start, ZERO

    def run_to(self, day: dt.date) -> Decimal:
        """Accrue through `day`, and return all the interest since the start."""
        if day > self._through:
            for position, (since, rate) in enumerate(self._rates, 1):
                if rate and self.principal:
                    until = self._rates[position][0] - DAY if position < len(self._rates) else day
                    self._earn(Stretch(max(self._through, since - DAY), min(day, until), self.principal, rate))
            self._through = day
        return r2(self._sum / _DIVISOR) if self._sum else ZERO

    def capitalise(self, day: dt.date, gone: Decimal) -> Decimal:
        """Add to the principal all the interest through `day` but what is `gone`, and return what is gone now."""
        earned = self.run_to(day)
        self.principal, self._sum = self.principal + max(ZERO, earned - gone), earned * _DIVISOR
        return max(earned, gone)

    def _earn(self, stretch: Stretch) -> None:
        if stretch.after < stretch.through:
            self._sum += stretch.principal * stretch.rate * _weight(stretch.after, stretch.through)
            if self.stretches and self.stretches[-1][1:] == (stretch.after, *stretch[2:]):
                stretch = stretch._replace(after=self.stretches.pop().after)
            self.stretches.append(stretch)


def schedule_rate(start: dt.date, schedule: Sequence[ContractFlow]) -> Decimal | None:
    """The simple rate at which the principal outstanding earns a schedule's interest."""
    weighted = total(flow.principal * _weight(start, flow.date) for flow in schedule)
    interest = total(flow.interest for flow in schedule)
    return r8(interest * _DIVISOR / weighted) if weighted and interest else None
