"""NAV, the unit price and average annual NAV."""

from decimal import Decimal

from funds.ledger.kinds import FundKind
from navsite.money import r2, round_to, total
from navsite.reasons import Missing, Phrase, Reason
from valuation.engine.book import Book, Sheet
from valuation.engine.facts.history import Carried
from valuation.engine.results import Result, Side
from valuation.engine.transfers import own_transfers
from valuation.engine.year import year_so_far

NAV = Phrase("totals.nav", "NAV = assets {assets:money} − liabilities {liabilities:money} = {nav:money}.")
UNIT_PRICE = Phrase("totals.unit_price", "Unit price = {nav:money} / {units:n} units in the register = {price:n}.")
NO_UNITS = Phrase("totals.no_units", "There are no units in the register, so there is no unit price.", fix="operations")
AVERAGE = Phrase(
    "totals.average",
    "Average annual NAV = {summed:money} / {length} working days of the year = {average:money}. "
    "Working days in the sum: {count}; those before this date give {earlier:money}.",
)


def require_calendar(book: Book, sheet: Sheet) -> None:
    """The year's working days are the divisor of average NAV, so no NAV goes without them."""
    with sheet.valuing("calendar"):
        book.calendar.is_working(book.date)


def result(book: Book, sheet: Sheet, carried: Carried) -> Result:
    if sheet.problems:
        return Result(lines=tuple(sheet.lines), problems=tuple(sheet.problems), warnings=tuple(sheet.warnings))
    assets = r2(total(line.value for line in sheet.lines if line.side is Side.ASSET))
    liabilities = r2(total(line.value for line in sheet.lines if line.side is Side.LIABILITY))
    nav = assets - liabilities
    trace = [NAV(assets=assets, liabilities=liabilities, nav=nav, clause=book.rules.nav.totals_clause)]
    units = None if book.inputs.fund.kind is FundKind.PENSION else book.balances.units
    unit_price = None if units is None else _unit_price(book, sheet, nav, units, trace)
    average_nav = _average(book, sheet, nav, trace)
    return Result(
        lines=tuple(sheet.lines),
        warnings=tuple(sheet.warnings),
        assets=assets,
        liabilities=liabilities,
        nav=nav,
        units=units,
        unit_price=unit_price,
        average_nav=average_nav,
        trace=tuple(trace),
        carried=carried,
        transfers=own_transfers(book),
    )


def _unit_price(book: Book, sheet: Sheet, nav: Decimal, units: Decimal, trace: list[Reason]) -> Decimal | None:
    if not units:
        sheet.warn("unit_price", NO_UNITS())
        return None
    price = round_to(nav / units, book.rules.nav.unit_price_places)
    trace.append(UNIT_PRICE(nav=nav, units=units, price=price, clause=book.rules.nav.unit_price_clause))
    return price


def _average(book: Book, sheet: Sheet, nav: Decimal, trace: list[Reason]) -> Decimal | None:
    if book.date < book.inputs.fund.formed_on:
        return None
    try:
        year = year_so_far(book)
    except Missing as missing:
        sheet.warn("average_nav", missing.reason)
        return None
    average = year.average(nav)
    trace.append(
        AVERAGE(
            summed=year.summed(nav),
            length=year.length,
            count=len(year.days),
            earlier=year.earlier,
            average=average,
            clause=book.rules.nav.average_clause,
        )
    )
    return average
