"""Repos, securities loans, minimum balances and certificates of deposit."""

import datetime as dt
from decimal import Decimal

from simulation.lives.model import values
from simulation.lives.model.arithmetic import KOPECK, ONE, ZERO, interest, rounded
from simulation.lives.model.days import DAY, working_days
from simulation.lives.model.debts import Debt, Instalment, ScheduledDebt, Terms
from simulation.lives.model.market import RATINGS, Row
from simulation.lives.paper import Paper
from simulation.lives.paying import Due, settle
from simulation.lives.story import Story


def _run(story: Story, amount: Decimal) -> tuple[Debt, dt.date, Decimal]:
    """A short debt at about the key rate, with its end and its rate."""
    start = story.day()
    end, rate = start + DAY * story.count(2, 45), story.market.key_rate(start) + story.number(-1, 0)
    return Debt([Terms(start, end, rate)], [(start, amount)]), end, rate


def _shares(story: Story, issuer: str, *, held_from: dt.date | None) -> Paper:
    paper = Paper(story, "share", issuer, code=f"{story.code}-SHARE")
    paper.list_on("MOEX", 300)
    if held_from:
        paper.deal(Decimal(20_000), held_from, held_from)
    return paper


def repo(story: Story) -> None:
    """On the exchange, either way round, at a rate within each day's range."""
    amount, lends, bank = story.number(1_000_000, 5_000_000), story.chance(0.5), story.party("bank")
    debt, end, rate = _run(story, amount)
    paper = _shares(story, bank, held_from=None if lends else debt.start)
    terms: Row = {"end": end, "rate": rate, "security": paper.code, "quantity": Decimal(20_000), "on_exchange": True}
    story.contract("reverse_repo" if lends else "repo", debt.start, amount, counterparty=bank, **terms)
    for day in working_days(debt.start, min(end, story.life.last)):
        story.life.add("repo_rates", date=day, security=paper.code, days_from=1, low=rate - 1, high=rate + 1, last=rate)
    if lends:
        story.pay("pay", debt.start, amount, contract=story.code)
    else:
        story.receive("receive", debt.start, amount, contract=story.code)
    debt.repaid = settle(story, Due(date=end, amount=debt.owed(end), paid_by="receive" if lends else "pay"))
    debt.closed_on = debt.repaid[-1][0]

    def worth(day: dt.date) -> Decimal:
        if not debt.is_open(day):
            return ZERO
        if lends and not story.book.repos_by_market:
            return values.claim(story.book, story.market, debt, day, RATINGS[story.rating])
        return debt.owed(day) if lends else -debt.owed(day)

    story.line(f"contract:{story.code}", worth, slack=KOPECK)


def _fee_only(story: Story, debt: Debt, end: dt.date, *, owes: bool = False) -> None:
    """The sum only earns interest, and is not itself owed."""
    amount = debt.moves[0][1]
    debt.repaid = settle(story, Due(date=end, amount=debt.owed(end) - amount, paid_by="pay" if owes else "receive"))
    debt.closed_on = debt.repaid[-1][0]
    sign = -1 if owes else 1
    story.line(f"contract:{story.code}", lambda day: sign * (debt.owed(day) - amount) if debt.is_open(day) else ZERO)


def securities_loan(story: Story) -> None:
    amount, lends, party = story.number(5_000_000, 7_000_000), story.chance(0.5), story.party("broker")
    debt, end, rate = _run(story, amount)
    paper = _shares(story, party, held_from=debt.start if lends else None)
    terms: Row = {"counterparty": party, "end": end, "rate": rate, "security": paper.code, "quantity": Decimal(20_000)}
    story.contract("securities_lent" if lends else "securities_borrowed", debt.start, amount, **terms)
    _fee_only(story, debt, end, owes=not lends)
    bought_back = story.between(debt.start + DAY, end - DAY)
    if not lends and bought_back and story.chance(0.6, "borrowed and sold"):
        paper.deal(Decimal(-5000), debt.start, debt.start)
        paper.deal(Decimal(5000), bought_back, bought_back)
        story.life.holdings[f"borrowed:{paper.code}"] = story.life.holdings.pop(f"security:{paper.code}")


def minimum_balance(story: Story) -> None:
    amount = story.number(5_000_000, 20_000_000)
    debt, end, rate = _run(story, amount)
    story.contract("minimum_balance", debt.start, amount, account="RUB", end=end, rate=rate)
    _fee_only(story, debt, end)


def certificate(story: Story) -> None:
    """Bought at a discount, and redeemed at face."""
    face, quantity = Decimal(1_000_000), Decimal(story.count(1, 9))
    start = story.day()
    end, about = start + DAY * story.count(20, 90), story.market.key_rate(start) - 1
    cost = rounded(quantity * face / (1 + interest(ONE, about, start, end)))
    paper = Paper(story, "deposit_certificate", story.party("bank"), face_value=face, issue_date=start - DAY * 60)
    paper.ends = end
    story.life.add("bond_events", security=paper.code, date=end, kind="redemption", amount=face)
    story.pay("buy", start, cost, security=paper.code, quantity=quantity)
    paper.moves.append((start, quantity))
    paper.claim(Due(date=end, amount=quantity * face, paid_by="redemption"))
    if not story.book.certificates_as_deposits:
        paper.price = story.appraise(paper.code, start, 900_000)
        return
    discount = quantity * face - cost
    debt = ScheduledDebt([Terms(start, end, discount / cost / interest(ONE, ONE, start, end))], [(start, cost)])
    debt.schedules, debt.closed_on = [(start, [Instalment(end, cost, [(start, ZERO), (end, discount)])])], end
    paper.line(
        f"security:{paper.code}",
        lambda day: values.deposit(story.book, story.market, debt, day) if debt.is_open(day) else ZERO,
        KOPECK,
    )
