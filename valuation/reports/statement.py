"""The NAV statement, form 0420502."""

import datetime as dt
from decimal import Decimal

from navsite.money import r2
from valuation.engine.inputs import Inputs
from valuation.engine.results import Side
from valuation.reports.document import Column, Grid, Particular, Report, Row, Style
from valuation.reports.filling import Source, particulars, report
from valuation.reports.items import Figures
from valuation.reports.layouts import Layout, Part, layout_on
from valuation.reports.placing import Placed, per_cent

FORM = "statement"
_SIDE_TOTALS = {Side.ASSET: "assets", Side.LIABILITY: "liabilities"}
_FIGURES = ("nav", "units", "unit_price")


def previous_date(inputs: Inputs) -> dt.date | None:
    """The NAV date that this one follows."""
    return max((row.date for row in (*inputs.earlier_navs[-1:], inputs.carried) if row), default=None)


def previous_nav(inputs: Inputs) -> Decimal | None:
    date = previous_date(inputs)
    return next((r2(row.nav) for row in inputs.earlier_navs[-1:] if row.date == date), None)


def letterhead(layout: Layout, source: Source) -> list[Particular]:
    inputs, named = source.figures.inputs, source.figures.inputs.letterhead
    requisites = particulars(
        layout,
        layout.captions["requisites"],
        fund=inputs.fund.name,
        rules_number=named.rules_number,
        company=named.company.name,
        licence=named.company.licence,
        depositary=named.depositary.name,
    )
    dates = {"date": inputs.date, "previous_date": previous_date(inputs)}
    return requisites + particulars(layout, layout.captions["parameters"], **dates, nav_currency="643-RUB")


def statement(source: Source) -> Report:
    layout = layout_on(FORM, source.figures.inputs.date)
    placed, before = Placed(layout, source.figures), source.previous and Placed(layout, source.previous)
    summary = [_summary(part, placed, before) for part in layout.parts]
    breakdowns = [placed.grid(table) for table in layout.tables if table.code in placed.by_table]
    breakdowns = [
        grid._replace(sheet=grid.code, heading="" if position else layout.captions["breakdowns"])
        for position, grid in enumerate(breakdowns)
    ]
    grids = [*summary, _net_assets(layout, source), *breakdowns]
    return report(source, layout, letterhead(layout, source), grids, placed.notes())


def _amount(placed: Placed, part: Part, code: str) -> Decimal:
    whole = code == placed.layout.totals[_SIDE_TOTALS[part.side]]
    return placed.sides[part.side] if whole else placed.amount(code)


def _columns(layout: Layout, style: Style) -> tuple[Column, ...]:
    styles = {"caption": Style.TEXT, "line": Style.SHORT, "current": style, "previous": style}
    return tuple(Column(name, layout.captions[name], style) for name, style in styles.items())


def _summary(part: Part, placed: Placed, before: Placed | None) -> Grid:
    layout, rows = placed.layout, []
    for code, caption in part.lines.items():
        now, then = _amount(placed, part, code), _amount(before, part, code) if before else None
        cells = (caption, code, now, then, per_cent(now, placed.sides[part.side]), per_cent(now, placed.nav))
        keys, depth = tuple(item.key for item in placed.by_line.get(code, ())), code.count(".")
        rows.append(Row(cells, keys, strong=not depth, depth=depth))
    shares = (
        Column("share", layout.captions[f"share_of_{_SIDE_TOTALS[part.side]}"], Style.PER_CENT),
        Column("share_of_nav", layout.captions["share_of_nav"], Style.PER_CENT),
    )
    return Grid(part.code, part.title, (*_columns(layout, Style.MONEY), *shares), rows, heading=part.heading)


def _net_assets(layout: Layout, source: Source) -> Grid:
    """Of a NAV from before the books were kept here, only the amount is known."""
    inputs, result = source.figures.inputs, source.figures.result
    then = {name: getattr(source.previous.result, name) for name in _FIGURES} if source.previous else {}
    then.setdefault("nav", previous_nav(inputs))
    rows = [
        Row((layout.captions[name], layout.totals[name], getattr(result, name), then.get(name)), strong=name == "nav")
        for name in _FIGURES
    ]
    return Grid("net_assets", "", _columns(layout, Style.EXACT), rows, heading=layout.captions["net_assets"])


def subtotals(figures: Figures) -> list[tuple[str, str, Side, Decimal]]:
    """Each line's code, caption, side and amount, short of the NAV's own totals."""
    placed = Placed(layout_on(FORM, figures.inputs.date), figures)
    return [
        (code, caption, part.side, placed.amount(code))
        for part in placed.layout.parts
        for code, caption in part.lines.items()
        if code not in placed.layout.totals.values()
    ]
