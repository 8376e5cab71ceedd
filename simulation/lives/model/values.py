"""What a debt is worth in its own currency, under each rulebook."""

import datetime as dt
from decimal import Decimal

from simulation.lives.model.arithmetic import ONE, ZERO, effective_rate, present_value, rounded, total
from simulation.lives.model.days import months_after
from simulation.lives.model.debts import Debt
from simulation.lives.model.market import Market
from simulation.lives.model.rulebooks import Rulebook


def is_long(debt: Debt, day: dt.date) -> bool:
    """Over a year, counted from the day on which its present end was agreed."""
    end = debt.terms(day).end
    agreed = next(row.since for row in debt.history if row.end == end)
    return end is not None and end > months_after(agreed, 12)


def deposit(book: Rulebook, market: Market, debt: Debt, day: dt.date) -> Decimal:
    terms, long = debt.terms(day), is_long(debt, day)
    if terms.end is None or terms.end <= day:
        return debt.owed(day)
    if book.deposits == "amortised":
        return amortised(debt, day) if long else debt.owed(day)
    left = (terms.end - day).days
    if book.deposits == "fifth":
        published, key_then = market.published("deposit", (terms.end - terms.since).days, terms.since)
        at_start, today = (published * market.key_rate(date) / key_then for date in (terms.since, day))
        if abs(terms.rate - at_start) > at_start / 5:
            return present_value(debt.flows(day), today, day)
        return present_value(debt.flows(day), terms.rate, day) if long else debt.owed(day)
    usual = market.adjusted("deposit", left, day)
    if book.deposits == "points":
        breakable = terms.early_rate is not None and terms.early_rate >= terms.rate
        edge = min(max(terms.rate, usual - 2), usual + 2)
        rate = None if not long or breakable or edge == terms.rate else edge
    elif abs(terms.rate - usual) <= usual * market.volatility("deposit", left, day):
        rate = terms.rate if long else None
    else:
        rate = usual
    worth = debt.owed(day) if rate is None else present_value(debt.flows(day), rate, day)
    return max(worth, debt.on_early_closing(day))


def amortised(debt: Debt, day: dt.date) -> Decimal:
    """At the effective rate, which each reset, top-up or withdrawal starts again from that day's carrying amount."""
    since, carried = debt.moves[0]
    flows = debt.flows(since)
    rate = effective_rate(flows, carried, since)
    for date, moved in debt.restarts():
        if date <= day:
            carried = present_value([flow for flow in flows if flow[0] > date], rate, date) + moved
            flows = debt.flows(date)
            rate = effective_rate([flow for flow in flows if flow[0] > date], carried, date)
    return present_value(debt.flows(day), rate, day)


def claim(book: Rulebook, market: Market, debt: Debt, day: dt.date, pd: Decimal, security: Decimal = ZERO) -> Decimal:
    """A loan, or a receivable that is not operational. `pd` is in per cent, and `security` after its discount."""
    if book.credit_model:
        lgd = max(ZERO, ONE - security / debt.owed(day)) if security else ONE
        return rounded(total(_at_risk(market, amount, date, day, pd, lgd) for date, amount in debt.flows(day)))
    end = debt.terms(day).end
    if book.discounts_long_claims and end and end > day and is_long(debt, day):
        return present_value(debt.flows(day), market.adjusted("loan", (end - day).days, day), day)
    return debt.owed(day)


def _at_risk(market: Market, amount: Decimal, date: dt.date, day: dt.date, pd: Decimal, lgd: Decimal) -> Decimal:
    term = max((date - day).days, 1)
    chance = rounded(rounded(Decimal(1 - (1 - float(pd) / 100) ** (term / 365)), 12), 3)
    return amount * (1 - chance * lgd) / Decimal((1 + float(market.zero_rate(term, day)) / 100) ** (term / 365))


def payable(book: Rulebook, market: Market, debt: Debt, day: dt.date) -> Decimal:
    terms = debt.terms(day)
    if not (book.discounts_long_debts and terms.end and terms.end > day and is_long(debt, debt.start)):
        return debt.owed(day)
    left = (terms.end - day).days
    usual = market.adjusted("loan", left, day)
    own = abs(terms.rate - usual) <= usual * market.volatility("loan", left, day)
    return present_value(debt.flows(day), terms.rate if own else usual, day)
