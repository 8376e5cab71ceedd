"""What there is to fetch, and what of it is still owed."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from django.db.models import Max, Q

from funds.ledger.securities import BondEventKind, SecurityKind
from funds.models import BondEvent, Operation, Security
from navsite.dates import DAY, Calendar, days
from navsite.tables.sheets import Document
from navsite.text import Refusal
from valuation.market.feeds.models import DataSource, Feed, Fetch, FetchState, Publisher
from valuation.market.models.calendar import calendar_exceptions
from valuation.market.publishers.boards import VENUE
from valuation.market.publishers.closing import CLOSED

#: How far back the schedule fills gaps by itself.
LOOK_BACK = dt.timedelta(days=31)


class Task(NamedTuple):
    source: DataSource
    first: dt.date
    last: dt.date
    subject: str = ""
    #: The last day on which the publisher is sure to have something, if there is one.
    expected: dt.date | None = None


class NotGiven(Refusal):
    """The source answers, but does not offer what was asked for."""


class Fetched(NamedTuple):
    documents: list[Document]
    #: The latest day that they hold.
    through: dt.date | None


def check_days(task: Task, returned: Iterable[dt.date]) -> dt.date | None:
    """The latest of the days in a reply, none of which may be one that was not asked for."""
    found = sorted(set(returned))
    if strays := [day for day in found if not task.first <= day <= task.last]:
        raise Refusal("The reply is for {got:date}, and {asked:date} was asked for.", got=strays[0], asked=task.last)
    return found[-1] if found else None


def rate_day(calendar: Calendar, day: dt.date) -> dt.date:
    """The date of the official rates in force on `day`: they are set on a working day, for the next day."""
    return calendar.shift(day, -1) + DAY


class Planner:
    def __init__(self, feeds: dict[Publisher, Feed], first: dt.date, last: dt.date, now: dt.datetime) -> None:
        self.feeds, self.today, self.first, self.last = feeds, now.date(), first, min(last, now.date())
        self.calendar = Calendar(calendar_exceptions())
        self.closed_through = self.today if f"{now:%H:%M:%S}" >= CLOSED else self.today - DAY

    def tasks(self, sources: Collection[DataSource]) -> list[Task]:
        wanted = (source for source in DataSource if source in sources and source.publisher in self.feeds)
        return [task for source in wanted for task in self._tasks(source)]

    def _tasks(self, source: DataSource) -> Iterable[Task]:
        yesterday = min(self.last, self.today - DAY)
        match source:
            case DataSource.CLOSING:
                return self._daily(source, max(self.first, self.today), min(self.last, self.closed_through))
            case DataSource.HISTORY:
                return self._daily(source, self.first, yesterday)
            case DataSource.CURVE:
                return [
                    task
                    for task in self._daily(source, self.first, min(self.last, self.closed_through))
                    if task.expected
                ]
            case DataSource.FX_RATES:
                dates = sorted({rate_day(self.calendar, day) for day in days(self.first, self.last)})
                return [Task(source, day, day, expected=day) for day in dates]
            case DataSource.INDICES:
                codes = dict.fromkeys(self.feeds[Publisher.EXCHANGE].indices.split())
                return [task for code in codes for task in self._period(source, yesterday, code)]
            case DataSource.KEY_RATE:
                return self._period(source, self.last)
        return [Task(source, self.today, self.today, name) for name in _traded(source, self.today)]

    def _daily(self, source: DataSource, first: dt.date, last: dt.date) -> Iterator[Task]:
        """The exchange also trades on some public holidays."""
        for day in days(first, last):
            if (working := self.calendar.is_working(day)) or day.weekday() < 5:
                yield Task(source, day, day, expected=day if working else None)

    def _period(self, source: DataSource, last: dt.date, subject: str = "") -> list[Task]:
        """It opens on a working day, so that it holds what was in force at its start."""
        first, last = self.calendar.on_or_before(min(self.first, last)), self.calendar.on_or_before(last)
        return [Task(source, first, last, subject, last)]


def _traded(source: DataSource, today: dt.date) -> list[str]:
    """The exchange's names for the shares, or the bonds not long repaid, that are in some fund's journal."""
    rows = Security.objects.filter(pk__in=Operation.objects.values("security")).exclude(isin="")
    rows = rows.filter(Q(venues="") | Q(venues__regex=rf"(^| ){VENUE}( |$)") | Q(listing_level__isnull=False))
    if source is DataSource.DIVIDENDS:
        rows = rows.filter(kind__in=(SecurityKind.SHARE, SecurityKind.RECEIPT))
        return [ticker or code for ticker, code in rows.order_by("code").values_list("ticker", "code")]
    ends = BondEvent.objects.values("security").annotate(end=Max("date"))
    repaid = BondEvent.objects.filter(kind=BondEventKind.REDEMPTION).values("security")
    over = Q(pk__in=ends.filter(end__lt=today - LOOK_BACK).values("security")) & Q(pk__in=repaid)
    return list(rows.filter(kind=SecurityKind.BOND).exclude(over).order_by("code").values_list("isin", flat=True))


def still_owed(tasks: list[Task], now: dt.datetime | None = None) -> list[Task]:
    """Those not fetched yet. Given `now`, one that has failed waits 1, 2, 4… hours between tries, up to a day."""
    tried = defaultdict(list)
    log = Fetch.objects.filter(last__gte=min((task.last for task in tasks), default=dt.date.max)).order_by("pk")
    for source, subject, last, *attempt in log.values_list("source", "subject", "last", "first", "state", "at"):
        tried[source, subject, last].append(attempt)

    def owed(task: Task) -> bool:
        attempts = [
            (state, at) for first, state, at in tried[task.source, task.subject, task.last] if first <= task.first
        ]
        if any(state in (FetchState.LOADED, FetchState.UNCHANGED, FetchState.NOT_GIVEN) for state, _ in attempts):
            return False
        pause = dt.timedelta(hours=min(2 ** len(attempts) // 2, 24), minutes=-30)
        return not (now and attempts and now - attempts[-1][1] < pause)

    return list(filter(owed, tasks))
