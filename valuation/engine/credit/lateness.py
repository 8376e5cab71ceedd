"""Who is late with a payment, or has been."""

import datetime as dt
from collections.abc import Iterator
from typing import Any, NamedTuple

from funds.ledger.kinds import CounterpartyKind
from funds.ledger.securities import SecurityKind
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
DEFERRED = Phrase(
    "credit.deferred", "{kind:DebtKind} {debt}: the payment due on {due:date} was overdue until put off on {paid:date}."
)
PUT_OFF = Phrase(
    "credit.put_off",
    "{kind:DebtKind} {debt} was in default for the payment due on {due:date}. The new terms of {day:date} cure that "
    "only with the first payment made under them on time and in full.",
)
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
    deferred: bool = False
    resumed: bool = False

    @property
    def debt(self) -> str:
        return self.key.split(":")[1] if self.kind in (_K.COUPON, _K.REDEMPTION, _K.DIVIDEND) else self.subject

    @property
    def subject(self) -> str:
        return self.key.partition(":")[2]

    @property
    def figures(self) -> dict[str, Any]:
        return {"kind": self.kind, "debt": self.debt, "due": self.due}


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
    past = _ledger(book)[1].get(counterparty, ())
    found += [Late(row.key, row.kind, row.due, row.paid_on, row.deferred, row.resumed) for row in past]
    used = []
    for judgement in judgements_about(book, counterparty, JudgementKind.DISMISS_SIGN):
        if any(_excuses(book, judgement, late) for late in found):
            found = [late for late in found if not _excuses(book, judgement, late)]
            used.append(judgement)
    return sorted(found, key=lambda late: (late.due, late.key)), used


def overdue(book: Book, counterparty: str) -> list[Late]:
    return [late for late in lateness(book, counterparty)[0] if late.paid_on is None]


def _still_put_off(book: Book, counterparty: str, late: Late) -> bool:
    return late.deferred and not late.resumed and any(debt.key == late.key for debt in debts_of(book, counterparty))


def _owed_since(book: Book, counterparty: str, day: dt.date) -> Late | None:
    """A contract or a bond that it still owes under, and did before `day`. A default takes in all of them."""
    for debt in debts_of(book, counterparty):
        if (book.contracts[debt.contract].start if debt.contract else debt.started_on) < day:
            return Late(debt.key, debt.kind, day)
    for code, security in book.securities.items():
        old = security.issuer == counterparty and (security.issue_date or dt.date.min) < day
        if old and security.kind is SecurityKind.BOND and book.holdings.quantity(code, book.date) > 0:
            return Late(f"security:{code}", _K.BOND, day)
    return None


def late_findings(book: Book, counterparty: str) -> Iterator[Finding]:
    last_paid, restored = None, False
    for late in lateness(book, counterparty)[0]:
        limit = default_limit(book, counterparty, late.kind)
        if late.paid_on is None:
            yield Finding(Sign.OVERDUE, late.due, OVERDUE(**late.figures))
            if limit and _beyond(book, limit, late, book.date):
                reason = LONG_OVERDUE(days=limit.days, day_kind=limit.kind, **late.figures)
                yield Finding(Sign.LONG_OVERDUE, late.due, reason)
        elif (beyond := _beyond(book, limit, late, late.paid_on)) and _still_put_off(book, counterparty, late):
            yield Finding(Sign.LONG_OVERDUE, late.due, PUT_OFF(day=late.paid_on, **late.figures))
        elif beyond and not restored and (old := _owed_since(book, counterparty, late.paid_on)):
            restored = True
            yield Finding(Sign.OVERDUE, late.due, RESTORED(kind=old.kind, debt=old.debt, paid=late.paid_on))
        elif last_paid is None or late.paid_on >= (last_paid.paid_on or late.paid_on):
            last_paid = late
    if last_paid:
        reason = (DEFERRED if last_paid.deferred else PAID_LATE)(paid=last_paid.paid_on, **last_paid.figures)
        yield Finding(Sign.OVERDUE, last_paid.due, reason, ended_on=last_paid.paid_on)
