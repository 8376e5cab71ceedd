"""Buildings, and rent on either side."""

import datetime as dt
from dataclasses import dataclass, replace
from decimal import Decimal

from simulation.lives.life import FUND
from simulation.lives.model.arithmetic import KOPECK, ZERO, Flow, present_value, rounded, through, total
from simulation.lives.model.days import DAY, last_working, month_end, months_after, working_after
from simulation.lives.model.rulebooks import Grace
from simulation.lives.paying import Due, settle
from simulation.lives.stories.units import issue_for
from simulation.lives.story import Story


def building(story: Story) -> None:
    start = story.day()
    appraised = story.appraise(story.code, start, 30_000_000)
    story.contract("property", start, appraised(start), asset_kind="real_estate")
    if not story.book.pension and story.chance(0.4, "paid in for units"):
        issue_for(story, "property_paid_in", start, appraised(start), contract=story.code)
    else:
        story.pay("pay", start, appraised(start), contract=story.code)
    sold_on = story.between(start + DAY, story.life.last)
    if sold_on and story.chance(0.4, "sold"):
        story.change(sold_on, end=sold_on)
        story.receive("receive", sold_on, appraised(sold_on), contract=story.code)
    else:
        sold_on = dt.date.max
    story.line(f"contract:{story.code}", lambda day: appraised(day) if start <= day < sold_on else ZERO)


@dataclass
class Month:
    """A calendar month of a lease, or the part of one in which the lease begins."""

    first: dt.date
    last: dt.date
    due: dt.date
    #: For the whole calendar month.
    rent: Decimal

    def earned(self, day: dt.date) -> Decimal:
        """On the month's last working day, the days off that end it count too."""
        if day < self.first:
            return ZERO
        day = self.last if day >= last_working(self.last) else day
        return rounded(self.amount * (day.day - self.first.day + 1) / self.days)

    @property
    def days(self) -> int:
        return self.last.day - self.first.day + 1

    @property
    def amount(self) -> Decimal:
        return rounded(self.rent * self.days / self.last.day)


def _let(story: Story, kind: str, currency: str = "RUB", *, in_advance: bool, **terms: object) -> list[Month]:
    start, rent, due_day = story.day(), story.number(100_000, 900_000), story.pick([None, 5, 10])
    rent = rent if currency == "RUB" else rounded(rent / 80)
    if in_advance or story.chance(0.5):
        start = months_after(start.replace(day=1), 1)
    months = []
    for count in range(story.count(2, 16)):
        first = max(start, months_after(start.replace(day=1), count))
        last = month_end(first)
        due = first.replace(day=due_day or 1) if in_advance else last + DAY * (due_day or 0)
        months.append(Month(first, last, due, rent))
    terms |= {"end": months[-1].last, "period_months": 1, "due_day": due_day, "in_advance": in_advance or None}
    story.contract(kind, start, rent, currency, counterparty=story.party("company"), **terms)
    return months


def _raise_rent(story: Story, months: list[Month], *, agreed_ahead: bool) -> tuple[dt.date, Decimal]:
    """Perhaps. Gives the day on which it was agreed, and the rent before it."""
    old, month = months[0].rent, story.pick(months[1:4])
    if not story.chance(0.4, "new rent"):
        return dt.date.max, old
    agreed_on = max(months[0].first, month.first - DAY * story.count(5, 40)) if agreed_ahead else None
    new = rounded(old * story.number(1.05, 1.3))
    story.change(month.first, rent=new, agreed_on=agreed_on)
    for later in months[months.index(month) :]:
        later.rent = new
    return agreed_on or month.first, old


def _list_rent(story: Story, months: list[Month]) -> None:
    """A schedule, with a rent of its own for each month."""
    for month in months:
        month.rent = rounded(month.rent * story.number(0.8, 1.2))
        sums = {"principal": month.amount, "interest": ZERO}
        story.life.add("contract_flows", fund=FUND, contract=story.code, date=month.last, **sums)


