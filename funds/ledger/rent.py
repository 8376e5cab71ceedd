"""A lease's periods and their rent, from its terms."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from funds.ledger.contracts import Contract, ContractKind
from funds.ledger.terms import Terms
from navsite.dates import DAY, add_months, month_end
from navsite.money import HUNDRED, ZERO, r2


class Period(NamedTuple):
    first: dt.date
    last: dt.date
    due: dt.date
    rent: Decimal

    def earned(self, day: dt.date) -> Decimal:
        """Straight-line through `day`, counting both ends."""
        if day >= self.last:
            return self.rent
        return r2(self.rent * max(0, (day - self.first).days + 1) / ((self.last - self.first).days + 1))


def periods(terms: Terms, through: dt.date) -> Iterator[Period]:
    """The periods that begin by `through`, oldest first."""
    contract = terms.contract
    months = contract.period_months or (1 if contract.kind is ContractKind.TENANCY or not contract.end else None)
    if months and not terms.schedule:
        yield from _regular(terms, months, through)
        return
    listed = [(flow.date, flow.principal + flow.interest) for flow in terms.schedule]
    first = contract.start
    for last, rent in listed or [(contract.end or through, contract.amount)]:
        period, end = Period(min(first, last), last, last, rent), contract.end or last
        if first > min(through, end):
            return
        yield period if last <= end else Period(first, end, end, period.earned(end))
        first = last + DAY


@lru_cache(maxsize=8192)
def _calendar_period(first: dt.date, months: int, due_day: int | None, in_advance: bool) -> tuple[dt.date, dt.date]:
    """The last day and the due date of the period that opens on `first`."""
    last = add_months(first, months) - DAY
    return last, _due(first, last, due_day, in_advance)


def _due(first: dt.date, last: dt.date, due_day: int | None, in_advance: bool) -> dt.date:
    if not due_day:
        return first if in_advance else last
    month = month_end(first if in_advance else month_end(last) + DAY)
    return max(first, month.replace(day=min(due_day, month.day)))


def _rents(terms: Terms, through: dt.date) -> list[tuple[dt.date, Decimal]]:
    """The rent from each date on which it changes. An agreed rent overrides that day's indexation."""
    contract = terms.contract
    steps: dict[dt.date, Decimal | None] = {}
    if contract.indexation:
        years = range(1, through.year - contract.start.year + 2)
        steps = dict.fromkeys(add_months(contract.start, 12 * year) for year in years)
    steps |= {change.date: change.rent for change in terms.changes if change.rent is not None}
    rents = [(dt.date.min, contract.amount)]
    for day, agreed in sorted(steps.items()):
        indexed = r2(rents[-1][1] * (1 + (contract.indexation or ZERO) / HUNDRED))
        rents.append((day, indexed if agreed is None else agreed))
    return [*rents, (dt.date.max, ZERO)]


def _first_opening(contract: Contract, months: int) -> dt.date:
    return contract.start.replace(month=contract.start.month - (contract.start.month - 1) % months, day=1)


def _regular(terms: Terms, months: int, through: dt.date) -> Iterator[Period]:
    """Calendar periods. One that is cut short, or in which the rent changes, is shared out by days."""
    contract = terms.contract
    end = contract.end or dt.date.max
    rents, step = _rents(terms, min(through, end)), 0
    opens = _first_opening(contract, months)
    while (first := max(opens, contract.start)) <= min(through, end):
        closes, due = _calendar_period(opens, months, contract.due_day, contract.in_advance)
        last = min(closes, end)
        while rents[step + 1][0] <= first:
            step += 1
        rent = rents[step][1]
        if first != opens or last != closes or rents[step + 1][0] <= last:
            weighted = ZERO
            for (since, amount), (until, _) in zip(rents[step:], rents[step + 1 :], strict=False):
                weighted += amount * max(0, (min(last + DAY, until) - max(first, since)).days)
            rent = r2(weighted / ((closes - opens).days + 1))
            due = _due(first, last, contract.due_day, contract.in_advance)
        yield Period(first, last, due, rent)
        opens = closes + DAY
