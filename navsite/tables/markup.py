"""XML and JSON, within the limits and with every number kept as it was written."""

import io
import json
import re
from collections.abc import Iterator
from typing import Any, Protocol
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from navsite.tables import limits
from navsite.tables.source import Source, check_size
from navsite.text import Refusal

_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")
_OPENING = re.compile(r"<[^/!?]")


class Readable(Protocol):
    def read(self, size: int = ..., /) -> bytes: ...


def read_xml(source: Source) -> Element:
    """The root, with namespaces dropped. The bytes decide the encoding: declarations outlive re-saving."""
    text = _DECLARATION.sub("", source.text())
    if text.count("<") > limits.DOCUMENT_NODES and _OPENING.subn("", text)[1] > limits.DOCUMENT_NODES:
        raise _too_many()
    return next(elements(io.BytesIO(text.encode()), None))


def elements(stream: Readable, tags: set[str] | None, opening: str = "") -> Iterator[Element]:
    """Each finished element with one of `tags`, or else the root; what lies outside them is not kept.

    An element tagged `opening` is given as it opens, with its attributes only.
    """
    path: list[Element] = []
    inside = held = 0
    metered = _Metered(stream)
    for event, element in _events(metered):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            path.append(element)
            inside += element.tag in tags if tags else len(path) == 1
            held += 1
            if len(path) > limits.NESTING:
                raise _too_deep()
            if held > limits.DOCUMENT_NODES:
                raise _too_many()
            if element.tag == opening and not inside:
                yield element
            continue
        path.pop()
        if element.tag in tags if tags else not path:
            inside -= 1
            if not inside:
                yield element
        if not inside and path:
            held = metered.held = 0
            del path[-1][:]


class _Metered:
    """Counts the bytes read since the parser last let anything go."""

    def __init__(self, stream: Readable) -> None:
        self.stream, self.held = stream, 0

    def read(self, size: int = -1) -> bytes:
        block = self.stream.read(size)
        self.held += len(block)
        check_size(self.held // 2, limits.DOCUMENT_SIZE)  # text may have doubled on its way to UTF-8
        return block


def _events(stream: _Metered) -> Iterator[tuple[str, Element]]:
    try:
        yield from iterparse(stream, ("start", "end"), forbid_dtd=True)
    except ParseError as error:
        raise Refusal("The XML is damaged or cut short at line {line}.", line=error.position[0]) from None
    except (DefusedXmlException, LookupError, ValueError):
        raise Refusal("XML with a document type, entities or an unknown encoding is not accepted.") from None


def read_json(source: Source) -> Any:
    """The document, with numbers as text."""
    text = source.text()
    if text.count("[") + text.count("{") > limits.DOCUMENT_NODES or text.count(",") > limits.DOCUMENT_NODES * 4:
        raise _too_many()
    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise Refusal("The JSON is damaged or cut short at line {line}.", line=error.lineno) from None
    except RecursionError:
        raise _too_deep() from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(limits.NESTING):
        inner = (item for node in level for item in (node.values() if isinstance(node, dict) else node))
        level = [item for item in inner if isinstance(item, dict | list)]
    if level:
        raise _too_deep()
    return document


def _too_deep() -> Refusal:
    return Refusal("The file is nested more than {limit} levels deep.", limit=limits.NESTING)


def _too_many() -> Refusal:
    return Refusal("The file has more than {limit:n} elements. Split it into parts.", limit=limits.DOCUMENT_NODES)
