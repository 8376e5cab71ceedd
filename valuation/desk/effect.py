"""What a judgement would do to each fund's NAV: the same calculation without it and with it."""

import datetime as dt
from decimal import Decimal

from django.db import Error
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec.structs import replace

from funds.models import Account, Contract, Counterparty, Fund, Operation
from navsite.facts.records import records
from navsite.jobs.kinds import Progress
from navsite.money import HUNDRED, ZERO, round_to, total
from navsite.reasons import Reason
from navsite.records import Record
from valuation.engine.facts import risk
from valuation.engine.faults import why_blocked
from valuation.engine.results import Result
from valuation.engine.value import value
from valuation.nav.gather import gather
from valuation.nav.models import Nav, NavState
from valuation.nav.naming import with_names
from valuation.nav.presenting import title
from valuation.risk.models import Collateral, Judgement

#: A NAV's error from this many per cent calls for a recalculation.
MATERIAL = Decimal("0.1")
LINES_SHOWN = 20


class Moved(Record):
    name: str
    #: None: it has no value, for want of an input.
    before: Decimal | None
    after: Decimal | None


class Effect(Record):
    fund_id: int
    #: Its name.
    fund: str
    date: dt.date
    #: The NAV without the judgement; if that is blocked, the last one known.
    nav: Decimal | None
    change: Decimal
    #: The largest changes.
    lines: tuple[Moved, ...]
    #: What would still block the NAV.
    problems: tuple[Reason, ...] = ()
    #: The judgement's own date could not be valued, so it is tried on an earlier one.
    backdated: bool = False
    #: NAVs already approved on which it would be in force.
    approved_navs: int = 0
    #: The NAV with the judgement, unless it is blocked.
    nav_after: Decimal | None = None
    #: The NAV is blocked without the judgement, and complete with it.
    unblocks: bool = False

    @property
    def remarks(self) -> list[str]:
        """What a reader must know of the figures."""
        found = []
        if self.backdated:
            found.append(
                _(
                    "Its own first day cannot be valued yet, so it is tried on the latest complete NAV. "
                    "What has happened since is not counted."
                )
            )
        if self.approved_navs:
            covers = _(
                "It covers NAVs that are already approved (%(navs)s). They do not change by themselves, "
                "and may need a recalculation."
            )
            found.append(covers % {"navs": self.approved_navs})
        if self.unblocks:
            found.append(_("Without it this NAV is blocked, so the change leaves out the lines that had no value."))
        if self.problems:
            blocked = _("This NAV would be blocked, so the change counts only the lines that have a value:")
            found.append(" ".join([blocked, *(reason.text for reason in self.problems)]))
        return found

    @property
    def per_cent(self) -> Decimal | None:
        return round_to(self.change * HUNDRED / abs(self.nav), 4) if self.nav else None

    @property
    def material(self) -> bool:
        return bool(self.nav and abs(self.change) * HUNDRED >= MATERIAL * abs(self.nav))


def _exposed(judgement: Judgement) -> Q:
    if judgement.counterparty is None:
        named = Q(security=judgement.security_id) if judgement.security_id else Q(pk=None)
        return Q(pk__in=Operation.objects.filter(named).values("fund")) | Q(
            pk__in=Collateral.objects.filter(named).values("fund")
        )
    group = judgement.counterparty.group
    related = Counterparty.objects.filter(Q(group=group) if group else Q(pk=judgement.counterparty_id))
    parties = Counterparty.objects.filter(Q(pk__in=related) | Q(spv_of__in=related))
    found = Q()
    for model, path in (
        (Contract, "counterparty"),
        (Account, "counterparty"),
        (Operation, "security__issuer"),
        (Operation, "security__guarantor"),
        (Collateral, "provider"),
        (Collateral, "security__issuer"),
    ):
        found |= Q(pk__in=model.objects.filter(**{f"{path}__in": parties}).values("fund"))
    return found


