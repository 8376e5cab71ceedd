"""A ruleset as a document to read: numbered sections, their rules and their tables."""

from collections.abc import Iterator

from funds.rules.documents import to_data
from funds.rules.schema import Ruleset
from funds.rules.shapes import CLAUSE, Data, Kind, Model, Slot, lead_of, slots, tag_of, title_of
from funds.rules.words import cited, model_of, name_of, said, sentence, stated, term
from navsite.printing import Block, Heading, Paragraph, Table
from navsite.text import DASH, N_, translate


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
    yield _heading(number, title, cited(data.get(CLAUSE, "")))
    lines = [title_of(model)] if tag_of(model) else []
    shown = stated(model, data)
    for inner in slots(model):
        value = data[inner.name]
        declined = value is False or (not value and not inner.is_brief)
        if declined or (inner.is_brief and inner in shown and inner.name != CLAUSE):
            lines.append(term(inner, value))
    if lines:
        yield Paragraph("\n".join(f"{line.rstrip('.')}." for line in lines))
    yield from _parts(model, data, number)


def _rows(slot: Slot, rows: list[Data], number: str) -> Iterator[Block]:
    yield _heading(number, slot.short_title)
    first = slot.models[0]
    if len(slot.models) > 1 or (lead_of(first) and not slot.is_table):
        yield _steps(slot, rows)
    elif any(len(inner.models) > 1 for inner in slots(first)):
        for position, row in enumerate(rows, 1):
            yield from _part(slot, row, f"{number}{position}.", f"{title_of(first)} № {position}")
    else:
        yield _grid(first, rows)


def _steps(slot: Slot, rows: list[Data]) -> Table:
    lead = lead_of(slot.models[0])
    headings = [
        lead.title if lead else translate(N_("Method")),
        translate(N_("Its conditions")),
        translate(N_("Clause")),
    ]
    steps = [(model_of(slot, row), row) for row in rows]
    return _numbered(headings, [[name_of(*step), sentence(*step), step[1].get(CLAUSE, "")] for step in steps], "tts")


def _grid(model: Model, rows: list[Data]) -> Table:
    filled = [stated(model, row) for row in rows]
    shown = [slot for slot in slots(model) if any(slot in each for each in filled)]
    cells = [
        [said(slot, row[slot.name]) if slot in each else DASH for slot in shown]
        for row, each in zip(rows, filled, strict=True)
    ]
    kinds = "".join("n" if slot.kind in (Kind.WHOLE, Kind.DECIMAL) and not slot.many else "t" for slot in shown)
    return _numbered([slot.title for slot in shown], cells, kinds)


def _numbered(headings: list[str], rows: list[list[str]], kinds: str) -> Table:
    return Table(["№", *headings], [[str(n), *row] for n, row in enumerate(rows, 1)], f"n{kinds}")
