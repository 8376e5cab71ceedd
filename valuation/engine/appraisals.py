"""Which appraiser's report applies, and why another does not."""

import datetime as dt
from collections.abc import Iterable
from typing import NamedTuple

from funds.rules.securities import AppraisalRules
from navsite.dates import add_months
from navsite.reasons import Phrase, Reason
from valuation.engine.book import Book, grouped, remembered
from valuation.engine.facts.appraisals import Appraisal, Appraiser, Sanction

APPRAISAL = Phrase("method.appraisal", "Appraiser's report")

APPLIES = Phrase(
    "appraisal.applies", "The report of {appraiser} as of {valued_on:date}, received on {received_on:date}: {value:n}."
)
NOT_RECEIVED = Phrase("appraisal.not_received", "The report as of {valued_on:date} is not yet received.", rejects=True)
TOO_OLD = Phrase("appraisal.too_old", "The report as of {valued_on:date} is over {months} months old.", rejects=True)
NOVICE = Phrase(
    "appraisal.novice",
    "The report as of {valued_on:date} is by {appraiser}, who has practised only since {since:date}. "
    "Years of practice needed: {years}.",
    rejects=True,
)
SANCTIONED = Phrase(
    "appraisal.sanctioned",
    "The report as of {valued_on:date} is by {appraiser}. Sanctions on that appraiser since {since:date}: {count}.",
    rejects=True,
)
SUPERSEDED = Phrase("appraisal.superseded", "The report as of {valued_on:date} gives way to a later one.", rejects=True)
NO_REPORT = Phrase(
    "appraisal.none",
    "No appraiser's report applies. Enter one as of {oldest:date} or later, by a qualified appraiser.",
    rejects=True,
    fix="appraisals",
)


class Verdict(NamedTuple):
    report: Appraisal
    applies: bool
    reason: Reason


def _fault(
    rules: AppraisalRules, day: dt.date, report: Appraisal, appraiser: Appraiser, sanctions: Iterable[Sanction]
) -> Reason | None:
    valued_on, name = report.valued_on, appraiser.name
    if max(valued_on, report.received_on) > day:
        return NOT_RECEIVED(valued_on=valued_on)
    if valued_on < add_months(day, -rules.months):
        return TOO_OLD(valued_on=valued_on, months=rules.months, clause=rules.clause)
    if add_months(since := appraiser.practising_since, 12 * rules.practice_years) > valued_on:
        return NOVICE(valued_on=valued_on, appraiser=name, since=since, years=rules.practice_years, clause=rules.clause)
    since = add_months(valued_on, -12 * rules.sanction_years)
    count = sum(row.appraiser == appraiser.code and since <= row.date <= valued_on for row in sanctions)
    if count >= rules.sanctions:
        return SANCTIONED(valued_on=valued_on, appraiser=name, since=since, count=count, clause=rules.clause)
    return None


def verdicts(
    rules: AppraisalRules,
    day: dt.date,
    reports: Iterable[Appraisal],
    appraisers: dict[str, Appraiser],
    sanctions: Iterable[Sanction],
) -> list[Verdict]:
    """On each of one subject's reports, latest first. At most one applies."""
    found, chosen, sanctions = [], False, list(sanctions)
    for report in sorted(reports, key=lambda row: (row.valued_on, row.received_on, row.appraiser), reverse=True):
        appraiser = appraisers[report.appraiser]
        fault = _fault(rules, day, report, appraiser, sanctions)
        if fault or chosen:
            found.append(Verdict(report, False, fault or SUPERSEDED(valued_on=report.valued_on)))
            continue
        dates = {"valued_on": report.valued_on, "received_on": report.received_on}
        reason = APPLIES(
            appraiser=appraiser.name, value=report.value, clause=rules.clause, details=(), rows=(), **dates
        )
        found.append(Verdict(report, chosen := True, reason))
    return found


@remembered
def _received(book: Book) -> dict[str, list[Appraisal]]:
    rows = (row for row in book.inputs.appraisals if max(row.valued_on, row.received_on) <= book.date)
    return grouped(rows, lambda row: row.subject)


@remembered
def _appraisers(book: Book) -> dict[str, Appraiser]:
    return {row.code: row for row in book.inputs.appraisers}


def report_for(book: Book, subject: str) -> tuple[Appraisal | None, tuple[Reason, ...]]:
    """The report that applies to a security or a contract. Without one, the only reason says what is needed."""
    rules, reasons = book.rules.securities.appraisals, []
    reports = _received(book).get(subject, ())
    for report, applies, reason in verdicts(rules, book.date, reports, _appraisers(book), book.inputs.sanctions):
        reasons.append(reason)
        if applies:
            return report, tuple(reasons)
        if reason.code == TOO_OLD.code:
            break
    return None, (NO_REPORT(oldest=add_months(book.date, -rules.months), clause=rules.clause, details=reasons),)
