"""A ruleset being edited. Its values may be wrong for a while, and each row has a name that survives reordering.

A place is dotted keys and row names: `securities.level_1.russian_venue.3fa9c01b.take`.
"""

import json
import re
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from funds.rules.checking import LONGEST_TEXT
from funds.rules.schema import Ruleset
from funds.rules.shapes import Data, Kind, Model, Path, Slot, slot_named, slots, tag_of
from navsite.publishers import code_of
from navsite.text import N_, Refusal, day, show

ROW = "_row"
#: What a part held as each of its earlier variants.
EARLIER = "_earlier"
MOST_ROWS = 300
_NUMBER = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?")


class Gone(Refusal):
    """The place is not in the draft."""

    def __init__(self) -> None:
        super().__init__(
            N_("A colleague has removed or replaced this part of the draft. Here is the draft as it is now.")
        )


def named(data: Any, is_row: bool = False) -> Any:
    """A copy in which every row has a name."""
    if isinstance(data, list):
        return [named(item, True) for item in data]
    if isinstance(data, dict):
        return {key: named(value) for key, value in data.items()} | ({ROW: secrets.token_hex(4)} if is_row else {})
    return data


def bare(data: Any) -> Any:
    """A copy with only the ruleset's own keys."""
    if isinstance(data, list):
        return [bare(item) for item in data]
    if isinstance(data, dict):
        return {key: bare(value) for key, value in data.items() if key not in (ROW, EARLIER)}
    return data


def blank(model: Model) -> Data:
    """A new part: its defaults, and nothing where the user must choose."""
    return dict(filter(None, [tag_of(model)])) | {slot.name: _initial(slot) for slot in slots(model)}


def _initial(slot: Slot) -> Any:
    if not slot.field.is_required():
        return named(slot.default())
    if slot.many:
        return []
    return blank(slot.models[0]) if slot.models else False if slot.kind is Kind.FLAG else None


def held(slot: Slot, data: Data) -> Any:
    """The slot's value. A draft begun before the schema had the slot gets its default."""
    if slot.name not in data:
        data[slot.name] = _initial(slot)
    return data[slot.name]


def place_of(draft: Data, path: Path) -> str:
    """The place that a fault's path leads to. A fault in a list of values belongs to the list."""
    steps: list[str] = []
    here: Any = draft
    for step in path:
        here = here[step] if isinstance(step, int) else here.get(step)
        if isinstance(step, str) or isinstance(here, dict):
            steps.append(step if isinstance(step, str) else here[ROW])
    return ".".join(steps)


def as_typed(slot: Slot, value: Any) -> str:
    """A value as its input shows it."""
    if isinstance(value, list):
        return ("; " if slot.kind is Kind.DECIMAL else ", ").join(as_typed(slot, item) for item in value)
    if slot.kind is Kind.DECIMAL and _NUMBER.fullmatch(str(value)):
        return show(value, "exact")
    if slot.names_publisher and value:
        return show(value, "publisher")
    with suppress(ValueError, TypeError):
        return day(value) if slot.kind is Kind.DATE else "" if value is None else str(value)
    return value or ""


def _one(slot: Slot, text: str) -> Any:
    """What cannot be read stays as typed, and the check names it."""
    text = "".join(letter for letter in " ".join(text.split()) if letter.isprintable())[: LONGEST_TEXT + 1]
    if not text:
        return "" if slot.kind is Kind.TEXT and not slot.optional else None
    if slot.names_publisher:
        return code_of(text)
    figure = text.replace(" ", "").replace(",", ".").replace("−", "-").removesuffix("%")
    if slot.kind in (Kind.WHOLE, Kind.DECIMAL) and _NUMBER.fullmatch(figure):
        return int(figure) if slot.kind is Kind.WHOLE and "." not in figure else figure
    return "-".join(reversed(text.split("."))) if slot.kind is Kind.DATE else text


def from_typed(slot: Slot, typed: Sequence[str]) -> Any:
    if slot.kind is Kind.FLAG:
        return bool(typed)
    if not slot.many:
        return _one(slot, typed[0] if typed else "")
    items = re.split(r";|,\s|\s" if slot.kind is Kind.DECIMAL else r"[;,\s]", ";".join(typed))
    return [_one(slot, item) for item in items if item][:MOST_ROWS]


def stamp(value: Any) -> str:
    """What an input remembers of the value that it was opened with."""
    return json.dumps(value, ensure_ascii=False)


@dataclass
class Spot:
    """A slot of one part of a draft, or one row in that slot."""

    holder: Data
    slot: Slot
    position: int | None
    titles: list[str]

    @property
    def value(self) -> Any:
        value = held(self.slot, self.holder)
        return value if self.position is None else value[self.position]

    def put(self, value: Any) -> None:
        if self.position is None:
            self.holder[self.slot.name] = value
        else:
            self.holder[self.slot.name][self.position] = value | {ROW: self.value[ROW]}

    def add(self) -> None:
        """A row at the end of a list, or a part that was left out."""
        if self.slot.is_rows and self.position is None:
            if len(self.value) >= MOST_ROWS:
                raise Refusal("List at most {max_length}.", max_length=MOST_ROWS)
            self.value.append(named(blank(self.slot.models[0]), True))
        elif self.slot.models and self.value is None:
            self.put(blank(self.slot.models[0]))

    def remove(self) -> None:
        if self.position is not None:
            del self.holder[self.slot.name][self.position]
        elif self.slot.optional:
            self.put(None)

    def move(self, by: int) -> None:
        rows = self.holder[self.slot.name]
        if self.position is not None and 0 <= self.position + by < len(rows):
            rows.insert(self.position + by, rows.pop(self.position))

    def switch(self, variant: str) -> None:
        """Make a part another of its variants, keeping the values that the two share. Switching back loses nothing."""
        model = next((each for each in self.slot.models if (tag := tag_of(each)) and tag[1] == variant), None)
        old = self.slot.model_of(self.value) if isinstance(self.value, dict) else None
        if model is None or old is None:
            raise Gone
        shared = {slot.name for slot in slots(old) for new in slots(model) if _alike(slot, new)}
        own = dict(self.value)
        earlier = own.pop(EARLIER, {}) | {old.__name__: own}
        new = earlier.pop(model.__name__, None) or blank(model)
        self.put(new | {name: own[name] for name in shared if name in own} | {EARLIER: earlier})


def _alike(one: Slot, other: Slot) -> bool:
    return (one.name, one.field.annotation, one.field.title) == (other.name, other.field.annotation, other.field.title)


def locate(draft: Data, place: str) -> Spot:
    spot: Spot | None = None
    for step in place.split("."):
        if spot and spot.slot.is_rows and spot.position is None:
            position = next((n for n, row in enumerate(spot.value) if row[ROW] == step), None)
            if position is None:
                raise Gone
            spot = Spot(spot.holder, spot.slot, position, [*spot.titles, f"№ {position + 1}"])
            continue
        holder = spot.value if spot else draft
        model = spot.slot.model_of(holder) if spot else Ruleset
        slot = slot_named(model, step) if model and isinstance(holder, dict) else None
        if slot is None:
            raise Gone
        spot = Spot(holder, slot, None, [*(spot.titles if spot else []), slot.title])
    assert spot
    return spot
