"""A stored fund's NAV dates, across its ruleset versions."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from django.db.models import Q

from funds.ledger import events as ledger
from funds.models import Fund, FundEvent, Operation, RulesetVersion
from funds.rules.general import NavDay
from funds.rules.schema import Ruleset
from navsite.dates import DAY, Calendar
from navsite.reasons import Missing
from valuation.engine.nav_dates import nav_dates


def due_dates(
    fund: Fund, versions: Sequence[RulesetVersion], calendar: Calendar, first: dt.date, last: dt.date
) -> list[dt.date]:
    kinds = {kind for version in versions for kind in version.rules.nav.dates}
    booked = _operation_days(fund, first, last) if NavDay.OPERATION_DAYS in kinds else set()
    return dates_given(fund, versions, calendar, (first, last), booked, events_of([fund])[fund.pk])


class DatedRules(NamedTuple):
    effective_from: dt.date
    rules: Ruleset


def dates_given(
    fund: Fund,
    versions: Sequence[RulesetVersion | DatedRules],
    calendar: Calendar,
    period: tuple[dt.date, dt.date],
    booked: set[dt.date],
    events: Sequence[ledger.FundEvent],
) -> list[dt.date]:
    """With no queries. A year with no confirmed calendar has none; a NAV asked for in it is blocked by name."""
    first, last = max(period[0], fund.kept_from), min(period[1], ledger.last_nav_date(events))
    named = {row.date for row in events}
    found = {fund.kept_from} if first <= fund.kept_from <= last else set()
    dates_under = partial(nav_dates, formed_on=fund.formed_on, operation_days=booked, event_days=named)
    starts: list[dt.date] = [first, *(version.effective_from for version in versions[1:]), last + DAY]
    for version, since, until in zip(versions, starts, starts[1:], strict=False):
        since, until = max(since, first), min(until - DAY, last)
        for year in range(since.year, until.year + 1):
            span = max(since, dt.date(year, 1, 1)), min(until, dt.date(year, 12, 31))
            with suppress(Missing):
                found.update(dates_under(version.rules, calendar, *span))
    return sorted(found)


def _operation_days(fund: Fund, first: dt.date, last: dt.date) -> set[dt.date]:
    """Trade and settlement dates; a pension fund's total also has its portfolios'."""
    own = [fund.pk, *fund.portfolios.values_list("pk", flat=True)]
    booked = Operation.current().filter(Q(date__gte=first) | Q(settle_date__gte=first), fund__in=own, date__lte=last)
    return {day for pair in booked.order_by().values_list("date", "settle_date").distinct() for day in pair if day}


def events_of(funds: Sequence[Fund]) -> dict[int, list[ledger.FundEvent]]:
    """Those that make NAV dates, by fund. A portfolio also has its pension fund's."""
    own: dict[int | None, list[ledger.FundEvent]] = defaultdict(list)
    rows = FundEvent.nav_dates().filter(fund__in={pk for fund in funds for pk in (fund.pk, fund.parent_id)})
    for fund_id, date, kind in rows.values_list("fund", "date", "kind"):
        own[fund_id].append(ledger.FundEvent(date, ledger.FundEventKind(kind)))
    return {fund.pk: own[fund.pk] + own[fund.parent_id] for fund in funds}


def same_dates_since(versions: Sequence[RulesetVersion], rules: Ruleset, date: dt.date) -> dt.date | None:
    """The day from which the fund has had the NAV dates of `rules`; None if it has since before this year."""
    since = date
    for version in [row for row in reversed(versions) if row.effective_from <= date]:
        if set(version.rules.nav.dates) != set(rules.nav.dates):
            return since
        since = version.effective_from
        if since.year < date.year:
            break
    return None
