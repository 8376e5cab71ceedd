"""Checking a document against the schema, and saying in the reader's words what is wrong and where."""

from collections.abc import Sequence
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, NamedTuple

from pydantic import ValidationError

from funds.rules.schema import Ruleset
from funds.rules.shapes import Kind, Model, Path, Slot, leaves, slot_named, slots, tag_of
from navsite.text import N_, Message, Refusal, word

LISTED = 20
LONGEST_TEXT = 500
MOST_DIGITS = 15

_EMPTY = N_("Fill this in.")
_BY_TYPE = {
    "missing": _EMPTY,
    "greater_than": N_("It must be more than {gt:n}."),
    "greater_than_equal": N_("It must be at least {ge:n}."),
    "less_than": N_("It must be less than {lt:n}."),
    "less_than_equal": N_("It must be at most {le:n}."),
    "too_short": N_("List at least {min_length}."),
    "too_long": N_("List at most {max_length}."),
    "string_too_long": N_("It may have at most {max_length} characters."),
    "string_type": N_("Text is expected here."),
    "list_type": N_("A list is expected here."),
    "model_type": N_("A group of keys is expected here."),
    "model_attributes_type": N_("A group of keys is expected here."),
}
_BY_KIND = {
    Kind.WHOLE: N_("“{typed}” is not a whole number."),
    Kind.DECIMAL: N_("“{typed}” is not a number."),
    Kind.FLAG: N_("“{typed}” is neither true nor false."),
    Kind.DATE: N_("“{typed}” is not a date."),
}
_BY_PATTERN = {
    "[A-Z]{3}": N_("Write a currency as three capital Latin letters, such as USD."),
    r"\S": N_("A code has no spaces."),
    ":[0-5]": N_("Write the time as in 20:00."),
}


class Fault(NamedTuple):
    path: Path
    #: The titles that lead to it.
    place: str
    text: str

    def __str__(self) -> str:
        keys = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:80]}" for step in self.path)[1:]
        return f"{self.place} ({keys}): {self.text}" if self.place else self.text


class InvalidRuleset(Refusal):
    def __init__(self, faults: Sequence[Fault]) -> None:
        lines = "".join(f"\n{fault}" for fault in faults[:LISTED])
        super().__init__(N_("Errors in the ruleset: {count}.{lines}"), count=len(faults), lines=lines)
        self.faults = faults


def checked(data: Any) -> Ruleset:
    try:
        rules = Ruleset.model_validate(data)
    except ValidationError as error:
        raise InvalidRuleset([_fault(found) for found in error.errors(include_url=False)]) from None
    values = leaves(Ruleset, rules.model_dump(), (), ())
    if found := [Fault(path, _place(titles), text) for path, titles, value in values if (text := _unfit(value))]:
        raise InvalidRuleset(found)
    return rules


def faults(data: Any) -> Sequence[Fault]:
    try:
        checked(data)
    except InvalidRuleset as invalid:
        return invalid.faults
    return ()


def _place(titles: Sequence[str]) -> str:
    return " → ".join(titles)


def _unfit(value: Any) -> str:
    """What no field takes, whatever its own bounds."""
    if isinstance(value, str):
        if len(value) > LONGEST_TEXT:
            return word(_BY_TYPE["string_too_long"], {"max_length": LONGEST_TEXT})
        return "" if " ".join(value.split()).isprintable() else str(Message("It holds a character that cannot print."))
    if isinstance(value, Decimal | int):
        exact = Decimal(value)
        if exact.adjusted() >= MOST_DIGITS or int(exact.as_tuple().exponent) < -MOST_DIGITS:
            return str(Message("The number has too many digits."))
    return ""


def _fault(error: Any) -> Fault:
    model: Model | None = Ruleset
    slot: Slot | None = None
    path: list[str | int] = []
    titles: list[str] = []
    steps = error["loc"][:-1] if error["type"] == "extra_forbidden" else error["loc"]
    for step in steps:
        if isinstance(step, int):
            path.append(step)
            titles.append(f"№ {step + 1}")
        elif model is None and slot:  # pydantic puts a variant's tag in the location
            model = next((each for each in slot.models if step in (tag_of(each) or ())), None)
        elif model and (slot := slot_named(model, step)):
            path.append(step)
            titles.append(slot.title)
            model = slot.models[0] if len(slot.models) == 1 else None
    text = _unknown_key(str(error["loc"][-1]), model) if error["type"] == "extra_forbidden" else _wording(error, slot)
    return Fault(tuple(path), _place(titles), text)


def _unknown_key(key: str, model: Model | None) -> str:
    known = [slot.name for slot in slots(model)] if model else []
    if near := get_close_matches(key[:80], known, 1):
        return str(Message("There is no key “{key}”. Did you mean “{near}”?", key=key[:80], near=near[0]))
    return str(Message("There is no key “{key}”. The keys here are: {known}.", key=key[:80], known=", ".join(known)))


def _wording(error: Any, slot: Slot | None) -> str:
    kind, figures, given = error["type"], error.get("ctx", {}), error["input"]
    if kind == "value_error":
        return str(figures["error"])
    if given is None or given == "":
        return word(_EMPTY, {}) if slot else str(Message("The file holds no ruleset."))
    if kind in _BY_TYPE:
        return word(_BY_TYPE[kind], figures)
    if kind == "union_tag_not_found":
        return str(Message("The key {key} is missing.", key=figures["discriminator"]))
    typed = str(figures.get("tag", given))[:80]
    if kind in ("enum", "union_tag_invalid") and slot:
        allowed = ", ".join([*slot.choices, *(tag[1] for model in slot.models if (tag := tag_of(model)))])
        return str(Message("“{typed}” is not one of: {allowed}.", typed=typed, allowed=allowed))
    hint = next((text for mark, text in _BY_PATTERN.items() if mark in figures.get("pattern", "")), None)
    return word(hint or (slot and _BY_KIND.get(slot.kind)) or N_("“{typed}” cannot stand here."), {"typed": typed})
