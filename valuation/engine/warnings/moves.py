"""A trade, an exchange of currency or a dealing in units should not move the NAV. One that does is a warning."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from funds.ledger.operations import EFFECTS, TRADES, Operation, OperationKind
from funds.ledger.securities import BILLS, Security
from navsite.dates import DAY
from navsite.money import HUNDRED, ZERO, r2, r8
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.bonds import schedule
from valuation.engine.book import Book, Sheet
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.market import fx
from valuation.engine.prices.amounts import amount_of
from valuation.engine.prices.chain import price_of
from valuation.engine.prices.priced import Priced, accrued_on, is_debt, split_ratio
from valuation.engine.prices.quotes import listed_anywhere, quotes_of
from valuation.engine.trades import is_long
from valuation.engine.warnings.unit_prices import off_price

OFF_MARKET = Phrase(
    "moved.trade",
    "Operation {id} of {day:date} is at {each:n4} {currency:currency} a piece, and the prices known for it run from "
    "{low:n4} to {high:n4}. It moves the NAV by {move:money} RUB. Check its amount and quantity.",
    fix="operations",
)
OFF_RATE = Phrase(
    "moved.exchange",
    "Operation {id} of {day:date} gives {sold:money} RUB for {bought:money} RUB at official rates, so it moves the NAV "
    "by {move:money} RUB.",
)
OFF_VALUE = Phrase(
    "moved.paid_in",
    "Operation {id} of {day:date} takes securities worth {worth:money} RUB for {amount:money} RUB of units, so it "
    "moves the NAV by {move:money} RUB.",
    fix="operations",
)

_K = OperationKind


def warn_of_moves(book: Book, sheet: Sheet) -> None:
    """Where an input is missing, either a line says so or no figure rests on it."""
    last_nav = book.inputs.carried.date if book.inputs.carried else book.date - DAY
    recent = (row for row in book.inputs.operations if row.date <= book.date and last_nav < row.settles_on)
    for row in sorted(recent, key=lambda row: (row.date, row.id)):
        key = f"operation:{row.number}"
        with suppress(Missing):
            if row.kind in TRADES and last_nav < _counts_from(book, row) <= book.date:
                security = book.securities[row.security or ""]
                for reason in _of_trade(book, row, security):
                    sheet.warn(key, reason, security.name)
            elif row.kind is _K.EXCHANGE and last_nav < _counts_from(book, row) <= book.date:
                for reason in _of_exchange(book, row):
                    sheet.warn(key, reason, f"{row.account} → {row.to_account}")
            elif row.date > book.inputs.fund.formed_on:  # formation has a price of its own
                for reason in _on_units(book, sheet, row):
                    sheet.warn(key, reason)


def _counts_from(book: Book, deal: Operation) -> dt.date:
    """A deal that has a line while it is unsettled moves nothing when it settles."""
    early = book.rules.securities.trades.on_trade_date_within is not None and deal.kind in TRADES
    return deal.date if early or is_long(book, deal) else deal.due_on


def _matters(book: Book, move: Decimal, amount: Decimal) -> bool:
    return abs(move) > book.rules.contracts.settlement.tolerance(amount)


def _of_trade(book: Book, trade: Operation, security: Security) -> Iterator[Reason]:
    """A deal at any price of its day is at the market: what it then gains or loses is the market's move."""
    at_cost = security.kind in BILLS or judgement(book, JudgementKind.HELD_TO_MATURITY, security=security.code)
    if at_cost or not trade.quantity or split_ratio(book, security.code, trade.date) != 1:
        return
    priced, paid_in = price_of(book, security.code), book.accounts[trade.account or ""].currency
    rate = fx.rate(book, priced.currency).value
    deal = (trade.amount or ZERO) * fx.rate(book, paid_in).value
    fair, quoted = _fair(book, security, priced, trade), list(_quoted(book, security, priced, trade))
    low, high = min([fair, *quoted]), max([fair, *quoted])
    if paid_in != priced.currency or not (quoted or trade.date == book.date):  # that day's price is not known here
        room = book.rules.closing.review.price_move / HUNDRED
        low, high = low * (1 - room), high * (1 + room)
    each = deal / rate / trade.quantity
    if _matters(book, max(low - each, each - high, ZERO) * trade.quantity * rate, deal):
        move = r2(EFFECTS[trade.kind].holding * (fair * trade.quantity * rate - deal))
        figures: dict[str, Any] = {"each": r8(each), "low": r8(low), "high": r8(high), "move": move}
        yield OFF_MARKET(
            id=trade.id,
            day=trade.date,
            currency=priced.currency,
            lines=[f"trade:{trade.number}", f"security:{security.code}"],
            **figures,
        )


def _per_piece(book: Book, security: Security, quoted: Decimal, day: dt.date) -> Decimal:
    """What a quoted price comes to on the day of settlement."""
    if not is_debt(book, security):
        return quoted
    return quoted * schedule(book, security.code).face(day) / HUNDRED + accrued_on(book, security, day)


def _fair(book: Book, security: Security, priced: Priced, trade: Operation) -> Decimal:
    return _per_piece(book, security, priced.quoted, trade.due_on) if priced.accrues else priced.clean


def _quoted(book: Book, security: Security, priced: Priced, trade: Operation) -> Iterator[Decimal]:
    """The prices of the trade's day: the venues', and that day's NAV's."""
    prices: list[Decimal | None] = []
    for venue in listed_anywhere(book, security):
        row = quotes_of(book, security.code, venue).get(trade.date)
        if row and (is_debt(book, security) or (row.currency or security.currency) == priced.currency):
            prices += (row.low, row.high, row.close, row.waprice, row.bid, row.offer)
    last = book.inputs.carried.prices.get(security.code) if book.inputs.carried else None
    if last and last.date == trade.date and last.accrues and (last.currency or security.currency) == priced.currency:
        prices.append(last.price)
    return (_per_piece(book, security, price, trade.due_on) for price in prices if price)


def _of_exchange(book: Book, deal: Operation) -> Iterator[Reason]:
    def in_roubles(account: str | None, amount: Decimal | None) -> Decimal:
        currency = book.accounts[account or ""].currency
        with suppress(Missing):
            return fx.rate_on(book, currency, deal.date).convert(amount or ZERO)[0]
        return fx.rate(book, currency).convert(amount or ZERO)[0]

    sold, bought = in_roubles(deal.account, deal.amount), in_roubles(deal.to_account, deal.to_amount)
    if _matters(book, bought - sold, sold):
        yield OFF_RATE(
            id=deal.id, day=deal.date, sold=sold, bought=bought, move=bought - sold, lines=[f"trade:{deal.number}"]
        )


def _on_units(book: Book, sheet: Sheet, row: Operation) -> Iterator[Reason]:
    if EFFECTS[row.kind].units and row.amount is not None and (reason := off_price(book, sheet, row)):
        yield reason
    elif row.kind is _K.SECURITIES_PAID_IN and row.date == book.date:
        security, amount = book.securities[row.security or ""], row.amount or ZERO
        worth = amount_of(book, security, price_of(book, security.code), row.quantity or ZERO, book.date).value
        if _matters(book, worth - amount, amount):
            yield OFF_VALUE(id=row.id, day=row.date, worth=worth, amount=amount, move=worth - amount)
