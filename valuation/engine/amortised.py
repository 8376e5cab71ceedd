"""Bonds held to maturity, at amortised cost lot by lot."""

from decimal import Decimal

from funds.ledger.holdings import Lot
from funds.ledger.securities import Security
from funds.rules.securities import AmortisedCost
from navsite.dates import add_months
from navsite.money import HUNDRED, r2, r8, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.bonds import schedule
from valuation.engine.book import Book
from valuation.engine.discounting import effective_rate, present_value
from valuation.engine.prices.lots import lots_held, unit_charges, unit_cost

AMORTISED = Phrase("method.held_to_maturity", "Amortised cost of a bond held to maturity")

HELD = Phrase("held.judged", "Judgement No. {number} classes the bond as held to maturity.")
LOT = Phrase(
    "held.lot", "Lot of {day:date} (operation {operation}): {quantity:n} bought at {cost:n} each; {value:money}."
)
CHARGES = Phrase("held.charges", "The cost of a piece is {paid:n} paid for it and {charges:n} of transaction costs.")
EFFECTIVE = Phrase(
    "held.effective",
    "At the effective rate: {quantity:n} × Σ payment / (1 + {rate:n10}%)^(days / 365) = {value:money}.",
    columns=[(N_("Date"), "date"), (N_("Days"), "n"), (N_("Payment"), "n")],
)
STRAIGHT = Phrase(
    "held.straight",
    "Straight-line: {quantity:n} × ({cost:n} + {income:n} × {elapsed} / {days} days − {paid:n} paid) = {value:money}. "
    "It is taken if it is within {gap:n}% of the other.",
)


def _lot(book: Book, security: Security, lot: Lot, rules: AmortisedCost) -> tuple[Decimal, Reason]:
    start, quantity, cost = lot.acquired_on, lot.quantity, unit_cost(book, security, lot.operation)
    charges, today = unit_charges(book, security, lot.operation), max(book.date, start)  # it may not have settled
    details, cost = [CHARGES(paid=r8(cost), charges=r8(charges))] if charges else [], cost + charges
    flows = schedule(book, security.code).flows(start, to_maturity=True)
    rate, end = effective_rate(flows.from_day(start), cost), flows.dates[-1]
    payments = zip(flows.dates, flows.from_day(today), strict=True)
    left = [(date, days, amount) for date, (days, amount) in payments if days > 0]
    value = present_value([(days, amount * quantity, rate) for _, days, amount in left], 2)
    details.append(EFFECTIVE(quantity=quantity, rate=round_to(rate, 12), value=value, rows=left))
    if end <= add_months(start, rules.straight_line_months):
        income, paid = total(flows.amounts) - cost, total(flows.amounts) - total(amount for *_, amount in left)
        elapsed, days, gap = (today - start).days, (end - start).days, rules.straight_line_gap
        straight = r2(quantity * (cost + income * elapsed / days - paid))
        shown = {"quantity": quantity, "cost": r8(cost), "income": r8(income), "paid": paid, "value": straight}
        details.append(Reason(STRAIGHT.code, shown | {"elapsed": elapsed, "days": days, "gap": gap}))
        if abs(straight - value) * HUNDRED <= value * gap:
            value = straight
    return value, LOT(
        day=start,
        operation=lot.operation.id,
        quantity=quantity,
        cost=r8(cost),
        value=value,
        clause=rules.clause,
        details=details,
    )


def amortised_cost(book: Book, security: Security, rules: AmortisedCost) -> tuple[Decimal, list[Reason]]:
    """The whole holding, in its currency."""
    valued = [_lot(book, security, lot, rules) for lot in lots_held(book, security)]
    return total(value for value, _ in valued), [reason for _, reason in valued]
