"""Whether units were issued, redeemed or exchanged at the price that applies."""

import datetime as dt
from decimal import Decimal

from funds.ledger.balances import balances
from funds.ledger.kinds import FundKind
from funds.ledger.operations import EFFECTS, Operation
from navsite.money import ZERO, r2, r8, round_to, total
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, Sheet, remembered

OFF_PRICE = Phrase(
    "moved.units",
    "Operation {id} of {day:date} ({kind:OperationKind}) is at {each:n4} RUB a unit, and the unit price of "
    "{priced_on:date} is {price:exact}. That moves the value of the other holders' units by {move:money} RUB. "
    "Enter a premium or a discount as an operation of its own.",
    fix="operations",
)

#: An interval or a closed fund deals at the price of the day on which applications closed, some NAV dates before.
_PRICES_TRIED = 5
_LEAST_UNIT = Decimal("0.00001")


def _per_unit(book: Book, nav: Decimal, units: Decimal) -> Decimal | None:
    return round_to(nav / units, book.rules.nav.unit_price_places) if units > 0 else None


@remembered
def _earlier_price(book: Book, day: dt.date, nav: Decimal) -> Decimal | None:
    return _per_unit(book, nav, balances(book.journal, day).units) if day >= book.brought_forward.date else None


def off_price(book: Book, sheet: Sheet, dealing: Operation) -> Reason | None:
    """It is the price of the working day before, or of a later NAV up to its own day.

    Where that day has no NAV here, any price between the last NAV's and this one's will do.
    """
    eve, earlier = (
        book.calendar.shift(dealing.date, -1),
        [row for row in book.inputs.earlier_navs if row.date < dealing.date],
    )
    known = {row.date: price for row in earlier[-_PRICES_TRIED:] if (price := _earlier_price(book, row.date, row.nav))}
    if not (known and dealing.quantity):
        return None
    priced_on, amount = eve if eve in known else max(known), dealing.amount or ZERO
    prices = [known[day] for day in known if day >= priced_on or book.inputs.fund.kind is not FundKind.OPEN]
    each = amount / dealing.quantity
    today = None if sheet.problems else _per_unit(book, total(line.signed for line in sheet.lines), book.balances.units)
    if today and dealing.date == book.date:
        prices.append(today)
    if today and eve not in known and min(today, known[priced_on]) <= each <= max(today, known[priced_on]):
        return None
    allowed = book.rules.contracts.settlement.tolerance(amount) + each * _LEAST_UNIT
    if any(abs(amount - dealing.quantity * price) <= allowed for price in prices):
        return None
    move = r2(EFFECTS[dealing.kind].units * (amount - dealing.quantity * known[priced_on]))
    return OFF_PRICE(
        id=dealing.id,
        day=dealing.date,
        kind=dealing.kind,
        each=r8(each),
        priced_on=priced_on,
        price=known[priced_on],
        move=move,
    )
