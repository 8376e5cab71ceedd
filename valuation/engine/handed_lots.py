"""The lots that go with securities handed to another portfolio."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal, localcontext
from typing import NamedTuple

from msgspec.structs import replace

from funds.ledger.holdings import lots
from funds.ledger.operations import EFFECTS, Operation
from navsite.money import EXACT, r2, r8
from navsite.reasons import Missing
from valuation.engine.book import Book
from valuation.engine.inputs import Inputs
from valuation.engine.prices.lots import unit_charges, unit_cost
from valuation.engine.prices.priced import split_ratio


class HandedLot(NamedTuple):
    quantity: Decimal
    #: In the security's currency, with accrued coupon and transaction costs. Both None where the cost is not known.
    cost: Decimal | None = None
    acquired_on: dt.date | None = None


def handed_lots(inputs: Inputs, handing: Operation) -> list[HandedLot]:
    """`inputs` are the giver's on that day. The oldest lots go, before any sale of the same day takes its own."""
    with localcontext(EXACT):
        return list(_oldest(Book(inputs), handing))


def _comes_before(row: Operation, handing: Operation) -> bool:
    if row.settles_on != handing.date:
        return row.settles_on < handing.date
    return EFFECTS[row.kind].holding > 0 or (row.kind is handing.kind and row.id < handing.id)


def _oldest(book: Book, handing: Operation) -> Iterator[HandedLot]:
    assert handing.quantity
    security, left = book.securities[handing.security or ""], handing.quantity
    earlier = [
        replace(row, quantity=row.quantity * split_ratio(book, security.code, row.settles_on))
        for row in book.inputs.operations
        if row.security == security.code and row.quantity and _comes_before(row, handing)
    ]
    for lot in lots(earlier, book.date):
        if taken := r8(lot.quantity) if lot.quantity < left else left:
            found, left = HandedLot(taken), left - taken
            with suppress(Missing):  # the receiver's NAV says so, if it needs the cost
                each = unit_cost(book, security, lot.operation) + unit_charges(book, security, lot.operation)
                found = HandedLot(taken, r2(taken * each), lot.acquired_on)
            yield found
    if left:  # they came by a corporate action
        yield HandedLot(left)
