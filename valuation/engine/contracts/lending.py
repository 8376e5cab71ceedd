"""Deposits, loans, reverse repos and receivables as claims."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from funds.ledger.contracts import Contract, ContractKind
from funds.ledger.dues import Due
from funds.ledger.positions import Position, instalments, settled
from navsite.dates import DAY
from navsite.money import ZERO
from navsite.reasons import Phrase, Reason
from navsite.text import N_
from valuation.engine.book import Book
from valuation.engine.contracts import ledger
from valuation.engine.contracts.claims import REVOKED, Claim, flows, overdue_from, revocation
from valuation.engine.contracts.delays import delays_under
from valuation.engine.contracts.grace import Grace, receivable_grace
from valuation.engine.debts import Debt, DebtKind, Delay
from valuation.engine.facts.risk import CreditEvent
from valuation.engine.results import Section

_K = ContractKind
_PLACES = {
    _K.DEPOSIT: (DebtKind.DEPOSIT, Section.DEPOSITS),
    _K.MINIMUM_BALANCE: (DebtKind.DEPOSIT, Section.RECEIVABLES),
    _K.LOAN: (DebtKind.LOAN, Section.LOANS),
    _K.REVERSE_REPO: (DebtKind.REPO, Section.LOANS),
    _K.SECURITIES_LENT: (DebtKind.REPO, Section.RECEIVABLES),
    _K.RECEIVABLE: (DebtKind.RECEIVABLE, Section.RECEIVABLES),
}
LENDING = frozenset(_PLACES)
_AT_BANK = (_K.DEPOSIT, _K.MINIMUM_BALANCE)

OWED = Phrase(
    "contract.owed",
    "Owed: {owed:money} {currency:currency} of {amount:money} from {start:date}, due {end:date}; paid {paid:money}.",
)
EARNING = Phrase(
    "contract.earning",
    "{amount:money} {currency:currency} at {rate:n6}% from {start:date} to {end:date}; paid so far {paid:money}. "
    "Owed: principal {principal:money} + interest {interest:money} = {owed:money}.",
)
BY_DAYS = Phrase(
    "contract.interest_by_days",
    "Interest since the start is Σ principal × rate × days / days in the year, rounded once.",
    columns=[
        (N_("From"), "date"),
        (N_("To"), "date"),
        (N_("Days"), "n"),
        (N_("Days in the year"), "n"),
        (N_("Principal"), "money"),
        (N_("Rate, % a year"), "n"),
    ],
)
BY_SCHEDULE = Phrase(
    "contract.by_schedule",
    "Interest follows the schedule: the running period's {interest:money}, due on {due:date}, "
    "accrues by days from {since:date}.",
)
REVISED = Phrase(
    "contract.schedule_revised",
    "The schedule is worked out again from the principal that is owed and the terms in force.",
    columns=[(N_("Due"), "date"), (N_("Still owed"), "money")],
)
CAPITALISED = Phrase(
    "contract.capitalised", "Interest is rounded and added to the principal at intervals of this many months: {months}."
)
STOPPED = Phrase("contract.interest_stopped", "All the principal was repaid on {day:date}, so interest stopped then.")
CHANGED = Phrase(
    "contract.changed",
    "The terms were changed. The term is counted from {term_from:date}.",
    columns=[(N_("From"), "date"), (N_("End"), "date"), (N_("Rate, %"), "n"), (N_("Early rate, %"), "n")],
)
EXPECTED = Phrase("contract.expected_term", "The contract names no end; judgement {judgement} expects {day:date}.")


def describe(book: Book, position: Position) -> tuple[tuple[Reason, ...], tuple[int, ...]]:
    """How the sum owed comes about, and the judgement that dates it."""
    terms, owed = position.terms, position.owed
    contract = terms.contract
    figures: dict[str, Any] = {
        "amount": contract.amount,
        "currency": contract.currency,
        "start": contract.start,
        "end": contract.end,
    }
    if contract.rate or position.interest:
        figures |= {"principal": owed - position.interest, "interest": position.interest}
        reasons = [EARNING(rate=contract.rate, paid=position.paid, owed=owed, **figures)]
    else:
        reasons = [OWED(owed=owed, paid=position.paid, **figures)]
    if position.stretches:
        reasons.append(BY_DAYS(rows=[row for stretch in position.stretches for row in stretch.by_year()]))
    if contract.capitalised_months and not terms.schedule:
        reasons.append(CAPITALISED(months=contract.capitalised_months))
    if position.repaid_on:
        reasons.append(STOPPED(day=position.repaid_on))
    elif terms.schedule and (running := next((f for f in terms.schedule if f.interest and f.date > book.date), None)):
        since = max((f.date for f in terms.schedule if f.interest and f.date <= book.date), default=contract.start)
        if any(
            due.date == running.date and due.amount == running.principal + running.interest for due in position.dues
        ):
            reasons.append(BY_SCHEDULE(interest=running.interest, due=running.date, since=since))
    if terms.schedule and not position.repaid_on and _departs(position):
        reasons.append(REVISED(rows=[(row.date, row.amount) for row in position.instalments]))
    if terms.changes:
        rows = [(change.date, change.end, change.rate, change.early_rate) for change in terms.changes]
        reasons.append(CHANGED(term_from=terms.term_from, rows=rows))
    if expected := ledger.expected_term(book, contract.code):
        return (*reasons, EXPECTED(judgement=expected.id, day=expected.day)), (expected.id,)
    return tuple(reasons), ()


def _departs(position: Position) -> bool:
    stated = [(flow.date, flow.principal + flow.interest) for flow in position.terms.schedule]
    return [(due.date, due.amount) for due in position.dues] != [row for row in stated if row[1]]


def contract_claim(book: Book, contract: Contract) -> Claim | None:
    party, at_bank = ledger.party_to(book, contract), contract.kind in _AT_BANK
    if at_bank and (revoked := revocation(book, party)) and contract.start <= revoked.date:
        return _on_failed_bank(book, contract, revoked)
    position = ledger.position_of(book, contract.code)
    if not position or not position.owed:
        return None
    contract, due = position.terms.contract, position.instalments[0].date
    kind, section = _PLACES[contract.kind]
    if contract.kind is _K.RECEIVABLE:
        grace = receivable_grace(book, contract.purpose, contract.start, due, contract.end, contract.code)
    else:
        late = overdue_from(book, due)
        grace = Grace(not late and contract.kind is not _K.LOAN, late)
    debt = Debt(
        ledger.key_of(contract),
        kind,
        party,
        contract.currency,
        flows(position.instalments),
        position.owed,
        contract.start,
        grace.overdue_since,
        bool(position.paid),
        contract.purpose,
        contract.code,
    )
    reasons, judgements = describe(book, position)
    return Claim(
        debt,
        section,
        position.instalments,
        reasons + grace.reasons,
        grace.operational,
        at_bank,
        position,
        contract.account,
        judgements=judgements + grace.judgements,
    )


def _on_failed_bank(book: Book, contract: Contract, revoked: CreditEvent) -> Claim | None:
    """Interest stops on the day of revocation, and all that is owed then falls due."""
    position = ledger.position_on(book, contract.code, revoked.date) or ledger.position_of(book, contract.code)
    if not position or not position.owed:
        return None
    later = [row for row in ledger.paid_under(book, contract.code) if row.date > revoked.date]
    due = min(position.instalments[0].date or revoked.date, revoked.date)
    if not (left := instalments(settled([(due, position.owed)], later, ledger.customs(book, contract.currency)))):
        return None
    debt = Debt(
        ledger.key_of(contract),
        DebtKind.RECEIVABLE,
        revoked.counterparty,
        contract.currency,
        flows(left),
        left[0].amount,
        contract.start,
        overdue_from(book, due),
        bool(position.paid or later),
        contract=contract.code,
    )
    reasons = (*describe(book, position)[0], REVOKED(day=revoked.date))
    return Claim(debt, Section.RECEIVABLES, left, reasons, operational=False, at_bank=True, account=contract.account)


def contract_delays(book: Book, contract: Contract) -> Iterator[Delay]:
    code, end = contract.code, ledger.terms(book, contract.code).contract.end

    def dues_on(day: dt.date, known_on: dt.date) -> Sequence[Due]:
        now = day == known_on == book.date
        position = ledger.position_of(book, code) if now else ledger.position_on(book, code, day, known_on)
        return position.dues if position else ()

    def overdue_since(due: Due, day: dt.date) -> dt.date | None:
        if contract.kind is not _K.RECEIVABLE:
            return overdue_from(book, due.date, day)
        last = max(due.date or day, ledger.terms_known_on(book, code, day - DAY).contract.end or end or day)
        return receivable_grace(book, contract.purpose, contract.start, due.date, last, code, day).overdue_since

    return delays_under(book, contract, _PLACES[contract.kind][0], dues_on, overdue_since)


def overpaid(book: Book, contract: Contract) -> Decimal:
    """What has been paid beyond the debt and has not gone back."""
    position = ledger.position_of(book, contract.code)
    return position.surplus if position else ZERO
