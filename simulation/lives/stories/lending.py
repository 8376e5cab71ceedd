"""Deposits and loans, with a schedule and without."""

import datetime as dt
from decimal import Decimal
from typing import Any

from simulation.lives.life import FUND
from simulation.lives.model import values
from simulation.lives.model.arithmetic import KOPECK, ONE, ZERO, interest, rounded, total
from simulation.lives.model.days import DAY, every_day, is_working, months_after, next_working
from simulation.lives.model.debts import Debt, Instalment, ScheduledDebt, Terms
from simulation.lives.model.market import RATINGS
from simulation.lives.paying import Due, settle
from simulation.lives.story import Story

#: The ruleset's `early_receipt_days`.
EARLY_DAYS = 7


def deposit(story: Story) -> None:
    _lend(story, "deposit", scheduled=False)


def scheduled_deposit(story: Story) -> None:
    _lend(story, "deposit", scheduled=True)


def loan(story: Story) -> None:
    _lend(story, "loan", scheduled=False)


def scheduled_loan(story: Story) -> None:
    _lend(story, "loan", scheduled=True)


def _lend(story: Story, kind: str, *, scheduled: bool) -> None:
    life, is_deposit = story.life, kind == "deposit"
    brought_in = life.moved_in and not scheduled and story.chance(0.15, "brought in")
    start = life.opened - DAY * story.count(1, 12) if brought_in else story.day()
    amount, long = story.number(1_000_000, 20_000_000), story.chance(0.25, "over a year")
    days = story.count(380, 700) if long else story.count(62 if scheduled else 25, 200 if story.book.monthly else 75)
    on_demand = not scheduled and not long and story.chance(0.15, "on demand")
    rate = rounded(story.market.adjusted(kind, days, start)) + story.pick([0, 0, 0, -3, 4]) + story.number(-0.3, 0.3)
    early_rate = story.pick([None, Decimal("0.01"), ONE, rate]) if is_deposit and not on_demand else None
    terms = Terms(start, None if on_demand else start + DAY * days, rate, early_rate)
    currency = "USD" if on_demand and is_deposit and story.chance(0.5, "in dollars") else "RUB"
    amount = amount if currency == "RUB" else rounded(amount / 100)
    party = story.party("bank" if is_deposit else "company")
    row = story.contract(
        kind, start, amount, currency, counterparty=party, end=terms.end, rate=rate, early_rate=early_rate
    )

    debt: Debt
    if scheduled:
        debt = ScheduledDebt([terms], [(start, amount)])
        _with_schedule(story, debt, is_deposit=is_deposit)
    else:
        debt = Debt([terms], [(start, amount)])
        if not brought_in and story.chance(0.15, "drawn in parts"):
            part = rounded(amount * story.number(0.3, 0.7))
            debt.moves = [(start, part), (next_working(start + DAY * story.count(1, 5)), amount - part)]
        if story.chance(0.2, "capitalised"):
            row["capitalised_months"] = debt.capitalised_months = story.pick([1, 1, 3])
    for day, sum_ in debt.moves[: 1 if scheduled else None]:
        if brought_in:
            story.enter("opening_contract", life.opened, contract=story.code, amount=sum_)
        else:
            story.pay("pay", day, sum_, currency, contract=story.code)
    if not scheduled:
        _without_schedule(story, debt, currency, is_deposit=is_deposit)
    _value(story, debt, currency, is_deposit=is_deposit)


def _value(story: Story, debt: Debt, currency: str, *, is_deposit: bool) -> None:
    book, market, security = story.book, story.market, ZERO
    if not is_deposit and story.chance(0.3, "secured"):
        pledge = rounded(debt.moves[0][1] * story.number(0.3, 1.5))
        story.life.add("collateral", fund=FUND, contract=story.code, kind="residential", value=pledge)
        security = pledge * Decimal("0.85")

    def worth(day: dt.date) -> Decimal:
        if not debt.is_open(day):
            return ZERO
        if is_deposit:
            return values.deposit(book, market, debt, day)
        return values.claim(book, market, debt, day, RATINGS[story.rating], security)

    # What early closing pays counts the money received, so it shows the rounding differences of earlier payments.
    slips = story.slips if debt.history[0].early_rate else ZERO
    story.line(f"contract:{story.code}", worth, currency, KOPECK * (1 + 2 * len(debt.restarts())) + slips)


def _amend(story: Story, debt: Debt, day: dt.date, **new: Any) -> None:
    debt.history.append(debt.terms(day)._replace(since=day, **{"agreed_on": None} | new))
    story.change(day, **new)


