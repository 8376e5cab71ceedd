"""Futures with their margin and collateral, and options whose premium is paid."""

import datetime as dt
from decimal import Decimal

from simulation.lives.model.arithmetic import ZERO, rounded
from simulation.lives.model.days import DAY, last_working, working_after
from simulation.lives.model.market import Row
from simulation.lives.paper import Paper
from simulation.lives.story import Story

MULTIPLIER = Decimal(10)


def _contract(story: Story, kind: str, issuer: str) -> tuple[Paper, dt.date, dt.date, Decimal]:
    """With the days on which it is opened and closed, and the position between them."""
    opens = story.day()
    closes = working_after(opens, story.count(3, 60))
    terms: Row = {"multiplier": MULTIPLIER, "expires_on": closes + DAY * 5, "unmargined": kind == "option" or None}
    paper = Paper(story, kind, issuer, **terms)
    position = Decimal(story.count(5, 90) * story.pick([1, -1]))
    kinds = ["derivative_buy", "derivative_sell"][:: 1 if position > 0 else -1]
    for kind_of_entry, day in zip(kinds, (opens, closes), strict=True):
        story.enter(kind_of_entry, day, security=paper.code, quantity=abs(position))
    return paper, opens, closes, position


def future(story: Story) -> None:
    issuer, pension = story.party("company"), story.book.pension
    paper, opens, closes, position = _contract(story, "future", issuer)
    paper.list_on("MOEX", 500)
    for quote in paper.quotes.values():
        quote["clearing_price"] = quote["waprice"]
    collateral = story.number(50_000, 900_000)
    story.pay("collateral_posted", opens, collateral, "BROKER", security=paper.code)
    story.receive("collateral_released", closes, collateral, "BROKER", security=paper.code)
    story.receive("margin_received", working_after(opens, 1), story.number(10, 9000), "BROKER", security=paper.code)
    story.pay("margin_paid", working_after(opens, 2), story.number(10, 9000), "BROKER", security=paper.code)

    shares, pledged = Paper(story, "share", issuer, code=f"{story.code}-PLEDGE"), Decimal(story.count(100, 900))
    shares.list_on("MOEX", 200)
    shares.deal(Decimal(1000), opens, opens)
    for kind, day in (("securities_pledged", opens), ("securities_released", closes)):
        story.enter(kind, day, security=shares.code, derivative=paper.code, quantity=pledged)

    def moved(day: dt.date) -> Decimal:
        """The pension rules show pledged securities with the derivative."""
        return shares.worth(pledged, day) if pension and opens <= day < closes else ZERO

    def worth(day: dt.date) -> Decimal:
        if not opens <= day < closes:
            return ZERO
        quote = paper.quotes[last_working(day)]
        return collateral + moved(day) + position * (quote["close"] - quote["clearing_price"]) * MULTIPLIER * pension

    paper.line(f"derivative:{paper.code}", worth)
    shares.line(f"security:{shares.code}", lambda day: shares.worth(shares.held(day), day) - moved(day))


def option(story: Story) -> None:
    paper, opens, closes, position = _contract(story, "option", story.party("company"))
    if not story.book.options_on_exchange:
        paper.price = story.appraise(paper.code, story.life.opened, 50)
    else:
        paper.list_on("MOEX", 50)
        if story.book.preset != "fund-of-funds":
            paper.price = lambda day: paper.quotes[last_working(day)]["close"]
    kind, move = ("margin_paid", story.pay) if position > 0 else ("margin_received", story.receive)
    move(kind, opens, abs(position) * paper.price(opens) * MULTIPLIER, "BROKER", security=paper.code)
    paper.line(
        f"derivative:{paper.code}",
        lambda day: rounded(position * paper.price(day) * MULTIPLIER) if opens <= day < closes else ZERO,
    )
