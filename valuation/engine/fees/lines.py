"""The fee accounts as lines of the NAV."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from funds.ledger.kinds import Recipient
from navsite.money import ZERO, r2
from navsite.reasons import Phrase, Reason
from valuation.engine.fees import terms
from valuation.engine.fees.accounts import FeeAccounts
from valuation.engine.results import Line, Section, Side

RESERVE = {
    terms.MANAGER: Phrase("fees.reserve_manager", "Reserve for the management company's fee"),
    terms.OTHERS: Phrase("fees.reserve_others", "Reserve for the other fees"),
}
PAYABLE = {
    terms.MANAGER: Phrase("fees.payable_manager", "Fee owed to the management company"),
    terms.OTHERS: Phrase("fees.payable_others", "Other fees owed"),
}
ADVANCE = Phrase("fees.advance", "Fee paid in advance")

BROUGHT_FORWARD = Phrase("fees.brought_forward", "Balance at the end of {day:date}: {amount:money}.")
BALANCE = Phrase("fees.balance", "Balance: {amount:money}.")


def _trace(since: dt.date | None, opening: Decimal | None, moves: list[Reason], balance: Decimal) -> tuple[Reason, ...]:
    start = [BROUGHT_FORWARD(day=since, amount=opening)] if opening else []
    return (*start, *moves, BALANCE(amount=balance))


def _line(key: str, side: Side, value: Decimal, method: Phrase, trace: tuple[Reason, ...]) -> Line:
    section = Section.FEES if side is Side.LIABILITY else Section.RECEIVABLES
    return Line(key=key, side=side, section=section, value=r2(value), method=method.code, trace=trace)


def group_lines(accounts: FeeAccounts, group: Recipient, since: dt.date | None, withheld: Decimal) -> Iterator[Line]:
    """An overdrawn reserve stands at zero, beside a claim on the manager; an overpaid fee is an asset."""
    reserve, moves = accounts.reserve[group], accounts.reserve_reasons[group]
    if reserve or moves:
        trace = _trace(since, accounts.opening.reserve.get(group), moves, reserve)
        yield _line(f"reserve:{group}", Side.LIABILITY, max(reserve, ZERO), RESERVE[group], trace)
    payable, moves = accounts.payable[group] - withheld, accounts.payable_reasons[group]
    if payable or moves:
        trace = _trace(since, accounts.opening.payable.get(group), moves, payable)
        side, method = (Side.ASSET, ADVANCE) if payable < 0 else (Side.LIABILITY, PAYABLE[group])
        yield _line(f"fee:{group}", side, abs(payable), method, trace)
