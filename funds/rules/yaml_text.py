"""Reading YAML that anybody may have written.

Every value stays the text that was typed, so `5.10` is neither a float nor 5.1, and the schema alone gives it a type.
"""

from collections.abc import Iterator
from typing import Any

import yaml

from navsite.text import Refusal

MOST_CHARACTERS = 1_000_000
#: With every alias written out. The largest preset has under a tenth of this.
MOST_VALUES = 50_000
DEEPEST = 20
_NULLS = ("", "~", "null", "Null", "NULL")


def read(text: str) -> Any:
    if len(text) > MOST_CHARACTERS:
        raise Refusal("The file is too large to be a ruleset.")
    try:
        return _Reader(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))).document()
    except (yaml.YAMLError, UnicodeError) as error:
        if mark := getattr(error, "problem_mark", None):
            raise Refusal(
                "Line {line}, column {column}: this is not valid YAML. Check the indents, brackets and quotes.",
                line=mark.line + 1,
                column=mark.column + 1,
            ) from error
        raise Refusal("The file is not YAML text.") from error


def _line(event: Any) -> int:
    return event.start_mark.line + 1


class _Reader:
    def __init__(self, events: Iterator[Any]) -> None:
        self.events, self.count = events, 0
        #: Each anchor's value and size.
        self.anchors: dict[str, tuple[Any, int]] = {}

    def document(self) -> Any:
        found = [self.node(next(self.events), 0) for e in self.events if isinstance(e, yaml.DocumentStartEvent)]
        if len(found) > 1:
            raise Refusal("The file holds several YAML documents, and a ruleset is one.")
        return found[0] if found else None

    def node(self, event: Any, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event)
        if event.tag:
            raise Refusal("Line {line}: a ruleset takes no YAML tags.", line=_line(event))
        if depth > DEEPEST:
            raise Refusal("Line {line}: this is nested too deeply for a ruleset.", line=_line(event))
        before = self.count
        self.grow(1)
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.node(item, depth + 1) for item in self.until(yaml.SequenceEndEvent)]
        else:
            value = self.mapping(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value, self.count - before
        return value

    def until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self.events), end):
            yield event

    def grow(self, size: int) -> None:
        self.count += size
        if self.count > MOST_VALUES:
            raise Refusal("The file is too large to be a ruleset.")

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise Refusal("Line {line}: “{name}” is not defined above.", line=_line(event), name=event.anchor[:80])
        value, size = self.anchors[event.anchor]
        self.grow(size)
        return value

    def mapping(self, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for event in self.until(yaml.MappingEndEvent):
            key = self.node(event, depth)
            if not isinstance(key, str):
                raise Refusal("Line {line}: a key must be a word.", line=_line(event))
            if key in own:
                raise Refusal("Line {line}: the key “{key}” is given twice.", line=_line(event), key=key[:80])
            own[key] = self.node(next(self.events), depth)
        return own.pop("<<") | own if isinstance(own.get("<<"), dict) else own
