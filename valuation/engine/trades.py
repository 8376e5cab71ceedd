"""Trades in securities that are made and not yet settled."""

from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import Purpose
from funds.ledger.operations import Operation, OperationKind
from funds.rules.base import DayKind, Days
from funds.rules.securities import TradeRisk
from navsite.money import ZERO, r2
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.contracts.claims import exceeds
from valuation.engine.credit import Adjusted, Stage, standing, value_debt
from valuation.engine.debts import Debt, DebtKind, Due
from valuation.engine.decisions import classification
from valuation.engine.delivery import delivered, pays_seller
from valuation.engine.facts.risk import JudgementKind
from valuation.engine.late_deals import overdue_since
from valuation.engine.market import fx
from valuation.engine.prices.amounts import amount_of
from valuation.engine.prices.chain import price_of
from valuation.engine.prices.priced import Priced, actions_giving
from valuation.engine.recognition import on_trade_date, open_trades
from valuation.engine.results import Line, Section, Side

UNSETTLED = Phrase("method.unsettled", "Fair value less the amount of the deal")
OWED = Phrase("method.deal_amount", "Amount of a deal recognised on its trade date")

BOUGHT = Phrase(
    "trade.bought",
    "A purchase that settles on {day:date}: {fair:money} − {deal:money} = {gain:money} {currency:currency}.",
)
SOLD = Phrase(
    "trade.sold", "A sale that settles on {day:date}: {deal:money} − {fair:money} = {gain:money} {currency:currency}."
)
RECOGNISED = Phrase(
    "trade.recognised",
    "Its securities are recognised on the trade date, so the deal's amount is owed until {day:date}: "
    "{deal:money} {currency:currency}.",
)
KEPT = Phrase(
    "trade.kept", "With {amount:money} {currency:currency} of the securities' value that stays with the seller."
)
LATE = Phrase("trade.late", "{party} did not settle on the agreed date, {day:date}.")
ACROSS_ACTION = Phrase(
    "trade.across_action",
    "A corporate action on {day:date} fell between this trade and its settlement. Its quantity is taken as new pieces.",
    fix="operations",
)


class Gain(NamedTuple):
    """What a deal is worth to the fund, before credit risk. Negative for a loss."""

    amount: Decimal
    currency: str
    method: Phrase
    reasons: tuple[Reason, ...]
    priced: Priced | None = None
    accrued: Decimal | None = None


def _difference(book: Book, trade: Operation) -> Gain:
    rules, security = book.rules.securities.trades, book.securities[trade.security or ""]
    priced, paid_in = price_of(book, security.code), book.accounts[trade.account or ""].currency
    passing = delivered(book, trade, priced, trade.due_on if rules.accrued_at_settlement else book.date)
    worth = amount_of(book, security, passing.priced, trade.quantity or ZERO, passing.accrued_on)
    fair, deal, currency = worth.amount, trade.amount or ZERO, paid_in
    reasons: tuple[Reason, ...] = (*priced.reasons, *passing.reasons, *worth.reasons)
    if paid_in != priced.currency:
        fair, (deal, converted), currency = worth.value, fx.rate(book, paid_in).convert(deal), fx.RUB
        reasons += converted
    gain, phrase = (fair - deal, BOUGHT) if trade.kind is OperationKind.BUY else (deal - fair, SOLD)
    working = phrase(day=trade.settles_on, fair=fair, deal=deal, gain=gain, currency=currency, clause=rules.clause)
    return Gain(gain, currency, UNSETTLED, (*reasons, working), priced, worth.accrued)


def _whole_amount(book: Book, trade: Operation) -> Gain:
    deal, currency = trade.amount or ZERO, book.accounts[trade.account or ""].currency
    reason = RECOGNISED(day=trade.settles_on, deal=deal, currency=currency, clause=book.rules.securities.trades.clause)
    kept, why = _kept_by_seller(book, trade, currency)
    return Gain((-1 if trade.kind is OperationKind.BUY else 1) * (deal + kept), currency, OWED, (reason, *why))


