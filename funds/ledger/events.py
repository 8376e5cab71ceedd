"""Events in a fund's life: they make NAV dates, and end the accrual of fees."""

import datetime as dt
from collections.abc import Iterable

from navsite.records import Record
from navsite.text import N_, Labelled


class FundEventKind(Labelled):
    ISSUE_APPLICATIONS_END = "issue_applications_end", N_("Last day of applications for units")
    REDEMPTION_APPLICATIONS_END = "redemption_applications_end", N_("Last day of applications for redemption")
    HOLDERS_LISTED = "holders_listed", N_("List of holders drawn up")
    RESUMPTION = "resumption", N_("Issue and redemption resumed")
    ISSUE_DECIDED = "additional_issue_decided", N_("Additional issue of units decided")
    ISSUE_COMPLETED = "additional_issue_completed", N_("Additional issue of units completed")
    TERMINATION = "termination", N_("Ground for termination arose")
    CREDITORS_SETTLED = "creditors_settled", N_("All creditors settled with")
    OTHER = "other", N_("Other NAV date")


#: These only mark the period in which the rules may not be amended.
NOT_NAV_DATES = (FundEventKind.ISSUE_DECIDED, FundEventKind.ISSUE_COMPLETED)


class FundEvent(Record):
    date: dt.date
    kind: FundEventKind


def last_nav_date(events: Iterable[FundEvent]) -> dt.date:
    """No NAV is due once the fund has settled with all its creditors."""
    return min((row.date for row in events if row.kind is FundEventKind.CREDITORS_SETTLED), default=dt.date.max)
