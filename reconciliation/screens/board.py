"""The closing board, where accountants and auditors land."""

import datetime as dt
from collections import Counter
from contextlib import suppress
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from funds.models import Fund
from navsite.api.queries import OnDate, query
from navsite.dates import DAY, Calendar, month_end
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING, AUDITOR, CHIEF, STAFF
from navsite.reasons import Missing
from navsite.screens.forms import chosen_day
from navsite.screens.registry import Menu, Request, page
from navsite.text import day
from reconciliation.board.arrivals import add_gaps
from reconciliation.board.rows import PendingNav, Row, rows_on
from reconciliation.board.steps import timetables
from reconciliation.screens.reconciliations import READERS as RECONCILERS
from valuation.desk.judgements import to_decide
from valuation.market.feeds.coverage import sources_on
from valuation.market.feeds.models import DataSource, enabled_feeds
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav.agenda import LOOK_BACK
from valuation.nav.approval import awaiting
from valuation.nav.jobs import board_url
from valuation.nav.models import Nav
from valuation.nav.timetable import MARKERS
from valuation.rulesets.corrected_presets import outdated
from valuation.rulesets.models import Amendment

TITLE = _("Closing board")
ON_A_PAGE = 100


def _usual_date(user: User, calendar: Calendar) -> dt.date:
    """The last working day, whose NAVs are due today; for books long untouched, where their work stopped."""
    date = timezone.localdate() - DAY
    with suppress(Missing):
        date = calendar.on_or_before(date)
    latest = Nav.objects.for_user(user).aggregate(latest=Max("date"))["latest"]
    latest = latest or max((fund.kept_from for fund in Fund.objects.for_user(user)), default=None)
    return latest if latest and latest < date - LOOK_BACK else date


def _step(date: dt.date, step: dt.timedelta, calendar: Calendar) -> dt.date:
    """The nearest working day that way, or a month's last day, which some rules make a NAV date."""
    date += step
    with suppress(Missing):
        while not calendar.is_working(date) and date != month_end(date):
            date += step
    return date


def _fetching(rows: list[Row], date: dt.date, arrived: dict[DataSource, bool]) -> list[tuple[str, str]]:
    """The fields that fetch from the weekend before the oldest open date; none if the feeds have nothing to add."""
    lacking = [source for source in arrived if not arrived[source] and source is not DataSource.CLOSING]
    feeds = enabled_feeds() if lacking and date <= timezone.localdate() else {}
    if not any(source.publisher in feeds for source in lacking):
        return []
    sources = [("sources", source.value) for source in DataSource if source.publisher in feeds]
    oldest = min([date, *(open_date for row in rows for open_date in row.agenda.open_dates[:1])])
    return [("first", day(oldest - 2 * DAY)), ("last", day(date)), *sources]


@page("board/", "board", STAFF, title=TITLE, menu=Menu.NAV, order=10, home_of=ACCOUNTING | AUDITOR)
def board(request: Request) -> HttpResponse:
    user, calendar = request.user, Calendar(calendar_exceptions())
    form, date = chosen_day(request.GET, _usual_date(user, calendar))
    sources, no_calendar = {}, ""
    try:
        sources = sources_on(date)
    except Missing as missing:
        no_calendar = str(missing)
    rows = rows_on(user, date, calendar)
    states, wanted = Counter(row.state for row in rows), request.GET.get("state", "")
    shown = Paginator([row for row in rows if wanted in ("", row.state)], ON_A_PAGE).get_page(request.GET.get("page"))
    add_gaps(list(shown), date, sources)
    to_calculate = any(row.agenda.open_dates for row in rows) and date <= timezone.localdate()
    context = {
        "title": TITLE,
        "form": form,
        "date": date,
        "here": board_url(date),
        "day_before": board_url(_step(date, -DAY, calendar)),
        "day_after": board_url(_step(date, DAY, calendar)),
        "lacking": [source for source, arrived in sources.items() if not arrived],
        "no_calendar": no_calendar,
        "states": states.items(),
        "wanted": wanted,
        "all_count": len(rows),
        "page": shown,
        "amendments": Amendment.awaiting(user),
        "outdated_presets": outdated(user, except_funds=[row.fund.pk for row in rows if row.agenda.failure]),
        "judgements": to_decide(user),
        "timetables": timetables(rows, calendar),
        "busy": PendingNav.CALCULATING in states,
        "may_load": user.role in ACCOUNTING,
        "fetching": _fetching(rows, date, sources) if user.role in ACCOUNTING else [],
        "may_calculate": to_calculate and user.role in ACCOUNTING,
        "to_approve": awaiting(user, date).count() if user.role in CHIEF else 0,
        "may_reconcile": user.role in RECONCILERS,
        "may_mark": user.role in MARKERS,
    }
    return render(request, "board/board.html", context)


@query(None, "board", TITLE, STAFF, OnDate)
def board_json(user: User, date: dt.date) -> dict[str, Any]:
    rows = rows_on(user, date, Calendar(calendar_exceptions()))
    names = ("fund", "date", "nav", "state", "deadline", "late", "earlier", "stale", "recalculation", "error")
    funds = [
        {name: getattr(row, name) for name in names}
        | {"fingerprint": row.nav and row.nav.fingerprint, "flags": row.nav and row.nav.flag_count}
        | {"write_downs": sum(nav.write_down_count for nav in row.written_down)}
        for row in rows
    ]
    return {"date": date, "funds": funds}
