"""Calculating a fund's NAV dates that are missing or stale, oldest first."""

import datetime as dt

from django.db.models import Max
from msgspec.structs import replace

from funds.models import Fund
from funds.models.rulesets import in_force, versions_of
from navsite.dates import DAY, Calendar
from navsite.facts.models import changes_behind
from navsite.jobs.kinds import Progress, unwatched
from navsite.people.access import require
from navsite.people.models import User
from navsite.people.roles import ACCOUNTING
from navsite.text import Refusal
from valuation.engine import ENGINE_VERSION
from valuation.engine.facts.portfolios import Portfolio
from valuation.engine.value import value
from valuation.market.models.calendar import calendar_exceptions
from valuation.nav import packing
from valuation.nav.flags import Previous
from valuation.nav.gather import gather
from valuation.nav.gather.shelf import Shelf
from valuation.nav.locking import fund_lock
from valuation.nav.models.navs import UNSEALED, Nav, NavState
from valuation.nav.past import Past
from valuation.nav.schedule import due_dates
from valuation.nav.storing import store


def calculate(user: User | None, fund: Fund, date: dt.date, progress: Progress = unwatched) -> Nav:
    """The NAV of `date`, after bringing up to date every NAV date since the last approved one."""
    require(user, ACCOUNTING, fund)
    with fund_lock(fund.pk):
        walk = _Walk(user, fund.pk, date)
        for done, day in enumerate(walk.days):
            progress(done, len(walk.days))
            walk.bring_up_to_date(day)
        return Nav.standing().get(fund=fund, date=date)


def check_date(fund: Fund, date: dt.date) -> None:
    if date < fund.kept_from:
        raise Refusal("The NAVs of {fund} are kept here from {first:date}.", fund=fund.code, first=fund.kept_from)


class _Walk:
    def __init__(self, user: User | None, fund_id: int, last: dt.date) -> None:
        standing = Nav.standing().filter(fund=fund_id, date__lte=last)
        approved = standing.filter(state=NavState.APPROVED).aggregate(last=Max("date"))["last"]
        # Counted before any fact is read, so a change made meanwhile shows as one not yet seen.
        self.changes = changes_behind(fund_id, approved or dt.date.min)
        self.user, self.fund = user, Fund.objects.get(pk=fund_id)
        check_date(self.fund, last)
        first = approved + DAY if approved else self.fund.kept_from
        self.versions = versions_of(fund_id)
        self.due = set(due_dates(self.fund, self.versions, Calendar(calendar_exceptions()), first, last))
        self.days = sorted(self.due | {last}) if first <= last else []
        self.rows = {row.date: row for row in standing.filter(date__gte=first)}
        if lapsed := [row.pk for row in self.rows.values() if row.scheduled and row.date not in self.due]:
            Nav.objects.filter(pk__in=lapsed, state__in=UNSEALED).update(scheduled=False)
        self.portfolios = list(self.fund.portfolios.all())
        self.past: Past | None = Past.before(self.fund, first)
        self.previous: Previous | None = None
        self.shelf = Shelf(self.fund, last)
        #: Stands for all the NAVs that feed the next date.
        self.lineage = packing.digest(packing.encode(self.past.inputs(first)))

    def bring_up_to_date(self, day: dt.date) -> None:
        row = self.rows.get(day) or Nav(fund=self.fund, date=day)
        parts = [calculate(self.user, part, day) for part in self.portfolios if part.kept_from <= day]
        checked = {
            "changes_seen": self.changes(day),
            "fed_by": packing.digest(packing.encode([self.lineage, *(part.inputs_digest for part in parts)])),
            "scheduled": day in self.due,
        }
        if row.engine_version != ENGINE_VERSION or any(getattr(row, name) != checked[name] for name in checked):
            self._refresh(row, parts, checked)
        else:
            self.past = self.previous = None
        self.lineage = packing.digest(packing.encode([self.lineage, row.inputs_digest]))

    def _refresh(self, row: Nav, parts: list[Nav], checked: dict[str, object]) -> None:
        self.past = self.past or Past.before(self.fund, row.date)
        own = gather(self.fund, row.date, self.past, shelf=self.shelf)
        inputs = replace(own, portfolios=tuple(map(as_portfolio, parts)))
        encoded = packing.encode(inputs)
        version = in_force(self.versions, row.date)
        same_terms = (row.engine_version, row.ruleset_id) == (ENGINE_VERSION, version.pk)
        if same_terms and row.inputs_digest == packing.digest(encoded):
            Nav.objects.filter(pk=row.pk).update(**checked)
            self.past = self.previous = None
            return
        result = value(inputs)
        vars(row).update(checked)
        row.ruleset = version
        store(row, encoded, result, self.user, self.previous)
        if result.nav is not None:
            self.previous = Previous(row, result.lines)
            self.past.advance(row.date, result.nav, result.carried)


def as_portfolio(part: Nav) -> Portfolio:
    lines = tuple(replace(line, trace=()) for line in part.result.lines) if part.result.complete else None
    of_lines = (row for row in part.result.warnings if ":" in row.key)
    warnings = tuple(replace(row, reason=replace(row.reason, details=())) for row in of_lines)
    return Portfolio(part.fund.code, part.fund.name, lines, part.result.transfers, warnings)
