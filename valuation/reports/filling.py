"""What the forms share: what they are filled from, and how they say whether the NAV is approved."""

import datetime as dt
from typing import NamedTuple

from navsite.text import N_, Message, day, translate
from valuation.nav.models import NavState
from valuation.reports.document import Cell, Grid, Particular, Report
from valuation.reports.items import Figures
from valuation.reports.layouts import Layout

_MARKS = {
    NavState.DRAFT: N_("DRAFT: the NAV is not approved"),
    NavState.SUPERSEDED: N_("VOID: this NAV has been replaced by a correction"),
}


class Approval(NamedTuple):
    approver: str
    at: dt.datetime
    seal: str
    #: Why this revision was made.
    reason: str = ""


class Source(NamedTuple):
    """Times are local."""

    figures: Figures
    state: NavState
    revision: int
    calculated_at: dt.datetime
    approval: Approval | None = None
    #: The NAV that this one followed, if it is kept here.
    previous: Figures | None = None


def moment(time: dt.datetime) -> str:
    return f"{time:%d.%m.%Y %H:%M}"


def particulars(layout: Layout, heading: str = "", **values: Cell) -> list[Particular]:
    first, *rest = (Particular(name, layout.captions[name], value or None) for name, value in values.items())
    return [first._replace(heading=heading), *rest]


def _approval(source: Source) -> list[Particular]:
    """It repeats the NAV, so that the signatures never stand on a page without it."""
    found: list[tuple[str, str, Cell]] = [
        ("nav", N_("NAV, RUB"), source.figures.result.nav),
        ("revision", N_("Revision"), str(source.revision)),
    ]
    if approval := source.approval:
        found += [
            ("correction", N_("Reason for the correction"), approval.reason),
            ("approver", N_("NAV approved by"), approval.approver),
            ("approved_at", N_("NAV approved at"), moment(approval.at)),
            ("seal", N_("Seal, SHA-256"), approval.seal),
        ]
    return [Particular(name, translate(caption), value) for name, caption, value in found if value != ""]


def report(source: Source, layout: Layout, head: list[Particular], grids: list[Grid], notes: list[str]) -> Report:
    inputs, notice = source.figures.inputs, layout.notice
    if not layout.covers(inputs.date):
        notice += f" {Message('It is not confirmed that this layout applies on {date:date}.', date=inputs.date)}"
    attributes = {
        "form": layout.form,
        "edition": layout.edition,
        "fund": inputs.fund.code,
        "date": inputs.date.isoformat(),
        "state": source.state.value,
        "revision": str(source.revision),
    }
    seal = f" · {translate(N_('Seal, SHA-256'))}: {source.approval.seal}" if source.approval else ""
    return Report(
        title=layout.title,
        subtitle=str(Message("{fund}, as at {date:date}", fund=inputs.fund.name, date=inputs.date)),
        notice=notice,
        attributes=attributes,
        made_at=source.calculated_at,
        mark=translate(_MARKS.get(source.state, "")),
        footer=f"{inputs.fund.code} · {day(inputs.date)}{seal}",
        particulars=head,
        grids=grids,
        approval=_approval(source),
        notes=notes,
        signatories=layout.signatories,
    )
