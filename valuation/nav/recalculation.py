"""Noticing that facts or the engine have changed behind approved NAVs, and working out what those should have been."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import F

from funds import journal
from funds.models import Fund
from funds.rules.schema import from_json
from navsite.jobs.mail import notify
from navsite.people import audit
from navsite.people.access import require
from navsite.people.models import Event, User
from navsite.people.roles import ACCOUNTING
from navsite.text import Message
from valuation.engine import ENGINE_VERSION
from valuation.engine.facts.history import Carried
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result
from valuation.engine.value import value
from valuation.nav import packing, seals
from valuation.nav.approval import inputs_now
from valuation.nav.compensation import DEALINGS, compensations
from valuation.nav.deviations import DateDeviation, Finding, deviation, figures_digest, moved
from valuation.nav.gather.shelf import Shelf
from valuation.nav.locking import fund_lock
from valuation.nav.models import Nav, NavState, Recalculation, RecalculationState, Watch
from valuation.nav.models.navs import SEALED
from valuation.nav.past import Past
from valuation.nav.people import staff_of

#: A changed fact with no date may matter to any NAV. A quick look tries it on this many of the latest.
PROBED = 3


def notice(user: User | None, fund: Fund, *, quick: bool = False) -> Recalculation | None:
    """Check the approved NAVs that a change could have reached, and return the fund's undecided recalculation."""
    require(user, ACCOUNTING, fund)
    with fund_lock(fund.pk):
        approved = Watch.objects.filter(nav__fund=fund, nav__state=NavState.APPROVED)
        approved = approved.annotate(date=F("nav__date")).order_by("date")
        if not (seen := list(approved.values_list("date", "dated_changes"))):
            return None
        counts, fund = seals.change_counts(fund.pk), Fund.objects.get(pk=fund.pk)
        quick = quick and not approved.exclude(engine_version=ENGINE_VERSION).exists()
        if quick and not approved.exclude(found__in=["", F("waived")]).exists() and _only_latest_reached(seen, counts):
            approved = approved.filter(date__gte=seen[-PROBED:][0][0])
        watches = list(approved)
        shelf = Shelf(fund, watches[-1].date)
        suspects = [watch for watch in watches if not _holds(watch, counts(watch.date))]
        first_tried = watches[-PROBED:][0].date if quick else dt.date.min
        checked = [w for w in suspects if w.date >= first_tried or w.dated_changes != counts(w.date)["dated_changes"]]
        for watch in checked:
            _look(shelf, watch, counts(watch.date))
        if any(map(_deviates, watches)):
            if len(watches) < len(seen):  # it may have begun earlier
                return notice(user, fund)
            for watch in (watch for watch in suspects if not _holds(watch, counts(watch.date))):
                _look(shelf, watch, counts(watch.date))
            checked = suspects
        first = next((watch.date for watch in watches if _deviates(watch)), None)
        finding = finding_of(fund, [day.deviation for day in reworked(fund, first) if day.moved]) if first else None
        with transaction.atomic():
            Watch.objects.bulk_update(checked, ["dated_changes", "undated_changes", "engine_version", "found"])
            return _record(user, fund, finding)


def _only_latest_reached(seen: list[tuple[dt.date, int]], counts: Callable[[dt.date], dict[str, int]]) -> bool:
    """By changes with a date. Then a quick look need not load the years of NAVs before them."""
    return all(counts(date)["dated_changes"] == changes for date, changes in seen[:-PROBED])


def _holds(watch: Watch, counts: dict[str, int]) -> bool:
    same_facts = all(getattr(watch, name) == count for name, count in counts.items())
    return same_facts and watch.engine_version == ENGINE_VERSION


def _deviates(watch: Watch) -> bool:
    return watch.found not in ("", watch.waived)


def _look(shelf: Shelf, watch: Watch, counts: dict[str, int]) -> None:
    """Value the date on today's facts but the approved past, so that an error let pass does not echo in later dates."""
    nav = Nav.objects.defer(*Nav.PACKED).get(pk=watch.pk)
    inputs = inputs_now(shelf.fund, nav.date, shelf=shelf)
    vars(watch).update(counts, engine_version=ENGINE_VERSION, found="")
    as_sealed = (packing.digest(packing.encode(inputs)), ENGINE_VERSION) == (nav.inputs_digest, nav.engine_version)
    if not as_sealed and moved(nav.result, result := value(inputs)):
        watch.found = figures_digest(result)


