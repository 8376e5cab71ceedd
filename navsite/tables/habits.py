"""How a file writes what can be read two ways, such as 1,234 or 01/02/2024, judged by its cells that cannot."""

from collections import defaultdict

#: Two readings of one spelling. A cell that allows only one of them is evidence for it.
Question = tuple[str, str]


class Habits:
    def __init__(self, separator: str = "") -> None:
        self.separator = separator
        self._seen: dict[str, set[str]] = defaultdict(set)
        self._relied_on: dict[tuple[str, Question], str] = {}

    def note(self, column: str, habit: str) -> None:
        self._seen[column].add(habit)

    def knows(self, column: str, habit: str) -> bool:
        return habit in self._seen[column]

    def anywhere(self, habit: str) -> bool:
        return any(habit in seen for seen in self._seen.values())

    def readings(self, column: str, question: Question) -> list[str]:
        """The readings that the column shows, or else those that the rest of the file does."""
        own = [habit for habit in question if self.knows(column, habit)]
        return own or [habit for habit in question if self.anywhere(habit)]

    def rely(self, column: str, question: Question, habit: str) -> None:
        self._relied_on.setdefault((column, question), habit)

    def contradicted(self) -> set[str]:
        """Columns in which later rows overturn the reading that earlier ones were given."""
        return {
            column
            for (column, question), habit in self._relied_on.items()
            if self.readings(column, question) not in ([], [habit])
        }
