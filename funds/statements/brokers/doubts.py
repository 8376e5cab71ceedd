"""Pure: where a broker's report does not agree with itself."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from funds.statements.brokers.layout import SectionKind
from funds.statements.brokers.report import Report
from funds.statements.natures import PaymentNature
from navsite.money import total
from navsite.tables.problems import Problem
from navsite.text import Message

_KOPECK = Decimal("0.01")


def trade_money_faults(report: Report) -> dict[str, Message]:
    """By currency: the movements that are left to the trades to book are not what its settled trades come to."""
    moved, settled, ahead = (defaultdict[str, list[Decimal]](list) for _ in range(3))
    for movement in report.movements:
        if movement.nature is PaymentNature.TRADE:
            moved[movement.currency].append(movement.amount)
    for trade in (one for one in report.trades if not one.cancelled):
        if not trade.settled:  # a broker may take its commission at once
            ahead[trade.commission_currency].append(-trade.commission * (trade.date >= report.start))
        elif trade.settle_date >= report.start:
            for currency, amount in trade.cash():
                settled[currency].append(amount)
    faults = {}
    for currency in sorted({*moved, *settled}) if SectionKind.CASH in report.sections else ():
        stated, computed = total(moved[currency]), total(settled[currency])
        rounding = _KOPECK * len(settled[currency]) / 2
        if all(abs(stated - computed - early) > rounding for early in (0, total(ahead[currency]))):
            faults[currency] = Message(
                "The report moves {stated:money} {currency:currency} for trades and their commissions, "
                "and its settled trades come to {computed:money}. Only the trades are booked.",
                stated=stated,
                computed=computed,
                currency=currency,
            )
    return faults


def row_doubts(report: Report) -> Iterator[Problem]:
    """Each kind at its first row."""
    if overruled := [trade for trade in report.trades if trade.header_overruled]:
        cause = Message(
            "By its price and quantity, the trade's amount is not what its header says about accrued coupon. "
            "With the coupon, {amount:money} is taken. Such trades: {count}.",
            amount=overruled[0].amount,
            count=len(overruled),
        )
        yield Problem(overruled[0].place, cause)
    outside = [trade.place for trade in report.trades if trade.date > report.end]
    outside += [movement.place for movement in report.movements if not report.start <= movement.date <= report.end]
    if outside:
        cause = Message(
            "The row is dated outside the report's period, {start:date}–{end:date}. Such rows: {count}.",
            start=report.start,
            end=report.end,
            count=len(outside),
        )
        yield Problem(outside[0], cause)
