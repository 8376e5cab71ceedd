"""Money between a pension fund's portfolios. Each books its own side, and the total holds what is between them."""

import datetime as dt
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal

from msgspec.structs import replace

from funds.ledger.kinds import FundKind
from funds.ledger.operations import EFFECTS, OperationKind
from navsite.money import ONE, ZERO, r2
from navsite.reasons import Missing, Phrase
from valuation.engine.book import Book, Sheet, remembered
from valuation.engine.market import fx
from valuation.engine.results import Line, Section, Side, Transfer

#: Longer than any payment takes, the New Year holidays included.
LONGEST_WAY = dt.timedelta(14)
#: How far from the official rates a bank may convert a transfer on its way.
_CONVERTED_WITHIN = Decimal("0.1")

BETWEEN = Phrase("portfolio.between", "Money on its way between portfolios")
NOT_ARRIVED = Phrase(
    "portfolio.not_arrived",
    "{amount:money} {currency:currency} left {code} on {day:date} (operation {id}) and has reached no other portfolio, "
    "so the total holds it as money on its way. Enter its receipt there, or reverse the operation.",
    fix="operations",
)
NOT_LEFT = Phrase(
    "portfolio.not_left",
    "{amount:money} {currency:currency} reached {code} on {day:date} (operation {id}) and has left no other portfolio, "
    "so the total does not count it twice. Enter its payment there, or reverse the operation.",
    fix="operations",
)

_K = OperationKind
#: A new portfolio's first money may be entered as its opening cash.
_READ = (_K.PORTFOLIO_IN, _K.PORTFOLIO_OUT, _K.OPENING_CASH)


def is_transfer(book: Book, kind: OperationKind) -> bool:
    return kind in _READ and book.inputs.fund.kind is FundKind.PENSION


@remembered
def own_transfers(book: Book) -> tuple[Transfer, ...] | None:
    """None for a unit fund."""
    if book.inputs.fund.kind is not FundKind.PENSION:
        return None
    found = []
    for row in book.inputs.operations:
        if row.kind in _READ and row.date <= book.date and row.amount:
            currency, rate = book.accounts[row.account or ""].currency, None
            with suppress(Missing):  # needed only if it is still on its way
                rate = fx.rate(book, currency).value
            amount, opening = EFFECTS[row.kind].cash * row.amount, row.kind is _K.OPENING_CASH
            found.append(Transfer(book.inputs.fund.code, row.id, row.date, currency, amount, rate, opening))
    return tuple(sorted(found, key=_turn))


def _turn(row: Transfer) -> tuple[dt.date, Decimal, str, str]:
    """Within a day, what leaves comes first."""
    return row.date, row.amount, row.portfolio, row.id


def add_transfers(book: Book, sheet: Sheet) -> None:
    """A NAV of release 0.1.0 lists no transfers, and a total over one has no such lines."""
    sides = [own_transfers(book), *(part.transfers for part in book.inputs.portfolios)]
    if not book.inputs.portfolios or None in sides:
        return
    names = {part.code: part.name for part in book.inputs.portfolios} | {book.inputs.fund.code: book.inputs.fund.name}
    for row in _unmatched(book, (row for side in sides for row in side or ())):
        key, name, left = f"transit:{row.portfolio}/{row.id}", names[row.portfolio], row.amount < 0
        why = (NOT_ARRIVED if left else NOT_LEFT)(
            amount=abs(row.amount), currency=row.currency, code=row.portfolio, day=row.date, id=row.id
        )
        sheet.warn(key, why, name)
        with sheet.valuing(key, name):
            rate = fx.Rate(row.currency, row.fx_rate) if row.fx_rate else fx.rate(book, row.currency)
            value, converted = rate.convert(abs(row.amount))
            line = Line(
                key=key,
                side=Side.ASSET if left else Side.LIABILITY,
                section=Section.RECEIVABLES if left else Section.PAYABLES,
                value=value,
                method=BETWEEN.code,
                name=name,
                currency=row.currency,
                fx_rate=rate.value,
                amount=None if row.currency == fx.RUB else r2(abs(row.amount)),
                trace=(why, *converted),
            )
            sheet.add(line)


def _unmatched(book: Book, transfers: Iterable[Transfer]) -> list[Transfer]:
    """What was unmatched long before the first NAV is in the opening balances, and is not looked for."""
    history = book.inputs.fund.kept_from - LONGEST_WAY
    waiting: list[Transfer] = []
    for row in sorted(transfers, key=_turn):
        if row.date >= book.inputs.fund.kept_from:
            waiting = [other for other in waiting if other.date >= history]
        waiting = _set_off(book, waiting, row)
    return list(_unconverted(book, [row for row in waiting if row.date >= history]))


def _opposite(one: Transfer, other: Transfer) -> bool:
    return one.amount * other.amount < 0


def _set_off(book: Book, waiting: list[Transfer], row: Transfer) -> list[Transfer]:
    """Against one of the same sum, and failing that in parts, the latest first. Money that came back counts too."""

    def is_rounding(left: Decimal, of: Transfer) -> bool:
        rate = of.fx_rate or ONE
        return abs(left) * rate <= book.rules.contracts.settlement.tolerance(of.amount * rate)

    others = [other for other in reversed(waiting) if other.currency == row.currency and _opposite(row, other)]
    if row.opening:
        others = [
            other for other in others if other.portfolio != row.portfolio and row.date - other.date <= LONGEST_WAY
        ]
    same = min(others, key=lambda other: abs(other.amount + row.amount), default=None)
    if same and is_rounding(same.amount + row.amount, row):
        return [other for other in waiting if other is not same]
    if row.opening:
        return waiting
    left, rest = row.amount, {other: other.amount for other in waiting}
    for other in others:
        taken = min(abs(left), abs(other.amount)).copy_sign(left)
        left, rest[other] = left - taken, other.amount + taken
        if taken and is_rounding(rest[other], row):
            rest[other] = ZERO
    rest[row] = ZERO if others and is_rounding(left, row) else left
    return [replace(other, amount=amount) for other, amount in rest.items() if amount]


def _unconverted(book: Book, waiting: list[Transfer]) -> Iterator[Transfer]:
    """Without the pairs that left in one currency and arrived in another."""
    while waiting:
        row = waiting.pop(0)
        if pair := next((other for other in waiting if _is_converted(book, row, other)), None):
            waiting.remove(pair)
        else:
            yield row


def _is_converted(book: Book, first: Transfer, second: Transfer) -> bool:
    """The sums are compared only while today's rates are near those of their days."""
    if first.currency == second.currency or not _opposite(first, second) or second.date - first.date > LONGEST_WAY:
        return False
    if book.date - second.date > LONGEST_WAY or not (first.fx_rate and second.fx_rate):
        return True
    sent, came = abs(first.amount) * first.fx_rate, abs(second.amount) * second.fx_rate
    return abs(sent - came) <= sent * _CONVERTED_WITHIN
