"""Whether a receivable is still operational, and since when it is overdue."""

import datetime as dt
from typing import NamedTuple

from funds.ledger.contracts import Purpose
from funds.rules.contracts.claims import Treatment
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book
from valuation.engine.contracts.claims import exceeds, late_since, purpose_rule
from valuation.engine.decisions import judgement
from valuation.engine.facts.risk import JudgementKind

WITHIN = Phrase("grace.within", "Within the grace of {days} {kind:DayKind} from {since:date}.")
RUN_OUT = Phrase("grace.run_out", "The grace of {days} {kind:DayKind} from {since:date} has run out.", rejects=True)
TOO_LONG = Phrase(
    "grace.term_too_long",
    "Not operational: its term, {start:date} to {end:date}, is longer than {days} {kind:DayKind}.",
    rejects=True,
)
NEVER = Phrase("grace.never", "Not operational: the rules give no grace to this kind of receivable.", rejects=True)
WAIVED = Phrase("grace.waived", "Judgement {judgement} holds that the delay is no sign of impairment.")


class Grace(NamedTuple):
    operational: bool
    overdue_since: dt.date | None
    reasons: tuple[Reason, ...] = ()
    judgements: tuple[int, ...] = ()


def receivable_grace(
    book: Book,
    purpose: Purpose | None,
    start: dt.date,
    due: dt.date | None,
    end: dt.date | None,
    contract: str | None = None,
    today: dt.date | None = None,
) -> Grace:
    """`due` is the date of the oldest unpaid sum, and `end` that of the last. `today` is the NAV date unless given."""
    rule, rules, today = purpose_rule(book, purpose), book.rules.contracts, today or book.date
    if rule and rule.treatment in (Treatment.ALWAYS_FACE, Treatment.NOT_AGED):
        return Grace(True, None)
    clause, due = (rule and rule.clause) or rules.receivables.clause, due and book.calendar.payable_on(due)
    if not rule or not rule.grace:
        return Grace(False, late_since(today, due), (NEVER(clause=clause),) if rules.by_credit_risk else ())
    longest, grace = rule.longest_term, rule.grace
    if longest and exceeds(book, longest, start, end or today):
        reason = TOO_LONG(start=start, end=end or today, days=longest.days, kind=longest.kind, clause=clause)
        return Grace(False, late_since(today, due), (reason,))
    since = start if rule.grace_from_start or not due else due
    if since >= today:
        return Grace(True, None)
    if not exceeds(book, grace, since, today):
        return Grace(True, None, (WITHIN(days=grace.days, kind=grace.kind, since=since, clause=clause),))
    run_out = RUN_OUT(days=grace.days, kind=grace.kind, since=since, clause=clause)
    if rule.waivable and contract and (waiver := judgement(book, JudgementKind.DISMISS_SIGN, contract=contract)):
        return Grace(True, None, (run_out, WAIVED(judgement=waiver.id, clause=clause)), (waiver.id,))
    return Grace(False, late_since(today, due or (start if rule.grace_from_start else None)), (run_out,))
