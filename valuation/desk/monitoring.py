"""Monitoring one fund on one date."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from decimal import localcontext
from functools import partial

from django.db import transaction
from msgspec.structs import replace

from funds.models import Counterparty, Fund
from funds.rules.credit.monitoring import SpecialControlRules
from navsite.facts.records import records
from navsite.money import EXACT, HUNDRED, round_to, total
from navsite.reasons import Missing, Phrase
from valuation.desk.delisting import release_active
from valuation.desk.models import Monitored, PriceVerification, StageChange
from valuation.desk.models.verification import Verified
from valuation.desk.tasks import as_json, keep_in_step
from valuation.desk.watch import control, signs
from valuation.desk.watch.alerts import Alert, TaskKind, exposed_to, held
from valuation.desk.watch.appraisals import appraisal_alerts
from valuation.desk.watch.spreads import spread_alerts
from valuation.engine.appraisals import APPRAISAL, NO_REPORT
from valuation.engine.book import Book, grouped
from valuation.engine.credit import Stage, Standing, standing
from valuation.engine.facts import market, risk
from valuation.engine.results import Section, itemised
from valuation.market.models import GCurve, Quote
from valuation.nav.gather import gather
from valuation.nav.models import Nav, NavLine, NavState
from valuation.risk.models import ControlEntry, Judgement
from valuation.risk.models.decided import Decision

LACKS = Phrase("watch.lacks", "{kind:TaskKind}: this could not be checked in full.")

#: Quotes that hold two month ends with a month's search before them; and those that hold a jump in spreads.
CONTROL_DAYS, SPREAD_DAYS = 95, 60


class Round:
    """The alerts of one pass. A missing input stops only the search that needed it, and becomes an alert itself."""

    def __init__(self) -> None:
        self.alerts: list[Alert] = []
        self.unsure: set[TaskKind] = set()

    def search(self, kind: TaskKind, find: Callable[[], Iterable[Alert]]) -> None:
        try:
            self.alerts += list(find())
        except Missing as missing:
            self.unsure.add(kind)
            key = f"{kind}:{missing.reason.code}"
            self.alerts.append(Alert(TaskKind.NO_DATA, key, LACKS(kind=kind, details=[missing.reason])))


def _book(fund: Fund, date: dt.date) -> Book:
    """The NAV's inputs, with the longer history that monitoring looks back over."""
    inputs = gather(fund, date)
    rules = Book(inputs).rules.credit
    days = CONTROL_DAYS if rules.special_control else SPREAD_DAYS if rules.monitoring.spread_jump else 0
    if days:
        span = {"date__range": (date - dt.timedelta(days), date)}
        quotes = Quote.current().filter(security__code__in=[row.code for row in inputs.securities], **span)
        curves = records(GCurve.current().filter(**span), market.GCurve)
        inputs = replace(inputs, quotes=records(quotes, market.Quote), gcurve=curves)
    return Book(inputs)


def _appraised(fund: Fund, date: dt.date) -> list[str]:
    """The keys of the lines that rest on a report in the latest NAV, or block it for want of one."""
    nav = Nav.standing().filter(fund=fund, date__lte=date).order_by("-date").first()
    keys = set(NavLine.objects.filter(nav=nav, method=APPRAISAL.code).values_list("key", flat=True))
    for problem in nav.result.problems if nav and nav.state is NavState.BLOCKED else ():
        if any(reason.code == NO_REPORT.code for reason in problem.reason.flattened()):
            keys.add(problem.key)
    return sorted(keys)


def _weights(fund: Fund, date: dt.date) -> control.Weights | None:
    end = control.reported_month_end(date)
    of_the_month = Nav.standing().filter(fund=fund, date__range=(end.replace(day=1), end))
    nav = of_the_month.exclude(state=NavState.BLOCKED).order_by("-date").first()
    if nav is None or not nav.nav or nav.nav < 0:
        return None
    owned = (line for line in itemised(nav.result.lines) if line.section is Section.SECURITIES)
    sums = {
        code: total(row.value for row in own) for code, own in grouped(owned, lambda row: row.security or "").items()
    }
    return control.Weights(nav.date, {code: round_to(value * HUNDRED / nav.nav, 10) for code, value in sums.items()})