def _new_rate(story: Story, debt: Debt, day: dt.date, agreed_on: dt.date | None = None) -> None:
    """One that can be broken without loss stays so."""
    terms = debt.terms(day)
    rate = max(terms.rate + story.pick([-1, 1]) * story.number(0.25, 2), Decimal(2))
    early = {"early_rate": rate} if terms.early_rate == terms.rate else {}
    _amend(story, debt, day, rate=rate, agreed_on=agreed_on, **early)


def _extend(story: Story, debt: Debt, day: dt.date, end: dt.date) -> dt.date:
    """A short one stays short, and a long one long, from whichever day the term is counted."""
    later = end + DAY * (story.count(370, 400) if values.is_long(debt, day) else story.count(10, 60))
    _amend(story, debt, day, end=later)
    return later


def _close_early(story: Story, debt: Debt, day: dt.date) -> None:
    """The bank's own sum needs no word from the user; another does."""
    amount, said = debt.on_early_closing(day), story.chance(0.5, "said to be closed")
    amount += story.number(-900, 0) if said else story.pick([ZERO, KOPECK, -KOPECK])
    story.receive("receive", day, amount, contract=story.code, closes=said or None)
    debt.closed_on = day


def _take_back(story: Story, debt: Debt, day: dt.date, currency: str) -> None:
    earned, off = debt.interest_due(day), ZERO
    if earned > 200 and story.chance(0.35, "interest paid out"):
        amount, off = earned, story.pick([0, 1, -1]) * KOPECK
        story.slips += abs(off)
    elif earned > 200 and story.chance(0.2, "some interest paid out"):
        amount = rounded(earned * story.number(0.2, 0.8))
    else:
        story.habits.add("part taken back")
        amount = rounded(debt.owed(day) * story.number(0.1, 0.6), story.pick([2, -3]))
    story.receive("receive", day, amount + off, currency, contract=story.code)
    debt.moves.append((day, -amount))


def _without_schedule(story: Story, debt: Debt, currency: str, *, is_deposit: bool) -> None:
    day = max(debt.moves[-1][0], story.life.opened)
    for _ in range(story.count(0, 3)):
        terms = debt.terms(day)
        found = story.between(day + DAY * 2, min((terms.end or dt.date.max) - DAY * 9, day + DAY * 60, story.life.last))
        if found is None:
            break
        before, day, owed = day, found, debt.owed(found)
        if terms.early_rate is not None and story.chance(0.2, "closed early"):
            return _close_early(story, debt, day)
        if (not is_deposit or not terms.end) and story.chance(0.2, "repaid in full early"):
            story.receive("receive", day, owed, currency, contract=story.code)
            debt.closed_on = day
            return None
        if terms.end and story.chance(0.3, "extended"):
            _extend(story, debt, day, terms.end)
        elif story.chance(0.35, "new rate"):
            _new_rate(story, debt, day, before + DAY if not is_deposit and story.chance(0.5, "agreed ahead") else None)
        else:
            _take_back(story, debt, day, currency)
    if end := debt.terms(day).end:
        amount = debt.owed(end)
        debt.repaid = settle(story, Due(date=end, amount=amount, as_reckoned=_reckoned(story, debt, end, amount)))
        debt.closed_on = debt.repaid[-1][0]
    return None


def _reckoned(story: Story, debt: Debt, end: dt.date, amount: Decimal) -> Decimal | None:
    """The last payment as a bank may work it out."""
    principal, rate = debt.moves[0][1], debt.terms(end).rate
    if debt.capitalised_months or len(debt.history) > 1:
        return None
    if debt.restarts():
        if any(sum_ % 1000 for _day, sum_ in debt.moves[1:]) or not story.chance(0.6, "withdrawn from the principal"):
            return None
        return rounded(total(sum_ + interest(sum_, rate, day, end) for day, sum_ in debt.moves))
    if not is_working(end) and story.chance(0.7, "interest for the days off"):
        return amount + rounded(interest(principal, rate, end, next_working(end)))
    if story.chance(0.4, "interest rounded daily"):
        days = every_day(debt.start + DAY, end)
        return principal + total(rounded(interest(principal, rate, day - DAY, day)) for day in days)
    return None


def _instalments(start: dt.date, dates: list[dt.date], owed: Decimal, rate: Decimal, part: Decimal) -> list[Instalment]:
    rows = []
    for date in dates:
        repaid = owed if date == dates[-1] else part
        rows.append(Instalment(date, repaid, [(start, ZERO), (date, rounded(interest(owed, rate, start, date)))]))
        start, owed = date, owed - repaid
    return rows


