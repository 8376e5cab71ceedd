"""The changes of facts that lie behind a recalculation."""

from valuation.engine.results import Line, Section
from valuation.nav.evidence.facts import Change, evidence_of
from valuation.nav.models import Nav, Recalculation

#: Each is looked up in every table that bears on it.
LINES_TRACED = 5


def causes_of(row: Recalculation) -> list[Change]:
    """What changed after approval behind the lines that went wrong first and most. Newest first."""
    wrong: dict[str, tuple[int, Line]] = {}
    for found in row.finding.dates:
        for deviating in found.lines:
            if not deviating.line.key.startswith("portfolio:"):  # the portfolio has a recalculation of its own
                wrong.setdefault(deviating.line.key, (found.nav_id, deviating.line))
    # Fees follow any other line's error.
    traced = sorted(wrong.values(), key=lambda pair: pair[1].section is Section.FEES)[:LINES_TRACED]
    navs = Nav.objects.select_related("fund").in_bulk([nav_id for nav_id, _line in traced])
    changes = {}
    for nav_id, correct in traced:
        line = next((line for line in navs[nav_id].result.lines if line.key == correct.key), correct)
        for change in evidence_of(navs[nav_id], line).after:
            if row.decided_at is None or change.new.at <= row.decided_at:
                changes[change.model, change.new.pk, change.new.at] = change
    return sorted(changes.values(), key=lambda change: change.new.at, reverse=True)
