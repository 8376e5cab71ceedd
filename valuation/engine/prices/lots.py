"""The lots of a holding, and what was paid for them."""

import datetime as dt
from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.holdings import Lot, lots
from funds.ledger.operations import Operation, OperationKind
from funds.ledger.securities import Security
from navsite.dates import DAY
from navsite.money import ZERO, r8, total
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.market import fx
from valuation.engine.prices.priced import actions_giving, split_ratio
from valuation.engine.recognition import held, on_trade_date

NO_COST = Phrase("cost.missing", "Operation {operation} gives no amount, and its cost is needed.", fix="operations")
NO_LOTS = Phrase(
    "cost.no_lots",
    "The holding of {security} did not all come from purchases, so its cost by lot is not known.",
    fix="operations",
)


@remembered
def _operations(book: Book) -> dict[str | None, list[Operation]]:
    made = (row for row in book.inputs.operations if row.security and row.date <= book.date)
    return grouped(made, lambda row: row.security)


def purchases(book: Book, code: str) -> list[Operation]:
    return [row for row in _operations(book).get(code, ()) if row.kind is OperationKind.BUY]


def acquisitions(book: Book, code: str) -> list[Operation]:
    """The purchases, and the holdings that were brought in with the date of theirs."""
    return [row for row in _operations(book).get(code, ()) if row.kind is OperationKind.BUY or row.acquired_on]


def _in_its_currency(book: Book, security: Security, operation: Operation, day: dt.date) -> Decimal:
    if operation.amount is None:
        raise Missing(NO_COST(operation=operation.id))
    paid_in = book.accounts[operation.account].currency if operation.account else security.currency
    if paid_in == security.currency:
        return operation.amount
    return operation.amount * fx.rate_on(book, paid_in, day).value / fx.rate_on(book, security.currency, day).value


def unit_cost(book: Book, security: Security, operation: Operation) -> Decimal:
    """What an operation paid for a piece, accrued coupon included, in the security's currency."""
    assert operation.quantity
    return _in_its_currency(book, security, operation, min(operation.settles_on, book.date)) / operation.quantity


def unit_charges(book: Book, security: Security, purchase: Operation) -> Decimal:
    """Its transaction costs for a piece. Costs belong to the purchases of the latest trade date by their own."""
    if purchase.kind is not OperationKind.BUY:
        return ZERO
    bought = purchases(book, security.code)
    until = min((row.date for row in bought if row.date > purchase.date), default=dt.date.max)
    costs = (row for row in _operations(book)[security.code] if row.kind is OperationKind.PURCHASE_COSTS)
    paid = total(_in_its_currency(book, security, row, row.date) for row in costs if purchase.date <= row.date < until)
    return paid / total(row.quantity or ZERO for row in bought if row.date == purchase.date)


def _lots(book: Book, code: str) -> list[Lot]:
    """In today's pieces. Those brought forward have no cost; a security that needs one is never folded."""
    old, rows = book.brought_forward, _operations(book).get(code, [])
    if code in old.holdings:
        eve, sizes = old.date - DAY, old.lots.get(code, (old.holdings[code],))
        rows = [*(Operation("", eve, OperationKind.OPENING_HOLDING, quantity=size) for size in sizes), *rows]
    if code in actions_giving(book):
        rows = [
            replace(row, quantity=row.quantity * split_ratio(book, code, row.settles_on))
            for row in rows
            if row.quantity
        ]
    if not (early := {row.id for row in on_trade_date(book).get(code, ())}):
        return lots(rows, book.date)
    return lots((row for row in rows if row.settles_on <= book.date or row.id in early), dt.date.max)


def _add_up(book: Book, code: str, found: list[Lot]) -> bool:
    return r8(total(lot.quantity for lot in found)) == r8(held(book).get(code, ZERO))


def lots_held(book: Book, security: Security) -> list[Lot]:
    found = _lots(book, security.code)
    if not found or not _add_up(book, security.code, found):
        raise Missing(NO_LOTS(security=security.code))
    return found


def lot_sizes(book: Book, code: str) -> tuple[Decimal, ...]:
    """None for a holding that is one lot, or that did not all come from operations."""
    found = _lots(book, code)
    return tuple(lot.quantity for lot in found) if len(found) > 1 and _add_up(book, code, found) else ()


def settled_lots(book: Book, code: str) -> tuple[Decimal, ...]:
    """The sizes to bring forward, for a holding of several lots."""
    found = lots(_operations(book).get(code, ()), book.date) if book.holdings.quantity(code, book.date) else []
    return tuple(lot.quantity for lot in found) if len(found) > 1 else ()
