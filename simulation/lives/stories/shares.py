"""Shares, receipts, fund units, mortgage certificates and stakes, with their dividends."""

import datetime as dt
from decimal import Decimal

from simulation.lives.life import FUND, PARENT
from simulation.lives.model.arithmetic import ZERO, rounded
from simulation.lives.model.days import DAY, is_working, last_working, working_after
from simulation.lives.model.rulebooks import Grace
from simulation.lives.paper import Paper
from simulation.lives.paying import Due
from simulation.lives.story import Story


def share(story: Story) -> None:
    kind = story.pick(["share", "share", "share", "mortgage_certificate"])
    paper = Paper(story, kind, story.party("company"), issue_size=Decimal(50_000_000))
    since = story.life.opened if story.chance(0.4) else story.day()
    split_on = story.between(working_after(since, 4), story.life.last)
    if kind == "share" and split_on and story.chance(0.2, "split"):
        paper.split = (split_on, Decimal(story.pick([2, 10])))
        ratio = {"old_quantity": Decimal(1), "new_quantity": paper.split[1]}
        story.life.add("corporate_actions", security=paper.code, date=split_on, kind="split", **ratio)
    paper.list_on("MOEX", story.count(100, 900))
    _hold(story, paper, since, pays=kind == "share")


def foreign_share(story: Story) -> None:
    paper = Paper(story, story.pick(["share", "receipt"]), story.party("company", "US"), "USD")
    if story.book.abroad:
        paper.list_on(story.pick(["NYSE", "LSE"]), story.count(20, 90))
    else:
        paper.price_by(story.book.vendor, story.count(20, 90))
    _hold(story, paper, story.day(), pays=True)


def fund_unit(story: Story) -> None:
    paper = Paper(story, "fund_unit", story.party("company"))
    paper.price_by("UNIT_VALUE", story.count(500, 2000), days_back=story.book.unit_value_of_day_before)
    _hold(story, paper, story.day(), pays=story.chance(0.5))


def stake(story: Story) -> None:
    """What has no market: a stake, or a company's bill."""
    if story.book.pension or story.chance(0.5):
        paper = Paper(story, "stake", story.party("company"))
    else:
        paper = Paper(story, "bill", story.party("company"), face_value=Decimal(110_000))
    paper.price = story.appraise(paper.code, story.life.opened, 100_000)
    paper.acquire(Decimal(story.count(1, 20)), story.day())


def handing(story: Story) -> None:
    """A pension fund hands shares to its portfolio, and takes a part of them back."""
    life, paper, day = story.life, Paper(story, "share", story.party("company")), story.day()
    paper.list_on("MOEX", story.count(100, 900))
    quantity, back_on = Decimal(story.count(1000, 9000)), working_after(day, story.count(1, 20))
    given = {"fund": PARENT, "security": paper.code, "quantity": quantity}
    life.add("operations", **given, id="HELD", date=life.opened, kind="opening_holding")
    life.add("operations", **given, id="GIVEN", date=day, kind="securities_handed_over", portfolio=FUND)
    story.enter("securities_taken_over", day, security=paper.code, quantity=quantity, portfolio=PARENT)
    story.enter("securities_handed_over", back_on, security=paper.code, quantity=quantity // 3, portfolio=PARENT)
    paper.moves += [(day, quantity), (back_on, -(quantity // 3))]


def _hold(story: Story, paper: Paper, since: dt.date, *, pays: bool) -> None:
    held_from = paper.acquire(Decimal(story.count(1000, 9000)), since)
    records, day = [], held_from + DAY * story.count(5, 40)
    while pays and day <= story.life.last:
        records.append(day)
        day += DAY * story.count(55, 150)
    paper.trade(held_from + DAY, near=records if paper.currency == "RUB" else ())
    for record_date in records:
        _dividend(story, paper, record_date)


def _dividend(story: Story, paper: Paper, record_date: dt.date) -> None:
    book, foreign, each = story.book, paper.currency != "RUB", story.number(0.5, 9)
    tax = Decimal(story.pick([10, 15, 30])) if foreign or story.chance(0.2) else None
    ex_date = last_working(record_date - DAY) if foreign else None
    declared_late = not foreign and story.chance(0.15, "declared late")
    declared_on = working_after(record_date, 2) if declared_late else record_date - DAY * 15
    terms = {"amount": each, "currency": paper.currency, "tax": tax, "ex_date": ex_date, "declared_on": declared_on}
    arises = max(record_date, declared_on) if book.waits_for_declaration else record_date
    quantity = paper.held(record_date)
    if ex_date:
        if any(ex_date - DAY * 20 <= date <= record_date + DAY * 20 for date, _pieces in paper.moves):
            return
        arises = ex_date if book.foreign_from_ex_date else arises
    paper.dividends.append(story.life.add("dividends", security=paper.code, record_date=record_date, **terms))
    gross = rounded(quantity * each)
    net = rounded(gross * (100 - (tax or ZERO)) / 100)
    if tax and quantity:
        story.habits.add("net of tax")
    if quantity:
        due = Due(
            date=record_date,
            amount=net if book.dividends_net else gross,
            currency=paper.currency,
            paid_by="dividend",
            grace=Grace(min(book.dividend_working_days, 20 if foreign else 25) - (not is_working(record_date))),
            not_before=declared_on,
            as_reckoned=net if tax and not book.dividends_net else None,
        )
        paper.claim(due, arises)
