"""How two rulesets differ, in words."""

from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any, NamedTuple

from funds.rules.documents import to_data
from funds.rules.schema import Ruleset
from funds.rules.shapes import CLAUSE, Data, Kind, Model, Slot, slots
from funds.rules.words import model_of, part, said
from navsite.text import N_, Labelled


class ChangeKind(Labelled):
    CHANGED = "changed", N_("Provision changed")
    ADDED = "added", N_("Provision added")
    REMOVED = "removed", N_("Provision removed")
    REORDERED = "reordered", N_("Order changed")


class Difference(NamedTuple):
    #: The titles that lead to it, from its section down.
    titles: tuple[str, ...]
    kind: ChangeKind
    before: str
    after: str
    clause: str

    @property
    def section(self) -> str:
        return self.titles[0]

    @property
    def place(self) -> str:
        return " → ".join(self.titles[1:]) or self.section


def differences(old: Ruleset, new: Ruleset) -> list[Difference]:
    return list(_of_part(Ruleset, to_data(old), to_data(new), (), ""))


def _of_part(model: Model, old: Data, new: Data, titles: tuple[str, ...], clause: str) -> Iterator[Difference]:
    for slot in slots(model):
        if old[slot.name] != new[slot.name]:
            walk = _of_rows if slot.is_rows else _of_value
            yield from walk(slot, old[slot.name], new[slot.name], (*titles, slot.title), new.get(CLAUSE) or clause)


def _of_value(slot: Slot, old: Any, new: Any, titles: tuple[str, ...], clause: str) -> Iterator[Difference]:
    if not slot.is_brief and old and new and slot.model_of(old) is slot.model_of(new):
        yield from _of_part(model_of(slot, new), old, new, titles, clause)
    elif (before := said(slot, old)) != (after := said(slot, new)):
        kind = ChangeKind.ADDED if old is None else ChangeKind.REMOVED if new is None else ChangeKind.CHANGED
        own = new.get(CLAUSE) if slot.kind is Kind.PART and new else ""
        yield Difference(titles, kind, before, after, own or clause)


def _is_flat(slot: Slot, row: Data) -> bool:
    """Such a row is clearest when shown whole."""
    return all(inner.is_brief for inner in slots(model_of(slot, row)))


def _of_rows(
    slot: Slot, old: list[Data], new: list[Data], titles: tuple[str, ...], clause: str
) -> Iterator[Difference]:
    """Rows are matched by their words, so `70` is `70.00`, and a key without effect makes no difference."""
    before, after = [part(slot, row) for row in old], [part(slot, row) for row in new]
    edits = [edit for edit in SequenceMatcher(None, before, after, False).get_opcodes() if edit[0] != "equal"]
    gone = Counter(text for _tag, start, end, _, _ in edits for text in before[start:end])
    come = Counter(text for _tag, _, _, start, end in edits for text in after[start:end])
    if gone & come:  # A row has moved, so only the two whole lists say it.
        kind = ChangeKind.REORDERED if gone == come else ChangeKind.CHANGED
        yield Difference(titles, kind, said(slot, old), said(slot, new), clause)
        return
    for _tag, old_start, old_end, new_start, new_end in edits:
        for was, now in zip_longest(range(old_start, old_end), range(new_start, new_end)):
            here = (*titles, f"№ {(was if now is None else now) + 1}")
            if was is None:
                yield Difference(here, ChangeKind.ADDED, "", after[now], clause)
            elif now is None:
                yield Difference(here, ChangeKind.REMOVED, before[was], "", clause)
            elif _is_flat(slot, new[now]) or slot.model_of(old[was]) is not slot.model_of(new[now]):
                yield Difference(here, ChangeKind.CHANGED, before[was], after[now], clause)
            else:
                yield from _of_part(model_of(slot, new[now]), old[was], new[now], here, clause)
