"""How people pay a due: never too late, and seldom tidily."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from simulation.lives.model.arithmetic import Flow, rounded
from simulation.lives.model.days import DAY, every_day, is_working, next_working
from simulation.lives.model.rulebooks import NO_GRACE, Grace
from simulation.lives.story import Story


@dataclass(frozen=True, kw_only=True)
class Due:
    date: dt.date
    amount: Decimal
    currency: str = "RUB"
    #: The kind of operation that pays it.
    paid_by: str = "receive"
    #: Blank: it is under the story's contract.
    security: str | None = None
    #: How a payment names it. Blank: by its date.
    named: dt.date | None = None
    grace: Grace = NO_GRACE
    #: How many days ahead it may be paid, and the first day on which it may.
    early_days: int = 0
    not_before: dt.date = dt.date.min
    #: What the payer takes to be the whole of it, such as the sum net of tax.
    as_reckoned: Decimal | None = None


def settle(story: Story, due: Due) -> list[Flow]:
    """Enter the payments. Gives what each cleared of the due, and when; together they clear it all."""
    day = _pay_day(story, due)
    if due.as_reckoned is not None:
        _enter(story, due, day, due.as_reckoned)
    elif due.currency != "RUB" and due.date <= day <= story.life.last and story.chance(0.4):
        _in_roubles(story, due, day)
    elif day >= due.date and due.amount > 1000 and story.chance(0.25):
        return _in_two(story, due, day)
    else:
        off = story.pick([-1, 1]) * story.number(0.01, 0.99 if due.currency == "RUB" else 0.01)
        slips = (due.currency == "RUB" or due.amount > 200) and story.chance(0.25, "a kopeck off")
        story.slips += abs(off) * slips
        _enter(story, due, day, due.amount + off * slips)
    return [(day, due.amount)]


def _pay_day(story: Story, due: Due) -> dt.date:
    on_time = next_working(max(due.date, due.not_before))
    late = story.between(on_time + DAY, due.grace.last_day(due.date))
    early = story.between(max(due.date - DAY * due.early_days, due.not_before), due.date - DAY)
    if late and story.chance(0.4, "within grace"):
        return late
    if early and story.chance(0.25, "early"):
        return early
    if not is_working(due.date):
        story.habits.add("after a day off")
    return on_time


def _subject(story: Story, due: Due) -> dict[str, Any]:
    return {"security": due.security} if due.security else {"contract": story.code}


def _name(story: Story, due: Due) -> dict[str, Any]:
    return {"for_date": due.named or due.date} if story.chance(0.3, "named") else {}


def _enter(story: Story, due: Due, day: dt.date, amount: Decimal, account: str = "", **cells: Any) -> None:
    move = story.pay if due.paid_by == "pay" else story.receive
    move(due.paid_by, day, amount, account or due.currency, **_subject(story, due), **_name(story, due), **cells)


def _in_roubles(story: Story, due: Due, day: dt.date) -> None:
    if story.chance(0.3, "at an agreed rate"):
        _enter(story, due, day, rounded(due.amount * story.number(60, 100)), "RUB", to_amount=due.amount)
    else:
        story.habits.add("in roubles")
        rate_of = story.pick(every_day(due.date, day))
        _enter(story, due, day, story.market.roubles(due.amount, due.currency, rate_of), "RUB")


def _in_two(story: Story, due: Due, day: dt.date) -> list[Flow]:
    """The rest is paid too, or set off, or it is a bank's charge that is written off."""
    first_day = story.between(max(due.date, due.not_before), day) or day
    written_off = due.paid_by != "pay" and story.chance(0.25, "rest written off")
    rest = rounded(due.amount * (story.number(0.01, 0.03) if written_off else story.number(0.2, 0.8)))
    _enter(story, due, first_day, due.amount - rest)
    if written_off:
        story.enter("write_off", day, amount=rest, **_subject(story, due), **_name(story, due))
    elif story.chance(0.2, "rest set off"):
        story.enter("claim_offset" if due.security else "offset", day, amount=rest, **_subject(story, due))
    else:
        story.habits.add("in parts")
        _enter(story, due, day, rest)
    return [(first_day, due.amount - rest), (day, rest)]
