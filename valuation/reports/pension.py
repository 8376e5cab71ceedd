"""The form on which pension reserves are calculated, for one portfolio or in total."""

from decimal import Decimal

from funds.ledger.parties import Organisation
from navsite.money import r2
from navsite.text import day
from valuation.engine.book import grouped
from valuation.engine.results import Side
from valuation.reports.document import Column, Grid, Report, Row, Style
from valuation.reports.filling import Source, moment, particulars, report
from valuation.reports.items import Figures, items_of
from valuation.reports.layouts import Layout, layout_on
from valuation.reports.minimum_balances import set_apart
from valuation.reports.placing import Placed, worth

FORM = "pension"
#: Each side's total, and the sign that the form gives its figures.
_SIDES = {Side.ASSET: ("assets", 1), Side.LIABILITY: ("liabilities", -1)}


def pension(source: Source) -> Report:
    inputs = source.figures.inputs
    layout, letterhead = layout_on(FORM, inputs.date), inputs.letterhead
    placed, grids = Placed(layout, source.figures, set_apart(items_of(source.figures))), []
    for side, (name, sign) in _SIDES.items():
        first, *rest = (placed.grid(table, sign) for table in layout.tables if placed.side_of(table) is side)
        grids += [first._replace(heading=layout.captions[f"{name}_heading"]), *rest]
        grids.append(_total(layout, name, r2(sign * placed.sides[side])))
    grids.append(_total(layout, "nav", placed.nav))
    if source.figures.portfolios:
        grids.append(_by_portfolio(placed, source.figures))
    agreement = [day(letterhead.rules_date) if letterhead.rules_date else "", letterhead.rules_number]
    head = particulars(
        layout,
        date=inputs.date,
        founder=_named(letterhead.company),
        manager=_named(letterhead.manager),
        agreement=" № ".join(filter(None, agreement)),
        depositary=letterhead.depositary.name,
        calculated_at=moment(source.calculated_at),
    )
    return report(source, layout, head, grids, placed.notes())


def _named(party: Organisation) -> str:
    return party.name and f"{party.name}, {party.inn or '-'} / {party.kpp or '-'}"


def _total(layout: Layout, name: str, value: Decimal) -> Grid:
    columns = (Column("caption", "", Style.TEXT), Column("value", "", Style.MONEY))
    return Grid(name, "", columns, [], Row((layout.captions[name], value), strong=True))


def _by_portfolio(placed: Placed, figures: Figures) -> Grid:
    captions, items = placed.layout.captions, grouped(placed.items, lambda item: item.portfolio)
    names = {part.inputs.fund.code: part.inputs.fund.name for part in figures.portfolios}
    rows = []
    for code, name in ({"": captions["own"]} | names if "" in items else names).items():
        assets, owed = (worth(item for item in items.get(code, ()) if item.line.side is side) for side in Side)
        rows.append(Row((name, code or None, assets, r2(-owed), assets - owed)))
    styles = {"portfolio": Style.TEXT, "portfolio_code": Style.SHORT}
    styles |= {f"portfolio_{name}": Style.MONEY for name in ("assets", "liabilities", "nav")}
    columns = tuple(Column(name, captions[name], style) for name, style in styles.items())
    sums = (captions["total"], "", placed.sides[Side.ASSET], r2(-placed.sides[Side.LIABILITY]), placed.nav)
    return Grid("portfolios", captions["portfolios"], columns, rows, Row(sums, strong=True))


def subtotals(figures: Figures) -> list[tuple[str, str, Side, Decimal]]:
    """Each section's number, title, side and amount. A liability is positive, as in the NAV."""
    placed = Placed(layout_on(FORM, figures.inputs.date), figures)
    return [
        (table.code, table.title.removeprefix(f"{table.code}. "), placed.side_of(table), placed.amount(table.code))
        for table in placed.layout.tables
    ]
