"""A ruleset as a document to read: numbered sections, their rules and their tables."""

from collections.abc import Iterator

from funds.rules.documents import to_data
from funds.rules.schema import Ruleset
from funds.rules.shapes import CLAUSE, Data, Kind, Model, Slot, slots, tag_of, title_of
from funds.rules.words import cited, is_unset, model_of, said, sentence
from navsite.printing import Block, Heading, Paragraph, Table
from navsite.text import N_, translate


def summary(rules: Ruleset) -> list[Block]:
    return list(_parts(Ruleset, to_data(rules), ""))


def _parts(model: Model, data: Data, above: str) -> Iterator[Block]:
    nested = [slot for slot in slots(model) if not slot.is_brief and data[slot.name]]
    for position, slot in enumerate(nested, 1):
        number, value = f"{above}{position}.", data[slot.name]
        yield from _rows(slot, value, number) if slot.many else _part(slot, value, number, slot.title)


def _heading(number: str, title: str, citation: str = "") -> Heading:
    return Heading(f"{number} {title}" + (f" ({citation})" if citation else ""), min(number.count("."), 3))


def _part(slot: Slot, data: Data, number: str, title: str) -> Iterator[Block]:
    model = model_of(slot, data)
    yield _heading(number, title, cited(data))
    lines = [title_of(model)] if tag_of(model) else []
    for inner in slots(model):
        value = data[inner.name]
        stated = inner.is_brief and (inner.kind is Kind.FLAG or not is_unset(value))
        if inner.name != CLAUSE and (stated or (value is None and not inner.is_brief)):
            lines.append(f"{inner.title}: {said(inner, value)}")
    if lines:
        yield Paragraph("\n".join(f"{line.rstrip('.')}." for line in lines))
    yield from _parts(model, data, number)


def _rows(slot: Slot, rows: list[Data], number: str) -> Iterator[Block]:
    yield _heading(number, slot.title)
    if slot.is_table:
        shown = [inner for inner in slots(slot.models[0]) if not all(is_unset(row[inner.name]) for row in rows)]
        cells = [[said(inner, row[inner.name]) for inner in shown] for row in rows]
        kinds = "".join("n" if i.kind in (Kind.WHOLE, Kind.DECIMAL) and not i.many else "t" for i in shown)
        yield _numbered([inner.title for inner in shown], cells, kinds)
    elif len(slot.models) > 1:
        steps = [(model_of(slot, row), row) for row in rows]
        cells = [[title_of(model), sentence(model, row), row.get(CLAUSE, "")] for model, row in steps]
        yield _numbered([translate(text) for text in (N_("Method"), N_("Its conditions"), N_("Clause"))], cells, "tts")
    else:
        for position, row in enumerate(rows, 1):
            yield from _part(slot, row, f"{number}{position}.", f"{title_of(slot.models[0])} № {position}")


def _numbered(headings: list[str], rows: list[list[str]], kinds: str) -> Table:
    return Table(["№", *headings], [[str(n), *row] for n, row in enumerate(rows, 1)], f"n{kinds}")