def _write(story: Story, rows: list[Instalment], agreed_on: dt.date | None = None) -> None:
    for row in rows:
        sums = {"principal": row.principal, "interest": row.interest}
        story.life.add("contract_flows", fund=FUND, contract=story.code, date=row.date, **sums, agreed_on=agreed_on)


def _with_schedule(story: Story, debt: ScheduledDebt, *, is_deposit: bool) -> None:
    (start, end, rate, *_rest), amount = debt.history[0], debt.moves[0][1]
    assert end
    step = story.pick([1, 3]) if values.is_long(debt, start) else 1
    dates = [*(date for n in range(step, 30, step) if (date := months_after(start, n)) < end - DAY * 20), end]
    part = rounded(amount / len(dates)) if not is_deposit and story.chance(0.6, "repaid by instalments") else ZERO
    rows = _instalments(start, dates, amount, rate, part)
    debt.schedules.append((dt.date.min, rows))
    _write(story, rows)

    # Something may happen in the middle of a period, when no instalment is open or near.
    running = story.pick([row for row in rows if row.path[0][0] < story.life.last] or rows)
    day = story.between(next_working(running.path[0][0]) + DAY * 2, running.date - DAY * (EARLY_DAYS + 2))
    ending = day if day and day <= story.life.last and _interrupt(story, debt, day, is_deposit=is_deposit) else None
    rows = debt.schedules[-1][1]
    for row in rows:
        if ending and row.date > ending:
            break
        paid = debt.cleared.setdefault(row.date, [])
        left = row.principal + row.interest - total(sum_ for _day, sum_ in paid)
        paid += settle(story, Due(date=row.date, amount=left, early_days=0 if row is rows[-1] else EARLY_DAYS - 2))
    if ending and is_deposit:
        _close_early(story, debt, ending)
    elif ending:
        story.receive("receive", ending, debt.owed(ending), contract=story.code)
    debt.closed_on = ending or debt.cleared[rows[-1].date][-1][0]


def _interrupt(story: Story, debt: ScheduledDebt, day: dt.date, *, is_deposit: bool) -> bool:
    """Perhaps give it a new schedule from the day. Says whether it ends there instead."""
    rows, terms = debt.instalments(day), debt.terms(day)
    last = rows[-1]
    if terms.early_rate is not None and story.chance(0.15, "closed early"):
        return True
    if not is_deposit and story.chance(0.12, "repaid in full early"):
        return True
    if story.chance(0.25, "extended"):
        end = _extend(story, debt, day, last.date)
        added = _instalments(last.date, [end], last.principal, terms.rate, ZERO)
        rows = [*rows[:-1], Instalment(last.date, ZERO, last.path), *added]
        if story.chance(0.4, "new schedule") or last.principal < debt.moves[0][1]:
            _write(story, rows, agreed_on=day)
        else:
            rows[-1] = rows[-1].repriced(last.date, last.principal, terms.rate)
    elif story.chance(0.3, "new rate"):
        _new_rate(story, debt, day)
        owed = [total(later.principal for later in rows[place:]) for place in range(len(rows))]
        rows = [row.repriced(day - DAY, sum_, debt.terms(day).rate) for row, sum_ in zip(rows, owed, strict=True)]
    elif not is_deposit and story.chance(0.6, "part repaid early"):
        rows = _repay_part(story, debt, day)
    debt.schedules.append((day, rows))
    return False


def _repay_part(story: Story, debt: ScheduledDebt, day: dt.date) -> list[Instalment]:
    """It comes off the nearest instalments, and interest shrinks with the principal that is owed."""
    past = [row for row in debt.instalments(day) if row.date < day]
    rows = debt.instalments(day)[len(past) :]
    owed = total(row.principal for row in rows)
    ahead = rounded(owed * story.number(0.1, 0.6) + story.number(2000, 3000))
    so_far = rows[0].earned(day)
    while any((ahead - part + 1) % 1000 < 2 for part in (so_far, ahead * so_far / (owed + so_far))):
        ahead += 7  # by chance it would read as whole thousands with their interest
    with_interest = story.chance(0.4, "repaid with interest so far")
    ahead, earned = (rounded(ahead, -3), rounded(rows[0].earned(day))) if with_interest else (ahead, ZERO)
    story.receive("receive", day, ahead + earned, contract=story.code)
    debt.cleared[rows[0].date] = [(day, earned)]
    debt.moves.append((day, -ahead))
    for row in rows:
        taken, shrunk = min(row.principal, ahead), row.scaled(day, 1 - ahead / owed)
        past.append(Instalment(row.date, row.principal - taken, shrunk.path))
        owed, ahead = owed - row.principal, ahead - taken
    return past
