"""A contract's terms in force on a date, and simple interest under them."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from msgspec.structs import replace

from funds.ledger.contracts import LEASES, Contract, ContractChange, ContractFlow, RentForecast
from navsite.dates import DAY, days_in_year
from navsite.money import ZERO, r2, r8, total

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

    @property
    def wholly_scheduled(self) -> bool:
        """A lease's schedule may cover only the time for which the rent is set."""
        return bool(self.schedule) and not self.contract.rent_unset_from


def terms_on(
    contract: Contract, changes: Sequence[ContractChange], flows: Sequence[ContractFlow], day: dt.date
) -> Terms:
    term_from, rates = contract.start, [(contract.start, contract.rate or ZERO)]
    made = sorted((change for change in changes if change.date <= day), key=lambda change: change.date)
    for change in made:
        changed = {name: new for name in ("end", "rate", "early_rate") if (new := getattr(change, name)) is not None}
        if change.end and change.end != contract.end:
            term_from = max(change.date, contract.start)
        if change.rate is not None:
            rates.append((change.date, change.rate))
        contract = replace(contract, **changed)
    agreed_on = max((flow.agreed_on for flow in flows if flow.agreed_on and flow.agreed_on <= day), default=None)
    schedule = sorted((flow for flow in flows if flow.agreed_on == agreed_on), key=lambda flow: flow.date)
    if agreed_on and (original := [flow.date for flow in flows if not flow.agreed_on]):
        term_from = max(term_from, agreed_on) if max(original) != schedule[-1].date else term_from
    if schedule and contract.rate is None and contract.kind not in LEASES:
        contract = replace(contract, rate=schedule_rate(contract.start, schedule))
    return Terms(contract, term_from, rates, schedule, made)


def _weight(after: dt.date, through: dt.date) -> int:
    """The days after one date and through another, each as a share of its own year, times 365 × 366."""
    weight = 0
    while after < through:
        year = (after + DAY).year
        last = min(through, dt.date(year, 12, 31))
        weight += (last - after).days * (365 * 366 // days_in_year(year))
        after = last
    return weight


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