def _special_control(
    found: Round, fund: Fund, book: Book, rules: SpecialControlRules, decided: Sequence[risk.Judgement]
) -> None:
    freed = release_active(fund, book)
    pending = ControlEntry.objects.filter(fund__in=[fund.pk, fund.parent_id or fund.pk], state=Decision.SUBMITTED)
    listed = {entry.security: entry for entry in book.inputs.special_control if entry.security not in freed}
    proposed, weights = set(pending.values_list("security__code", flat=True)), _weights(fund, book.date)
    for code in held(book):
        if code in listed:
            found.search(TaskKind.CALCULATION, partial(control.calculation_alerts, book, rules, listed[code]))
        elif code not in proposed:
            found.search(TaskKind.CRITERION, partial(control.criterion_alerts, book, code, rules, weights, decided))
    if held(book):
        verified = list(PriceVerification.objects.filter(fund=fund, state=Verified.DONE).values_list("date", flat=True))
        found.search(TaskKind.VERIFICATION, partial(control.verification_alerts, book, rules, verified))


def _look(fund: Fund, book: Book, decided: Sequence[risk.Judgement]) -> tuple[Round, dict[str, Standing]]:
    found, rules, standings = Round(), book.rules.credit, {}

    def staged(party: str) -> Iterable[Alert]:
        standings[party] = standing(book, party)
        return signs.sign_alerts(book, party)

    for party in exposed_to(book):
        if rules.model:
            found.search(TaskKind.SIGN, partial(staged, party))
        else:
            found.search(TaskKind.NOTICE, partial(signs.notices, book, party))
        found.search(TaskKind.SPREAD_JUMP, partial(spread_alerts, book, party))
    found.search(TaskKind.PLANNED_REVIEW, partial(signs.review_alerts, book, decided))
    found.search(TaskKind.CHECK, partial(signs.check_alerts, book))
    for key in _appraised(fund, book.date):
        found.search(TaskKind.APPRAISAL_EXPIRES, partial(appraisal_alerts, book, key))
    if rules.special_control:
        _special_control(found, fund, book, rules.special_control, decided)
    return found, standings


def _note_stages(fund: Fund, date: dt.date, standings: dict[str, Standing]) -> None:
    ids = dict(Counterparty.objects.filter(code__in=standings).values_list("code", "pk"))
    StageChange.objects.filter(fund=fund, date=date, counterparty__in=ids.values()).delete()
    earlier = StageChange.objects.filter(fund=fund, date__lt=date).order_by("counterparty", "-date")
    before = dict(earlier.distinct("counterparty").values_list("counterparty", "explanation"))
    changes = []
    for code, found in standings.items():
        explanation, known = as_json(found.reasons[0]), before.get(ids[code])
        if explanation != known and (known or found.stage is not Stage.STANDARD or found.judgements):
            changes.append(
                StageChange(fund=fund, counterparty_id=ids[code], date=date, stage=found.stage, explanation=explanation)
            )
    StageChange.objects.bulk_create(changes, batch_size=1000)


@transaction.atomic
def monitor(fund: Fund, date: dt.date) -> None:
    """Running it again with the same facts changes nothing."""
    Monitored.objects.get_or_create(fund=fund, defaults={"date": date})
    mark = Monitored.objects.select_for_update().get(fund=fund)
    decided = records(Judgement.applying_to(fund), risk.Judgement, order=["starts_on", "pk"])
    with localcontext(EXACT):
        found, standings = _look(fund, _book(fund, date), decided)
    keep_in_step(fund, date, found.alerts, decided, found.unsure)
    _note_stages(fund, date, standings)
    mark.date = max(mark.date, date)
    mark.save()
