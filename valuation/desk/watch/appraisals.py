"""Appraisals that are about to expire, or are owed after an event."""

import datetime as dt
from collections.abc import Iterator

from navsite.dates import DAY, add_months
from navsite.reasons import Phrase, Reason
from valuation.desk.watch.alerts import Alert, TaskKind, deadline
from valuation.engine.appraisals import report_for
from valuation.engine.book import Book
from valuation.engine.credit import standing

EXPIRES = Phrase("watch.appraisal_expires", "The report as of {valued_on:date} holds through {last:date}.")
OWED = Phrase(
    "watch.appraisal_owed", "A sign of impairment arose on {since:date}, after the report as of {valued_on:date}."
)


def last_day(valued_on: dt.date, months: int) -> dt.date:
    """The last NAV date from which the valuation date is at most so many months back."""
    day = add_months(valued_on, months)
    while add_months(day + DAY, -months) <= valued_on:
        day += DAY
    return day


def appraisal_alerts(book: Book, line_key: str) -> Iterator[Alert]:
    """For the security or contract of a line that is valued by appraisal, or has no value for want of one."""
    kind, _, code = line_key.partition(":")
    if kind == "security" and book.holdings.quantity(code, book.date) > 0:
        party, security, contract = book.securities[code].issuer, code, None
    elif kind == "contract" and code in book.contracts:
        party, security, contract = book.contracts[code].counterparty or "", None, code
    else:
        return
    rules, (report, reasons) = book.rules.securities.appraisals, report_for(book, code)

    def alert(kind: TaskKind, valued_on: dt.date | None, reason: Reason, due_on: dt.date | None) -> Alert:
        return Alert(kind, f"{line_key}:{valued_on}", reason, due_on, valued_on, security=security, contract=contract)

    if report is None:
        latest = max((row.valued_on for row in book.inputs.appraisals if row.subject == code), default=None)
        due_on = min(last_day(latest or book.date, rules.months), book.date)
        yield alert(TaskKind.APPRAISAL_EXPIRES, latest, reasons[0], due_on)._replace(since=None)
        return
    valued_on, last = report.valued_on, last_day(report.valued_on, rules.months)
    if (last - book.date).days <= book.rules.credit.monitoring.appraisals.notice_days:
        yield alert(
            TaskKind.APPRAISAL_EXPIRES, valued_on, EXPIRES(valued_on=valued_on, last=last, clause=rules.clause), last
        )
    signs = standing(book, party).signs if rules.renewal and party else ()
    if later := [found for found in signs if found.since > valued_on]:
        first = min(later, key=lambda found: found.since)
        reason = OWED(since=first.since, valued_on=valued_on, clause=rules.clause, details=[first.reason])
        yield alert(TaskKind.APPRAISAL_OWED, valued_on, reason, deadline(book, rules.renewal, first.since))