def _pay_rent(story: Story, months: list[Month], paid_by: str, currency: str = "RUB") -> list[Flow]:
    """Month by month, and in that order. Rent in dollars is never paid ahead."""
    cleared: list[Flow] = []
    waiting = list(months)
    while waiting:
        month = waiting.pop(0)
        amount, not_before = month.amount, max(month.first, cleared[-1][0] + DAY if cleared else month.first)
        if waiting and currency == "RUB" and waiting[0].rent == month.rent and story.chance(0.12, "two months at once"):
            amount += waiting.pop(0).amount
        terms = Due(date=month.due, amount=amount, currency=currency, paid_by=paid_by, named=month.last)
        early_days = 12 if currency == "RUB" else 0
        terms = replace(terms, as_reckoned=None if amount == month.amount else amount)
        cleared += settle(story, replace(terms, grace=Grace(10), early_days=early_days, not_before=not_before))
    return cleared


def tenancy(story: Story) -> None:
    life, code, in_advance = story.life, story.code, story.chance(0.4, "in advance")
    currency = "USD" if not in_advance and story.chance(0.25, "in dollars") else "RUB"
    months = _let(story, "tenancy", currency, in_advance=in_advance)
    if months[0].first.day == 1 and story.chance(0.3, "scheduled"):
        _list_rent(story, months)
    else:
        _raise_rent(story, months, agreed_ahead=story.chance(0.3))
    start, last, held = months[0].first, months[-1], []
    if story.chance(0.6, "security deposit"):
        if life.moved_in and story.chance(0.3):
            held.append((life.opened, last.amount))
            story.enter("opening_security_deposit", life.opened, contract=code, amount=last.amount)
        else:
            held.append((working_after(start, 1), last.amount))
            story.receive("security_deposit_received", *held[0], currency, contract=code)
    applied = held and story.chance(0.5, "security deposit applied")
    cleared = _pay_rent(story, months[:-1] if applied else months, "receive", currency)
    if applied:
        cleared.append((max(last_working(last.due), working_after(cleared[-1][0], 1)), last.amount))
        story.enter("security_deposit_applied", cleared[-1][0], contract=code, amount=last.amount)
        held.append((cleared[-1][0], -last.amount))
    elif held:
        held.append((working_after(last.last, 3), -last.amount))
        story.pay("security_deposit_returned", held[-1][0], last.amount, currency, contract=code)

    def balance(day: dt.date) -> Decimal:
        return total(month.earned(day) for month in months) - through(cleared, day)

    story.line(f"contract:{code}", lambda day: max(balance(day), ZERO), currency)
    story.line(f"prepaid:{code}", lambda day: min(balance(day), ZERO), currency)
    story.line(f"security_deposit:{code}", lambda day: -through(held, day), currency)


def lease(story: Story) -> None:
    rate, in_property = story.number(8, 16), story.chance(0.3, "appraised with the building")
    months = _let(story, "lease", in_advance=False, rate=rate, in_property=in_property or None)
    agreed_on, old_rent = _raise_rent(story, months, agreed_ahead=story.chance(0.7))
    cleared = _pay_rent(story, months, "pay")

    def to_come(day: dt.date) -> Decimal:
        if in_property or day < months[0].first:
            return ZERO
        ahead, flows = through(cleared, day) - total(month.amount for month in months if month.first <= day), []
        for month in (month for month in months if month.first > day):
            rent = month.rent if day >= agreed_on else old_rent
            flows.append((month.due, rent - min(max(ahead, ZERO), rent)))
            ahead -= rent
        return present_value(flows, rate, day)

    def balance(day: dt.date) -> Decimal:
        return total(month.earned(day) for month in months) - through(cleared, day)

    story.line(f"contract:{story.code}", to_come, slack=KOPECK)
    story.line(f"lease:{story.code}", lambda day: -to_come(day) - max(balance(day), ZERO), slack=KOPECK * 2)
    story.line(f"prepaid:{story.code}", lambda day: max(-balance(day), ZERO), slack=KOPECK)