def _kept_by_seller(book: Book, trade: Operation, currency: str) -> tuple[Decimal, tuple[Reason, ...]]:
    """What the holding's own line counts, or has stopped counting, and the trade does not deliver."""
    security, quantity = book.securities[trade.security or ""], trade.quantity or ZERO
    classed = classification(book, security.code)
    if not pays_seller(book, trade) or (classed and classed.kind is JudgementKind.HELD_TO_MATURITY):
        return ZERO, ()
    priced = price_of(book, security.code)
    passing = delivered(book, trade, priced, book.date)
    whole = amount_of(book, security, priced, quantity, book.date)
    rest = amount_of(book, security, passing.priced, quantity, passing.accrued_on)
    if currency == priced.currency:
        kept = whole.amount - rest.amount
    else:
        kept = r2((whole.value - rest.value) / fx.rate(book, currency).value)
    return kept, (KEPT(amount=kept, currency=currency, details=passing.reasons),) if kept else ()


def _adjusted(book: Book, trade: Operation, gain: Gain) -> Adjusted | None:
    """For the credit risk of a counterparty that is impaired or in default."""
    rule, party = book.rules.securities.trades.credit_risk, trade.counterparty
    applies = rule is TradeRisk.FROM_DEAL or (rule is TradeRisk.ONCE_LATE and trade.due_on <= book.date)
    if not (applies and party and gain.amount > 0) or standing(book, party).stage is Stage.STANDARD:
        return None
    flows, late = (Due(trade.due_on, gain.amount),), overdue_since(book, trade)
    debt = Debt(
        f"trade:{trade.number}", DebtKind.RECEIVABLE, party, gain.currency, flows, gain.amount, trade.date, late
    )
    return value_debt(book, debt._replace(purpose=Purpose.TRADE))


def _line(book: Book, trade: Operation, gain: Gain) -> Line:
    adjusted, rate, priced = _adjusted(book, trade, gain), fx.rate(book, gain.currency), gain.priced
    amount = adjusted.value if adjusted else abs(gain.amount)
    value, converted = rate.convert(amount)
    missed = trade.counterparty if trade.due_on <= book.date else None
    late = [LATE(party=book.counterparties[missed].name, day=trade.due_on)] if missed else []
    return Line(
        key=f"trade:{trade.number}",
        side=Side.ASSET if gain.amount > 0 else Side.LIABILITY,
        section=Section.TRADES,
        value=value,
        method=adjusted.method if adjusted else gain.method.code,
        name=book.securities[trade.security or ""].name,
        currency=gain.currency,
        fx_rate=rate.value,
        amount=None if gain.currency == fx.RUB else amount,
        quantity=trade.quantity,
        price=priced.quoted if priced else None,
        accrued=gain.accrued,
        impairment=max(r2(gain.amount * rate.value) - value, ZERO) if adjusted else None,
        credit=adjusted.figures if adjusted else None,
        account=trade.account,
        security=trade.security,
        counterparty=trade.counterparty,
        judgements=(*(priced.judgements if priced else ()), *(adjusted.judgements if adjusted else ())),
        trace=(*gain.reasons, *late, *(adjusted.reasons if adjusted else ()), *converted),
    )


def is_long(book: Book, deal: Operation) -> bool:
    """Whether a deal, in securities or currency, is agreed for long enough to have a line from its date."""
    least = book.rules.securities.trades.from_working_days
    shorter = Days(days=max(least - 1, 0), kind=DayKind.WORKING)
    return not least or exceeds(book, shorter, deal.date, deal.due_on)


def is_valued(book: Book, deal: Operation) -> bool:
    """Whether an unsettled deal has a line: it is long enough, or late."""
    return deal.due_on <= book.date or is_long(book, deal)


def value_trades(book: Book, sheet: Sheet) -> None:
    for trade in open_trades(book):
        key, security = f"trade:{trade.number}", book.securities[trade.security or ""]
        with sheet.valuing(key, security.name):
            if trade in on_trade_date(book).get(security.code, ()):
                sheet.add(_line(book, trade, _whole_amount(book, trade)))
            elif is_valued(book, trade):
                sheet.add(_line(book, trade, _difference(book, trade)))
        for action in actions_giving(book).get(security.code, ()):
            if action.security == security.code and action.date > trade.date:
                sheet.warn(key, ACROSS_ACTION(day=action.date), security.name)
