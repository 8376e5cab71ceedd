"""The credit events and judgements in force on the NAV date."""

from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.risk import CreditEvent, CreditEventKind, Judgement, JudgementKind

#: The events by which an issuer has stopped paying.
STOPPED_PAYING = (
    CreditEventKind.DEFAULT_PUBLISHED,
    CreditEventKind.DEFAULT_RESTRUCTURING,
    CreditEventKind.BANKRUPTCY,
    CreditEventKind.LICENCE_REVOKED,
    CreditEventKind.MORATORIUM,
)


@remembered
def _events(book: Book) -> dict[str, list[CreditEvent]]:
    running = (
        row
        for row in book.inputs.credit_events
        if row.date <= book.date and (row.ended_on is None or book.date < row.ended_on)
    )
    return grouped(sorted(running, key=lambda row: row.date), lambda row: row.counterparty)


def credit_event(book: Book, counterparty: str | None, *kinds: CreditEventKind) -> CreditEvent | None:
    """The earliest event of one of these kinds that has begun and not ended."""
    for row in _events(book).get(counterparty or "", ()):
        if row.kind in kinds:
            return row
    return None


@remembered
def in_force(book: Book) -> list[Judgement]:
    """Oldest first, so that a later judgement has the last word."""
    running = (row for row in book.inputs.judgements if row.starts_on <= book.date <= (row.ends_on or book.date))
    return sorted(running, key=lambda row: (row.starts_on, row.id))


@remembered
def _latest(book: Book) -> dict[tuple[JudgementKind, str | None, str | None], Judgement]:
    return {(row.kind, row.security, row.contract): row for row in in_force(book)}


def judgement(
    book: Book, kind: JudgementKind, *, security: str | None = None, contract: str | None = None
) -> Judgement | None:
    """The latest judgement of this kind in force about one security or one contract."""
    return _latest(book).get((kind, security, contract)) if book.inputs.judgements else None


def rights_lost(book: Book, security: str) -> Judgement | None:
    """The judgement by which a security has left the NAV, where the ruleset provides for that."""
    applies = book.rules.securities.issuer_failure.lost_rights
    return judgement(book, JudgementKind.RIGHTS_LOST, security=security) if applies else None


def classification(book: Book, security: str) -> Judgement | None:
    """Held to maturity or available for sale, whichever was decided later. None: held for trading."""
    if not book.inputs.judgements:
        return None
    kinds = (JudgementKind.HELD_TO_MATURITY, JudgementKind.AVAILABLE_FOR_SALE)
    found = filter(None, (judgement(book, kind, security=security) for kind in kinds))
    return max(found, key=lambda row: (row.starts_on, row.id), default=None)


@remembered
def _by_counterparty(book: Book) -> dict[str | None, list[Judgement]]:
    return grouped(in_force(book), lambda row: row.counterparty)


def judgements_about(book: Book, counterparty: str, *kinds: JudgementKind) -> list[Judgement]:
    return [row for row in _by_counterparty(book).get(counterparty, ()) if row.kind in kinds]
