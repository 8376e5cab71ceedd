"""Securities that are collateral for derivatives: their share of a holding's line moves to the derivative's."""

from decimal import Decimal

from msgspec.structs import replace

from navsite.money import r2
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.results import Line

PLEDGED = Phrase(
    "derivative.pledged", "Pledged: {quantity:n} of {security}, out of {held:n} that are worth {worth:money}."
)
MOVED = Phrase(
    "derivative.pledge_moved",
    "{quantity:n} are pledged for {other}, so {value:money} RUB is counted in that line. {left:money} RUB is left.",
)
NOT_HELD = Phrase(
    "derivative.pledge_not_held",
    "{quantity:n} of {security} are pledged for it, and the fund has {held:n} to pledge. Book their release.",
    fix="operations",
)


def _rest(line: Line, derivative: str, quantity: Decimal, value: Decimal, clause: str) -> Line:
    held = line.quantity or quantity

    def left(amount: Decimal | None) -> Decimal | None:
        return amount and amount - r2(amount * quantity / held)

    moved = MOVED(quantity=quantity, other=derivative, value=value, left=line.value - value, clause=clause)
    figures = {name: left(getattr(line, name)) for name in ("value", "amount", "interest", "impairment")}
    return replace(line, quantity=held - quantity, trace=(*line.trace, moved), **figures)


def take_pledged(book: Book, sheet: Sheet, derivative: str, code: str, quantity: Decimal) -> tuple[Decimal, Reason]:
    """The value that is taken out of a security's line, and its working."""
    key, clause = f"security:{code}", book.rules.securities.derivatives.clause
    if blocked := next((row for row in sheet.problems if row.key == key), None):
        raise Missing(blocked.reason)
    position, line = next((found for found in enumerate(sheet.lines) if found[1].key == key), (0, None))
    held = (line and line.quantity) or Decimal(0)
    if line is None or not 0 < quantity <= held:
        raise Missing(NOT_HELD(quantity=quantity, security=code, held=held))
    value = r2(line.value * quantity / held)
    sheet.lines[position : position + 1] = [_rest(line, derivative, quantity, value, clause)] if quantity < held else []
    return value, PLEDGED(quantity=quantity, security=code, held=held, worth=line.value, details=line.trace)
