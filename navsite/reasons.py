"""Reasons: a code with its figures, stored with a NAV and worded when shown."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from navsite.records import Record
from navsite.text import show, translate, word


class Reason(Record):
    code: str
    figures: dict[str, Any] = {}
    clause: str = ""
    #: The working behind this reason, shown nested under it.
    details: tuple["Reason", ...] = ()
    #: The body of a table whose columns the phrase declares.
    rows: tuple[tuple[Any, ...], ...] = ()

    @property
    def phrase(self) -> "Phrase":
        return PHRASES[self.code]

    @property
    def rejects(self) -> bool:
        return self.phrase.rejects

    @property
    def text(self) -> str:
        return word(self.phrase.template, self.figures)

    def flattened(self) -> Iterator["Reason"]:
        """This reason, and all of its working."""
        yield self
        for detail in self.details:
            yield from detail.flattened()

    @property
    def headings(self) -> list[str]:
        return [translate(heading) for heading, _ in self.phrase.columns]

    @property
    def cells(self) -> list[list[str]]:
        styles = [style for _, style in self.phrase.columns]
        return [[show(cell, style) for cell, style in zip(row, styles, strict=True)] for row in self.rows]

    @property
    def table(self) -> list[list[tuple[str, bool]]]:
        """The headings and then the rows, each text with whether it is a figure."""
        figures = [
            style.startswith(("n", "money", "exact")) or all(isinstance(row[position], int) for row in self.rows)
            for position, (_, style) in enumerate(self.phrase.columns)
        ]
        return [list(zip(texts, figures, strict=True)) for texts in (self.headings, *self.cells)]


PHRASES: dict[str, "Phrase"] = {}


class Phrase:
    """The wording of one kind of reason. Sealed NAVs hold its code, so a released code is never removed.

    `columns` are (heading, format) pairs. `rejects` marks a reason why something did not apply.
    `fix` names the import table whose screen would remove the problem.
    """

    def __init__(
        self, code: str, template: str, *, columns: Sequence[tuple[str, str]] = (), rejects: bool = False, fix: str = ""
    ) -> None:
        self.code, self.template, self.columns, self.rejects, self.fix = code, template, columns, rejects, fix
        if PHRASES.setdefault(code, self) is not self:
            raise ValueError(f"Two phrases have the code {code}")

    def __call__(
        self,
        *,
        clause: str = "",
        details: Iterable[Reason] = (),
        rows: Iterable[tuple[Any, ...]] = (),
        **figures: Any,
    ) -> Reason:
        return Reason(self.code, figures, clause, tuple(details), tuple(rows))


class Missing(Exception):
    """An input that a figure needs is not there. It blocks the line that needed it, and no other."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return self.reason.text
