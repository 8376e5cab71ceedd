"""Trades in securities that are made and not yet settled."""

from funds.ledger.operations import Operation, OperationKind
from navsite.money import ZERO
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.market import fx
from valuation.engine.prices.amounts import amount_of
from valuation.engine.prices.chain import price_of
from valuation.engine.prices.priced import actions_giving
from valuation.engine.results import Line, Section, Side

UNSETTLED = Phrase("method.unsettled", "Fair value less the amount of the deal")

BOUGHT = Phrase(
    "trade.bought",
    "A purchase that settles on {day:date}: {fair:money} − {deal:money} = {gain:money} {currency:currency}.",
)
SOLD = Phrase(
    "trade.sold", "A sale that settles on {day:date}: {deal:money} − {fair:money} = {gain:money} {currency:currency}."
)
ACROSS_ACTION = Phrase(
    "trade.across_action",
    "A corporate action on {day:date} fell between this trade and its settlement. Its quantity is taken as new pieces.",
    fix="operations",
)

_KINDS = (OperationKind.BUY, OperationKind.SELL)


def _line(book: Book, trade: Operation) -> Line:
    rules, security = book.rules.securities.trades, book.securities[trade.security or ""]
    priced, paid_in = price_of(book, security.code), book.accounts[trade.account or ""].currency
    accrued_on = trade.settles_on if rules.accrued_at_settlement else book.date
    worth = amount_of(book, security, priced, trade.quantity or ZERO, accrued_on)
    fair, deal, currency = worth.amount, trade.amount or ZERO, paid_in
    reasons: tuple[Reason, ...] = (*priced.reasons, *worth.reasons)
    if paid_in != priced.currency:
        fair, (deal, converted), currency = worth.value, fx.rate(book, paid_in).convert(deal), fx.RUB
        reasons += converted
    gain, phrase = (fair - deal, BOUGHT) if trade.kind is OperationKind.BUY else (deal - fair, SOLD)
    working = phrase(day=trade.settles_on, fair=fair, deal=deal, gain=gain, currency=currency, clause=rules.clause)
    rate = fx.rate(book, currency)
    value, converted = rate.convert(abs(gain))
    return Line(
        key=f"trade:{trade.id}",
        side=Side.ASSET if gain > 0 else Side.LIABILITY,
        section=Section.TRADES,
        value=value,
        method=UNSETTLED.code,
        name=security.name,
        currency=currency,
        fx_rate=rate.value,
        amount=None if currency == fx.RUB else abs(gain),
        quantity=trade.quantity,
        price=priced.quoted,
        accrued=worth.accrued,
        account=trade.account,
        security=security.code,
        judgements=priced.judgements,
        trace=(*reasons, working, *converted),
    )


def is_valued(book: Book, deal: Operation) -> bool:
    """Whether an unsettled deal, in securities or currency, is long enough to have a line."""
    least = book.rules.securities.trades.from_working_days
    return not least or book.calendar.working_days_after(deal.date, deal.settles_on) >= least


def value_trades(book: Book, sheet: Sheet) -> None:
    unsettled = (row for row in book.inputs.operations if row.kind in _KINDS and row.date <= book.date < row.settles_on)
    for trade in sorted(unsettled, key=lambda row: (row.date, row.id)):
        key = f"trade:{trade.id}"
        with sheet.valuing(key):
            if is_valued(book, trade):
                sheet.add(_line(book, trade))
        for action in actions_giving(book).get(trade.security or "", ()):
            if action.security == trade.security and action.date > trade.date:
                sheet.warn(key, ACROSS_ACTION(day=action.date))
