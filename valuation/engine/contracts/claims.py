"""A sum owed to the fund with what its valuation needs, and when it counts as overdue."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.contracts import Purpose
from funds.ledger.positions import Instalment, Position
from funds.rules.base import Days
from funds.rules.contracts.claims import PurposeRule
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.debts import Debt, Due
from valuation.engine.decisions import credit_event
from valuation.engine.facts.risk import CreditEvent, CreditEventKind
from valuation.engine.results import Section

REVOKED = Phrase(
    "claim.licence_revoked", "The licence was revoked on {day:date}, so this is a claim due from that day."
)


class Claim(NamedTuple):
    debt: Debt
    section: Section
    instalments: tuple[Instalment, ...]
    #: How the sum owed comes about.
    reasons: tuple[Reason, ...]
    #: Within its grace, so that it stands without credit risk while the debtor is sound.
    operational: bool = True
    #: Money kept at a bank, which the write-downs for failed banks apply to.
    at_bank: bool = False
    position: Position | None = None
    account: str | None = None
    quantity: Decimal | None = None
    judgements: tuple[int, ...] = ()
    #: The code of the phrase that names its method while it stands at face, if not the usual one.
    method: str = ""


def flows(instalments: Sequence[Instalment]) -> tuple[Due, ...]:
    return tuple(Due(instalment.date, instalment.amount) for instalment in instalments)


@remembered
def purpose_rule(book: Book, purpose: Purpose | None) -> PurposeRule | None:
    listed = book.rules.contracts.receivables.purposes
    return next((rule for rule in listed if rule.purpose is (purpose or Purpose.OTHER)), None)


@remembered
def _exceeds(book: Book, start: dt.date, end: dt.date, days: int, working: bool) -> bool:
    # A far end is surely past the limit, and its year may have no calendar yet.
    horizon = min(end, start + dt.timedelta(days=2 * days + 30))
    recent = end <= book.date or horizon == end
    return (end - start).days > days and book.calendar.exceeds(start, end if recent else horizon, days, working=working)


def exceeds(book: Book, limit: Days, start: dt.date, end: dt.date) -> bool:
    return _exceeds(book, start, end, limit.days, limit.working)


def late_since(today: dt.date, due: dt.date | None) -> dt.date | None:
    """With no grace, a sum is overdue from the day after it is due."""
    return due if due and due < today else None


def overdue_from(book: Book, due: dt.date | None, today: dt.date | None = None) -> dt.date | None:
    """The same for a contract's own date, which a day off moves."""
    return late_since(today or book.date, due and book.calendar.payable_on(due))


def liquidated(book: Book, counterparty: str | None) -> bool:
    return credit_event(book, counterparty, CreditEventKind.LIQUIDATION) is not None


def revocation(book: Book, counterparty: str | None) -> CreditEvent | None:
    return credit_event(book, counterparty, CreditEventKind.LICENCE_REVOKED)
