"""Which trades are open, and what the NAV counts as held: what has settled, and perhaps what is traded."""

from decimal import Decimal

from funds.ledger.operations import EFFECTS, TRADES, Operation
from funds.ledger.securities import BILLS
from funds.rules.base import DayKind, Days
from navsite.money import ZERO, total
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.contracts.claims import exceeds


@remembered
def open_trades(book: Book) -> list[Operation]:
    found = (row for row in book.inputs.operations if row.kind in TRADES and row.date <= book.date < row.settles_on)
    return sorted(found, key=lambda row: (row.date, row.id))


def _change(trades: list[Operation]) -> Decimal:
    return total(EFFECTS[row.kind].holding * (row.quantity or ZERO) for row in trades)


def _is_standard(book: Book, trade: Operation, within: int) -> bool:
    """A far settlement date may lie in a year that has no calendar yet."""
    return not exceeds(book, Days(days=within, kind=DayKind.WORKING), trade.date, trade.due_on)


@remembered
def on_trade_date(book: Book) -> dict[str, list[Operation]]:
    """The open trades that already move a holding, by security. None does where the fund is or would be short."""
    within = book.rules.securities.trades.on_trade_date_within
    if within is None:
        return {}
    standard = (row for row in open_trades(book) if _is_standard(book, row, within))
    return {
        code: trades
        for code, trades in grouped(standard, lambda row: row.security or "").items()
        if book.securities[code].kind not in BILLS
        and book.holdings.quantity(code, book.date) + min(_change(trades), ZERO) >= 0
    }


@remembered
def held(book: Book) -> dict[str, Decimal]:
    """By code, in order."""
    found = book.holdings.on(book.date)
    for code, trades in on_trade_date(book).items():
        found[code] = found.get(code, ZERO) + _change(trades)
    return {code: found[code] for code in sorted(found) if found[code]}
