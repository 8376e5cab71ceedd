"""Receivables, advances and payables."""

import datetime as dt
from decimal import Decimal

from simulation.lives.model import values
from simulation.lives.model.arithmetic import KOPECK, ZERO, rounded, through
from simulation.lives.model.days import DAY, months_after, working_after
from simulation.lives.model.debts import Debt, Terms
from simulation.lives.model.market import RATINGS
from simulation.lives.model.rulebooks import NO_GRACE, Grace
from simulation.lives.paying import Due, settle
from simulation.lives.story import Story

#: The purposes that stand at face, each with its grace.
OPERATIONAL = {"trade": Grace(3), "broker": Grace(3), "tax": Grace(10)}


def receivable(story: Story) -> None:
    purpose = story.pick(["trade", "trade", "broker", "tax", "other"])
    currency = "USD" if purpose == "trade" and story.chance(0.4, "in dollars") else "RUB"
    start, amount = story.day(), story.number(5000, 900_000)
    end = start + DAY * (story.pick([30, 45, 400]) if purpose == "other" else story.count(3, 14))
    party = story.party("broker" if purpose == "broker" else "company")
    rate = story.number(5, 20) if purpose == "other" and story.chance(0.5, "with interest") else None
    story.contract("receivable", start, amount, currency, counterparty=party, end=end, purpose=purpose, rate=rate)
    debt, grace = Debt([Terms(start, end, rate or ZERO)], [(start, amount)]), OPERATIONAL.get(purpose, NO_GRACE)
    early_days = 0 if rate else 10
    due = Due(date=end, amount=debt.owed(end), currency=currency, grace=grace, early_days=early_days, not_before=start)
    debt.repaid = settle(story, due)
    debt.closed_on = debt.repaid[-1][0]

    def worth(day: dt.date) -> Decimal:
        if not debt.is_open(day):
            return ZERO
        if purpose in OPERATIONAL:
            return debt.owed(day)
        return values.claim(story.book, story.market, debt, day, RATINGS[story.rating])

    story.line(f"contract:{story.code}", worth, currency, ZERO if purpose in OPERATIONAL else KOPECK)


def advance(story: Story) -> None:
    """Paid or received in one go or two, and then worked off."""
    start, amount = max(story.day(), story.life.first), story.number(50_000, 900_000)
    purpose, received = story.pick(["advance", "service_advance"]), story.chance(0.3, "received")
    end, party = working_after(start, story.count(5, 14)), story.party("company")
    story.contract("payable" if received else "receivable", start, amount, counterparty=party, end=end, purpose=purpose)
    first = rounded(amount * story.number(0.2, 0.8)) if story.chance(0.5, "paid in parts") else amount
    moves = [(start, first), (working_after(start, story.count(1, 4)), amount - first)]
    kind, move, sign = ("receive", story.receive, -1) if received else ("pay", story.pay, 1)
    for day, sum_ in moves:
        if sum_:
            move(kind, day, sum_, contract=story.code)
    delivered = working_after(end, story.count(0, 3))
    story.enter("offset", delivered, contract=story.code, amount=amount)
    story.line(f"contract:{story.code}", lambda day: sign * through(moves, day) * (day < delivered))


def prepayment(story: Story) -> None:
    """A bill is paid before the service that it is for."""
    paid_on, amount = story.day(), story.number(5000, 900_000)
    start = paid_on + DAY * story.count(1, 20)
    story.contract("payable", start, amount, counterparty=story.party("company"), end=start + DAY * 9, purpose="other")
    story.pay("pay", paid_on, amount, contract=story.code)
    story.line(f"prepaid:{story.code}", lambda day: amount * (paid_on <= day < start))


def payable(story: Story) -> None:
    start, amount, long = story.day(), story.number(5000, 900_000), story.chance(0.25, "over a year")
    purpose = "trade" if long else story.pick(["trade", "tax", "expense", "other"])
    currency = "USD" if not long and purpose == "trade" and story.chance(0.5, "in dollars") else "RUB"
    end = months_after(start, 13) if long else start + DAY * story.count(3, 40)
    story.contract("payable", start, amount, currency, counterparty=story.party("company"), end=end, purpose=purpose)
    debt = Debt([Terms(start, end, ZERO)], [(start, amount)])
    agreed = story.between(start + DAY, min(end - DAY * 11, story.life.last))
    if agreed and story.chance(0.3, "extended"):
        end += DAY * story.count(10, 60)
        debt.history.append(Terms(agreed, end, ZERO))
        story.change(agreed, end=end)
    paid_on = story.between(start, min(end, dt.date(start.year, 12, 31)))
    by_manager = purpose == "expense" and not story.book.pension and start > story.life.first
    if by_manager and paid_on and len(debt.history) == 1 and story.chance(0.7, "paid by the manager"):
        story.enter("paid_by_manager", paid_on, contract=story.code, amount=amount)
        debt.repaid = [(paid_on, amount)]
    else:
        due = Due(
            date=end, amount=amount, currency=currency, paid_by="pay", grace=Grace(5), early_days=10, not_before=start
        )
        debt.repaid = settle(story, due)
    debt.closed_on = debt.repaid[-1][0]
    story.line(
        f"contract:{story.code}",
        lambda day: -values.payable(story.book, story.market, debt, day) if debt.is_open(day) else ZERO,
        currency,
        KOPECK if long else ZERO,
    )
