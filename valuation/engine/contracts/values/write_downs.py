"""What lateness and a debtor's failure take off a claim, where no credit model does."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from funds.ledger.positions import Instalment
from funds.rules.contracts.claims import OverdueScale, ScaleBase
from funds.rules.contracts.common import WriteDown
from navsite.money import HUNDRED, ZERO, r2
from navsite.reasons import Phrase
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.contracts.claims import overdue_from
from valuation.engine.contracts.values.basics import Valued
from valuation.engine.decisions import credit_event
from valuation.engine.facts.risk import CreditEvent, CreditEventKind

BY_SCALE = Phrase("claim.by_scale", "By the overdue scale")
ON_FAILURE = Phrase("claim.on_failure", "Written down on the debtor's failure")
AGED = Phrase(
    "claim.aged",
    "The overdue scale takes off {lost:money}, which leaves {value:money}.",
    columns=[
        (N_("Due"), "date"),
        (N_("Days overdue"), "n"),
        (N_("Still owed"), "money"),
        (N_("Kept, %"), "n"),
        (N_("Of the amount"), "money"),
        (N_("Kept"), "money"),
    ],
)
FAILED = Phrase(
    "claim.failed",
    "{event:CreditEventKind} since {day:date}: {per_cent:n}% of {before:money} is written off, leaving {value:money}.",
)

Failed = tuple[WriteDown, CreditEvent]


def aged(book: Book, valued: Valued, instalments: Sequence[Instalment], scale: OverdueScale) -> Valued:
    """Each overdue sum ages from its own due date, or the next working day."""
    rows, lost = [], ZERO
    for date, owed, first_due in instalments:
        if due := overdue_from(book, date):
            share = next((step.per_cent for step in scale.steps if step.up_to.holds(due, book.date)), scale.afterwards)
            base = first_due if scale.of is ScaleBase.FIRST_DUE else owed
            kept = min(owed, r2(base * share / HUNDRED))
            rows.append((due, (book.date - due).days, owed, share, base, kept))
            lost += owed - kept
    if not rows:
        return valued
    value = max(ZERO, valued.amount - lost)
    reason = AGED(lost=lost, value=value, rows=rows, clause=scale.clause)
    return Valued(value, BY_SCALE.code, (*valued.reasons, reason))


def failure(book: Book, debtor: str, rules: Iterable[WriteDown]) -> Failed | None:
    """The heaviest write-down whose event is running."""
    found = [
        (rule, event) for rule in rules if (event := credit_event(book, debtor, CreditEventKind(rule.event.value)))
    ]
    return max(found, key=lambda pair: pair[0].per_cent, default=None)


def written_down(before: Decimal, failed: Failed) -> Valued:
    rule, event = failed
    value = r2(before * (HUNDRED - rule.per_cent) / HUNDRED)
    reason = FAILED(
        event=event.kind, day=event.date, per_cent=rule.per_cent, before=before, value=value, clause=rule.clause
    )
    return Valued(value, ON_FAILURE.code, (reason,))
