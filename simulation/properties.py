"""What must hold of every life. To add a property, write a function of a `Run` and list it in `PROPERTIES`."""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from funds.rules.credit.signs import Stage
from simulation.lives.life import Life
from simulation.lives.model.arithmetic import KOPECK, ZERO, total
from simulation.running import Books
from valuation.engine.inputs import Inputs
from valuation.engine.results import Result
from valuation.engine.value import value

#: On how many of a life's NAV dates a property is tried, if it takes another calculation.
SAMPLE = 4


class Failure(NamedTuple):
    date: dt.date
    #: A few words, the same for all failures of its kind.
    cause: str
    #: The line, or blank for the whole NAV.
    key: str
    detail: str


@dataclass
class Run:
    """A life, and what the engine made of it on each NAV date."""

    life: Life
    books: Books
    navs: list[tuple[Inputs, Result]]

    @classmethod
    def of(cls, life: Life) -> "Run":
        books = Books(life.tables)
        return cls(life, books, list(books.run(life.navs)))

    def sample(self, purpose: str) -> list[tuple[Inputs, Result]]:
        """A few NAVs, the last among them."""
        earlier = self.navs[:-1]
        return [*Random(f"{self.life.seed} {purpose}").sample(earlier, min(len(earlier), SAMPLE - 1)), self.navs[-1]]


def signed_lines(result: Result) -> dict[str, Decimal]:
    return {line.key: line.signed for line in result.lines if line.value}


def against_model(life: Life, day: dt.date, result: Result) -> Iterator[Failure]:
    """Fees and totals follow from the other lines, so they are tried only if those are right."""
    true, lines = life.navs[day], signed_lines(result)
    gaps = {key: abs(lines.get(key, ZERO) - true.lines.get(key, ZERO)) for key in {*lines, *true.lines}}
    fees = {key for key in gaps if key.startswith(("fee:", "reserve:")) and key not in life.holdings}
    loose = total(holding.slack for holding in life.holdings.values())
    of_fees = 2 * KOPECK + loose / 50 if loose else ZERO
    wrong = [key for key in gaps if key not in fees and gaps[key] > life.slack(key)]
    for key in sorted(wrong or (key for key in fees if gaps[key] > of_fees)):
        yield Failure(day, "wrong value", key, f"{lines.get(key, ZERO)}, and truly {true.lines.get(key, ZERO)}")
    if wrong or any(gaps[key] > of_fees for key in fees):
        return
    allowed = {"nav": total(gaps.values()), "units": ZERO, "unit_price": KOPECK * any(gaps.values())}
    for name, slack in (allowed | {"average_nav": loose + 2 * of_fees}).items():
        found, right = getattr(result, name), getattr(true, name)
        if found != right and (found is None or right is None or abs(found - right) > slack):
            yield Failure(day, f"wrong {name}", "", f"{found}, and truly {right}")


def matches_model(run: Run) -> Iterator[Failure]:
    for inputs, result in run.navs:
        for problem in result.problems:
            yield Failure(inputs.date, "blocked", problem.key, problem.reason.text)
        if result.complete:
            yield from against_model(run.life, inputs.date, result)


def nothing_is_written_down(run: Run) -> Iterator[Failure]:
    for inputs, result in run.navs:
        for key, stages in result.carried.write_downs.items() if result.carried else ():
            yield Failure(inputs.date, "written down", key, ", ".join(stages))
        for line in result.lines:
            if line.credit and line.credit.stage not in (None, Stage.STANDARD):
                yield Failure(inputs.date, "written down", line.key, f"its debtor is {line.credit.stage}")


def _differences(day: dt.date, cause: str, one: Mapping[str, object], other: Mapping[str, object]) -> Iterator[Failure]:
    for key in sorted({*one, *other}):
        if one.get(key) != other.get(key):
            yield Failure(day, cause, key, f"{one.get(key)} became {other.get(key)}")


def order_does_not_matter(run: Run) -> Iterator[Failure]:
    """Each day's entries are shuffled, and then numbered afresh in another random order."""
    random = Random(run.life.seed)
    for inputs, result in run.sample("order"):
        rows = sorted(inputs.operations, key=lambda row: (row.date, random.random()))
        numbers = dict(zip((row.id for row in rows), map(str, random.sample(range(len(rows)), len(rows))), strict=True))
        shuffled = value(replace(inputs, operations=tuple(replace(row, id=numbers[row.id]) for row in rows)))
        old_keys = {f"{kind}:{new}": f"{kind}:{old}" for old, new in numbers.items() for kind in ("trade", "transit")}
        lines = {old_keys.get(key, key): worth for key, worth in signed_lines(shuffled).items()}
        yield from _differences(inputs.date, "order matters", signed_lines(result), lines)
        before, after = (sorted(row.reason.code for row in each.warnings) for each in (result, shuffled))
        if before != after:
            yield Failure(inputs.date, "order matters", "", f"the warnings {before} became {after}")


def folding_changes_nothing(run: Run) -> Iterator[Failure]:
    """Reasons and warnings included."""
    for inputs, whole in run.sample("folding"):
        folded = value(run.books.folded(inputs))
        if folded != whole:
            values = list(_differences(inputs.date, "folding matters", signed_lines(whole), signed_lines(folded)))
            parts = [name for name in Result.__struct_fields__ if getattr(whole, name) != getattr(folded, name)]
            keys = [row.key for row in (*whole.lines, *whole.warnings) if row not in (*folded.lines, *folded.warnings)]  # type: ignore[attr-defined]
            yield from values or [Failure(inputs.date, "folding matters", "".join(keys[:1]), f"{parts} differ")]


PROPERTIES: tuple[Callable[[Run], Iterator[Failure]], ...] = (
    matches_model,
    nothing_is_written_down,
    order_does_not_matter,
    folding_changes_nothing,
)


def failures(run: Run) -> list[Failure]:
    """Oldest first."""
    return sorted(failure for holds in PROPERTIES for failure in holds(run))
