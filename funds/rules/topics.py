"""The separate topics on which two rulesets differ, so that each one's effect can be tried alone."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

from funds.rules.checking import InvalidRuleset, checked
from funds.rules.documents import to_data, uncited
from funds.rules.schema import Ruleset
from funds.rules.shapes import CLAUSE, Data, Model, slot_named, slots

#: The keys that lead to it.
Topic = tuple[str, ...]

#: A section, its part, and that part's own part: `contracts.receivables.impairment`.
DEPTH = 3
_VALUE_NOTHING = ("title", "closing", "amendments")


def _changed(model: Model, old: Data, new: Data, topic: Topic) -> Iterator[Topic]:
    for slot in slots(model):
        was, now, here = old[slot.name], new[slot.name], (*topic, slot.name)
        if uncited(was) == uncited(now) or slot.name.endswith(CLAUSE) or here[0] in _VALUE_NOTHING:
            continue
        if len(here) < DEPTH and was and now and len(slot.models) == 1 and not (slot.many or slot.is_brief):
            yield from _changed(slot.models[0], was, now, here)
        else:
            yield here


def changed_topics(old: Ruleset, new: Ruleset) -> list[Topic]:
    return list(_changed(Ruleset, to_data(old), to_data(new), ()))


def with_topic(old: Ruleset, new: Ruleset, topic: Topic) -> Ruleset | None:
    """The old rules with only this topic changed; None if the change cannot stand alone."""
    mixed = to_data(old)
    reduce(dict.__getitem__, topic[:-1], mixed)[topic[-1]] = reduce(dict.__getitem__, topic, to_data(new))
    try:
        return checked(mixed)
    except InvalidRuleset:
        return None


def topic_title(topic: Topic) -> str:
    model: Any = Ruleset
    titles = []
    for name in topic:
        slot = slot_named(model, name) if model else None
        titles.append(slot.title if slot else name)
        model = slot.models[0] if slot and slot.models else None
    return " → ".join(titles[1:] or titles)
