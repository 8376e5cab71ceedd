"""The ruleset reference in the docs: `python -m funds.rules.reference > docs/ruleset-reference.md`."""

import json
import sys
from collections.abc import Iterator

from funds.rules.schema import Ruleset
from funds.rules.shapes import CLAUSE, Kind, Model, Slot, models_under, slot_named, slots, tag_of, title_of

_PREFACE = """# Ruleset reference

Every key of a ruleset file. [Rulesets](rulesets.md) explains the file and the screens. A key with no default is
required. `python -m funds.rules.reference` writes this page from the schema.
"""
_KINDS = {Kind.TEXT: "text", Kind.WHOLE: "integer", Kind.DECIMAL: "decimal", Kind.FLAG: "boolean", Kind.DATE: "date"}
_BOUNDS = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<", "min_length": "length ≥", "max_length": "length ≤"}


def _link(name: str) -> str:
    return f"[{name}](#{name.lower()})"


def _names() -> dict[Model, str]:
    """Two sections may have a part of the same name."""
    models = models_under(Ruleset)
    names = [model.__name__ for model in models]
    return {m: m.__name__ + (f"-{m.__module__.split('.')[2]}" if names.count(m.__name__) > 1 else "") for m in models}


def _takes(slot: Slot, names: dict[Model, str]) -> str:
    linked = [type(slot.choices[0]).__name__] if slot.choices else [names[model] for model in slot.models]
    kind = " or ".join(map(_link, linked)) or _KINDS[slot.kind]
    bounds = [f"{sign} {slot.bounds[key]}" for key, sign in _BOUNDS.items() if key in slot.bounds]
    return ", ".join([f"list of {kind}" if slot.many else kind, *bounds, *["or null"] * slot.optional])


def _default(slot: Slot) -> str:
    if slot.field.is_required():
        return ""
    if slot.models and not slot.many and not slot.is_measure and slot.default():
        return "its defaults"
    return f"`{json.dumps(slot.default(), ensure_ascii=False)}`"


def _lines() -> Iterator[str]:
    names = _names()
    yield _PREFACE
    yield "## Parts"
    for model, name in names.items():
        tag = tag_of(model)
        notes = [f"Chosen by `{tag[0]}: {tag[1]}`."] if tag else []
        notes += ["Takes a `clause`."] if slot_named(model, CLAUSE) else []
        yield f"\n### {name}\n\n{' '.join([f'{title_of(model)}.', *notes])}"
        if own := [slot for slot in slots(model) if slot.name != CLAUSE]:
            yield "\n| Key | Meaning | Takes | Default |\n| --- | --- | --- | --- |"
            yield from (f"| `{s.name}` | {s.title} | {_takes(s, names)} | {_default(s)} |" for s in own)
    yield "\n## Choices"
    for vocabulary in dict.fromkeys(type(s.choices[0]) for model in names for s in slots(model) if s.choices):
        yield f"\n### {vocabulary.__name__}\n\n| Value | Meaning |\n| --- | --- |"
        yield from (f"| `{choice.value}` | {choice.label} |" for choice in vocabulary)


def reference() -> str:
    return "\n".join(_lines()) + "\n"


if __name__ == "__main__":
    sys.stdout.write(reference())
