"""What the funds stand to lose, by counterparty and stage: the assets of each fund's latest complete NAV."""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from django.db.models import Max, OuterRef, QuerySet, Subquery, Sum

from funds.models import Counterparty, Fund
from funds.models.rulesets import rules_of
from funds.rules.credit.signs import Stage
from navsite.money import total
from navsite.people.models import User
from valuation.desk.models import Monitored, StageChange
from valuation.engine.book import grouped
from valuation.engine.results import Side
from valuation.nav.models import Nav, NavLine, NavState

#: None is the stage of everything in a fund whose ruleset has no stages.
_WORST_LAST = [None, *Stage]
_STAGES = {stage.value: stage for stage in Stage}


class Exposure(NamedTuple):
    """To one counterparty, in one NAV."""

    counterparty: str
    nav: Nav
    value: Decimal
    stage: Stage | None

    @property
    def share(self) -> Decimal | None:
        return self.value * 100 / self.nav.nav if self.nav.nav else None


class Total(NamedTuple):
    counterparty: str
    value: Decimal
    stage: Stage | None
    funds: list[Fund]


class Step(NamedTuple):
    date: dt.date
    fund: Fund
    stage: Stage


def latest_navs(user: User) -> list[Nav]:
    complete = Nav.standing().for_user(user).exclude(state=NavState.BLOCKED)
    last = complete.filter(fund=OuterRef("pk")).order_by("-date").values("pk")[:1]
    ids = Fund.objects.for_user(user).annotate(last=Subquery(last)).values("last")
    return list(complete.filter(pk__in=ids).select_related("fund").order_by("fund__name"))


def _assets(**filters: Any) -> QuerySet[Any]:
    """A pension fund's total repeats its portfolios' lines, which are counted there."""
    return (
        NavLine.objects.filter(side=Side.ASSET, **filters)
        .exclude(counterparty="")
        .exclude(key__startswith="portfolio:")
    )


def monitored_stages(user: User, party: Counterparty | None = None) -> QuerySet[Any]:
    """The last that monitoring noted of each counterparty in each fund."""
    rows = StageChange.objects.for_user(user).filter(**{"counterparty": party} if party else {})
    return rows.order_by("fund_id", "counterparty_id", "-date").distinct("fund_id", "counterparty_id")


def _collateral(navs: Collection[Nav]) -> Iterator[tuple[int, str, Decimal, str]]:
    """It is part of a derivative's line, which names no counterparty of its own."""
    with_any = NavLine.objects.filter(nav__in=navs, key__startswith="derivative:").values("nav")
    for nav in Nav.objects.filter(pk__in=with_any).only("packed_result"):
        for part in (part for line in nav.result.lines if line.key.startswith("derivative:") for part in line.parts):
            if part.counterparty and part.side is Side.ASSET:
                yield nav.pk, part.counterparty, part.value, str(part.credit.stage or "") if part.credit else ""


def exposures(user: User, party: Counterparty | None = None) -> list[Exposure]:
    """The stage is monitoring's, unless the NAV is later and gives one."""
    navs = {nav.pk: nav for nav in latest_navs(user)}
    noted = monitored_stages(user, party).values_list("fund", "counterparty__code", "stage")
    stages = {(fund, code): stage for fund, code, stage in noted}
    watched = dict(Monitored.objects.for_user(user).values_list("fund", "date"))
    lines = _assets(nav__id__any=list(navs), **{"counterparty": party.code} if party else {})
    posted = (row for row in _collateral(navs.values()) if party is None or row[1] == party.code)
    owed = lines.values_list("nav", "counterparty").annotate(Sum("value"), Max("stage"))
    sums = grouped([*owed, *posted], itemgetter(0))
    rules, found = rules_of({nav.ruleset_id for nav in navs.values()}), []
    for pk, nav in sorted(navs.items(), key=lambda pair: pair[1].fund.name):
        staged, overtaken = rules[nav.ruleset_id].credit.model, watched.get(nav.fund_id, dt.date.min) > nav.date
        for code, own in sorted(grouped(sums.get(pk, ()), itemgetter(1)).items()):
            value, stage = total(row[2] for row in own), max(row[3] for row in own)
            if not stage or overtaken:
                stage = stages.get((nav.fund_id, code), Stage.STANDARD)
            found.append(Exposure(code, nav, value, _STAGES[stage] if staged else None))
    return found


def by_counterparty(rows: list[Exposure]) -> list[Total]:
    """The worst stages first, then the largest."""
    totals = [
        Total(
            code,
            total(row.value for row in own),
            max({row.stage for row in own}, key=_WORST_LAST.index),
            [row.nav.fund for row in own],
        )
        for code, own in grouped(rows, attrgetter("counterparty")).items()
    ]
    return sorted(totals, key=lambda row: (-_WORST_LAST.index(row.stage), -row.value, row.counterparty))


def timeline(user: User, party: Counterparty) -> list[Step]:
    """Each change of its stage in each fund, from the NAVs and from monitoring; latest first."""
    lines = _assets(counterparty=party.code, nav__in=Nav.standing().for_user(user)).exclude(stage="")
    seen = {
        (fund, date): stage for fund, date, stage in lines.values_list("nav__fund", "nav__date", "stage").distinct()
    }
    noted = StageChange.objects.for_user(user).filter(counterparty=party).values_list("fund", "date", "stage")
    seen |= {(fund, date): stage for fund, date, stage in noted}
    funds, steps = Fund.objects.in_bulk({fund for fund, _ in seen}), []
    for (fund, stage), run in groupby(sorted(seen), lambda key: (key[0], seen[key])):
        steps.append(Step(next(run)[1], funds[fund], Stage(stage)))
    return sorted(steps, key=lambda step: (step.date, step.fund.name), reverse=True)


class StageTotal(NamedTuple):
    stage: Stage | None
    counterparties: int
    value: Decimal
    per_cent: Decimal | None


def by_stage(rows: Sequence[Exposure]) -> list[StageTotal]:
    everything, stages = total(row.value for row in rows), []
    for stage in [*Stage, None] if any(row.stage is None for row in rows) else list(Stage):
        own = [row for row in rows if row.stage is stage]
        amount, count = total(row.value for row in own), len({row.counterparty for row in own})
        stages.append(StageTotal(stage, count, amount, amount * 100 / everything if everything else None))
    return stages


def with_counterparties(totals: Sequence[Total]) -> list[tuple[Counterparty, Total]]:
    parties = {row.code: row for row in Counterparty.objects.filter(code__in=[each.counterparty for each in totals])}
    return [(parties[each.counterparty], each) for each in totals if each.counterparty in parties]