class Reworked(NamedTuple):
    approved: Nav
    inputs: Inputs
    result: Result

    @property
    def moved(self) -> bool:
        return moved(self.approved.result, self.result)

    @property
    def deviation(self) -> DateDeviation:
        nav, rule = self.approved, from_json(self.inputs.ruleset).closing.materiality
        return deviation(nav.date, nav.pk, nav.result, self.result, rule)


def reworked(fund: Fund, first: dt.date) -> Iterator[Reworked]:
    """Each approved NAV from `first` on, as the facts now give it, each feeding the next. Nothing is stored."""
    past, shelf = Past.before(fund, first), Shelf(fund, dt.date.max)
    for pk in list(Nav.standing().filter(fund=fund, date__gte=first).order_by("date").values_list("pk", flat=True)):
        nav = Nav.standing().get(pk=pk)
        result = None
        if nav.sealed:
            inputs = inputs_now(fund, nav.date, past, shelf)
            result = value(inputs)
            yield Reworked(nav, inputs, result)
        if nav.scheduled and result and result.nav is not None:
            past.advance(nav.date, result.nav, result.carried)
        elif nav.scheduled and nav.nav is not None:
            past.advance(nav.date, nav.nav, packing.unpack(nav.packed_carried, Carried))


def finding_of(fund: Fund, dates: Iterable[DateDeviation]) -> Finding:
    dates = tuple(dates)
    prices: dict[dt.date, list[Decimal]] = defaultdict(list)
    sealed = Nav.objects.filter(fund=fund, state__in=SEALED, unit_price__isnull=False).order_by("revision")
    for date, price in sealed.values_list("date", "unit_price"):
        prices[date].append(price)
    correct = {found.date: found.correct.unit_price for found in dates if found.correct.unit_price is not None}
    dealings = journal.entries(fund.pk, kind__in=DEALINGS, date__gte=min(correct)) if correct else ()
    return Finding(dates, tuple(compensations(dealings, prices, correct)))


def fingerprint_of(finding: Finding) -> str:
    return packing.digest(packing.encode(finding))


def _record(user: User | None, fund: Fund, finding: Finding | None) -> Recalculation | None:
    row = Recalculation.undecided().filter(fund=fund).first()
    if finding is None or not finding.dates:
        if row:
            row.state = RecalculationState.LAPSED
            row.save()
            audit.record(user, Event.CHANGED, row, row.state.label)
        return None
    if row and row.fingerprint == fingerprint_of(finding):
        return row
    event, was_material = (Event.CHANGED, row.material) if row else (Event.CREATED, None)
    row = row or Recalculation(fund=fund)
    # A proposal was about other figures.
    row.state, row.proposed_at, row.proposed_by = RecalculationState.OPEN, None, None
    row.first_date, row.last_date, row.material = finding.dates[0].date, finding.dates[-1].date, finding.material
    row.owed_to_holders, row.owed_to_fund = finding.owed_to_holders, finding.owed_to_fund
    row.packed_finding, row.fingerprint = packing.pack(finding), fingerprint_of(finding)
    row.save()
    audit.record(user, event, row)
    if row.material != was_material:
        _tell(row)
    return row


def of_older_engine(row: Recalculation) -> bool:
    """Whether an earlier release sealed any of the NAVs that deviate, so that its error may be the cause."""
    deviating = Nav.objects.filter(pk__any=[found.nav_id for found in row.finding.dates])
    return deviating.filter(engine_version__lt=ENGINE_VERSION).exists()


def _tell(row: Recalculation) -> None:
    subject = (
        Message("The approved NAVs of {fund} now come out otherwise", fund=row.fund.name)
        if of_older_engine(row)
        else Message("Data has changed behind the approved NAVs of {fund}", fund=row.fund.name)
    )
    body = (
        Message("The error reaches the threshold, so the NAVs from {date:date} must be corrected.", date=row.first_date)
        if row.material
        else Message("Decide whether to correct the NAVs from {date:date}.", date=row.first_date)
    )
    notify(staff_of(row.fund, ACCOUNTING), subject, body, row.get_absolute_url())
