"""What a run of many seeds found, and one seed's failure in full."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from simulation.lives.life import Life
from simulation.properties import Failure, Run

#: How many seeds are named for each cause.
NAMED = 6
#: A story's table of more rows than this, such as its quotes, is not printed.
LISTED = 30


def story_of(life: Life, key: str) -> str:
    """The code of the story that a line belongs to. A line that the model lacks is known by the code in its key."""
    if key in life.holdings:
        return life.holdings[key].story
    return max((code for code in life.habits if f":{code}" in key), key=len, default="")


def first_of_each(failures: list[Failure]) -> list[Failure]:
    """A line that is wrong tends to stay so."""
    return sorted({(row.cause, row.key): row for row in reversed(failures)}.values())


class Summary:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.seeds: dict[str, list[int]] = defaultdict(list)
        self.warnings: dict[str, list[int]] = defaultdict(list)

    def add(self, run: Run, failures: list[Failure]) -> None:
        life = run.life
        self.counts.update({"lives": 1, "operations": len(life.tables["operations"]), "NAVs": len(run.navs)})
        self.counts["lines"] += sum(len(result.lines) for _inputs, result in run.navs)
        self.counts.update({"lives failed": bool(failures), "NAVs failed": len({row.date for row in failures})})
        earliest = (row for row in failures if row.date == failures[0].date)
        for cause in {f"{row.cause} {row.key.partition(':')[0]} {story_of(life, row.key)}" for row in earliest}:
            self.seeds[cause].append(life.seed)
        for code in {row.reason.code for _inputs, result in run.navs for row in result.warnings}:
            self.warnings[code].append(life.seed)

    def add_crash(self, seed: int, error: Exception) -> None:
        self.counts.update({"lives": 1, "lives failed": 1})
        self.seeds[f"crash {error!r:.70}"].append(seed)

    def lines(self) -> Iterator[str]:
        for title, found in (("Warnings, which are no failures", self.warnings), ("First failures", self.seeds)):
            if found:
                yield f"{title}:"
            for name, seeds in sorted(found.items(), key=lambda pair: -len(pair[1])):
                yield f"{len(seeds):6} lives  {name:55} seeds {' '.join(map(str, seeds[:NAMED]))}"
        yield "; ".join(f"{name}: {count:,}" for name, count in self.counts.items())


def _rows_of(life: Life, story: str) -> Iterator[str]:
    for table, rows in life.told[story].items():
        for row in rows if len(rows) <= LISTED else ():
            yield f"  {table}: {' '.join(f'{name}={cell}' for name, cell in row.items() if name != 'fund')}"


def explained(run: Run, failures: list[Failure]) -> Iterator[str]:
    """Each line's first failure, and for the earliest of them the story's rows and the engine's reasons."""
    life = run.life
    yield f"Seed {life.seed}: {life.book.preset}, books from {life.opened}, NAVs from {life.first} to {life.last}."
    for row in first_of_each(failures):
        yield f"{row.date} {row.cause}: {row.key}: {row.detail}"
    if not failures:
        yield "Every property holds."
        return
    first = failures[0]
    if story := story_of(life, first.key):
        yield f"The story {story} ({', '.join(sorted(life.habits[story])) or 'no habits'}):"
        yield from _rows_of(life, story)
    [result] = [result for inputs, result in run.navs if inputs.date == first.date]
    yield f"The engine's reasons on {first.date}:"
    reasons = [reason for line in result.lines if line.key == first.key for reason in line.trace]
    reasons += [row.reason for row in (*result.problems, *result.warnings) if row.key == first.key]
    for reason in (each for outer in reasons for each in outer.flattened()):
        yield f"  {reason.text}"
        yield from (f"    {' | '.join(cells)}" for cells in reason.cells)
