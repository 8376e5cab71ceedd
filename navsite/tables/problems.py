"""What is wrong with a file, and where."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from navsite.tables import limits
from navsite.text import Message, Refusal


@dataclass(frozen=True)
class Place:
    file: str
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def at(self, row: int | None, column: str = "") -> "Place":
        return replace(self, row=row, column=column)

    def __str__(self) -> str:
        parts = [
            self.file,
            self.sheet and Message("sheet “{sheet}”", sheet=self.sheet),
            self.row and Message("row {row}", row=self.row),
            self.column and Message("column “{column}”", column=self.column),
        ]
        return ", ".join(str(part) for part in parts if part)


@dataclass(frozen=True)
class Problem:
    place: Place
    message: Message | str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place.file else str(self.message)


class BadInput(Refusal):
    """A refusal that lists every problem found, each with its place."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        super().__init__("")
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal_at(place: Place, message: Message) -> BadInput:
    return BadInput([Problem(place, message)])


class TooManyProblems(BadInput):
    """Ends the whole reading, not only the file's."""


class Problems:
    """Collects problems, so that one bad cell does not hide the next."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def __len__(self) -> int:
        return len(self.found)

    def add(self, place: Place, message: Message | str) -> None:
        if len(self.found) >= limits.PROBLEMS:
            last = Message("Only the first {count:n} errors are listed.", count=limits.PROBLEMS)
            raise TooManyProblems([*self.in_order(), Problem(Place(""), last)])
        self.found.append(Problem(place, message))

    @contextmanager
    def catching(self, place: Place) -> Iterator[None]:
        """Note a refusal raised in the block, at `place` unless it knows its own, and go on."""
        try:
            yield
        except TooManyProblems:
            raise
        except BadInput as refusal:
            for problem in refusal.problems:
                self.add(problem.place, problem.message)
        except Refusal as refusal:
            self.add(place, refusal)

    def in_order(self) -> list[Problem]:
        """Files as they were read, and each from top to bottom."""
        turn: dict[tuple[str, str], int] = {}
        for problem in self.found:
            turn.setdefault((problem.place.file, problem.place.sheet), len(turn))
        return sorted(self.found, key=lambda found: (turn[found.place.file, found.place.sheet], found.place.row or 0))

    def refuse_if_any(self) -> None:
        if self.found:
            raise BadInput(self.in_order())
