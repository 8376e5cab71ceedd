"""Pure: how an approved NAV differs from the correct one, and whether that reaches the threshold."""

import datetime as dt
from decimal import Decimal

from msgspec.structs import replace

from funds.rules.closing import Materiality
from navsite.money import HUNDRED, ZERO, total
from navsite.records import Record
from valuation.engine.results import Line, Problem, Result, Totals
from valuation.engine.warnings.write_downs import write_downs_among
from valuation.nav import packing
from valuation.nav.compensation import Compensation


class LineDeviation(Record):
    """A liability's value is negative here, and an absent line's is zero."""

    #: Without its reasons; the correct one unless it should not have been there.
    line: Line
    approved: Decimal
    correct: Decimal
    material: bool

    @property
    def error(self) -> Decimal:
        return self.approved - self.correct


class DateDeviation(Record):
    date: dt.date
    #: The approved NAV's id.
    nav_id: int
    approved: Totals
    correct: Totals
    #: In per cent of the correct NAV.
    threshold: Decimal
    nav_material: bool = False
    #: Largest first.
    lines: tuple[LineDeviation, ...] = ()
    #: Why there is no correct NAV, if there is none.
    problems: tuple[Problem, ...] = ()
    #: Those of the correct NAV that the approved one lacks.
    write_downs: tuple[Problem, ...] = ()

    @property
    def material(self) -> bool:
        return self.nav_material or any(line.material for line in self.lines)

    @property
    def error(self) -> Decimal | None:
        return None if self.correct.nav is None or self.approved.nav is None else self.approved.nav - self.correct.nav

    def share(self, error: Decimal | None) -> Decimal | None:
        return abs(error / self.correct.nav) * HUNDRED if error is not None and self.correct.nav else None


class Finding(Record):
    dates: tuple[DateDeviation, ...]
    compensations: tuple[Compensation, ...] = ()

    @property
    def material(self) -> bool:
        return any(found.material for found in self.dates)

    @property
    def blocked(self) -> bool:
        return any(found.problems for found in self.dates)

    @property
    def owed_to_holders(self) -> Decimal:
        return total(row.to_holder for row in self.compensations)

    @property
    def owed_to_fund(self) -> Decimal:
        return total(row.to_fund for row in self.compensations)


def values(result: Result) -> dict[str, Decimal]:
    """Each line's value with its sign. A line worth nothing is as good as absent."""
    return {line.key: line.signed for line in result.lines if line.value}


def moved(one: Result, other: Result) -> bool:
    """Whether any figure differs. Wording, reasons and the order of lines are not figures."""
    return Totals.of(one) != Totals.of(other) or values(one) != values(other)


def figures_digest(result: Result) -> str:
    return packing.digest(packing.encode([Totals.of(result), sorted(values(result).items())]))


def deviation(date: dt.date, nav_id: int, approved: Result, correct: Result, rule: Materiality) -> DateDeviation:
    known = (date, nav_id, Totals.of(approved), Totals.of(correct), rule.per_cent)
    if correct.nav is None or approved.nav is None:
        return DateDeviation(*known, problems=correct.problems)
    before, after = values(approved), values(correct)
    lines = [
        LineDeviation(replace(line, trace=(), credit=None), was, now, rule.reached(was - now, correct.nav))
        for key, line in {line.key: line for line in (*approved.lines, *correct.lines)}.items()
        if (was := before.get(key, ZERO)) != (now := after.get(key, ZERO))
    ]
    lines.sort(key=lambda found: -abs(found.error))
    return DateDeviation(
        *known,
        rule.reached(approved.nav - correct.nav, correct.nav),
        tuple(lines),
        write_downs=_new_write_downs(approved, correct),
    )


def _new_write_downs(approved: Result, correct: Result) -> tuple[Problem, ...]:
    """In their stored form, so that a finding equals itself once it is read back."""
    known = set(map(packing.encode, write_downs_among(approved.warnings)))
    new = [found for found in write_downs_among(correct.warnings) if packing.encode(found) not in known]
    return packing.unpack(packing.pack(new), tuple[Problem, ...])
