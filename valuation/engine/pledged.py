"""Securities that are collateral for derivatives: their share of a holding's line moves to the derivative's."""

from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from navsite.money import r2
from navsite.reasons import Missing, Phrase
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


_SUMS = ("value", "amount", "interest", "impairment")


def _divided(line: Line, quantity: Decimal, held: Decimal) -> tuple[Line, Line]:
    """Into so many of its pieces, and the rest."""
    sums = {name: whole for name in _SUMS if (whole := getattr(line, name))}
    taken: dict[str, Any] = {name: r2(whole * quantity / held) for name, whole in sums.items()}
    left = {name: whole - taken[name] for name, whole in sums.items()}
    return replace(line, quantity=quantity, **taken), replace(line, quantity=held - quantity, **left)


def take_pledged(book: Book, sheet: Sheet, derivative: str, code: str, quantity: Decimal) -> Line:
    """The pieces that are taken out of a security's line."""
    key, clause = f"security:{code}", book.rules.securities.derivatives.clause
    if blocked := next((row for row in sheet.problems if row.key == key), None):
        raise Missing(blocked.reason)
    position, line = next((found for found in enumerate(sheet.lines) if found[1].key == key), (0, None))
    held = (line and line.quantity) or Decimal(0)
    if line is None or not 0 < quantity <= held:
        raise Missing(NOT_HELD(quantity=quantity, security=code, held=held))
    taken, rest = _divided(line, quantity, held)
    moved = MOVED(
        quantity=quantity, other=book.securities[derivative].name, value=taken.value, left=rest.value, clause=clause
    )
    sheet.lines[position : position + 1] = [replace(rest, trace=(*line.trace, moved))] if rest.quantity else []
    working = PLEDGED(quantity=quantity, security=line.name, held=held, worth=line.value, details=line.trace)
    return replace(taken, trace=(working,))
