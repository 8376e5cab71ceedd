"""When a sign whose cause has ended stops counting."""

import datetime as dt

from funds.ledger.operations import OperationKind
from funds.rules.credit.signs import Cure, SignRule
from navsite.dates import add_months
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, remembered
from valuation.engine.credit.findings import Finding
from valuation.engine.credit.lateness import lateness
from valuation.engine.credit.statements import sound_since

UNTIL = Phrase("credit.holds_until", "Its cause ended on {ended:date}; the sign holds through {last:date}.")
AWAITS_STATEMENTS = Phrase("credit.awaits_statements", "The sign holds until enough sound financial statements follow.")
AWAITS_PAYMENT = Phrase("credit.awaits_payment", "The sign holds until the first payment is made on time.")
NO_CURE = Phrase("credit.no_cure", "The ruleset knows no cure for this sign.")

_RECEIPTS = (OperationKind.RECEIVE, OperationKind.COUPON, OperationKind.REDEMPTION)


@remembered
def receipts(book: Book) -> dict[str | None, set[dt.date]]:
    """The days on which each counterparty paid something."""
    days: dict[str | None, set[dt.date]] = {party: set(old) for party, old in book.brought_forward.receipts.items()}
    for row in book.inputs.operations:
        if row.kind in _RECEIPTS and row.date <= book.date:
            contract, security = book.contracts.get(row.contract or ""), book.securities.get(row.security or "")
            payer = contract.counterparty if contract else security.issuer if security else None
            days.setdefault(payer, set()).add(row.date)
    return days


def _paid_on_time(book: Book, counterparty: str, since: dt.date) -> bool:
    """Whether it has paid since then on a day when nothing was late or left short."""
    delays = lateness(book, counterparty)[0]
    return any(
        day > since and not any(late.due <= day <= (late.paid_on or day) for late in delays)
        for day in receipts(book).get(counterparty, ())
    )


def _punctual_from(book: Book, counterparty: str, start: dt.date, months: int) -> dt.date:
    """A delay within the months starts them again from the day it is paid."""
    for late in lateness(book, counterparty)[0]:
        if late.due <= add_months(start, months):
            start = max(start, late.paid_on or book.date)
    return start


def still_holds(book: Book, counterparty: str, finding: Finding, rule: SignRule) -> tuple[Reason, ...] | None:
    """None once it is cured; otherwise what the cure waits for, if that needs saying."""
    ended = finding.ended_on
    if rule.cure is Cure.FIRST_PAYMENT and ended is None:
        return None if _paid_on_time(book, counterparty, finding.since) else (AWAITS_PAYMENT(),)
    if ended is None:
        return ()
    if rule.cure is Cure.NEVER:
        return (NO_CURE(),)
    if rule.cure is Cure.STATEMENTS:
        return None if sound_since(book, counterparty, ended) else (AWAITS_STATEMENTS(),)
    if rule.cure in (Cure.MONTHS, Cure.PUNCTUAL_MONTHS):
        start = ended if rule.cure is Cure.MONTHS else _punctual_from(book, counterparty, ended, rule.months)
        last = add_months(start, rule.months)
        return None if book.date > last else (UNTIL(ended=ended, last=last),)
    return None
