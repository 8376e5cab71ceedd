"""Dealing in units. Their quantities are filled in when the books are closed, from the unit price of the time."""

import datetime as dt
from decimal import Decimal
from typing import Any

from simulation.lives.model.arithmetic import rounded
from simulation.lives.model.days import working_after
from simulation.lives.story import Story


def _owe(story: Story, line: str, since: dt.date, until: dt.date, amount: Decimal) -> None:
    """Several stories may add to one of these lines."""
    key = f"units:{line}"
    others = story.life.holdings.get(key)
    story.line(key, lambda day: (others.worth(day) if others else 0) - amount * (since <= day < until))


def _soon(story: Story, day: dt.date) -> dt.date:
    return working_after(day, story.count(0, 4))


def issue_for(story: Story, kind: str, day: dt.date, amount: Decimal, **cells: Any) -> None:
    """Something other than money comes in, and units are issued for it."""
    story.enter(kind, day, amount=amount, **cells)
    story.enter("units_issued", issued := _soon(story, day), amount=amount)
    _owe(story, "to_issue", day, issued, amount)


def _withhold(story: Story, kind: str, day: dt.date, amount: Decimal) -> Decimal:
    """A part goes to an agent or to the budget instead. Gives that part."""
    part, paid_on = rounded(amount / 100), _soon(story, day)
    line, payment = ("holder_tax", "holder_tax_paid") if kind.endswith("tax") else ("to_agents", "agent_paid")
    story.enter(kind, day, amount=part)
    story.pay(payment, paid_on, part)
    _owe(story, line, day, paid_on, part)
    return part


def _begin(story: Story) -> tuple[dt.date, Decimal, bool]:
    """A day and a sum; and whether the debt came with the fund when it moved in."""
    brought_in = story.life.moved_in and story.chance(0.4, "brought in")
    return story.life.opened if brought_in else story.day(), story.number(100_000, 3_000_000), brought_in


def subscription(story: Story) -> None:
    day, amount, brought_in = _begin(story)
    if brought_in:
        story.enter("opening_to_issue", day, amount=amount)
    else:
        story.receive("subscription", day, amount)
    _owe(story, "to_issue", day, done := _soon(story, day), amount)
    if story.chance(0.25, "returned"):
        story.pay("subscription_returned", done, amount)
    else:
        story.enter("units_issued", done, amount=amount - _withhold(story, "premium", done, amount))


def redemption(story: Story) -> None:
    day, amount, brought_in = _begin(story)
    story.enter("opening_to_pay" if brought_in else "units_redeemed", day, amount=amount)
    amount -= _withhold(story, "discount", day, amount) + _withhold(story, "redemption_tax", day, amount)
    story.pay("redemption_paid", paid_on := _soon(story, day), amount)
    _owe(story, "to_pay", day, paid_on, amount)
    if story.chance(0.5, "with the manager's money"):
        story.receive("manager_loan", paid_on, amount)
        story.pay("manager_loan_repaid", repaid_on := _soon(story, paid_on), amount)
        _owe(story, "to_manager", paid_on, repaid_on, amount)


def unit_exchange(story: Story) -> None:
    day, amount = story.day(), story.number(100_000, 3_000_000)
    story.enter("units_exchanged_out", day, amount=amount)
    story.pay("units_exchange_paid", paid_on := _soon(story, day), amount)
    _owe(story, "to_exchange", day, paid_on, amount)
    day, amount = story.day(), story.number(100_000, 3_000_000)
    story.enter("units_exchanged_in", day, amount=amount)
    story.receive("units_exchange_received", paid_on := _soon(story, day), amount)
    _owe(story, "from_exchange", day, paid_on, -amount)


def holder_income(story: Story) -> None:
    day, amount = story.day(), story.number(100_000, 3_000_000)
    story.enter("holder_income", day, amount=amount)
    amount -= _withhold(story, "holder_income_tax", day, amount)
    story.pay("holder_income_paid", paid_on := _soon(story, day), amount)
    _owe(story, "to_holders", day, paid_on, amount)
