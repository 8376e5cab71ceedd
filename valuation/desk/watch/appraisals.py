"""Appraisals that are about to expire, or are owed after an event."""

import datetime as dt
from collections.abc import Iterator

from navsite.dates import DAY, add_months
from navsite.reasons import Phrase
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
    """For the security or contract of a line that is valued by appraisal."""
    kind, _, code = line_key.partition(":")
    if kind == "security" and book.holdings.quantity(code, book.date) > 0:
        party, security, contract = book.securities[code].issuer, code, None
    elif kind == "contract" and code in book.contracts:
        party, security, contract = book.contracts[code].counterparty or "", None, code
    else:
        return
    rules, (report, reasons) = book.rules.securities.appraisals, report_for(book, code)
    if report is None:
        dates = [row.valued_on for row in book.inputs.appraisals if row.subject == code]
        valued_on = max(dates, default=book.date)
        due_on = min(last_day(valued_on, rules.months), book.date)
        yield Alert(
            TaskKind.APPRAISAL_EXPIRES, f"{line_key}:{valued_on}", reasons[0], due_on, None, None, security, contract
        )
        return
    key, last = f"{line_key}:{report.valued_on}", last_day(report.valued_on, rules.months)
    if (last - book.date).days <= book.rules.credit.monitoring.appraisals.notice_days:
        reason = EXPIRES(valued_on=report.valued_on, last=last, clause=rules.clause)
        yield Alert(TaskKind.APPRAISAL_EXPIRES, key, reason, last, None, None, security, contract)
    signs = standing(book, party).signs if rules.renewal and party else ()
    if later := [found for found in signs if found.since > report.valued_on]:
        first = min(later, key=lambda found: found.since)
        reason = OWED(since=first.since, valued_on=report.valued_on, clause=rules.clause, details=[first.reason])
        yield Alert(
            TaskKind.APPRAISAL_OWED,
            key,
            reason,
            deadline(book, rules.renewal, first.since),
            None,
            None,
            security,
            contract,
        )
