"""Signs that people report: credit events, judgements, and those of them that reach a whole group."""

from collections.abc import Iterator

from funds.ledger.parties import Counterparty
from funds.ledger.securities import BILLS, SecurityKind
from funds.rules.credit.signs import Sign
from navsite.reasons import Phrase
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.credit.findings import Finding
from valuation.engine.credit.lateness import debts_of
from valuation.engine.credit.pledges import pledged
from valuation.engine.credit.spreads import issued_by, traded_bonds
from valuation.engine.debts import DebtKind
from valuation.engine.decisions import judgements_about
from valuation.engine.facts.risk import CreditEvent, JudgementKind

EVENT = Phrase("credit.event", "Credit event of {day:date}: {kind:CreditEventKind}.")
ADDED = Phrase("credit.sign_added", "Found by judgement No. {number}, in force from {day:date}.")
IN_GROUP = Phrase("credit.in_group", "{party}, of the group “{group}”: {sign:Sign}, since {day:date}.")

_FINANCIAL = (DebtKind.LOAN, DebtKind.REPO, DebtKind.DEPOSIT, DebtKind.COUPON, DebtKind.REDEMPTION)


@remembered
def _events(book: Book) -> dict[str, list[CreditEvent]]:
    known = (row for row in book.inputs.credit_events if row.date <= book.date)
    return grouped(sorted(known, key=lambda row: (row.date, row.kind)), lambda row: row.counterparty)


def reported_findings(book: Book, counterparty: str) -> Iterator[Finding]:
    for event in _events(book).get(counterparty, ()):
        ended = event.ended_on if event.ended_on and event.ended_on <= book.date else None
        finding = Finding(Sign(event.kind), event.date, EVENT(day=event.date, kind=event.kind), ended)
        yield finding
        if finding.sign is Sign.DEFAULT_RESTRUCTURING:  # what is left when the default is cured
            yield finding._replace(sign=Sign.RESTRUCTURING)
    for row in judgements_about(book, counterparty, JudgementKind.ADD_SIGN):
        yield Finding(Sign(row.sign), row.starts_on, ADDED(number=row.id, day=row.starts_on), judgement=row.id)


@remembered
def _groups(book: Book) -> dict[str, list[Counterparty]]:
    return grouped(sorted(book.inputs.counterparties, key=lambda party: party.code), lambda party: party.group)


@remembered
def _group_troubles(book: Book, group: str) -> list[tuple[Counterparty, Finding]]:
    return [
        (member, finding)
        for member in _groups(book)[group]
        for finding in reported_findings(book, member.code)
        if finding.sign in (Sign.DEFAULT_PUBLISHED, Sign.BANKRUPTCY, Sign.SPREAD_JUMP)
    ]


def group_findings(book: Book, counterparty: str) -> Iterator[Finding]:
    """They reach only loans and financial instruments; a jump in spreads, only unsecured and unquoted ones."""
    group = book.counterparties[counterparty].group
    for member, found in _group_troubles(book, group) if group else ():
        if member.code == counterparty:
            continue
        debts = [debt for debt in debts_of(book, counterparty) if debt.kind in _FINANCIAL]
        has_paper = any(row.kind in (SecurityKind.BOND, *BILLS) for row in issued_by(book, counterparty))
        if found.sign is Sign.SPREAD_JUMP:
            unsecured = has_paper or any(not pledged(book, debt.contract) for debt in debts)
            sign, applies = Sign.GROUP_SPREAD_JUMP, unsecured and not traded_bonds(book, counterparty)
        else:
            sign, applies = Sign.GROUP_DEFAULT, has_paper or bool(debts)
        if applies:
            reason = IN_GROUP(party=member.name, group=group, sign=found.sign, day=found.since)
            yield found._replace(sign=sign, reason=reason)
