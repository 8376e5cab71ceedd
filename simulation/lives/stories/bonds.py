"""Bonds: state, corporate and foreign; amortising, maturing, and held to maturity."""

import datetime as dt
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from simulation.lives.model.arithmetic import KOPECK, ZERO, Flow, effective_rate, present_value, rounded
from simulation.lives.model.days import DAY, next_working, working_after
from simulation.lives.paper import Paper
from simulation.lives.paying import Due
from simulation.lives.story import Story

FACE = Decimal(1000)


class Period(NamedTuple):
    start: dt.date
    end: dt.date
    face: Decimal
    rate: Decimal
    coupon: Decimal
    repaid: Decimal


class Bond(Paper):
    accrues = True

    def __init__(self, story: Story, issuer_kind: str, currency: str, first_coupon: dt.date, count: int) -> None:
        length = DAY * story.pick([35, 91, 91, 182] if currency == "RUB" and count < 12 else [91, 182])
        issuer = story.party(issuer_kind, "RU" if currency == "RUB" else "IE")
        start = first_coupon - length * (2 + (first_coupon - story.life.opened) // length)
        super().__init__(story, "bond", issuer, currency, face_value=FACE, issue_date=start)
        self.state, self.ends = issuer_kind == "state", first_coupon + length * (count - 1)
        self.periods: list[Period] = []
        face, rate = FACE, story.number(5, 18)
        amortises, self.floats = story.chance(0.3, "amortising"), story.chance(0.3, "floating")
        while face:
            end, part = start + length, Decimal(100 if amortises and face > 300 else 0)
            rate = story.number(5, 18) if self.floats else rate
            coupon, repaid = rounded(face * rate * length.days / 36500), face if end == self.ends else part
            self.periods.append(Period(start, end, face, rate, coupon, repaid))
            sums = {"amount": coupon, "rate": rate, "fixed_on": start if self.floats else None}
            self.life.add("bond_events", security=self.code, date=end, kind="coupon", **sums)
            if repaid:
                self.life.add("bond_events", security=self.code, date=end, kind="redemption", amount=repaid)
            start, face = end, face - repaid

    def _period(self, day: dt.date) -> Period:
        return next(row for row in self.periods if day < row.end)

    def clean(self, day: dt.date, passes_on: dt.date) -> Decimal:
        return self.price(day) * self._period(passes_on).face / 100

    def accrued(self, day: dt.date, passes_on: dt.date) -> Decimal:
        """A coupon that falls before a deal settles does not pass with it."""
        row = self._period(passes_on)
        days = max(((passes_on if self.story.book.accrued_at_settlement else day) - row.start).days, 0)
        rate, length = self._period(day).rate, (row.end - row.start).days
        coupon = rounded(row.face * rate * length / 36500)
        return rounded(coupon * days / length if self.state else row.face * rate * days / 36500)

    def flows(self, quantity: Decimal, after: dt.date, known_on: dt.date) -> list[Flow]:
        """A coupon that is not yet fixed takes the last known rate."""
        rate = self._period(known_on).rate
        return [
            (row.end, quantity * (rounded(row.face * rate * (row.end - row.start).days / 36500) + row.repaid))
            for row in self.periods
            if row.end > after
        ]

    def _pay_together(self, row: Period, quantity: Decimal, day: dt.date) -> None:
        self.story.receive("redemption", day, quantity * (row.coupon + row.repaid), self.currency, security=self.code)

        def owed(each: Decimal, on: dt.date) -> Decimal:
            return quantity * each * (row.end <= on < day)

        for kind, each in (("coupon", row.coupon), ("redemption", row.repaid)):
            self.story.line(f"{kind}:{self.code}:{row.end}", partial(owed, each), self.currency)

    def pay_holders(self) -> None:
        """Each payment goes to whoever held the bond at the end of the day before."""
        book, free_from = self.story.book, self.life.opened
        for row in self.periods:
            quantity, paid_on = self.held(row.end - DAY), [free_from]
            payments = (("coupon", row.coupon, book.coupon_grace), ("redemption", row.repaid, book.redemption_grace))
            settled = not any(row.end - DAY * 8 <= date < row.end for date, _pieces in self.moves)
            if quantity and row.repaid and self.story.chance(0.25, "coupon and face in one sum"):
                self._pay_together(row, quantity, day := next_working(max(row.end, free_from + DAY)))
                free_from = day
                continue
            for kind, each, grace in payments:
                if quantity and each and row.end <= self.life.last + DAY * 7:
                    due = Due(
                        date=row.end,
                        amount=quantity * each,
                        currency=self.currency,
                        paid_by=kind,
                        grace=grace,
                        early_days=3 if settled else 0,
                        not_before=free_from,
                    )
                    paid_on.append(self.claim(due))
            free_from = max(paid_on)


def bond(story: Story) -> None:
    life, (issuer_kind, currency) = story.life, story.pick([("state", "RUB"), ("company", "RUB"), ("company", "USD")])
    since = life.opened if story.chance(0.4) else story.day()
    paper = Bond(story, issuer_kind, currency, working_after(since, 3) + DAY * story.count(0, 40), story.count(1, 8))
    if currency == "USD" or (issuer_kind == "company" and story.book.corporate_bonds_by_vendor):
        paper.price_by(story.book.vendor, story.count(90, 105))
    else:
        paper.list_on("MOEX", story.count(90, 105))
    held_from = paper.acquire(Decimal(story.count(1000, 9000)), since)
    paper.trade(held_from + DAY, near=[row.end for row in paper.periods])
    paper.pay_holders()


def coupon_brought_in(story: Story) -> None:
    """A fund moves in a day or two after a coupon's date, and before it is paid."""
    life = story.life
    date, quantity = life.opened - DAY * story.count(1, 2), Decimal(story.count(1000, 9000))
    paper = Bond(story, "state", "RUB", date, 6)
    paper.list_on("MOEX", 98)
    paper.acquire(quantity, life.opened)
    story.enter("opening_claim", date, security=paper.code, quantity=quantity)
    [row] = [row for row in paper.periods if row.end == date]
    for kind, each in (("coupon", row.coupon), ("redemption", row.repaid)):
        if each:
            paper.claim(Due(date=date, amount=quantity * each, paid_by=kind, not_before=life.opened))
    paper.pay_holders()


class Lot:
    """At the effective rate that its cost gives. A floater's starts again with each coupon."""

    def __init__(self, paper: Bond, bought: dt.date, quantity: Decimal, cost: Decimal) -> None:
        self.paper, self.bought, self.quantity, self.price = paper, bought, quantity, cost / quantity
        self.rates = [(bought, effective_rate(paper.flows(quantity, bought, bought), cost, bought))]
        for day in (row.start for row in paper.periods if paper.floats and bought < row.start <= paper.life.last):
            since, rate = self.rates[-1]
            carried = present_value(paper.flows(quantity, day, since), rate, day)
            self.rates.append((day, effective_rate(paper.flows(quantity, day, day), carried, day)))

    def worth(self, quantity: Decimal, day: dt.date) -> Decimal:
        if day < self.bought:
            return ZERO
        rate = next(rate for since, rate in reversed(self.rates) if since <= day)
        return present_value(self.paper.flows(quantity, day, day), rate, day)


def held_to_maturity(story: Story) -> None:
    """A sale takes the oldest lot first, and of one day's the cheapest."""
    life, day = story.life, story.day()
    paper = Bond(story, "state", "RUB", day + DAY * story.count(5, 40), 12)
    paper.list_on("MOEX", 98)
    life.add("judgements", id=1, kind="held_to_maturity", starts_on=life.opened, security=paper.code)
    lots, same_day = [], story.chance(0.3, "bought twice in a day")
    for _ in range(2 if same_day else story.count(1, 3)):
        quantity = Decimal(story.count(1000, 5000))
        cost = rounded(quantity * (paper.clean(day, day) * story.number(0.97, 1.03) + paper.accrued(day, day)))
        story.pay("buy", day, cost, "BROKER", security=paper.code, quantity=quantity)
        if not same_day and story.chance(0.5, "costs of purchase"):
            story.pay("purchase_costs", day, costs := story.number(100, 2000), "BROKER", security=paper.code)
            cost += costs
        paper.moves.append((day, quantity))
        lots.append(Lot(paper, day, quantity, cost))
        day = working_after(day, 0 if same_day else story.count(1, 8))
    day = working_after(day, 1)
    sold = Decimal(story.count(1, int(paper.held(day)))) if story.chance(0.5, "part sold") else ZERO
    if sold:
        paper.deal(-sold, day, day)
    paper.pay_holders()

    def amortised(on: dt.date) -> Decimal:
        to_take, worth = sold * (on >= day), ZERO
        for lot in sorted(lots, key=lambda lot: (lot.bought, lot.price)):
            taken = min(lot.quantity, to_take)
            to_take, worth = to_take - taken, worth + lot.worth(lot.quantity - taken, on)
        return worth

    paper.line(f"security:{paper.code}", amortised, KOPECK * sum(len(lot.rates) for lot in lots))
