"""A draft as the tree of fields, parts and rows that the editor's templates draw."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from funds.rules import drafts
from funds.rules.checking import faults
from funds.rules.shapes import CLAUSE, Data, Kind, Slot, lead_of, slots, tag_of, title_of

#: Each place's errors.
Errors = dict[str, list[str]]
#: A choice with a label of this many letters needs a wide select.
_LONG = 36
_PLACES = {"title": -1, "flag": 1}


def errors_of(draft: Data) -> tuple[Errors, list[dict[str, str]]]:
    """By place, and as a list of links to them."""
    by_place: Errors = defaultdict(list)
    listed = []
    for fault in faults(drafts.bare(draft)):
        place = drafts.place_of(draft, fault.path)
        by_place[place].append(fault.text)
        listed.append(
            {"section": place.partition(".")[0], "id": dom_id(place), "title": fault.place, "text": fault.text}
        )
    return dict(by_place), listed


def dom_id(place: str) -> str:
    return f"r-{place.replace('.', '-')}"


@dataclass
class Node:
    slot: Slot
    place: str
    value: Any
    errors: list[str]
    #: From one, for a row; and whether it is the last.
    number: int = 0
    last: bool = False
    children: list["Node"] = field(default_factory=list)
    #: Shown in a part's heading: its own clause, and the choice that names a row.
    clause: "Node | None" = None
    lead: "Node | None" = None

    @property
    def id(self) -> str:
        return dom_id(self.place)

    @property
    def first(self) -> bool:
        return self.number == 1

    @property
    def title(self) -> str:
        if not self.number:
            return self.slot.title
        return self.row_title

    @property
    def row_title(self) -> str:
        """What a list of rows holds. Blank where each row is named by a choice of its own."""
        [model, *others] = self.slot.models
        return "" if others or lead_of(model) or self.slot.is_table else title_of(model)

    @property
    def template(self) -> str:
        slot = self.slot
        if slot.is_rows and not self.number:
            return "rulesets/editor/table.html" if slot.is_table else "rulesets/editor/rows.html"
        return "rulesets/editor/field.html" if slot.is_brief else "rulesets/editor/part.html"

    @property
    def widget(self) -> str:
        slot = self.slot
        if slot.kind is Kind.CHOICE:
            return "choices" if slot.many else "choice" if max(len(c.label) for c in slot.choices) < _LONG else "wordy"
        if slot.many or slot.name == "title":
            return "long" if slot.many else "title"
        return {Kind.FLAG: "flag", Kind.WHOLE: "number", Kind.DECIMAL: "number", Kind.PART: "measure"}.get(
            slot.kind, "text"
        )

    @property
    def text(self) -> str:
        return drafts.as_typed(self.slot, self.value)

    @property
    def stamp(self) -> str:
        return drafts.stamp(self.value)

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        """Value, label and whether it is chosen. Several come first, in the order in which they were chosen."""
        chosen = self.value if self.slot.many else [self.value]
        choices = list(self.slot.choices)
        if self.slot.many:
            choices.sort(key=lambda choice: chosen.index(choice) if choice in chosen else len(chosen))
        options = [(choice.value, choice.label, choice in chosen) for choice in choices]
        blank = not self.slot.many and (self.slot.optional or self.value not in choices)
        return [("", "—", False)] * blank + options

    @property
    def variants(self) -> list[tuple[str, str, bool]]:
        own = self.slot.model_of(self.value)
        tagged = [(tag[1], title_of(model), model is own) for model in self.slot.models if (tag := tag_of(model))]
        return tagged if self.value and len(tagged) > 1 else []

    @property
    def columns(self) -> list["Node"]:
        return [Node(slot, "", None, []) for slot in slots(self.slot.models[0])]

    @property
    def cells(self) -> list["Node"]:
        return [node for node in (self.lead, *self.children, self.clause) if node]

    @property
    def brief(self) -> list["Node"]:
        """In a row, where they stand side by side, the title comes first and the flags last."""
        found = [child for child in self.children if child.slot.is_brief]
        return sorted(found, key=lambda child: _PLACES.get(child.widget, 0)) if self.number else found

    @property
    def nested(self) -> list["Node"]:
        return [child for child in self.children if not child.slot.is_brief]


def tree(slot: Slot, value: Any, place: str, errors: Errors, number: int = 0, last: bool = False) -> Node:
    node = Node(slot, place, value, errors.get(place, []), number, last)
    if slot.is_rows and not number:
        node.children = [
            tree(slot, row, f"{place}.{row[drafts.ROW]}", errors, n, n == len(value)) for n, row in enumerate(value, 1)
        ]
    elif value is not None and (model := slot.model_of(value)):
        node.children = [tree(each, drafts.held(each, value), f"{place}.{each.name}", errors) for each in slots(model)]
        if node.children and node.children[-1].slot.name == CLAUSE:
            node.clause = node.children.pop()
        if number and lead_of(model):
            node.lead = node.children.pop(0)
    return node
