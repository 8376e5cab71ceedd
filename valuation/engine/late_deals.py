"""Trades that the other side has not settled on time, as delays that bear on its credit standing."""

import datetime as dt
from collections.abc import Iterator

from funds.ledger.contracts import Purpose
from funds.ledger.operations import Operation
from funds.rules.securities import TradeRisk
from navsite.money import ZERO
from valuation.engine.book import Book
from valuation.engine.contracts.grace import receivable_grace
from valuation.engine.debts import Debt, DebtKind, Delay, Due


def _missed(book: Book) -> list[Operation]:
    if book.rules.securities.trades.credit_risk is TradeRisk.NONE:
        return []
    return [row for row in book.inputs.operations if row.due_date and row.due_date < book.date]


def overdue_since(book: Book, deal: Operation) -> dt.date | None:
    """Its agreed date, if the grace had run out by the NAV date or by the day it settled."""
    today = min(book.date, deal.settles_on)
    return receivable_grace(book, Purpose.TRADE, deal.date, deal.due_on, deal.due_on, today=today).overdue_since


def overdue_deals(book: Book) -> Iterator[Debt]:
    """For their amounts: a line's own value needs prices, and prices need the issuers' standing."""
    for deal in _missed(book):
        if deal.settles_on > book.date and (since := overdue_since(book, deal)):
            amount, currency = deal.amount or ZERO, book.accounts[deal.account or ""].currency
            party, flows = deal.counterparty or "", (Due(since, amount),)
            yield Debt(f"deal:{deal.number}", DebtKind.RECEIVABLE, party, currency, flows, amount, deal.date, since)


def deal_delays(book: Book) -> Iterator[Delay]:
    for deal in _missed(book):
        if deal.settles_on <= book.date and (since := overdue_since(book, deal)):
            yield Delay(f"deal:{deal.number}", DebtKind.RECEIVABLE, deal.counterparty or "", since, deal.settles_on)
