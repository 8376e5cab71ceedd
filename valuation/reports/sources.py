"""The stored NAVs that a form is filled from. Nothing here reads the books."""

import msgspec
from django.db.models import Q, QuerySet
from django.utils import timezone

from navsite.text import Refusal
from valuation.nav.calculation import as_portfolio
from valuation.nav.models import Nav, NavState
from valuation.nav.seals import Manifest
from valuation.reports.filling import Approval, Source
from valuation.reports.items import Figures
from valuation.reports.statement import previous_date, previous_nav


def figures_of(nav: Nav) -> Figures:
    if not nav.result.complete:
        raise Refusal(
            "{nav} is blocked, so there is no form to fill. The first problem: {problem}",
            nav=nav,
            problem=f"{nav.result.problems[0].key}: {nav.result.problems[0].reason.text}",
        )
    return Figures(nav.inputs, nav.result, [Figures(part.inputs, part.result) for part in _portfolios(nav)])


def source_of(nav: Nav, *, with_previous: bool) -> Source:
    figures, previous = figures_of(nav), _previous(nav) if with_previous else None
    calculated_at, before = timezone.localtime(nav.calculated_at), figures_of(previous) if previous else None
    return Source(figures, nav.state, nav.revision, calculated_at, _approval(nav), before)


def _approval(nav: Nav) -> Approval | None:
    if not nav.sealed:
        return None
    manifest = msgspec.json.decode(nav.manifest, type=Manifest)
    reason = manifest.correction[0] if manifest.correction else ""
    return Approval(manifest.approver, timezone.localtime(manifest.approved_at), nav.seal, reason)


def _known_to(nav: Nav) -> QuerySet[Nav]:
    """What could stand behind this NAV, latest revision first. A sealed one never rests on a draft or a later seal."""
    known = Nav.objects.filter(approved_at__lte=nav.approved_at) if nav.sealed else Nav.objects.all()
    return known.exclude(state=NavState.BLOCKED).select_related("fund").order_by("-revision")


def _previous(nav: Nav) -> Nav | None:
    """The revision whose amount this NAV took in."""
    date, amount = previous_date(nav.inputs), previous_nav(nav.inputs)
    if date is None:
        return None
    found = _known_to(nav).filter(fund=nav.fund_id, date=date)
    return (found if amount is None else found.filter(nav=amount)).first()


def _portfolios(nav: Nav) -> list[Nav]:
    """The revisions whose lines the total took in."""
    taken = {part.code: part.lines for part in nav.inputs.portfolios}
    if not taken:
        return []
    found: dict[str, Nav] = {}
    for part in _known_to(nav).filter(Q(fund__parent=nav.fund_id) | Q(fund__code__in=taken), date=nav.date):
        code = part.inputs.fund.code
        if code in taken and as_portfolio(part).lines == taken[code]:
            found.setdefault(code, part)
    if stale := sorted(taken.keys() - found.keys()):
        raise Refusal(
            "The NAV of portfolio {code} has changed since {nav} was calculated. Calculate the total again.",
            code=stale[0],
            nav=nav,
        )
    return [found[code] for code in taken]