def funds_concerned(judgement: Judgement) -> QuerySet[Fund]:
    """The funds that deal with its subject, or with that of the judgement it supersedes."""
    of_one_fund = judgement.contract_id or judgement.account_id
    funds = Fund.objects.filter(Q(pk=judgement.fund_id) if of_one_fund else _exposed(judgement))
    if judgement.fund_id:
        funds = funds.filter(Q(pk=judgement.fund_id) | Q(parent=judgement.fund_id))
    return funds | funds_concerned(judgement.supersedes) if judgement.supersedes else funds


def _compared(fund: Fund, judgement: Judgement, date: dt.date) -> tuple[Result, Result]:
    [draft] = records(Judgement.objects.filter(pk=judgement.pk), risk.Judgement)
    without = trial = gather(fund, date)
    if draft.security and all(row.code != draft.security for row in without.securities):
        trial = gather(fund, date, also=judgement.security_id)
    kept = (row for row in trial.judgements if row.id != judgement.supersedes_id)
    draft = replace(draft, starts_on=min(draft.starts_on, date))
    return value(without), value(replace(trial, judgements=(*kept, draft)))


def _moved(before: Result, after: Result) -> list[tuple[Decimal, Moved]]:
    """Each changed line with what it adds to the NAV, the largest first. One that had or has no value adds nothing."""
    was, now = ({line.key: line for line in result.lines} for result in (before, after))
    blocked, found = {problem.key for problem in (*before.problems, *after.problems)}, []
    for key in sorted(was | now):
        old, new = was.get(key), now.get(key)
        change = (new.signed if new else ZERO) - (old.signed if old else ZERO)
        if change or (key in blocked and not (old and new)):
            moved = Moved(title(new or was[key]), old.value if old else None, new.value if new else None)
            found.append((ZERO if key in blocked else change, moved))
    return sorted(found, key=lambda pair: -abs(pair[0]))


def effect_on(fund: Fund, judgement: Judgement) -> Effect:
    """On the fund's latest NAV date that the judgement covers, or else on its first day."""
    navs = Nav.standing().filter(fund=fund, date__lte=judgement.ends_on or dt.date.max).order_by("-date")
    latest, complete = navs.first(), navs.exclude(state=NavState.BLOCKED).first()
    date = max(judgement.starts_on, latest.date if latest else fund.kept_from)
    backdated = False
    before, after = _compared(fund, judgement, date)
    unknown = not after.complete and not _moved(before, after)
    if complete and complete.date < date and (unknown or date > timezone.localdate()):
        date, backdated = complete.date, complete.date < judgement.starts_on
        before, after = _compared(fund, judgement, date)
    moved = _moved(before, after)
    return Effect(
        fund.pk,
        fund.name,
        date,
        before.nav if before.complete else complete.nav if complete else None,
        total(change for change, _line in moved),
        tuple(line for _change, line in moved[:LINES_SHOWN]),
        tuple(with_names({problem.reason.code: problem.reason for problem in after.problems}.values()))[:3],
        backdated,
        navs.filter(state=NavState.APPROVED, date__gte=judgement.starts_on).count(),
        after.nav,
        after.complete and not before.complete,
    )


def unwatched(done: int, total: int) -> None:
    """The progress of work that no page shows."""


def effects(judgement: Judgement, funds: QuerySet[Fund], progress: Progress = unwatched) -> list[Effect]:
    if not judgement.moves_navs:
        return []
    reached, found = [fund for fund in funds if fund.kept_from <= (judgement.ends_on or dt.date.max)], []
    for done, fund in enumerate(reached):
        progress(done, len(reached))
        try:
            found.append(effect_on(fund, judgement))
        except Error:
            raise
        except Exception as error:
            date, why = max(judgement.starts_on, fund.kept_from), why_blocked(error, fund.code)
            found.append(Effect(fund.pk, fund.name, date, None, ZERO, (), (why,)))
    return found
