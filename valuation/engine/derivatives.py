"""Futures and options. Variation margin is already in the broker's balance; the line holds the rest."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from funds.ledger.operations import Operation, OperationKind
from funds.ledger.securities import Security
from navsite.money import ONE, ZERO, r2, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.market import fx
from valuation.engine.prices.quotes import listed_on, quotes_of
from valuation.engine.results import Line, Section, Side

DERIVATIVE = Phrase("method.derivative", "Collateral and unsettled margin")

POSITION = Phrase(
    "derivative.position", "Open position: {quantity:n}. Variation margin is part of the broker account's balance."
)
COLLATERAL = Phrase("derivative.collateral", "Collateral posted: {amount:money} {currency:currency}.")
BEYOND = Phrase(
    "derivative.beyond_clearing",
    "Prices of {day:date}: {quantity:n} × ({fair:n} − clearing price {clearing:n}) × {multiplier:n} = {amount:money} "
    "{currency:currency}.",
)
NO_CLEARING = Phrase(
    "derivative.no_clearing", "No clearing price of {security} from {first:date} on is loaded.", fix="quotes"
)

_POSITION = {OperationKind.DERIVATIVE_BUY: 1, OperationKind.DERIVATIVE_SELL: -1}
_COLLATERAL = {OperationKind.COLLATERAL_POSTED: 1, OperationKind.COLLATERAL_RELEASED: -1}


def _beyond_clearing(book: Book, security: Security, quantity: Decimal) -> tuple[Decimal, Reason]:
    """The fair price is the close, or else the clearing price, of the last day that has either."""
    rules = book.rules.securities.derivatives
    first = book.date - dt.timedelta(days=rules.within_days - 1)
    quotes = (row for venue in listed_on(book, security) for row in quotes_of(book, security.code, venue).values())
    priced = [row for row in quotes if row.date >= first and (row.close or row.clearing_price is not None)]
    last = max(priced, key=lambda row: row.date, default=None)
    if last is None or last.clearing_price is None:
        raise Missing(NO_CLEARING(security=security.code, first=last.date if last else first, clause=rules.clause))
    fair, multiplier = last.close or last.clearing_price, security.multiplier or ONE
    amount = r2(quantity * (fair - last.clearing_price) * multiplier)
    return amount, BEYOND(
        day=last.date,
        quantity=quantity,
        fair=fair,
        clearing=last.clearing_price,
        multiplier=multiplier,
        amount=amount,
        currency=security.currency,
        clause=rules.clause,
    )


def _line(book: Book, security: Security, operations: list[Operation]) -> Line | None:
    rules, posted = book.rules.securities.derivatives, defaultdict[str, Decimal](Decimal)
    quantity = total(_POSITION.get(row.kind, 0) * (row.quantity or ZERO) for row in operations)
    for row in operations:
        if row.kind in _COLLATERAL:
            posted[book.accounts[row.account or ""].currency] += _COLLATERAL[row.kind] * (row.amount or ZERO)
    parts = [(name, sum_, COLLATERAL(amount=sum_, currency=name)) for name, sum_ in sorted(posted.items()) if sum_]
    if not quantity and not parts:
        return None
    if quantity and rules.beyond_clearing:
        parts.append((security.currency, *_beyond_clearing(book, security, quantity)))
    value, reasons = r2(ZERO), [POSITION(quantity=quantity, clause=rules.clause)]
    for currency, amount, reason in parts:
        roubles, converted = fx.rate(book, currency).convert(amount)
        value, reasons = value + roubles, [*reasons, reason, *converted]
    return Line(
        key=f"derivative:{security.code}",
        side=Side.LIABILITY if value < 0 else Side.ASSET,
        section=Section.TRADES,
        value=abs(value),
        method=DERIVATIVE.code,
        name=security.name,
        quantity=quantity,
        security=security.code,
        trace=tuple(reasons),
    )


def value_derivatives(book: Book, sheet: Sheet) -> None:
    operations = defaultdict(list)
    for row in book.inputs.operations:
        if (row.kind in _POSITION or row.kind in _COLLATERAL) and row.security and row.date <= book.date:
            operations[row.security].append(row)
    for code in sorted(operations):
        security = book.securities[code]
        with sheet.valuing(f"derivative:{code}", security.name):
            if line := _line(book, security, operations[code]):
                sheet.add(line)
