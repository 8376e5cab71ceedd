"""A finding of monitoring, with its deadline."""

import datetime as dt
from collections.abc import Iterable
from typing import NamedTuple

from funds.rules.base import Days
from navsite.dates import add_months, month_end
from navsite.reasons import Reason
from navsite.text import N_, Labelled
from valuation.engine.book import Book, remembered
from valuation.engine.contracts.outstanding import debts
from valuation.engine.credit.pledges import pledged
from valuation.engine.facts.risk import Judgement, JudgementKind
from valuation.engine.recognition import open_trades


class TaskKind(Labelled):
    SIGN = "sign", N_("Judgement on a sign")
    NOTICE = "notice", N_("A debtor's trouble")
    WRITE_DOWN = "write_down", N_("Write-down in a NAV")
    SPREAD_JUMP = "spread_jump", N_("Jump in spreads")
    PLANNED_REVIEW = "planned_review", N_("Planned judgement")
    CHECK = "check", N_("Periodic check")
    APPRAISAL_EXPIRES = "appraisal_expires", N_("An appraisal expires")
    APPRAISAL_OWED = "appraisal_owed", N_("New appraisal after an event")
    CRITERION = "criterion", N_("Criterion for special control")
    CALCULATION = "calculation", N_("Individual calculation")
    VERIFICATION = "verification", N_("Verification of valuations")
    NO_DATA = "no_data", N_("Monitoring lacks data")


class Alert(NamedTuple):
    kind: TaskKind
    #: The same for as long as it is the same finding.
    key: str
    reason: Reason
    due_on: dt.date | None = None
    #: When its cause arose. Only a judgement from then on answers it, or a report as of a later date.
    since: dt.date | None = None
    counterparty: str | None = None
    security: str | None = None
    contract: str | None = None
    #: A `Sign` or a `Criterion`.
    cause: str = ""


_ON_SIGNS = (JudgementKind.REVIEW, JudgementKind.ADD_SIGN, JudgementKind.DISMISS_SIGN, JudgementKind.CURE_SIGN)


def answer(alert: Alert, judgements: Iterable[Judgement]) -> Judgement | None:
    """The first of these approved judgements that does what the alert asks."""
    for row in judgements:
        if alert.since is None or row.starts_on < alert.since:
            continue
        if alert.kind is TaskKind.PLANNED_REVIEW and row.kind is JudgementKind.REVIEW and not row.counterparty:
            return row
        on_it = row.kind in _ON_SIGNS and row.counterparty == alert.counterparty and row.sign in ("", alert.cause)
        if alert.kind in (TaskKind.SIGN, TaskKind.SPREAD_JUMP) and on_it:
            return row
    return None


def deadline(book: Book, limit: Days | None, start: dt.date) -> dt.date | None:
    if limit is None:
        return None
    return book.calendar.shift(start, limit.days) if limit.working else start + dt.timedelta(limit.days)


def period(day: dt.date, months: int) -> tuple[dt.date, dt.date]:
    """The run of months, counted from January, that holds the day."""
    first = day.replace(month=(day.month - 1) // months * months + 1, day=1)
    return first, min(month_end(add_months(first, months - 1)), day.replace(month=12, day=31))


@remembered
def held(book: Book) -> list[str]:
    return [code for code, quantity in book.holdings.on(book.date).items() if quantity > 0]


@remembered
def exposed_to(book: Book) -> list[str]:
    """Debtors, their guarantors, and the issuers of what is held."""
    parties = {debt.counterparty for debt in debts(book)} | {book.securities[code].issuer for code in held(book)}
    parties |= {trade.counterparty for trade in open_trades(book) if trade.counterparty}
    return sorted(
        parties | {row.provider for debt in debts(book) for row in pledged(book, debt.contract) if row.provider}
    )
