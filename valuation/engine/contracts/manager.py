"""What the management company owes for costs above the caps, as a claim that ages."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from funds.ledger.contracts import Purpose
from funds.ledger.operations import OperationKind
from funds.ledger.positions import Instalment, Movement, unpaid
from navsite.money import ZERO, r2, total
from valuation.engine.book import Book
from valuation.engine.contracts.claims import Claim, flows
from valuation.engine.contracts.grace import receivable_grace
from valuation.engine.debts import Debt, DebtKind
from valuation.engine.facts.history import Arisen
from valuation.engine.market.fx import RUB
from valuation.engine.results import Section

KEY = "fee:excess"


def brought_to(parts: Sequence[Arisen], amount: Decimal, day: dt.date) -> tuple[Arisen, ...]:
    """A rise is a new part, and a fall clears the oldest first."""
    rise = r2(amount - total(part.amount for part in parts))
    if rise > 0:
        return *parts, Arisen(day, rise)
    left = unpaid(((part.date, part.amount) for part in parts), [Movement(day, -rise)])
    return tuple(Arisen(row.date or day, row.amount) for row in left)


def manager_claim(book: Book, parts: Sequence[Arisen]) -> Claim:
    owed, since = total(part.amount for part in parts), parts[0].date
    grace, due = receivable_grace(book, Purpose.MANAGER, since, None, None), (Instalment(None, owed, owed),)
    debtor = book.inputs.fund.manager or ""
    debt = Debt(
        KEY, DebtKind.RECEIVABLE, debtor, RUB, flows(due), owed, since, grace.overdue_since, purpose=Purpose.MANAGER
    )
    return Claim(debt, Section.RECEIVABLES, due, grace.reasons, grace.operational)


def carried_parts(book: Book) -> tuple[Arisen, ...]:
    """As the last NAV left them, less refunds since."""
    carried = book.inputs.carried
    if not (carried and carried.fees and (parts := carried.fees.arisen)):
        return ()
    refunds = (row for row in book.inputs.operations if row.kind is OperationKind.MANAGER_REFUND)
    refunded = total(row.amount or ZERO for row in refunds if carried.date < row.date <= book.date)
    return brought_to(parts, total(part.amount for part in parts) - refunded, book.date)


def carried_debts(book: Book) -> list[Debt]:
    """For the manager's stage: today's claim is not known until every other line is valued."""
    parts = carried_parts(book) if book.inputs.fund.manager else ()
    return [manager_claim(book, parts).debt] if parts else []
