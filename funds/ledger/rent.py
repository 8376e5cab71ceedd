"""A lease's periods and their rent, from its terms."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from funds.ledger.contracts import ContractChange, ContractKind, RentForecast
from funds.ledger.schedules import period_start
from funds.ledger.terms import NEEDS_SCHEDULE, Terms
from navsite.dates import DAY, add_months, month_end
from navsite.money import HUNDRED, ZERO, r2
from navsite.reasons import Missing, Phrase

NO_FORECAST = Phrase(
    "rent.no_forecast", "The lease does not set the rent for {year}. Enter its forecast.", fix="rent_forecasts"
)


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
    monthly = contract.kind is ContractKind.TENANCY or not contract.end or contract.rent_unset_from
    months = contract.period_months or (1 if monthly else None)
    if terms.schedule and months and (change := _unscheduled(terms)):
        yield from _rescheduled(terms, months, change, through)
        return
    if not months and (change := _unscheduled(terms)):
        raise Missing(NEEDS_SCHEDULE(contract=contract.code, day=change.date))
    if terms.schedule or not months:
        yield from _listed(terms, through)
    if months and not terms.wholly_scheduled:
        yield from _regular(terms, months, terms.schedule[-1].date + DAY if terms.schedule else contract.start, through)


def _unscheduled(terms: Terms) -> ContractChange | None:
    """The first change that alters listed rent, or that runs past it."""
    last = terms.schedule[-1].date if terms.schedule else terms.first_term and terms.first_term[1]
    for change in (terms.unscheduled if terms.schedule else terms.changes) if last else ():
        extends = change.end and last and change.end > last and not terms.contract.rent_unset_from
        if extends or (change.rent is not None and last and change.date <= last):
            return change
    return None


def _rescheduled(terms: Terms, months: int, change: ContractChange, through: dt.date) -> Iterator[Period]:
    """Regular periods take over from a schedule where its rent is changed, or where it runs out."""
    contract = terms.contract
    listed = list(_listed(terms._replace(contract=replace(contract, end=None)), dt.date.max))
    since = min((row.date for row in terms.unscheduled if row.rent is not None), default=dt.date.max)
    kept = [period for period in listed if period.last < since]
    last = listed[min(len(kept), len(listed) - 1)]
    opens = period_start(last.last, months)
    if last.first != max(opens, contract.start) or last.last != add_months(opens, months) - DAY:
        raise Missing(NEEDS_SCHEDULE(contract=contract.code, day=change.date))
    yield from islice(_listed(terms, through), len(kept))
    going_on = replace(contract, amount=last.rent if last.first == opens else contract.amount, indexation=None)
    start = kept[-1].last + DAY if kept else contract.start
    yield from _regular(terms._replace(contract=going_on, changes=terms.unscheduled), months, start, through)


def _listed(terms: Terms, through: dt.date) -> Iterator[Period]:
    contract, listed = terms.contract, [(flow.date, flow.principal + flow.interest) for flow in terms.schedule]
    first = contract.start
    for last, rent in listed or [(contract.end or through, contract.amount)]:
        whole, end = Period(min(first, last), last, last, rent), min(contract.end or last, last)
        if first > min(through, contract.end or last):
            return
        yield Period(whole.first, end, _due(whole.first, end, contract.due_day, contract.in_advance), whole.earned(end))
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


class Estimate(NamedTuple):
    """The rent for a period, from a day in a year for which the lease does not set it."""

    since: dt.date
    forecast: RentForecast
    annual: Decimal
    rent: Decimal


def estimates(terms: Terms, through: dt.date) -> Iterator[Estimate]:
    """For each calendar year. A rent that is agreed after all holds to the end of its year."""
    contract, agreed = terms.contract, [change.date for change in terms.changes if change.rent is not None]
    first, last = contract.rent_unset_from or dt.date.max, min(through, contract.end or through)
    for year in range(first.year, last.year + 1):
        since = max(first, dt.date(year, 1, 1))
        until = min([dt.date(year + 1, 1, 1), *(day for day in agreed if day >= since)])
        forecasts = _forecasts_of_year(terms, since)
        if not forecasts and since < until and since <= last:
            raise Missing(NO_FORECAST(year=year))
        for day, row in forecasts.items():
            if day < until:
                annual = r2((row.asset_value or ZERO) / row.multiplier) if row.multiplier else row.annual_rent or ZERO
                yield Estimate(day, row, annual, r2(annual * (contract.period_months or 1) / 12))


def _forecasts_of_year(terms: Terms, since: dt.date) -> dict[dt.date, RentForecast]:
    """By the day from which each applies. The first reaches back, and a revision leaves the days before it alone."""
    rows = [row for row in terms.forecasts if row.year in (since.year, None)]
    found, has_own = {}, False
    for row in rows:
        if row.year or not has_own:
            found[row.date if row.date > max(since, rows[0].date) else since] = row
            has_own = row.year is not None
    return found


def _rents(terms: Terms, through: dt.date) -> list[tuple[dt.date, Decimal]]:
    """The rent from each date on which it changes. An agreed rent overrides that day's indexation."""
    contract = terms.contract
    steps: dict[dt.date, Decimal | None] = {}
    if contract.indexation:
        years = range(1, through.year - contract.start.year + 2)
        anniversaries = (add_months(contract.start, 12 * year) for year in years)
        steps = dict.fromkeys(day for day in anniversaries if day < (contract.rent_unset_from or dt.date.max))
    if contract.rent_unset_from:
        steps |= {row.since: row.rent for row in estimates(terms, through)}
    steps |= {change.date: change.rent for change in terms.changes if change.rent is not None}
    rents = [(dt.date.min, contract.amount)]
    for day, agreed in sorted(steps.items()):
        indexed = r2(rents[-1][1] * (1 + (contract.indexation or ZERO) / HUNDRED))
        rents.append((day, indexed if agreed is None else agreed))
    return [*rents, (dt.date.max, ZERO)]


def _regular(terms: Terms, months: int, start: dt.date, through: dt.date) -> Iterator[Period]:
    """Calendar periods. One that is cut short, or in which the rent changes, is shared out by days."""
    contract = terms.contract
    end = contract.end or dt.date.max
    rents, step = _rents(terms, min(through, end)), 0
    opens = period_start(start, months)
    while (first := max(opens, start)) <= min(through, end):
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
