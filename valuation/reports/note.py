"""The explanatory note to the NAV statement."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from funds.ledger.securities import SecurityKind
from navsite.money import ONE, r2, total
from navsite.reasons import Missing
from valuation.engine.market import fx
from valuation.reports.document import Cell, Column, Grid, Report, Row, Style
from valuation.reports.fields import FIELDS
from valuation.reports.filling import Source, report
from valuation.reports.items import Item, items_of
from valuation.reports.layouts import Layout, layout_on
from valuation.reports.statement import FORM as STATEMENT
from valuation.reports.statement import letterhead

FORM = "note"


class Narrative(NamedTuple):
    """What a NAV does not hold, because it is written or happens after the calculation."""

    #: What went wrong, what was done, and what followed.
    errors: Sequence[tuple[str, str, str]]
    #: What differed, and what was done.
    disagreements: Sequence[tuple[str, str]]
    events: str
    other: str


def note(source: Source, narrative: Narrative) -> Report:
    layout = layout_on(STATEMENT, source.figures.inputs.date)
    grids = [
        _told(layout, "errors", ("error", "error_measures", "consequences"), narrative.errors),
        _told(layout, "disagreements", ("disagreement", "disagreement_measures"), narrative.disagreements),
        _futures(layout, source),
        _told(layout, "events", ("text",), _paragraphs(narrative.events)),
        _told(layout, "other", ("text",), _paragraphs(narrative.other)),
    ]
    head = [particular._replace(heading="") for particular in letterhead(layout, source)]
    filled = report(source, layout, head, grids, [layout.note["remark"]])
    return filled._replace(title=layout.note["title"], attributes=filled.attributes | {"form": FORM})


def _paragraphs(text: str) -> list[tuple[str]]:
    return [(line,) for line in text.splitlines() if line.strip()]


def _grid(layout: Layout, code: str, styles: dict[str, Style], rows: list[Row], sums: Row | None = None) -> Grid:
    """With nothing to tell, it says so in one line."""
    if not rows:
        styles, rows, sums = {"text": Style.TEXT}, [Row((layout.note["nothing"],))], None
    columns = tuple(Column(name, layout.note.get(name, ""), style) for name, style in styles.items())
    return Grid(code, layout.note[code], columns, rows, sums)


def _told(layout: Layout, code: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> Grid:
    found = [Row(tuple(text or None for text in row)) for row in rows]
    return _grid(layout, code, dict.fromkeys(columns, Style.TEXT), found)


def _futures(layout: Layout, source: Source) -> Grid:
    items = items_of(source.figures)
    held = {item.code: item for item in items if item.kind == "security"}
    open_ = [item for item in items if item.security and item.security.kind is SecurityKind.FUTURE]
    rows = [Row(_future(item, held), (item.key,)) for item in open_ if item.line.quantity]
    styles = {"future": Style.TEXT, "position": Style.QUANTITY, "underlying": Style.TEXT}
    styles |= {"underlying_value": Style.MONEY, "cover": Style.QUANTITY}
    known = [value for row in rows if isinstance(value := row.cells[3], Decimal)]
    sums = (layout.captions["total"], "", "", total(known) if len(known) == len(rows) else None, "")
    return _grid(layout, "futures", styles, rows, Row(sums, strong=True))


def _future(item: Item, held: dict[str, Item]) -> tuple[Cell, ...]:
    assert item.security
    assert item.line.quantity
    cover = held.get(item.security.underlying or "") if item.line.quantity < 0 else None
    value = _underlying_value(item, abs(item.line.quantity))
    covered = cover.line.quantity if cover else None
    return item.security.name, item.line.quantity, FIELDS["underlying"].read(item), value, covered


def _underlying_value(item: Item, contracts: Decimal) -> Decimal | None:
    """At the contract's clearing price of the NAV's date, if the NAV's inputs have it."""
    assert item.security
    quotes = (row for row in item.book.inputs.quotes if (row.security, row.date) == (item.code, item.book.date))
    price = next((row.clearing_price for row in quotes if row.clearing_price is not None), None)
    if price is None:
        return None
    try:
        return fx.rate(item.book, item.security.currency).convert(
            r2(contracts * price * (item.security.multiplier or ONE))
        )[0]
    except Missing:
        return None
