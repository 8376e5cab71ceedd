"""Who is late with a payment, or has been."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.rules.base import Days
from funds.rules.credit.signs import Sign
from navsite.reasons import Phrase
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.credit.findings import Finding
from valuation.engine.debts import Debt, DebtKind, Delay
from valuation.engine.decisions import judgements_about
from valuation.engine.facts.risk import Judgement, JudgementKind

OVERDUE = Phrase("credit.overdue", "{kind:DebtKind} {debt}: the payment due on {due:date} is overdue.")
LONG_OVERDUE = Phrase(
    "credit.long_overdue",
    "{kind:DebtKind} {debt}: the payment due on {due:date} is overdue beyond the limit ({days}, {day_kind:DayKind}).",
)
PAID_LATE = Phrase("credit.paid_late", "{kind:DebtKind} {debt}: the payment due on {due:date} came on {paid:date}.")
RESTORED = Phrase(
    "credit.restored",
    "{kind:DebtKind} {debt} was in default until {paid:date}, so it stays impaired until it is repaid in full.",
)

_K = DebtKind


class Late(NamedTuple):
    """A payment that outlasted its grace."""

    key: str
    kind: DebtKind
    due: dt.date
    #: None while it is unpaid.
    paid_on: dt.date | None = None

    @property
    def debt(self) -> str:
        return self.key.split(":")[1] if self.kind in (_K.COUPON, _K.REDEMPTION, _K.DIVIDEND) else self.subject

    @property
    def subject(self) -> str:
        return self.key.partition(":")[2]


@remembered
def _ledger(book: Book) -> tuple[dict[str, list[Debt]], dict[str, list[Delay]]]:
    from valuation.engine.contracts import outstanding  # contracts are valued through this package

    return (
        grouped(outstanding.debts(book), lambda debt: debt.counterparty),
        grouped(outstanding.delays(book), lambda delay: delay.counterparty),
    )


def debts_of(book: Book, counterparty: str) -> list[Debt]:
    return _ledger(book)[0].get(counterparty, [])


def default_limit(book: Book, counterparty: str, kind: DebtKind) -> Days | None:
    limits, party = book.rules.credit.default_limits, book.counterparties[counterparty]
    if limits is None:
        return None
    if party.kind is CounterpartyKind.INDIVIDUAL:
        return limits.individuals
    if kind in (_K.BOND, _K.COUPON, _K.REDEMPTION):
        return limits.russian_bonds if party.country == "RU" else limits.foreign_bonds
    if kind is _K.DIVIDEND:
        return limits.russian_dividends if party.country == "RU" else limits.foreign_dividends
    if kind in (_K.BANK_ACCOUNT, _K.DEPOSIT, _K.REPO):
        return limits.money_market
    return limits.loans if kind is _K.LOAN else limits.other


def _beyond(book: Book, limit: Days | None, late: Late, day: dt.date) -> bool:
    return limit is not None and book.calendar.exceeds(late.due, day, limit.days, working=limit.working)


def _excuses(book: Book, judgement: Judgement, late: Late) -> bool:
    """A dismissal covers all of one contract's delays; or else those begun when it was made, short of default."""
    if judgement.sign != Sign.OVERDUE:
        return False
    if judgement.contract:
        return late.key == f"contract:{judgement.contract}"
    limit = default_limit(book, judgement.counterparty or "", late.kind)
    return late.due <= judgement.starts_on and not (late.paid_on is None and _beyond(book, limit, late, book.date))


@remembered
def lateness(book: Book, counterparty: str) -> tuple[list[Late], list[Judgement]]:
    """Its delays by due date, past and present; and the judgements that excused others."""
    found = [Late(row.key, row.kind, row.overdue_since) for row in debts_of(book, counterparty) if row.overdue_since]
    found += [Late(row.key, row.kind, row.due, row.paid_on) for row in _ledger(book)[1].get(counterparty, ())]
    used = []
    for judgement in judgements_about(book, counterparty, JudgementKind.DISMISS_SIGN):
        if any(_excuses(book, judgement, late) for late in found):
            found = [late for late in found if not _excuses(book, judgement, late)]
            used.append(judgement)
    return sorted(found, key=lambda late: (late.due, late.key)), used


def overdue(book: Book, counterparty: str) -> list[Late]:
    return [late for late in lateness(book, counterparty)[0] if late.paid_on is None]


def late_findings(book: Book, counterparty: str) -> Iterator[Finding]:
    outstanding = {debt.key for debt in debts_of(book, counterparty)}
    last_paid = None
    for late in lateness(book, counterparty)[0]:
        limit = default_limit(book, counterparty, late.kind)
        if late.paid_on is None:
            yield Finding(Sign.OVERDUE, late.due, OVERDUE(kind=late.kind, debt=late.debt, due=late.due))
            if limit and _beyond(book, limit, late, book.date):
                reason = LONG_OVERDUE(
                    kind=late.kind, debt=late.debt, due=late.due, days=limit.days, day_kind=limit.kind
                )
                yield Finding(Sign.LONG_OVERDUE, late.due, reason)
        elif late.key in outstanding and _beyond(book, limit, late, late.paid_on):
            outstanding.remove(late.key)
            yield Finding(Sign.OVERDUE, late.due, RESTORED(kind=late.kind, debt=late.debt, paid=late.paid_on))
        elif last_paid is None or late.paid_on >= (last_paid.paid_on or late.paid_on):
            last_paid = late
    if last_paid:
        reason = PAID_LATE(kind=last_paid.kind, debt=last_paid.debt, due=last_paid.due, paid=last_paid.paid_on)
        yield Finding(Sign.OVERDUE, last_paid.due, reason, ended_on=last_paid.paid_on)
