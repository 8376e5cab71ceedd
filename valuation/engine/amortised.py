"""Bonds held to maturity, at amortised cost lot by lot."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.holdings import Lot
from funds.ledger.securities import Security
from funds.rules.securities import AmortisedCost
from navsite.dates import add_months
from navsite.money import HUNDRED, ONE, r8, round_to, total
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.bonds import Flows
from valuation.engine.book import Book
from valuation.engine.discounting import effective_rate, present_value
from valuation.engine.prices.lots import lots_held, unit_charges, unit_cost
from valuation.engine.resets import expected_flows, undated_step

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
RESET = Phrase(
    "held.reset",
    "Each time the coupon was fixed anew, the effective rate started again from that day's carrying amount.",
    columns=[(N_("Date"), "date"), (N_("Carrying amount of a piece"), "n"), (N_("Next payment"), "n")],
)
UNDATED_STEP = Phrase(
    "held.undated_step",
    "The coupon due on {day:date} has a new rate, which is taken as known when the bond was bought. "
    "Enter the date on which that coupon was fixed.",
    fix="bond_events",
)

#: Of a piece's carrying amount at a reset, so that no holding is large enough to show its rounding.
_RESET_PLACES = 14


class _Stretch(NamedTuple):
    """A time over which one effective rate holds. `cost` is a piece's carrying amount at its start."""

    start: dt.date
    cost: Decimal
    flows: Flows


def _carried(
    stretch: _Stretch, day: dt.date, quantity: Decimal, gap: Decimal | None, places: int
) -> tuple[Decimal, list[Reason]]:
    """The carrying amount on `day`. `gap` is None for a lot too long for a straight line."""
    start, cost, flows = stretch
    rate = effective_rate(flows.from_day(start), cost)
    payments = zip(flows.dates, flows.from_day(day), strict=True)
    left = [(date, days, amount) for date, (days, amount) in payments if days > 0]
    value = present_value([(days, amount * quantity, rate) for _, days, amount in left], places)
    reasons = [EFFECTIVE(quantity=quantity, rate=round_to(rate, 12), value=value, rows=left)]
    if gap is None:
        return value, reasons
    income, paid = total(flows.amounts) - cost, total(flows.amounts) - total(amount for *_, amount in left)
    elapsed, days = (day - start).days, (flows.dates[-1] - start).days
    straight = round_to(quantity * (cost + income * elapsed / days - paid), places)
    shown = {"quantity": quantity, "cost": r8(cost), "income": r8(income), "paid": paid, "value": straight}
    reasons.append(Reason(STRAIGHT.code, shown | {"elapsed": elapsed, "days": days, "gap": gap}))
    return straight if abs(straight - value) * HUNDRED <= value * gap else value, reasons


def _lot(book: Book, security: Security, lot: Lot, rules: AmortisedCost) -> tuple[Decimal, Reason]:
    start, quantity, cost = lot.acquired_on, lot.quantity, unit_cost(book, security, lot.operation)
    charges, today = unit_charges(book, security, lot.operation), max(book.date, start)  # it may not have settled
    details, cost = [CHARGES(paid=r8(cost), charges=r8(charges))] if charges else [], cost + charges
    (_, flows), *resets = expected_flows(book, security, start)
    gap = rules.straight_line_gap if flows.dates[-1] <= add_months(start, rules.straight_line_months) else None
    stretch, restarts = _Stretch(start, cost, flows), []
    for day, flows in resets:
        stretch = _Stretch(day, _carried(stretch, day, ONE, gap, _RESET_PLACES)[0], flows)
        restarts.append((day, r8(stretch.cost), flows.amounts[0]))
    value, working = _carried(stretch, today, quantity, gap, 2)
    details += [RESET(rows=restarts), *working] if restarts else working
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


def assumed_known(book: Book, security: Security) -> Reason | None:
    """A floater that was entered with all its coupons looks like a bond whose rate was set to step."""
    day = undated_step(book, security.code, min(lot.acquired_on for lot in lots_held(book, security)))
    return UNDATED_STEP(day=day) if day else None
