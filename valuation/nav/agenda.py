"""Which NAV dates many funds have to close by a date, in a number of queries that does not depend on how many."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from django.db.models import OuterRef, Q, Subquery
from django.db.models.functions import MD5

from funds.models import Fund, FundEvent, Operation, RulesetVersion
from funds.rules.general import NavDay
from funds.rules.schema import Ruleset
from navsite.dates import DAY, Calendar
from navsite.people.models import User
from navsite.reasons import Missing
from valuation.engine.nav_dates import nav_dates
from valuation.nav.models import Nav, NavState

#: How far back unapproved dates are looked for: enough to reach the last two month ends.
LOOK_BACK = dt.timedelta(days=62)

#: By the digest of the document: many funds share one, and reading it is slow.
_RULES: dict[str, Ruleset] = {}
_MOST_RULES = 2000


@dataclass
class Agenda:
    fund: Fund
    #: In force on the date.
    rules: Ruleset
    rules_from: dt.date
    last_approved: dt.date | None
    #: The NAV dates after that, through the date.
    open_dates: list[dt.date] = field(default_factory=list)
    #: Earlier days that a late operation or event has since made NAV dates.
    skipped: list[dt.date] = field(default_factory=list)


def agendas(user: User | None, date: dt.date, calendar: Calendar) -> list[Agenda]:
    """For each of the user's funds that is kept here on the date, with portfolios under their pension fund."""
    approved = Nav.objects.filter(fund=OuterRef("pk"), state=NavState.APPROVED, date__lte=date).order_by("-date")
    visible = Fund.objects.for_user(user).annotate(last_approved=Subquery(approved.values("date")[:1]))
    funds = {fund.pk: fund for fund in visible if fund.kept_from <= date}
    rules = _rules_on(funds, date)
    found = [Agenda(fund, *rules[pk], fund.last_approved) for pk, fund in funds.items() if pk in rules]
    _add_open_dates(found, date, calendar)
    _drop_approved(found)
    return sorted(found, key=lambda row: (funds.get(row.fund.parent_id, row.fund).code, bool(row.fund.parent_id)))


def _rules_on(fund_ids: Collection[int], date: dt.date) -> dict[int, tuple[Ruleset, dt.date]]:
    versions = RulesetVersion.current().filter(fund__in=fund_ids).order_by("effective_from")
    chosen: dict[int, tuple[int, str, dt.date]] = {}
    for fund_id, since, pk, digest in versions.values_list("fund", "effective_from", "pk", MD5("document")):
        if since <= date or fund_id not in chosen:
            chosen[fund_id] = pk, digest, since
    known = dict(_RULES)
    unread = {digest: pk for pk, digest, _since in chosen.values() if digest not in known}
    documents = dict(RulesetVersion.objects.filter(pk__in=unread.values()).values_list("pk", "document"))
    known |= {digest: Ruleset.model_validate_json(documents[pk]) for digest, pk in unread.items()}
    if len(known) <= _MOST_RULES:
        _RULES.update(known)
    return {fund_id: (known[digest], since) for fund_id, (_pk, digest, since) in chosen.items()}


def _by_fund(rows: Iterable[tuple[int | dt.date | None, ...]]) -> dict[object, set[dt.date]]:
    """Each row's dates, under each of its fund ids."""
    found: dict[object, set[dt.date]] = defaultdict(set)
    for row in rows:
        for fund_id in (cell for cell in row if isinstance(cell, int)):
            found[fund_id].update(cell for cell in row if isinstance(cell, dt.date))
    return found


def _add_open_dates(rows: list[Agenda], date: dt.date, calendar: Calendar) -> None:
    oldest = date - LOOK_BACK
    trading = [row.fund.pk for row in rows if NavDay.OPERATION_DAYS in row.rules.nav.dates]
    booked = Operation.current().filter(Q(date__gte=oldest) | Q(settle_date__gte=oldest), date__lte=date).order_by()
    booked = booked.filter(Q(fund__in=trading) | Q(fund__parent__in=trading))
    operations = _by_fund(booked.values_list("fund", "fund__parent", "date", "settle_date").distinct())
    events = _by_fund(FundEvent.nav_dates().filter(date__range=(oldest, date)).values_list("fund", "date"))
    for row in rows:
        fund = row.fund
        first = max(oldest, fund.kept_from, row.last_approved + DAY if row.last_approved else oldest)
        special = {"operation_days": operations[fund.pk], "event_days": events[fund.pk] | events[fund.parent_id]}
        due = {fund.kept_from} if first == fund.kept_from else set()
        for year in range(first.year, date.year + 1):
            span = max(first, dt.date(year, 1, 1)), min(date, dt.date(year, 12, 31))
            with suppress(Missing):
                due.update(nav_dates(row.rules, calendar, *span, formed_on=fund.formed_on, **special))
        row.open_dates = sorted(due)
        by_kind = zip((NavDay.OPERATION_DAYS, NavDay.EVENTS), special.values(), strict=True)
        named = {day for kind, days in by_kind if kind in row.rules.nav.dates for day in days}
        row.skipped = sorted(day for day in named if max(oldest, fund.kept_from, row.rules_from) <= day < first)


def _drop_approved(rows: list[Agenda]) -> None:
    funds, days = [row.fund.pk for row in rows if row.skipped], {day for row in rows for day in row.skipped}
    navs = Nav.objects.filter(fund__in=funds, date__in=days, state=NavState.APPROVED)
    approved = set(navs.order_by().values_list("fund", "date"))
    for row in rows:
        row.skipped = [day for day in row.skipped if (row.fund.pk, day) not in approved]
