"""Jumps in a counterparty's bond spreads that other issuers' bonds did not share."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from funds.rules.credit.signs import Sign
from navsite.money import ZERO, round_to
from navsite.reasons import Missing, Phrase
from valuation.desk.watch.alerts import Alert, TaskKind, deadline
from valuation.engine.book import Book, remembered
from valuation.engine.credit import standing
from valuation.engine.credit.spreads import bond_spread, last_traded, traded_bonds
from valuation.engine.market.trading_days import trading_days

#: How many bonds of other issuers, nearest in their earlier spread, stand for the market.
PEERS = 5

JUMP = Phrase(
    "watch.spread_jump",
    "The spread of {security} rose from {before:n2}% on {first:date} to {after:n2}% on {last:date}. "
    "Other issuers' bonds compared: {peers}; their median change: {market:n2} points.",
)


class Move(NamedTuple):
    security: str
    first: dt.date
    last: dt.date
    before: Decimal
    after: Decimal


@remembered
def _moves(book: Book, party: str, days: int) -> list[Move]:
    """The bonds that have traded both within the last trading days and before them."""
    start, found = trading_days(book, book.rules.securities.home_venue, book.date, days + 1)[0], []
    for now in traded_bonds(book, party):
        if now.day > start and (then := last_traded(book, now.security, start)):
            before, after = (round_to(bond_spread(book, traded).spread, 4) for traded in (then, now))
            found.append(Move(now.security, then.day, now.day, before, after))
    return found


@remembered
def _market(book: Book, days: int) -> list[tuple[str, Move]]:
    found: list[tuple[str, Move]] = []
    for issuer in sorted({row.issuer for row in book.inputs.securities}):
        with suppress(Missing):
            found += [(issuer, move) for move in _moves(book, issuer, days)]
    return found


def spread_alerts(book: Book, party: str) -> Iterator[Alert]:
    rules = book.rules.credit.monitoring
    if (rule := rules.spread_jump) is None or any(
        found.sign is Sign.SPREAD_JUMP for found in standing(book, party).signs
    ):
        return
    for move in _moves(book, party, rule.trading_days):
        if move.after - move.before < rule.points:
            continue
        others = [
            (abs(row.before - move.before), row) for issuer, row in _market(book, rule.trading_days) if issuer != party
        ]
        changes = [row.after - row.before for _, row in sorted(others)[:PEERS]]
        market = median(changes) if changes else ZERO
        if move.after - move.before - market >= rule.points:
            reason = JUMP(peers=len(changes), market=market, clause=rule.clause, **move._asdict())
            due_on = deadline(book, rules.judgement_within, book.date)
            # A jump stays in view for several days, and is one finding for all that month.
            key = f"{party}:{move.last:%Y-%m}"
            yield Alert(
                TaskKind.SPREAD_JUMP, key, reason, due_on, move.first, party, move.security, cause=Sign.SPREAD_JUMP
            )
            return
