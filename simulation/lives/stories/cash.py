"""Money that moves between the fund's accounts, and in and out of them."""

from simulation.lives.model.arithmetic import ZERO, rounded
from simulation.lives.model.days import DAY, working_after
from simulation.lives.story import Story


def transfer(story: Story) -> None:
    day, amount = story.day(), story.number(100_000, 5_000_000)
    arrives, (source, target) = (
        working_after(day, story.count(0, 2)),
        story.pick([("RUB", "BROKER"), ("BROKER", "RUB")]),
    )
    story.life.cash[source].append((day, -amount))
    story.life.cash[target].append((arrives, amount))
    number = story.enter("transfer", day, account=source, to_account=target, amount=amount, settle_date=arrives)
    story.line(f"transit:{number}", lambda on: amount * (day <= on < arrives))


def exchange(story: Story) -> None:
    day, dollars, market = story.day(), story.number(1000, 50_000), story.market
    settles, roubles = working_after(day, story.pick([0, 1, 2, 3, 5])), rounded(dollars * market.fx("USD", day) + 90)
    number = story.pay("exchange", day, roubles, to_account="USD", to_amount=dollars, settle_date=settles)
    story.life.cash["USD"].append((settles, dollars))
    if settles >= working_after(day, story.book.deals_from):
        story.line(
            f"trade:{number}", lambda on: market.roubles(dollars, "USD", on) - roubles if day <= on < settles else ZERO
        )


def sundries(story: Story) -> None:
    pension = story.book.pension
    for kind in ("income", "pension_contribution", "portfolio_in")[: 3 if pension else 1]:
        story.receive(kind, story.day(), story.number(100, 90_000))
    for kind in ("expense", "pension_payment", "portfolio_out") if pension else ("expense", "uncapped_expense"):
        story.pay(kind, story.day(), story.number(100, 90_000))


def disallowed_expense(story: Story) -> None:
    """The manager pays it back in good time."""
    day, amount = story.between(story.life.first + DAY, story.life.last) or story.life.last, story.number(1000, 90_000)
    refunded = working_after(day, story.count(1, 24))
    story.pay("disallowed_expense", day, amount)
    story.receive("manager_refund", refunded, amount)
    story.line("fee:excess", lambda on: amount * (day <= on < refunded))
